// Turns a project's image builds into runs of Docker and Podman, each with its ignore file and its needs.
import { STEPS } from '../../core/engine/limits';
import { addTo, distinct } from '../../core/text/lists';
import { basename, contains, dirname, join, relative } from '../../core/text/paths';
import type { Project } from '../../runs/project';
import { type FoundRuns, type Need, type Run, titleOf } from '../../runs/run';
import { type Build, type Copy, DOCKER, PODMAN, unknownCopy } from './build';
import { isDockerfileName, needsOf, useOfDockerfile } from './dockerfile';
import { guessedContext, statedBuilds } from './find-builds';
import { unreadByBuilds } from './unread';

type Engine = 'docker' | 'podman';

/**
 * The ignore files to choose from. A builder reads only the first that exists. If none does, the last is the one to
 * create.
 */
function ruleFileChoices(engine: Engine, { dockerfile, namedAs = dockerfile, context, ruleFile }: Build): string[] {
  if (engine === 'docker') return [`${dockerfile}.dockerignore`, join(context, '.dockerignore')];
  if (ruleFile) return [ruleFile];
  const [own, dockers] = [join(context, '.containerignore'), join(context, '.dockerignore')];
  return [`${namedAs}.dockerignore`, `${namedAs}.containerignore`, own, dockers, own];
}

/** Where a build does not name its engine, the names of its Dockerfile and ignore files decide. */
async function enginesOf(project: Project, build: Build): Promise<Engine[]> {
  const { engine, dockerfile, context } = build;
  if (engine !== 'either') return [engine];
  if (/containerfile/i.test(basename(dockerfile))) return ['podman'];
  if (!(await project.firstFile([`${dockerfile}.containerignore`, join(context, '.containerignore')])))
    return ['docker'];
  return (await project.firstFile(ruleFileChoices('docker', build))) ? ['docker', 'podman'] : ['podman'];
}

/** The builds share their builder, context and Dockerfile, and may differ in target and arguments. */
async function runOf(project: Project, id: string, engine: Engine, builds: readonly Build[]): Promise<Run> {
  const [first] = builds;
  const { context, dockerfile, evidence, guessed = false } = first;
  const [copies, needs]: [Copy[][], Need[][]] = [[], []];
  for (const build of builds) {
    const use = await useOfDockerfile(project, build);
    // Without a stated target, any stage may be the one that is built.
    copies.push(
      use?.copies.map((copy) => ({ ...copy, isBuilt: copy.isBuilt || guessed })) ?? [unknownCopy(dockerfile)],
    );
    if (use) needs.push(await needsOf(project, build, use));
  }
  const allCopies = distinct(copies.flat());
  const payer = allCopies.at(0)?.at.file ?? dockerfile;
  const price = allCopies.reduce((sum, { excludes }) => sum + STEPS.statement + excludes.length * STEPS.path, 0);
  const isPaid = !price || (await project.affords(payer, price));
  const choices = ruleFileChoices(engine, first);
  const format = engine === 'docker' ? DOCKER : PODMAN;
  const path = relative(project.root, dockerfile).replace(/(?:^|\/)(?:Docker|Container)file$/, '');
  return {
    id,
    format: format.id,
    tool: format.tool,
    name: builds.find(({ name }) => name)?.name ?? (path || undefined),
    folder: context,
    evidence,
    guessed,
    ruleFile: (await project.firstFile(choices)) ?? choices[choices.length - 1],
    needs: isPaid ? distinct(needs.flat()) : [],
    details: { copies: isPaid ? allCopies : [unknownCopy(payer)] },
  };
}

async function guessedBuild(project: Project, dockerfile: string): Promise<Build[]> {
  const evidence = { file: dockerfile };
  const build: Build = { engine: 'either', context: dirname(dockerfile), dockerfile, args: new Map(), evidence };
  const use = await useOfDockerfile(project, build);
  // A file such as `dockerfile.snippets` has the name of a Dockerfile, but no stage.
  if (!use && !/^(?:Docker|Container)file$/.test(basename(dockerfile))) return [];
  const copies = use?.copies ?? [];
  const toLookFor = (await project.affords(dockerfile, copies.length * STEPS.lookup)) ? copies : [];
  return [{ ...build, context: await guessedContext(project, dockerfile, toLookFor), guessed: true }];
}

/**
 * Adds the folder to names that clash. Several compose files may have a service `web`, and one Dockerfile may have
 * several contexts.
 */
function withDistinctNames({ root }: Project, runs: readonly Run[]): Run[] {
  const foldersByTitle = new Map<string, string[]>();
  for (const run of distinct(runs, ({ tool, name, folder }) => [tool, name, folder]))
    addTo(foldersByTitle, titleOf(run), run.folder);
  return runs.map((run) => {
    const isShared = (foldersByTitle.get(titleOf(run)) ?? []).length > 1;
    const place = relative(root, run.folder);
    if (!isShared || !place || place === run.name) return run;
    return { ...run, name: run.name ? `${run.name} in ${place}` : place };
  });
}

export async function containerRuns(project: Project): Promise<FoundRuns> {
  const stated = await statedBuilds(project);
  const builds = stated.filter(({ context }) => contains(project.root, context));
  for (const { dockerfile } of stated.filter(({ context }) => !contains(project.root, context))) {
    const cause = 'A build of this file has its context outside the project, and was not checked.';
    project.note({ file: dockerfile, kind: 'outside', cause });
  }
  const used = new Set(stated.map(({ dockerfile }) => dockerfile));
  for (const file of project.disk.files)
    if (isDockerfileName(basename(file)) && !used.has(file)) builds.push(...(await guessedBuild(project, file)));

  const alike = new Map<string, [Engine, Build][]>();
  for (const build of builds) {
    const { context, dockerfile, inline, name, ruleFile } = build;
    for (const engine of await enginesOf(project, build))
      addTo(alike, [engine, context, dockerfile, inline && name, ruleFile].join(' '), [engine, build]);
  }
  const runs = new Map<Run, string>();
  for (const [id, group] of alike) {
    const [[engine, { dockerfile }], ofRun] = [group[0], group.map(([, build]) => build)];
    runs.set(await runOf(project, id, engine, ofRun), dockerfile);
  }
  return { runs: withDistinctNames(project, [...runs.keys()]), unread: await unreadByBuilds(project, runs) };
}
