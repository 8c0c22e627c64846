import { LIMITS, relative } from '../doors/core';
import {
  bestFix,
  checkFile,
  checkProject,
  count,
  type FixLevel,
  listFiles,
  planRemedy,
  projectIgnoreFiles,
  repairable,
  repaired,
  type Selection,
  subjectFor,
  withRun,
} from '../doors/features';
import { fixesOf, type Problem, type Remedy, type Run, textAfter } from '../doors/knowledge';
import { disk, Git, openSubject, requestOf, runsOfProject, Task, Workspace } from '../doors/workspace';
import { ENV } from './project';

export const task = new Task();

export function workspace(options = {}) {
  return new Workspace({
    fs: disk,
    env: ENV,
    maxFiles: LIMITS.files,
    git: new Git({ programs: ['git'], env: ENV }),
    ...options,
  });
}

export const request = (project: string, file = '.gitignore', more = {}) => ({
  project,
  file: `${project}/${file}`,
  ...more,
});

export async function counted(project: string, file?: string, more = {}, shared = workspace()) {
  return count(await openSubject(shared, await withRun(shared, request(project, file, more))));
}

export async function listed(
  project: string,
  file?: string,
  selection: Selection = 'ignored',
  more = {},
  shared = workspace(),
) {
  const asked = await withRun(shared, request(project, file, more));
  const paths = await listFiles(await subjectFor(shared, asked, selection), selection, task);
  return paths.map((path) => relative(project, path)).sort();
}

export async function checked(project: string, file?: string) {
  const shared = workspace();
  return checkFile(shared, await withRun(shared, request(project, file)), {}, task);
}

/** All that `check` finds in a project. */
export async function checkedProject(project: string, shared = workspace(), severities = {}) {
  return checkProject(shared, { project }, await projectIgnoreFiles(shared, { project }), severities, task);
}

export const runsOf = async (project: string, shared = workspace()) => (await runsOfProject(shared, { project })).runs;

/** The files that a run keeps, relative to its folder. */
export async function keptBy(project: string, run: Run) {
  const shared = workspace();
  const paths = await listFiles(await subjectFor(shared, requestOf(run, { project }), 'kept'), 'kept', task);
  return paths.map((path) => relative(run.folder, path)).sort();
}

export const remedyFor = (project: string, remedy: Remedy, shared = workspace()) =>
  planRemedy(shared, { project }, remedy, task);

/** The text that `check --fix` would leave. */
export async function fixed(project: string, file = '.gitignore', level: FixLevel = 'safe') {
  const shared = workspace();
  return (await repaired(shared, await repairable(shared, request(project, file)), {}, level, task)).text;
}

/** The quick fix that the editor would offer. */
export async function offerFor(project: string, problem: Problem | undefined, file = '.gitignore') {
  const shared = workspace();
  if (problem?.remedy) {
    const { title, changes, gateResults } = await remedyFor(project, problem.remedy, shared);
    return { title, text: changes[0].after, gateResult: gateResults[0] };
  }
  const before = await repairable(shared, request(project, file));
  const best = await bestFix(shared, before, problem ? fixesOf(problem) : [], task);
  return best && { title: best.fix.title, text: textAfter(before.text, [best.fix]), gateResult: best.result };
}

export function sixNumbers({ line, added, removed, already, notInSet, blocked, total }) {
  return { line, added, removed, already, notInSet, blocked, total };
}
