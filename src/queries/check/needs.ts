// Finds the needs of a run that its rules leave out.
import type { UnmetNeed } from '../../checks/shared/run-context';
import type { Group } from '../../core/engine/grouping';
import { PathJudge } from '../../core/engine/path-steps';
import { type Entry, floats } from '../../core/engine/rule';
import { bodyOf } from '../../core/lines/spelling';
import { NEW_NAME, newFileIn } from '../../core/lines/synthetic-paths';
import { basename, contains, dirname, isBelow, join, relative } from '../../core/text/paths';
import { isPlaceholder, looksLikeFile } from '../../paths/likely-names';
import type { Need } from '../../runs/run';
import { entriesOfNeed } from '../../tools/borrowed-globs';
import { gapsOf, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import { PathCache, surveyAbout, verdicts, walk } from '../walks';

const WILDCARD = /[*?[{(]/;

interface Contents {
  readonly isAnyKept: boolean;
  readonly sample: string;
  readonly rule: Entry | undefined;
}

/** For each need, a rule that hits what it names. */
export function needEntries({ workspace, tree, folder }: Subject, needs: readonly Need[]): Map<Entry, Need> {
  const base = tree.pathOf(folder);
  const owners = new Map<Entry, Need>();
  for (const need of needs) {
    for (const entry of entriesOfNeed(workspace.reader, base, need)) owners.set(entry, need);
  }
  return owners;
}

/** The need's own path, or for a pattern a synthetic path that it matches. */
export function sampleOf(base: string, { kind, path }: Need): string {
  if (kind !== 'glob') return path;
  return join(
    base,
    relative(base, path)
      .replaceAll('**/', '')
      .replace(/\*+|\?|\[[^\]]*\]/g, NEW_NAME),
  );
}

/** What becomes of the files that each folder or pattern covers, in one walk. Nothing for one that covers none. */
async function contentsOf(subject: Subject, needs: readonly Need[], task: Task): Promise<Map<Need, Contents>> {
  const { entries, tree } = subject;
  const owners = needEntries(subject, needs);
  const found = new Map<Need, Contents>();
  if (!owners.size) return found;
  const [paths, firstFiles, verdictOf] = [new PathCache(tree), new Map<Group, string>(), verdicts(subject)];
  await walk(surveyAbout(subject, [...owners.keys()], [...entries, ...owners.keys()]), task, (group, folder, name) => {
    if (group.files === 1) firstFiles.set(group, paths.ofFile(folder, name));
  });
  for (const [group, sample] of firstFiles) {
    const { ignored, by } = verdictOf(group);
    for (const need of group.steps.flatMap(({ hits }) => hits.flatMap(({ entry }) => owners.get(entry) ?? [])))
      if (!ignored || !found.has(need)) found.set(need, { isAnyKept: !ignored, sample, rule: by?.entry });
  }
  return found;
}

interface MetNeeds extends Pick<Subject, 'entries' | 'decider'> {
  readonly met: Set<string>;
}

function isSameRule(a: Entry, b: Entry): boolean {
  return a.rule === b.rule && a.base === b.base && a.role === b.role && a.unread === b.unread;
}

/** The folders and patterns of which these rules are known to keep a file. A thousand builds may each need `src`. */
function metUnder({ workspace, format, tree, folder, entries, decider }: Subject): Set<string> {
  const path = tree.pathOf(folder);
  const anew = (): MetNeeds => ({ entries: [...entries], decider, met: new Set() });
  const last = workspace.memo(`met needs ${format.id} ${path}`, workspace.revisionAt(path), anew);
  const isSame =
    last.entries.length === entries.length && entries.every((each, at) => isSameRule(each, last.entries[at]));
  return (isSame && last.decider === decider ? last : Object.assign(last, anew())).met;
}

/** Whether a negation could keep some file whose path starts with this text. The answer errs towards yes. */
function mayKeepSome({ entries }: Subject, start: string): boolean {
  return entries.some(({ rule, text, base, file, unread }) => {
    if (!rule.negated || unread) return false;
    const [lead, rest] = bodyOf(text).split(WILDCARD);
    const plain = join(base, lead);
    return plain.startsWith(start) || (rest !== undefined && start.startsWith(plain)) || (!!file && floats(rule));
  });
}

/** A need that is not built yet is judged by a path that it could have. */
function ruleAgainstFuture(subject: Subject, judge: PathJudge, need: Need): { sample: string; rule?: Entry } {
  const { path, kind, orElse = [] } = need;
  const base = subject.tree.pathOf(subject.folder);
  const glob = kind === 'glob' ? relative(base, path) : undefined;
  const sample = sampleOf(base, need);
  const mayBeFolder = kind === 'fileOrFolder' && !looksLikeFile(basename(path));
  const start = glob ? `${base}/${glob.split(WILDCARD)[0]}` : `${path}/`;
  if ((glob || mayBeFolder) && mayKeepSome(subject, start)) return { sample };
  const all = [sample, ...orElse, ...(mayBeFolder ? [newFileIn(path)] : [])].map((each) => judge.verdict(each));
  return { sample, rule: all.every(({ ignored }) => ignored) ? all[0].by?.entry : undefined };
}

/** Where an empty folder ships too, a placeholder is in it only for git's sake. */
function isCopiedEmpty({ format, tree }: Subject, judge: PathJudge, { kind, path }: Need): boolean {
  if (!format.shipsEmptyFolders || kind === 'glob') return false;
  return tree.namesIn(path).every(isPlaceholder) && !judge.verdict(path, true).ignored;
}

/** The subject must hold all that the run reads. */
export async function unmetNeeds(subject: Subject, needs: readonly Need[], task: Task): Promise<UnmetNeed[]> {
  const { tree, entries, decider } = subject;
  if (!needs.length || subject.unknownSettings || subject.unreadable.length) return [];
  const [judge, gaps] = [new PathJudge(entries, decider), gapsOf(subject)];
  const isInFolder = ({ path }: Need): boolean => isBelow(tree.pathOf(subject.folder), path);
  const isSeen = ({ path }: Need): boolean =>
    !gaps.some((gap) => contains(path, gap.path) || contains(gap.path, dirname(path)));
  const met = metUnder(subject);
  const keyOf = ({ kind, path }: Need): string => `${kind} ${path}`;
  const judged = needs.filter((need) => !met.has(keyOf(need)) && isInFolder(need) && isSeen(need));
  const isWhole = ({ kind, path }: Need): boolean =>
    kind === 'glob' || (kind !== 'file' && tree.kindAt(path) === 'folder');
  const contents = await contentsOf(subject, judged.filter(isWhole), task);

  const unmet: UnmetNeed[] = [];
  for (const need of judged) {
    const isFile = (path: string): boolean => ![undefined, 'folder'].includes(tree.kindAt(path));
    const file = isWhole(need) ? undefined : [need.path, ...(need.orElse ?? [])].find(isFile);
    const [verdict, within] = [file ? judge.verdict(file) : undefined, contents.get(need)];
    if (within?.isAnyKept) met.add(keyOf(need));
    if (verdict?.ignored === false || within?.isAnyKept || (within && isCopiedEmpty(subject, judge, need))) continue;
    const { sample, rule } = file
      ? { sample: file, rule: verdict?.by?.entry }
      : (within ?? ruleAgainstFuture(subject, judge, need));
    if (rule) unmet.push({ need, path: file ?? need.path, sample, exists: !!(file ?? within), rule });
    if (task.shouldYield) await task.yield();
  }
  return unmet;
}
