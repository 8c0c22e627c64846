import { runsAround, withRun } from '../../queries/runs-of';
import { linesOf } from '../../core/text/line-edits';
import type { Request } from '../../workspace/sources/place';
import type { Workspace } from '../../workspace/workspace';

/** The request with the run that reads its file, or that will once the file is made. */
export async function withFutureRun(workspace: Workspace, asked: Request): Promise<Request> {
  const request = asked.run ? asked : await withRun(workspace, asked);
  const { file } = request;
  if (request.run || (await workspace.inputs.stat(file))) return request;
  const { runs, project } = await runsAround(workspace, request, file);
  const own = runs.find(({ ruleFile }) => ruleFile === file);
  if (own) return { ...request, run: own };
  // `Dockerfile.dockerignore` takes the place of the context's own file for that build.
  const build = runs.find(({ copies }) => copies?.some(({ at }) => `${at.file}.dockerignore` === file));
  if (!build) return request;
  const defaultRules = linesOf((await project.text(build.ruleFile)) ?? '');
  return { ...request, run: { ...build, ruleFile: file, defaultRules } };
}
