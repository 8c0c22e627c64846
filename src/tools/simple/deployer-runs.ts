// Finds the runs of the tools that upload the folder of their settings file, with or without an ignore file.
import { basename, dirname, join } from '../../core/text/paths';
import { mainOf, packageIn } from '../../runs/package-json';
import type { Project } from '../../runs/project';
import { type FoundRuns, plainRun, type Run } from '../../runs/run';
import { simpleFormat } from './table';

interface Deployer {
  readonly format: string;
  readonly settings: RegExp;
  /** What the settings file must contain, where other tools use the same file name. */
  readonly holds?: RegExp;
  /** With this in the settings file, the tool uploads something other than the folder. */
  readonly unless?: RegExp;
  /** The platform starts the `main` of package.json. */
  readonly runsMain?: boolean;
}

/** EAS and Elastic Beanstalk are not here: without their ignore files, they take what git takes. */
export const DEPLOYERS: readonly Deployer[] = [
  { format: 'vercel', settings: /^(?:vercel|now)\.json$/ },
  { format: 'azure-functions', settings: /^host\.json$/, holds: /"extensionBundle"/, runsMain: true },
  { format: 'cf', settings: /^manifest\.ya?ml$/, holds: /^applications:/m, unless: /^[ -]*(?:path|docker):/m },
  { format: 'up', settings: /^up\.json$/, holds: /"name"/ },
];

async function evidenceFor(project: Project, { format, settings, holds, unless }: Deployer): Promise<string[]> {
  const files: string[] = [];
  for (const file of project.filesNamed(settings)) {
    const text = holds ? ((await project.text(file)) ?? '') : '';
    if (!holds || (holds.test(text) && !unless?.test(text))) files.push(file);
  }
  // `vercel link` writes this file into a folder that git ignores, so the search for marker files misses it.
  for (const folder of format === 'vercel' ? new Set([project.root, ...project.foldersWith('package.json')]) : []) {
    const link = join(folder, '.vercel/project.json');
    if (await project.has(link)) files.push(link);
  }
  return [...files, ...project.filesNamed(simpleFormat(format).names[0])];
}

export async function deployerRuns(project: Project): Promise<FoundRuns> {
  const runs = new Map<string, Run>();
  for (const deployer of DEPLOYERS) {
    const format = simpleFormat(deployer.format);
    for (const file of await evidenceFor(project, deployer)) {
      const folder = dirname(file).replace(/\/\.vercel$/, '');
      const needs = deployer.runsMain ? mainOf(folder, (await packageIn(project, folder)) ?? {}) : [];
      const guessed = basename(file) === format.names[0] && folder !== project.root;
      const run = plainRun(format, project.root, folder, { file }, { needs, guessed });
      if (!runs.has(run.id)) runs.set(run.id, run);
    }
  }
  return { runs: [...runs.values()] };
}
