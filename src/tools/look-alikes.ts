// Recognises names that look like an ignore file's but that no tool reads: misspellings, and myths such as
// .claudeignore.
import type { Format } from '../core/formats/format';
import { quote } from '../core/text/display';
import { stringOf } from '../core/text/json';
import { ancestors, basename, dirname, folded, join, relative } from '../core/text/paths';
import { packageIn } from '../runs/package-json';
import { Project } from '../runs/project';
import { plainRun, type Run, type UnreadFile } from '../runs/run';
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

const TEMPLATE_FOLDER =
  /(?:^|\/)[^/]*(?:template|starter|boilerplate|scaffold|skeleton|blueprint|generator|stubs?\b)[^/]*(?:\/|$)|\{\{/i;

/** Whether a folder holds files that are copied into new projects. */
export async function isTemplate(project: Project, folder: string): Promise<boolean> {
  if (TEMPLATE_FOLDER.test(relative(project.root, folder))) return true;
  for (const above of ancestors(folder, project.root).slice(1)) {
    const name = stringOf((await packageIn(project, above))?.name);
    if (/(?:^|\/)(?:create(?:-|$)|generator-)|template|scaffold/.test(name)) return true;
  }
  return false;
}

/** `_gitignore` and `gitignore` are named so on purpose in a template, among dotfiles, and beside the real file. */
async function isMeantDisguise(project: Project, file: string, to: string, hasRun: boolean): Promise<boolean> {
  const folder = dirname(file);
  if ((await project.has(to)) || project.disk.namesIn(folder).some((name) => /^[._]?gitconfig$/.test(name)))
    return true;
  if (folder === project.root || hasRun) return false;
  for (const above of ancestors(folder, project.root).slice(1)) if ((await packageIn(project, above))?.bin) return true;
  return !basename(file).startsWith('_');
}

async function isFoundInOtherCase(project: Project, file: string, rightName: string): Promise<boolean> {
  if (folded(file) !== folded(rightName) || project.disk.files.includes(rightName)) return false;
  return (await project.disk.startOf(rightName)) !== '';
}

async function misspelt(
  project: Project,
  file: string,
  { format, isDisguise }: Misspelling,
  runs: readonly Run[],
): Promise<UnreadFile[]> {
  const folder = dirname(file);
  const to = join(folder, format.names[0]);
  const reader = runs.find((run) => run.format === format.id && run.folder === folder);
  if (await isTemplate(project, folder)) return [];
  if (isDisguise && (await isMeantDisguise(project, file, to, !!reader))) return [];
  if (await isFoundInOtherCase(project, file, to)) {
    const message = `${quote(basename(file))} is read on this disk, which ignores case, but not on Linux. The name that ${format.tool} looks for is ${quote(format.names[0])}.`;
    return [{ file, message, isSure: true }];
  }
  const run = reader ?? plainRun(format, project.root, folder, { file });
  const message = `Nothing reads ${quote(basename(file))}. The name that ${format.tool} looks for is ${quote(format.names[0])}.`;
  return [{ file, message, isSure: true, move: { to, run: { ...run, ruleFile: to }, rebases: false } }];
}

/** The files whose name no tool looks for. */
export async function misnamedFiles(project: Project, runs: readonly Run[]): Promise<UnreadFile[]> {
  const unread: UnreadFile[] = [];
  for (const file of project.disk.files) {
    const [myth, misspelling] = [mythCalled(basename(file)), misspellingIn(basename(file))];
    const start = myth || misspelling ? await project.disk.startOf(file) : '';
    if (!start.trim() || start.startsWith('#!/')) continue;
    if (misspelling) unread.push(...(await misspelt(project, file, misspelling, runs)));
    if (!myth) continue;
    const message = `${myth.tool} does not read ${quote(basename(file))}, so it hides none of these files. ${myth.instead}`;
    const found = { file, message, isSure: myth.isSure };
    unread.push((await myth.withMove?.(project, found)) ?? found);
  }
  return unread;
}
