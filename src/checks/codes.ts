/** The gravest first. */
export const SEVERITIES = ['error', 'warning', 'info'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What a user may set a code to. */
export const LEVELS = [...SEVERITIES, 'off'] as const;

/** Every problem code. They are part of the contract: a code is never renamed or reused. */
export const CODES = [
  'trailing-comment',
  'not-a-comment',
  'dot-slash',
  'parent-path',
  'leading-slash',
  'backslash-separator',
  'backslash-anchor',
  'literal-newline',
  'leading-space',
  'trailing-space',
  'invisible-character',
  'quoted',
  'braces',
  'regex-syntax',
  'literal-brackets',
  'leading-hash',
  'unclosed-class',
  'split-class',
  'invalid-line',
  'wrong-case',
  'typo',
  'glued-rules',
  'not-a-folder',
  'accidental-anchor',
  'folder-contents',
  'no-negation',
  'blocked-negation',
  'negation-order',
  'overruled',
  'reopens-folder',
  'inverted-negation',
  'duplicate',
  'utf16',
  'binary',
  'bom',
  'encoding',
  'line-ends',
  'unread-file',
  'obsolete-file',
  'tool-fails',
  'cannot-count',
  'tracked',
  'secret-committed',
  'secret-shipped',
  'ignored-shipped',
  'incomplete',
  'bulky-context',
  'needed-file',
  'stripped-file',
  'hidden-from-clone',
  'conflict-marker',
  'code-fence',
  'machine-path',
  'repeated-path',
  'renamed-folder',
  'bad-comment',
  'bad-config',
  'unmatched-entry',
  'idle-entry',
  'unanchored',
  'npm-release',
  'unused-accept',
] as const;

export type Code = (typeof CODES)[number];
export type Severities = Readonly<Partial<Record<Code, Severity | 'off'>>>;

export function isGraver(severity: Severity, than: Severity): boolean {
  return SEVERITIES.indexOf(severity) < SEVERITIES.indexOf(than);
}

export function isCode(text: string): text is Code {
  return (CODES as readonly string[]).includes(text);
}
