// Reads the rule files of one run into one list of entries, from the lowest precedence to the highest.
import { Refusal } from '../../core/engine/limits';
import { PathJudge, prefixAt } from '../../core/engine/path-steps';
import type { Decider, Entry } from '../../core/engine/rule';
import { newEntry } from '../../core/engine/shapes';
import { type Context, NESTED } from '../../core/syntax/dialect';
import { ancestors, basename, contains, dirname, relative } from '../../core/text/paths';
import { GIT } from '../../tools/git/index';
import type { BuiltIns } from './built-in-entries';
import { entriesOfFile, type FileEntries } from './file-entries';
import type { Place, Texts } from './place';
import { ranked, type RuleFile } from './precedence';
import { RuleTally, TooManyRules } from './rule-tally';
import type { Subject, UnreadableFile } from './subject';

/** The `!` of a negation is no part of its pattern. */
const STARS_AFTER_TEXT = /(?!^!)[^/*\n]\*\*/m;

export function isOfOneFile(error: unknown): error is Refusal {
  return error instanceof Refusal && !(error instanceof TooManyRules);
}

/** Git is asked for its release only where a line depends on that. */
export async function contextFor({ workspace, format, root }: Place, context: Context, text: string): Promise<Context> {
  if (format !== GIT || context.modernGit || !STARS_AFTER_TEXT.test(text)) return context;
  return { ...context, modernGit: await workspace.options.git?.isModern(root) };
}

/** With more, going through them would take longer than judging a folder anew. */
const MOST_CLOSED_KEPT = 50;

/** Spares the reading of rule files in folders that the tool never enters, such as the thousands in node_modules. */
class Pruning {
  private judge: PathJudge | undefined;
  /** The folders that the judge has found closed. */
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
    // A nested file on the way may bring the folder back, and the judge does not know of those.
    if (ancestors(folder, this.root).some((above) => this.nestedBases.has(above))) return false;
    if (this.closed.some(holdsIt)) return true;
    this.judge ??= new PathJudge(entriesSoFar(), this.decider);
    const { ignored, heldAt } = this.judge.verdict(folder, true);
    if (heldAt && ignored && this.closed.length < MOST_CLOSED_KEPT) this.closed.push(prefixAt(folder, heldAt));
    return ignored;
  }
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
      if (!(isOfOneFile(error) && request.skipsUnreadable && source.role !== 'own')) throw error;
      unreadable.push({ path: source.path, base: source.base, cause: error.message, refusedAt: error.refusedAt });
    }
  }
  return { ...own, unreadable, sources, entries: ranked(builtIns, entries) };
}

async function readSource(gathering: Gathering, source: RuleFile, unread: boolean): Promise<FileEntries | undefined> {
  const { place, context } = gathering;
  const { workspace, request, format, top, root } = place;
  if (unread && source.role !== 'own') return undefined;
  const written =
    source.role === 'own'
      ? gathering.text
      : (request.texts?.[source.path] ?? (await workspace.inputs.text(source.path)));
  const text = written ?? gathering.offDisk[source.path];
  if (text === undefined) return source.role === 'own' ? assumedRules(gathering, source) : undefined;
  if (source.role !== 'own') gathering.tally.add(text);
  const fromTop = format.dialect.nestedFromTop && source.role === 'final';
  const nestedMode = format.packageFile && source.base !== top ? NESTED : '';
  const mode = fromTop ? relative(root, source.base) : nestedMode;
  // A file that is off the disk has no lines to count or to change.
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

/** What the tool reads in place of a missing file counts as built in, as there is no line to point at. */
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
    basename(path) === '.gitignore' &&
    path !== place.settings.globalFile &&
    (await place.workspace.inputs.isLink(path));
  return linked ? 'it is a symbolic link' : undefined;
}
