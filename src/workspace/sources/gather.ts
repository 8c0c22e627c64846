// Reads the rule files of one run into one list of entries, from the lowest precedence to the highest.
import { LIMITS, overLimit, Refusal } from '../../core/engine/limits';
import { PathJudge, prefixAt } from '../../core/engine/path-steps';
import { type Decider, type Entry, newEntry, newRule, type Rule } from '../../core/engine/rule';
import { type ReadLine, rulesOf } from '../../core/lines/reader';
import { type Context, type Dialect, type Include, NESTED } from '../../core/syntax/dialect';
import { fatal, skipped } from '../../core/syntax/rules';
import { quote } from '../../core/text/display';
import { ancestors, basename, contains, dirname, relative, resolve } from '../../core/text/paths';
import { GIT } from '../../tools/git/index';
import { Workspace } from '../workspace';
import type { BuiltIns } from './built-in-entries';
import type { Place, Texts } from './place';
import { ranked, type RuleFile } from './precedence';
import { RuleTally, TooManyRules } from './rule-tally';
import type { Subject, UnreadableFile } from './subject';

/**
 * Finds a `**` after other text, which git's releases read differently. The `!` of a negation is no part of its
 * pattern.
 */
const STARS_AFTER_TEXT = /(?!^!)[^/*\n]\*\*/m;

/** Whether a single file is to blame for the error, so that the file can be skipped. */
export function isFaultOfOneFile(error: unknown): error is Refusal {
  return error instanceof Refusal && !(error instanceof TooManyRules);
}

/** Git is asked for its release only where a line depends on that. */
export async function contextFor({ workspace, format, root }: Place, context: Context, text: string): Promise<Context> {
  if (format !== GIT || context.modernGit || !STARS_AFTER_TEXT.test(text)) return context;
  return { ...context, modernGit: await workspace.options.git?.isModern(root) };
}

/** With more closed folders, searching the list would take longer than judging a folder anew. */
const MOST_CLOSED_KEPT = 50;

/** Spares the reading of rule files in folders that the tool never enters, such as the thousands in node_modules. */
class Pruning {
  private judge: PathJudge | undefined;
  /** The folders that `judge` has found the tool never enters. */
  private closed: string[] = [];
  private readonly nestedBases = new Set<string>();

  constructor(
    private readonly decider: Decider,
    private readonly root: string,
  ) {}

  note({ base }: RuleFile): void {
    if (contains(base, this.root)) {
      this.judge = undefined;
      this.closed = [];
    } else this.nestedBases.add(base);
  }

  skips(folder: string, entriesSoFar: () => readonly Entry[]): boolean {
    const holdsIt = (above: string): boolean => contains(above, folder);
    if (!this.decider.prunes || contains(folder, this.root)) return false;
    // A nested ignore file on the way may bring the folder back, and `judge` does not hold the rules of nested files.
    if (ancestors(folder, this.root).some((above) => this.nestedBases.has(above))) return false;
    if (this.closed.some(holdsIt)) return true;
    this.judge ??= new PathJudge(entriesSoFar(), this.decider);
    const { ignored, heldAt } = this.judge.verdict(folder, true);
    if (heldAt && ignored && this.closed.length < MOST_CLOSED_KEPT) this.closed.push(prefixAt(folder, heldAt));
    return ignored;
  }
}
interface FileEntries {
  readonly lines: readonly ReadLine[];
  readonly entries: readonly Entry[];
}

/**
 * Reads one rule file, and splices in the files that it includes. Included rules count for the line that includes them.
 */
async function entriesOfFile(
  workspace: Workspace,
  dialect: Dialect,
  context: Context,
  source: RuleFile & { readonly unread: boolean },
  content: string,
  standIns: Texts = {},
): Promise<FileEntries> {
  const { role, unread } = source;
  const entries: Entry[] = [];
  let includedLines = 0;

  async function include(directive: Include, chain: readonly string[], base: string, ownLine: number): Promise<Rule[]> {
    if (chain.length > 1 && !directive.nests) return [];
    const path = resolve(directive.rebased ? dirname(chain[0]) : base, directive.path);
    if (chain.includes(path)) return fatal('an include cycle');
    const text = await workspace.textOf(path, standIns);
    if (text === undefined)
      return directive.required
        ? fatal(`the missing file ${quote(directive.path)}`)
        : skipped('the file to include is missing');
    const before = entries.length;
    const lines = await add([path, ...chain], directive.rebased ? dirname(path) : base, text, ownLine);
    if ((includedLines += lines.length + 1) > LIMITS.rules)
      throw overLimit(`What ${basename(source.path)} includes`, LIMITS.rules, 'lines');
    const fault = entries.slice(before).find(({ rule }) => rule.invalid?.fatal)?.rule.invalid;
    return [
      newRule({ negated: false, tests: [], invalid: fault, meaning: `Includes the rules of ${quote(directive.path)}` }),
    ];
  }

  async function add(
    chain: readonly string[],
    base: string,
    text: string,
    includedAt?: number,
  ): Promise<readonly ReadLine[]> {
    const file = chain[0];
    const lines = workspace.reader.file(dialect, text, context, basename(file));
    for (const { line, text: written, reading } of lines) {
      const ownLine = role === 'own' ? (includedAt ?? line) : 0;
      const entryOf = (rule: Rule): Entry => newEntry({ rule, text: written, file, line, base, role, ownLine, unread });
      const position = entries.length;
      // The entry of an include line stands before the included rules, as a line takes its state from its first entry.
      if ('include' in reading)
        entries.splice(position, 0, ...(await include(reading.include, chain, base, ownLine)).map(entryOf));
      else for (const rule of rulesOf(reading)) entries.push(entryOf(rule));
    }
    return lines;
  }

  if (dialect.preamble)
    entries.push(
      newEntry({
        rule: newRule(dialect.preamble()),
        text: '',
        file: undefined,
        line: 0,
        base: source.base,
        role: role === 'final' ? role : 'default',
        ownLine: 0,
      }),
    );
  const lines = await add([source.path], source.base, dialect.trimsFile ? trimmedInPlace(content) : content);
  return { lines, entries };
}

/** Trims the text as a whole, and leaves each line at its number. */
function trimmedInPlace(text: string): string {
  return text.trimEnd().replace(/^\s+/, (space) => space.replace(/[^\n]/g, ''));
}

interface Gathering {
  readonly place: Place;
  readonly context: Context;
  readonly builtIns: BuiltIns;
  readonly decider: Decider;
  readonly text: string | undefined;
  readonly offDisk: Texts;
  readonly tally: RuleTally;
}

export async function gather(
  gathering: Gathering,
  files: readonly RuleFile[],
): Promise<Pick<Subject, 'entries' | 'sources' | 'lines' | 'unread' | 'unreadable'>> {
  const { place, builtIns, decider } = gathering;
  const { request } = place;
  const entries: Entry[] = [];
  const sources: RuleFile[] = [];
  let own: Pick<Subject, 'lines' | 'unread'> = { lines: [], unread: undefined };
  const unreadable: UnreadableFile[] = [];
  const prunable = new Pruning(decider, place.root);
  for (const source of files) {
    if (source.role === 'inherited' && request.isolated) continue;
    const isFurtherDown = source.role === 'final' || place.isConfig;
    if (isFurtherDown && prunable.skips(source.base, () => ranked(builtIns, entries))) continue;
    try {
      const unread = await whyUnread(gathering, source);
      const read = await readSource(gathering, source, !!unread);
      if (!read) continue;
      if (source.role === 'own') own = { lines: read.lines, unread };
      if (!unread && (source.role !== 'own' || gathering.text !== undefined)) sources.push(source);
      for (const entry of read.entries) entries.push(entry);
      prunable.note(source);
    } catch (error) {
      if (!(isFaultOfOneFile(error) && request.skipsUnreadable && source.role !== 'own')) throw error;
      unreadable.push({ path: source.path, base: source.base, cause: error.message, refusedAt: error.refusedAt });
    }
  }
  return { ...own, unreadable, sources, entries: ranked(builtIns, entries) };
}

async function readSource(gathering: Gathering, source: RuleFile, unread: boolean): Promise<FileEntries | undefined> {
  const { place, context } = gathering;
  const { workspace, request, format, top, root } = place;
  if (unread && source.role !== 'own') return undefined;
  const written = source.role === 'own' ? gathering.text : await workspace.textOf(source.path, request.texts);
  const text = written ?? gathering.offDisk[source.path];
  if (text === undefined) return source.role === 'own' ? assumedRules(gathering, source) : undefined;
  if (source.role !== 'own') gathering.tally.add(text);
  const fromTop = format.dialect.nestedFromTop && source.role === 'final';
  const nestedMode = format.packageFile && source.base !== top ? NESTED : '';
  const mode = fromTop ? relative(root, source.base) : nestedMode;
  // A file that a sparse checkout has left off the disk has no lines to count or to change.
  const role = source.role === 'own' && written === undefined ? 'inherited' : source.role;
  const placed = { ...source, role, base: fromTop ? root : source.base, unread };
  return entriesOfFile(
    workspace,
    format.dialect,
    { ...(await contextFor(place, context, text)), mode },
    placed,
    text,
    request.texts,
  );
}

/** The rules that the tool assumes for a missing file count as built in, as there is no line to point at. */
async function assumedRules({ place, context }: Gathering, source: RuleFile): Promise<FileEntries> {
  const { workspace, request } = place;
  const text = place.run?.defaultRules?.join('\n') ?? '';
  const placed = { ...source, role: 'inherited', unread: false } as const;
  const { entries } = await entriesOfFile(workspace, place.format.dialect, context, placed, text, request.texts);
  const builtIn = (entry: Entry): Entry => newEntry({ ...entry, file: undefined, line: 0, role: 'default' });
  return { lines: [], entries: entries.map((entry) => (entry.file === source.path ? builtIn(entry) : entry)) };
}

async function whyUnread({ place, builtIns }: Gathering, { path }: RuleFile): Promise<string | undefined> {
  if (builtIns.extras.replacesTopFiles && dirname(path) === place.top) return builtIns.extras.replacesTopFiles;
  const linked =
    place.format === GIT &&
    basename(path) === GIT.names[0] &&
    path !== place.settings.globalFile &&
    (await place.workspace.inputs.isLink(path));
  return linked ? 'it is a symbolic link' : undefined;
}
