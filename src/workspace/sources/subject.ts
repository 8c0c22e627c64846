// Opens a rule file as a `Subject`: the file together with every other rule that its tool reads.
import { Refusal, type RefusedLine } from '../../core/engine/limits';
import type { Decider, Entry } from '../../core/engine/rule';
import type { Folder, Tree } from '../../core/engine/tree';
import type { Listing } from '../../core/formats/config';
import type { Extras, UnknownFile } from '../../core/formats/extras';
import type { ReadLine } from '../../core/lines/reader';
import { withFixedRules } from '../../core/syntax/deciders';
import type { Context } from '../../core/syntax/dialect';
import { ancestors, basename, contains, dirname, join, relative } from '../../core/text/paths';
import type { Location } from '../../runs/run';
import { GIT } from '../../tools/git/index';
import { Inputs } from '../disk/inputs';
import type { Gap } from '../disk/scanner';
import type { Workspace } from '../workspace';
import { builtInsOf } from './built-in-entries';
import { contextFor, gather, isFaultOfOneFile } from './gather';
import { parseConfig } from './listing';
import { decidesCommits, type Place, placeOf, type Request, type Texts, workingFolder } from './place';
import { type Purpose, type RuleFile, ruleFilesOf } from './precedence';
import { RuleTally } from './rule-tally';

/** An ignore file, or a config file, with all that is needed to judge files by it. */
export interface Subject extends Place {
  /** False for an optional file that is missing. */
  readonly exists: boolean;
  readonly text: string;
  readonly lines: readonly ReadLine[];
  readonly context: Context;
  readonly tree: Tree;
  /** The folder whose files are judged: `root`, or the whole package for the final verdict of a packing tool. */
  readonly folder: Folder;
  readonly entries: readonly Entry[];
  /** The tool's config file, if that is the counted file or has lists that are in force. */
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
  /** Why the scan has not seen every file. */
  readonly gap?: string;
  /** The rule files that were passed over, if the request allows that. */
  readonly unreadable: readonly UnreadableFile[];
  /** The malformed file that the failure is due to. */
  readonly malformed?: Location;
  /** The tool's config or other settings file, if that could not be read. */
  readonly unknownSettings?: UnknownFile;
  /** What the tool takes into account here and `entries` does not model. Each makes the counts approximate. */
  readonly unmodelled: readonly string[];
}

export interface UnreadableFile extends UnknownFile {
  /** The folder that the file governs. */
  readonly base: string;
  readonly refusedAt?: RefusedLine;
}

export async function openSubject(
  workspace: Workspace,
  request: Request,
  purpose: Purpose = 'counts',
): Promise<Subject> {
  return openAt(await placeOf(workspace, request, typeof purpose === 'string'), purpose);
}

/** What may differ each time that one place is opened. */
type OpenOptions = Pick<Request, 'text' | 'texts' | 'optional' | 'skipsUnreadable' | 'isolated'>;

/** Reads the rule sources of a request that is resolved already. */
export async function openAt(place: Place, purpose: Purpose, options: OpenOptions = {}): Promise<Subject> {
  const request = { ...place.request, ...options };
  try {
    return await readRules({ ...place, request }, purpose);
  } catch (error) {
    if (!(isFaultOfOneFile(error) && request.skipsUnreadable && request.optional)) throw error;
    const subject = await readRules({ ...place, request: { ...request, text: '' } }, purpose);
    const own = { path: place.file, base: place.root, cause: error.message, refusedAt: error.refusedAt };
    return { ...subject, unreadable: [own, ...subject.unreadable] };
  }
}

async function firstFile(inputs: Inputs, folders: readonly string[], names: readonly string[]): Promise<string | void> {
  for (const path of folders.flatMap((folder) => names.map((name) => join(folder, name))))
    if ((await inputs.stat(path))?.kind === 'file') return path;
}

async function unreadOuterFiles(inputs: Inputs, { format, file, root, top }: Place): Promise<string[]> {
  if (format.dialect.nestedFromTop && (await firstFile(inputs, ancestors(root, top).slice(1), [basename(file)])))
    return [`${format.tool} matches a nested file from the project's root, and it is counted from its own folder`];
  const names = (format.reads ?? []).filter((tier) => tier.aboveProject).flatMap((tier) => tier.names);
  const above = await firstFile(inputs, ancestors(top).slice(1), names);
  return above ? [`${format.tool} also reads ${basename(above)} in ${dirname(above)}, above the project`] : [];
}

/** The causes for `Subject.unmodelled`. */
async function unmodelledOf(place: Place, { unknown, doubts = [] }: Extras, purpose: Purpose): Promise<string[]> {
  const { format, settings, workspace } = place;
  // The counts leave the global file out anyway.
  const readsGlobal = format.readsPersonal === true && purpose !== 'counts';
  return [
    ...(unknown ? [unknown.cause.replace(/\.$/, '')] : []),
    ...(readsGlobal && settings.unknownGlobal ? [settings.unknownGlobal] : []),
    ...doubts,
    ...(await unreadOuterFiles(workspace.inputs, place)),
  ];
}

interface OffDisk {
  readonly texts: Texts;
  readonly doubts: readonly string[];
}

const NOTHING_OFF_DISK: OffDisk = { texts: {}, doubts: [] };

/** The .gitignore files that git reads for this purpose although a sparse checkout has left them off the disk. */
async function offDiskRules(place: Place, purpose: Purpose): Promise<OffDisk> {
  const { workspace, repository, settings, root } = place;
  if (!repository || !settings.isSparse || !decidesCommits(place)) return NOTHING_OFF_DISK;
  const files = await workspace.skippedRuleFiles(repository);
  if (!files) return { texts: {}, doubts: [`A sparse checkout may have left a ${GIT.names[0]} off the disk`] };
  const { tree } = workspace.scannerFor(root);
  const hasSay = (folder: string): boolean => {
    if (contains(folder, root)) return true;
    if (typeof purpose !== 'string') return purpose.paths.some((path) => contains(folder, path));
    return purpose === 'final' && contains(root, folder) && !!tree.folderAt(folder);
  };
  const texts = new Map<string, string>();
  const doubts: string[] = [];
  for (const [file, read] of files) {
    if (!hasSay(dirname(file)) || (await workspace.inputs.stat(file))) continue;
    const text = await read();
    if (text === undefined)
      doubts.push(`${relative(repository.top, file)} is neither on disk nor in this partial clone`);
    else texts.set(file, text);
  }
  return { texts: Object.fromEntries(texts), doubts };
}

async function readRules(place: Place, purpose: Purpose): Promise<Subject> {
  const { workspace, request, file, format, root, settings, isConfig } = place;
  const { dialect } = format;
  const written = request.text ?? (await workspace.textOf(file, request.texts));
  const exists = written !== undefined;
  const text = written ?? '';
  if (!exists && !request.optional)
    throw new Refusal(`${basename(file)} ${(await workspace.inputs.stat(file)) ? 'is not a file' : 'does not exist'}.`);
  const { ignoreCase, precompose } = settings;
  const plain: Context =
    format === GIT || format.obeysGitSettings ? { mode: '', ignoreCase, precompose } : { mode: '' };
  const context = await contextFor(place, plain, text);
  // A file that is malformed, or over a limit, is refused before the scan, not after it.
  if (!isConfig) workspace.reader.file(dialect, text, context, basename(file));
  else if (format.config && !request.optional) await parseConfig(workspace, format.config, file, text);

  const scanner = workspace.scannerFor(root);
  const judged = purpose === 'final' ? workingFolder(place) : root;
  if (typeof purpose === 'string') await scanner.ensure(workingFolder(place), dialect.view);
  const texts = { ...request.texts, ...(exists && { [file]: text }) };
  const hasRuleFile = isConfig ? !!(await workspace.inputs.stat(join(root, format.names[0]))) : exists;
  const builtIns = await builtInsOf(place, { hasRuleFile, texts, purpose });
  const offDisk = await offDiskRules(place, purpose);
  const files =
    builtIns.extras.ignoreFiles?.map((path): RuleFile => ({ path, base: root, role: 'inherited' })) ??
    (await ruleFilesOf(place, purpose, Object.keys(texts), Object.keys(offDisk.texts)));
  const decider = builtIns.after.length ? withFixedRules(dialect.decider) : dialect.decider;
  const gathered = await gather(
    { place, context, builtIns, decider, text: written, offDisk: offDisk.texts, tally: new RuleTally() },
    files,
  );
  const { tree } = scanner;
  const { extras } = builtIns;
  const [gap] = scanner.gapsBelow(judged, dialect.view);
  return {
    ...place,
    ...gathered,
    ...(isConfig && { lines: builtIns.lines }),
    listing: builtIns.listing,
    configFiles: builtIns.configFiles,
    handedOver: extras.handedOver ?? [],
    exists,
    text,
    context,
    tree,
    folder: tree.nearest(judged).folder,
    decider,
    gap: gap?.reason,
    unknownSettings: extras.unknown,
    unmodelled: [...(await unmodelledOf(place, extras, purpose)), ...offDisk.doubts],
    failure: extras.failure && `${format.title} stops with an error, as ${extras.failure}.`,
    malformed: extras.malformed,
    obsolete: extras.isStillRead ? undefined : format.obsolete,
  };
}

export function gapsOf({ workspace, tree, folder, format, gap }: Subject): Gap[] {
  const path = tree.pathOf(folder);
  return gap ? [...workspace.scannerFor(path).gapsBelow(path, format.dialect.view)] : [];
}

/** Opens the same file again, with all the rules that its tool reads. */
export function finalOf(subject: Subject): Promise<Subject> {
  return openAt(subject, 'final', { text: subject.exists ? subject.text : undefined });
}
