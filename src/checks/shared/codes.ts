// Severities, what is known of a problem code, and the codes that several checks report.
/** The gravest first. */
export const SEVERITIES = ['error', 'warning', 'info'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What a user may set a code to. */
export const LEVELS = [...SEVERITIES, 'off'] as const;

/** Codes are part of the contract: a code is never renamed or reused. policy/registry.ts lists them all. */
export type Code = string;

/** The levels that a user has set, by code. */
export type Severities = Readonly<Partial<Record<Code, Severity | 'off'>>>;

export function isGraver(severity: Severity, than: Severity): boolean {
  return SEVERITIES.indexOf(severity) < SEVERITIES.indexOf(than);
}

export interface CodeInfo<C extends Code = Code> {
  readonly code: C;
  /** The gravest that a check gives the code. A single finding may be milder, and on a line that stops the tool it is an error. */
  readonly severity: Severity;
  /** What `--fix` repairs: `safe` without a further flag, and `unsafe` only with `--unsafe-fixes`. */
  readonly fix?: 'safe' | 'unsafe';
  /** One sentence, for SARIF. The code's section in docs/problems.md starts with it. */
  readonly summary: string;
  /** The tool does not read the lines that an editor shows, so nothing else in the file is checked. */
  readonly garblesFile?: boolean;
  /** For a code of a file check: the line that the finding is on gets no finding from a line check. */
  readonly explainsLine?: boolean;
  /** The line matches nothing, and its fix shows what was meant. The finding is only info if another rule does that job. */
  readonly mayBeNeedless?: boolean;
}

export const MACHINE_PATH: CodeInfo<'machine-path'> = {
  code: 'machine-path',
  severity: 'warning',
  summary:
    'The line is a path on one computer, such as `~/notes.txt`, `$HOME/app/out`, `/Users/me/app/out` or `C:\\app\\out`.',
};

export const ACCIDENTAL_ANCHOR: CodeInfo<'accidental-anchor'> = {
  code: 'accidental-anchor',
  severity: 'info',
  summary: "The pattern matches only from the ignore file's folder, and misses files further down.",
};

export const NEGATION_ORDER: CodeInfo<'negation-order'> = {
  code: 'negation-order',
  severity: 'warning',
  fix: 'safe',
  summary: 'A later rule undoes a `!` line, because the last match wins.',
};

export const OVERRULED: CodeInfo<'overruled'> = {
  code: 'overruled',
  severity: 'warning',
  summary: 'A built-in rule or another line always wins over this one.',
};

export const INVERTED_NEGATION: CodeInfo<'inverted-negation'> = {
  code: 'inverted-negation',
  severity: 'warning',
  summary: 'In this format, a `!` line acts on every file that does not match it.',
};

export const IDLE_ENTRY: CodeInfo<'idle-entry'> = {
  code: 'idle-entry',
  severity: 'warning',
  summary: 'The tool skips the entry, or applies it to less than you would expect.',
};

export const INCOMPLETE: CodeInfo<'incomplete'> = {
  code: 'incomplete',
  severity: 'warning',
  summary: 'IgnoreLens could not look at part of the project.',
};

export const CANNOT_COUNT: CodeInfo<'cannot-count'> = {
  code: 'cannot-count',
  severity: 'error',
  summary: 'The file is over a limit, or cannot be read.',
};

export const UNREAD_FILE: CodeInfo<'unread-file'> = {
  code: 'unread-file',
  severity: 'warning',
  summary: 'No tool reads this file.',
};

/** A leak is about a secret, and is merely shown in another file. So accepting or excluding that other file hides no leak. */
export function isLeak(code: Code): boolean {
  return code === 'secret-committed' || code === 'secret-shipped';
}
