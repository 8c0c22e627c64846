import type { PathRemedy, Remedy } from '../../checks/remedy';
import { PathJudge } from '../../core/engine/path-steps';
import { newFileIn } from '../../core/lines/synthetic-paths';
import { plural, quote } from '../../core/text/display';
import { basename, dirname, isBelow } from '../../core/text/paths';
import { looksLikeFile } from '../../paths/likely-names';
import { unmetNeeds } from '../../queries/check/needs';
import { GIT } from '../../tools/git/index';
import { requestOf, type Scope } from '../../workspace/sources/place';
import { openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { leadsOutOfProject } from '../../workspace/writing/boundary';
import { gravity, type Ruling } from '../gate/ruling';
import { Draft, type Plan } from '../plan';
import { planStopIgnoring } from '../stop-ignoring';
import { type Attempt, nameFor, type Target } from './attempt';
import { moving } from './move';
import { excluding, including } from './paths';

export interface RemedyPlan extends Plan {
  readonly title: string;
}

/** An entry point seldom works without the files beside it, so a folder that is left out whole comes back whole. */
async function suppliedTargets(
  subject: Subject,
  judge: PathJudge,
  { run, paths }: PathRemedy,
  task: Task,
): Promise<Target[]> {
  const unmet = (await unmetNeeds(subject, run.needs, task)).filter(({ path }) => paths.includes(path));
  const targets = unmet.map(({ need, path, sample, exists }): Target => {
    const folder = dirname(sample);
    if (need.entryField && folder !== run.folder && judge.verdict(newFileIn(folder)).ignored)
      return { path: folder, isFolder: true };
    if (need.kind === 'glob') return { path, isFolder: false, sample };
    return { path, isFolder: exists ? path !== sample : need.kind !== 'file' && !looksLikeFile(basename(path)) };
  });
  const isCovered = ({ path }: Target, index: number): boolean =>
    targets.some((other, at) => (other.path === path ? at < index : isBelow(other.path, path)));
  const samplesIn = (folder: string): string[] =>
    unmet.map(({ sample }) => sample).filter((each) => isBelow(folder, each));
  return targets
    .filter((target, index) => !isCovered(target, index))
    .map((target) => ({ ...target, holds: samplesIn(target.path) }));
}

async function attemptsAt(subject: Subject, remedy: Remedy, task: Task): Promise<AsyncIterable<Attempt>> {
  if (remedy.kind === 'move') return moving(subject, remedy);
  const judge = new PathJudge(subject.entries, subject.decider);
  if (remedy.kind === 'supply') return including(subject, judge, await suppliedTargets(subject, judge, remedy, task));
  const targets = remedy.paths.map((path) => ({ path, isFolder: subject.tree.kindAt(path) === 'folder' }));
  return (remedy.kind === 'exclude' ? excluding : including)(subject, judge, targets);
}

async function stopIgnoring(subject: Subject, { paths }: PathRemedy, task: Task): Promise<RemedyPlan | undefined> {
  const { project, texts = {} } = subject.request;
  const plan = await planStopIgnoring(
    subject.workspace,
    paths.map((path) => ({ path, project })),
    texts,
    task,
  );
  const what = paths.length > 1 ? plural(paths.length, 'path') : quote(nameFor(subject, paths[0]));
  return plan.changes.length ? { ...plan, title: `Stop ignoring ${what}` } : undefined;
}

/** The first attempt that works and does no harm, or else the one that does the least. `scope` holds the unsaved texts. */
export async function planRemedy(
  workspace: Workspace,
  scope: Scope,
  remedy: Remedy,
  task: Task,
): Promise<RemedyPlan | undefined> {
  const request = requestOf(remedy.run, scope);
  const subject = await openSubject(workspace, request, 'final');
  if (remedy.kind === 'include' && subject.format === GIT) return stopIgnoring(subject, remedy, task);
  // An attempt may quote or copy any of these.
  for (const path of subject.format === GIT
    ? []
    : [...subject.sources.map((each) => each.path), ...subject.configFiles])
    if (await leadsOutOfProject(subject, path)) return undefined;

  const draft = new Draft(workspace, scope.texts ?? {}, task);
  let best: { attempt: Attempt; ruling: Ruling } | undefined;
  for await (const attempt of await attemptsAt(subject, remedy, task)) {
    const ruling = await draft.judge(request, attempt.texts, attempt.aim);
    if (ruling.judgement === 'useless' || (best && gravity(best.ruling) <= gravity(ruling))) continue;
    best = { attempt, ruling };
    if (!ruling.harms.length) break;
  }
  if (!best) return undefined;
  const { title, texts, removes } = best.attempt;
  await draft.take(texts, best.ruling);
  const removal = removes ? [{ file: removes, before: await draft.text(removes), after: undefined }] : [];
  const done = remedy.kind === 'move' ? [remedy.file] : remedy.paths;
  const tracked = subject.format === GIT ? await draft.trackedWith(remedy.kind === 'exclude' ? done : []) : undefined;
  return { title, changes: [...draft.changes, ...removal], rulings: draft.rulings, done, notes: [], tracked };
}
