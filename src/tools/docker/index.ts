// Docker and Podman, which send a build context to their builder.
import { quotedPath } from '../../core/text/display';
import { linesOf } from '../../core/text/line-edits';
import { basename, dirname } from '../../core/text/paths';
import { Project } from '../../runs/project';
import type { Run } from '../../runs/run';
import type { CountedFile, Tool } from '../tool';
import { copiesOf, DOCKER, PODMAN } from './build';
import { dockerChecks } from './checks';
import { COMPOSE_FILE, DEV_CONTAINER } from './compose';
import { LIKE_DOCKERFILE } from './dockerfile';
import { missingDockerfile } from './find-builds';
import { reachOfBuild } from './reach';
import { containerRuns } from './runs';

function countCaveats({ file, run, unread, refusal, project }: CountedFile): string[] {
  if (unread) return [`${unread} It is counted as if its own folder were the context.`];
  if (!run)
    return basename(file).lastIndexOf('.') > 0
      ? ["The counts assume that this file's folder is the build context."]
      : [];
  const isElsewhere = run.guessed && !!copiesOf(run) && run.folder !== dirname(file);
  const context = quotedPath(project ?? run.folder, run.folder);
  return [
    ...(refusal ? [`${refusal} So a build may be missing, or have another context.`] : []),
    ...(isElsewhere ? [`The build context is taken to be ${context}, a guess from the Dockerfile.`] : []),
  ];
}

/** `Dockerfile.dockerignore` takes the place of the context's own file for that build. */
async function runWithNewFile(project: Project, runs: readonly Run[], file: string): Promise<Run | undefined> {
  const build = runs.find((run) => copiesOf(run)?.some(({ at }) => `${at.file}.dockerignore` === file));
  return build && { ...build, ruleFile: file, defaultRules: linesOf((await project.text(build.ruleFile)) ?? '') };
}

export const dockerTool: Tool = {
  formats: [DOCKER, PODMAN],
  markers: [LIKE_DOCKERFILE, COMPOSE_FILE, DEV_CONTAINER],
  findRuns: containerRuns,
  checks: dockerChecks,
  isStatedAnywhere: true,
  missingPathOfDeclared: missingDockerfile,
  runWithNewFile,
  reach: reachOfBuild,
  reservation: (run, folder) =>
    run.guessed && copiesOf(run) ? `This assumes that the build context is ${folder}.` : undefined,
  countCaveats,
};
