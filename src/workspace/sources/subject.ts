import { type Context, NESTED } from '../../core/syntax/dialect';
import { withFixedRules } from '../../core/syntax/deciders';
import { Refusal } from '../../core/engine/limits';
import type { Decider, Entry } from '../../core/engine/rule';
import { newEntry } from '../../core/engine/shapes';
import type { Folder, Tree } from '../../core/engine/tree';
import type { Listing } from '../../core/formats/config';
import { GIT } from '../../tools/registry';
import type { ReadLine } from '../../core/lines/reader';
import { capitalised } from '../../core/text/display';
import { basename, dirname, join, relative } from '../../core/text/paths';
import type { Gap } from '../disk/scanner';
import type { Workspace } from '../workspace';
import { type BuiltIns, builtInsOf } from './built-in-entries';
import { entriesOfFile, type FileEntries } from './file-entries';
import { leftOutOf } from './left-out';
import { parseConfig } from './listing';
import { obsolescenceOf } from './obsolete';
import { offDiskRules } from './off-disk';
import { type Place, placeOf, type Request, type Texts, workingFolder } from './place';
import { type Purpose, ranked, type RuleFile, ruleFilesOf } from './precedence';
import { Pruning } from './pruning';
import { RuleTally, TooManyRules } from './rule-tally';

/** An ignore file, or a config file, with all that is needed to judge files by it. */
export interface Subject extends Place {
  readonly workspace: Workspace;
  readonly request: Request;
  /** False for an optional file that is missing. */
  readonly exists: boolean;
  readonly text: string;
  readonly lines: readonly ReadLine[];
  readonly context: Context;
  readonly tree: Tree;
  /** The folder whose files are judged: `root`, or the whole package for the final verdict of a packing tool. */
  readonly folder: Folder;
  readonly entries: readonly Entry[];
  /** The tool's config file, if it is the one that is counted or has lists that are in force. */
  readonly listing?: Listing;
  readonly configFiles: readonly string[];
  /** The folders for which the tool takes another config. */
  readonly handedOver: readonly string[];
  /** The ignore files that are there, and that the tool reads. */
  readonly sources: readonly RuleFile[];
  readonly decider: Decider;
  /** Why the tool does not read the file here. */
  readonly unread?: string;
  /** Why the tool fails whatever the file says. */
  readonly failure?: string;
  /** Why the project's release of the tool may not read the file at all. */
  readonly obsolete?: string;
  /** Why not every file is known. */
  readonly gap?: string;
  /** The rule files that were passed over, if the request allows that. */
  readonly unreadable: readonly UnreadableFile[];
  /** Why the tool's manifest could not be read. */
  readonly unknownManifest?: string;
  /** What the tool takes into account here, and the entries do not. */
  readonly leftOut: readonly string[];
}

export interface UnreadableFile {
  readonly path: string;
  /** The folder that it governs. */
  readonly base: string;
  readonly cause: string;
}

/** The `!` of a negation is no part of its pattern. */
const STARS_AFTER_TEXT = /(?!^!)[^/*\n]\*\*/m;

function isOfOneFile(error: unknown): error is Refusal {
  return error instanceof Refusal && !(error instanceof TooManyRules);
}

export async function openSubject(
  workspace: Workspace,
  request: Request,
  purpose: Purpose = 'counts',
): Promise<Subject> {
  const place = await placeOf(workspace, request, typeof purpose === 'string');
  try {
    return await openAt(place, workspace, request, purpose);
  } catch (error) {
    if (!(isOfOneFile(error) && request.skipsUnreadable && request.optional)) throw error;
    const subject = await openAt(place, workspace, { ...request, text: '' }, purpose);
    const own = { path: place.file, base: place.root, cause: error.message };
    return { ...subject, unreadable: [own, ...subject.unreadable] };
  }
}

/** Git is asked for its release only where a line depends on that. */
async function contextFor(
  { options }: Workspace,
  { format, root }: Place,
  context: Context,
  text: string,
): Promise<Context> {
  if (format !== GIT || context.modernGit || !STARS_AFTER_TEXT.test(text)) return context;
  return { ...context, modernGit: await options.git?.isModern(root) };
}

async function openAt(place: Place, workspace: Workspace, request: Request, purpose: Purpose): Promise<Subject> {
  const { file, format, root, settings, isConfig } = place;
  const { dialect } = format;
  const written = request.text ?? request.texts?.[file] ?? (await workspace.inputs.text(file));
  const exists = written !== undefined;
  const text = written ?? '';
  if (!exists && !request.optional)
    throw new Refusal(`${basename(file)} ${(await workspace.inputs.stat(file)) ? 'is not a file' : 'does not exist'}.`);
  const { ignoreCase, precompose } = settings;
  const plain: Context =
    format === GIT || format.obeysGitSettings ? { mode: '', ignoreCase, precompose } : { mode: '' };
  const context = await contextFor(workspace, place, plain, text);
  // A file that is malformed, or over a limit, is refused before the scan, not after it.
  if (!isConfig) workspace.reader.file(dialect, text, context, basename(file));
  else if (format.config && !request.optional) await parseConfig(workspace, format.config, file, text);

  const scanner = workspace.scannerFor(root);
  const judged = purpose === 'final' ? workingFolder(place) : root;
  if (typeof purpose === 'string') await scanner.ensure(workingFolder(place), dialect.view);
  const texts = { ...request.texts, ...(isConfig && exists && { [file]: text }) };
  const hasRuleFile = isConfig ? !!(await workspace.inputs.stat(join(root, format.names[0]))) : exists;
  const builtIns = await builtInsOf(workspace, place, { hasRuleFile, texts, purpose });
  const offDisk = await offDiskRules(workspace, place, purpose);
  const files =
    builtIns.extras.ignoreFiles?.map((path): RuleFile => ({ path, base: root, role: 'inherited' })) ??
    (await ruleFilesOf(
      workspace,
      place,
      purpose,
      [...(exists ? [file] : []), ...Object.keys(texts)],
      Object.keys(offDisk.texts),
    ));
  const decider = builtIns.after.length ? withFixedRules(dialect.decider) : dialect.decider;
  const gathered = await gather(
    {
      workspace,
      place,
      context,
      builtIns,
      decider,
      text: written,
      request,
      offDisk: offDisk.texts,
      tally: new RuleTally(),
    },
    files,
  );
  const { tree } = scanner;
  const rival =
    format.rival && (await workspace.inputs.text(join(root, format.rival.name)))?.trim() && text.trim()
      ? format.rival.outcome
      : undefined;
  const failure =
    builtIns.extras.failure && `${capitalised(format.tool)} stops with an error, as ${builtIns.extras.failure}.`;
  const [gap] = scanner.gapsBelow(judged, dialect.view);
  return {
    ...place,
    ...gathered,
    ...(isConfig && { lines: builtIns.lines }),
    listing: builtIns.listing,
    configFiles: builtIns.configFiles,
    handedOver: builtIns.extras.handedOver ?? [],
    workspace,
    request,
    exists,
    text,
    context,
    tree,
    folder: tree.nearest(judged).folder,
    decider,
    gap: gap?.reason,
    unknownManifest: builtIns.extras.unknown,
    leftOut: [...(await leftOutOf(workspace, place, builtIns, purpose)), ...offDisk.doubts],
    failure: failure ?? rival,
    obsolete: await obsolescenceOf(workspace, place),
  };
}

interface Gathering {
  readonly workspace: Workspace;
  readonly place: Place;
  readonly context: Context;
  readonly builtIns: BuiltIns;
  readonly decider: Decider;
  readonly text: string | undefined;
  readonly request: Request;
  readonly offDisk: Texts;
  readonly tally: RuleTally;
}

async function gather(
  gathering: Gathering,
  files: readonly RuleFile[],
): Promise<Pick<Subject, 'entries' | 'sources' | 'lines' | 'unread' | 'unreadable'>> {
  const { place, builtIns, decider, request } = gathering;
  const entries: Entry[] = [];
  const sources: RuleFile[] = [];
  let own: Pick<Subject, 'lines' | 'unread'> = { lines: [] };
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
      unreadable.push({ path: source.path, base: source.base, cause: error.message });
    }
  }
  return { ...own, unreadable, sources, entries: ranked(builtIns, entries) };
}

async function readSource(gathering: Gathering, source: RuleFile, unread: boolean): Promise<FileEntries | undefined> {
  const { workspace, place, context, request } = gathering;
  const { format, top, root } = place;
  if (unread && source.role !== 'own') return undefined;
  const written =
    source.role === 'own'
      ? gathering.text
      : (request.texts?.[source.path] ?? (await workspace.inputs.text(source.path)));
  const text = written ?? gathering.offDisk[source.path];
  if (text === undefined) return source.role === 'own' ? assumedRules(gathering, source) : undefined;
  if (source.role !== 'own') gathering.tally.add(text);
  const fromTop = format.dialect.nestedFromTop && source.role === 'final';
  const nestedMode = format.packs && source.base !== top ? NESTED : '';
  const mode = fromTop ? relative(root, source.base) : nestedMode;
  // A file that is off the disk has no lines to count or to change.
  const role = source.role === 'own' && written === undefined ? 'inherited' : source.role;
  const placed = { ...source, role, base: fromTop ? root : source.base, unread };
  return entriesOfFile(
    workspace,
    format.dialect,
    { ...(await contextFor(workspace, place, context, text)), mode },
    placed,
    text,
    request.texts,
  );
}

/** What the tool reads in place of a missing file counts as built in, as there is no line to point at. */
async function assumedRules({ workspace, place, context, request }: Gathering, source: RuleFile): Promise<FileEntries> {
  const text = place.run?.defaultRules?.join('\n') ?? '';
  const placed = { ...source, role: 'inherited', unread: false } as const;
  const { entries } = await entriesOfFile(workspace, place.format.dialect, context, placed, text, request.texts);
  const builtIn = (entry: Entry): Entry => newEntry({ ...entry, file: undefined, line: 0, role: 'default' });
  return { lines: [], entries: entries.map((entry) => (entry.file === source.path ? builtIn(entry) : entry)) };
}

async function whyUnread({ workspace, place, builtIns }: Gathering, { path }: RuleFile): Promise<string | undefined> {
  if (builtIns.extras.replacesTopFiles && dirname(path) === place.top) return builtIns.extras.replacesTopFiles;
  const linked =
    place.format === GIT &&
    basename(path) === '.gitignore' &&
    path !== place.settings.globalFile &&
    (await workspace.inputs.isLink(path));
  return linked ? 'it is a symbolic link' : undefined;
}

export function gapsOf({ workspace, tree, folder, format, gap }: Subject): Gap[] {
  const path = tree.pathOf(folder);
  return gap ? [...workspace.scannerFor(path).gapsBelow(path, format.dialect.view)] : [];
}

/** The same file, with all that its tool reads. */
export function finalOf({ workspace, request, exists, text }: Subject): Promise<Subject> {
  return openSubject(workspace, { ...request, text: exists ? text : undefined }, 'final');
}
