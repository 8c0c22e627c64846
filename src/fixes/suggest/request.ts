import { withRun } from '../../queries/runs-of';
import { formatOfPath, toolOf } from '../../tools/registry';
import type { Request } from '../../workspace/sources/place';
import type { Workspace } from '../../workspace/workspace';

/** The request with the run that reads its file, or that will once the file is made. */
export async function withFutureRun(workspace: Workspace, asked: Request): Promise<Request> {
  const request = asked.run ? asked : await withRun(workspace, asked);
  const { file } = request;
  if (request.run || (await workspace.inputs.stat(file))) return request;
  const { runs, project } = await workspace.runsAround(request, file);
  const own = runs.find(({ ruleFile }) => ruleFile === file);
  if (own) return { ...request, run: own };
  const format = formatOfPath(file);
  const run = format && (await toolOf(format.id).runWithNewFile?.(project, runs, file));
  return run ? { ...request, run } : request;
}
