// Recognises names that look like an ignore file's but that no tool reads: misspellings, and myths such as
// .claudeignore.
import type { Format } from '../core/formats/format';
import { Project } from '../runs/project';
import type { UnreadFile } from '../runs/run';
import { withPlaceInSettings } from './claude/index';
import { formatOfName, FORMATS } from './registry';

/** An ignore file that people expect a tool to read, although the tool does not. */
interface Myth {
  readonly tool: string;
  readonly instead: string;
  /** False where some release or plug-in of the tool may read the file. */
  readonly isSure: boolean;
  /** Adds to the finding the file that the rules can be moved to. */
  readonly withMove?: (project: Project, unread: UnreadFile) => Promise<UnreadFile>;
}

const MYTHS: ReadonlyMap<string, Myth> = new Map([
  [
    '.claudeignore',
    {
      tool: 'Claude Code',
      instead: 'List each, as in "Read(./.env)", under permissions.deny in .claude/settings.json.',
      isSure: true,
      withMove: withPlaceInSettings,
    },
  ],
  ['.codexignore', { tool: 'Codex', instead: 'Deny them in a permission profile of its config.toml.', isSure: true }],
  ['.gooseignore', { tool: 'goose', instead: 'Keep secrets outside the folder that it works in.', isSure: true }],
  ['.hfignore', { tool: 'Hugging Face', instead: 'Use .gitignore, or --exclude for an upload.', isSure: true }],
  [
    '.copilotignore',
    { tool: 'GitHub Copilot', instead: "Use content exclusion in the repository's settings.", isSure: false },
  ],
  ['.argocdignore', { tool: 'Argo CD', instead: 'Use directory.exclude in the Application.', isSure: false }],
]);

/**
 * A stem is the part before `ignore`. A shorter stem is often one letter from another tool's, as `git` is from `gist`.
 */
const SHORTEST_DISTINCT_STEM = 5;
const COMMON_SHORT_STEMS = ['git', 'npm', 'helm'];

const DOTTED_FORMATS = FORMATS.filter(({ names: [name] }) => name.startsWith('.') && name !== '.ignore');
const BY_NAME_AFTER_DOT: ReadonlyMap<string, Format> = new Map(
  DOTTED_FORMATS.map((format) => [format.names[0].slice(1), format]),
);

export function mythCalled(name: string): Myth | undefined {
  return MYTHS.get(name);
}

function typoBetween(a: string, b: string): 'swap' | 'gap' | 'other letter' | undefined {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  if (a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2)) return 'swap';
  if (a.slice(at) === b.slice(at + 1) || a.slice(at + 1) === b.slice(at)) return 'gap';
  return a.slice(at + 1) === b.slice(at + 1) ? 'other letter' : undefined;
}

function isTypoFor(written: string, right: string): boolean {
  const typo = written[0] === right[0] ? typoBetween(written, right) : undefined;
  if (!typo) return false;
  const stem = right.replace(/ignore$/, '');
  if (written.startsWith(stem) && !written.endsWith('ignore')) return true;
  // A stem with one letter replaced is taken for another tool's: `eclint` is no typo for `eslint`.
  if (typo === 'other letter') return false;
  return stem.length >= SHORTEST_DISTINCT_STEM || (COMMON_SHORT_STEMS.includes(stem) && written.length <= right.length);
}

export interface Misspelling {
  readonly format: Format;
  /** The name lacks only its dot. Templates name a file that way so that the tools do not read it. */
  readonly isDisguise: boolean;
}

export function misspellingIn(name: string): Misspelling | undefined {
  // The first test is the cheap one, as a project may have a million names.
  if (
    !/^[._]|ignore|exclude$/i.test(name) ||
    !/^[._]?[a-z._-]{7,30} ?$/i.test(name) ||
    !/i.?n|gn|ig/i.test(name) ||
    formatOfName(name) ||
    MYTHS.has(name)
  )
    return undefined;
  const bare = name
    .toLowerCase()
    .replace(/\.txt$|[. ]$/, '')
    .replace(/^[._]/, '');
  const joined = bare.replace(/[._-](?=ignore$)/, '');
  // Without a dot, a name that is merely similar usually belongs to a program or a module.
  const hasDot = name.startsWith('.');
  const exact = BY_NAME_AFTER_DOT.get(hasDot ? joined : bare);
  const format =
    exact ?? (hasDot ? [...BY_NAME_AFTER_DOT].find(([right]) => isTypoFor(joined, right))?.[1] : undefined);
  return format && { format, isDisguise: !hasDot };
}
