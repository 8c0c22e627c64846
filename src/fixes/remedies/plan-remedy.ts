// Plans a remedy: puts the possible fixes before the gate, and takes the best.
import type { PathRemedy, Remedy } from '../../checks/shared/remedy';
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
import { type GateResult, gravity } from '../gate/result';
import { type MultiFileFix, type Plan, PlanBuilder, type Titled } from '../plan';
import { planStopIgnoring } from '../stop-ignoring';
import { type RemedyPath, shownName } from './edits';
import { moving } from './move';
import { excluding, including } from './paths';

/** An entry point seldom works without the files beside it, so a folder that is left out whole comes back whole. */
async function suppliedTargets(
  subject: Subject,
  judge: PathJudge,
  { run, paths }: PathRemedy,
  task: Task,
): Promise<RemedyPath[]> {
  const unmet = (await unmetNeeds(subject, run.needs, task)).filter(({ path }) => paths.includes(path));
  const targets = unmet.map(({ need, path, sample, exists }): RemedyPath => {
    const folder = dirname(sample);
    if (need.entryField && folder !== run.folder && judge.verdict(newFileIn(folder)).ignored)
      return { path: folder, isFolder: true };
    if (need.kind === 'glob') return { path, isFolder: false, sample };
    return { path, isFolder: exists ? path !== sample : need.kind !== 'file' && !looksLikeFile(basename(path)) };
  });
  const isCovered = ({ path }: RemedyPath, index: number): boolean =>
    targets.some((other, at) => (other.path === path ? at < index : isBelow(other.path, path)));
  const samplesIn = (folder: string): string[] =>
    unmet.map(({ sample }) => sample).filter((each) => isBelow(folder, each));
  return targets
    .filter((target, index) => !isCovered(target, index))
    .map((target) => ({ ...target, holds: samplesIn(target.path) }));
}

async function fixesFor(subject: Subject, remedy: Remedy, task: Task): Promise<AsyncIterable<Titled<MultiFileFix>>> {
  if (remedy.kind === 'move') return moving(subject, remedy);
  const judge = new PathJudge(subject.entries, subject.decider);
  if (remedy.kind === 'supply') return including(subject, judge, await suppliedTargets(subject, judge, remedy, task));
  const targets = remedy.paths.map((path) => ({ path, isFolder: subject.tree.kindAt(path) === 'folder' }));
  return (remedy.kind === 'exclude' ? excluding : including)(subject, judge, targets);
}

async function stopIgnoring(subject: Subject, { paths }: PathRemedy, task: Task): Promise<Titled<Plan> | undefined> {
  const { project, texts = {} } = subject.request;
  const plan = await planStopIgnoring(
    subject.workspace,
    paths.map((path) => ({ path, project })),
    texts,
    task,
  );
  const what = paths.length > 1 ? plural(paths.length, 'path') : quote(shownName(subject, paths[0]));
  return plan.changes.length ? { ...plan, title: `Stop ignoring ${what}` } : undefined;
}

/**
 * Plans the first fix that works and does no harm, or else the fix that does the least harm. `scope` holds the unsaved
 * texts.
 */
export async function planRemedy(
  workspace: Workspace,
  scope: Scope,
  remedy: Remedy,
  task: Task,
): Promise<Titled<Plan> | undefined> {
  const request = requestOf(remedy.run, scope);
  const subject = await openSubject(workspace, request, 'final');
  if (remedy.kind === 'include' && subject.format === GIT) return stopIgnoring(subject, remedy, task);
  // A fix may quote or copy any of these files.
  for (const path of subject.format === GIT
    ? []
    : [...subject.sources.map((each) => each.path), ...subject.configFiles])
    if (await leadsOutOfProject(subject, path)) return undefined;

  const builder = new PlanBuilder(workspace, scope.texts ?? {}, task);
  let best: { fix: Titled<MultiFileFix>; gateResult: GateResult } | undefined;
  for await (const fix of await fixesFor(subject, remedy, task)) {
    const gateResult = await builder.judge(request, fix);
    if (gateResult.status === 'useless' || (best && gravity(best.gateResult) <= gravity(gateResult))) continue;
    best = { fix, gateResult };
    if (!gateResult.harms.length) break;
  }
  if (!best) return undefined;
  await builder.take(best.fix, best.gateResult);

  const done = remedy.kind === 'move' ? [remedy.file] : remedy.paths;
  const tracked = subject.format === GIT ? await builder.trackedWith(remedy.kind === 'exclude' ? done : []) : undefined;
  return { ...builder.build({ done, notes: [], tracked }), title: best.fix.title };
}
