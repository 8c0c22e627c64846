// Infers the context of a Dockerfile that no stated build uses.
import { ancestors, basename, dirname, join } from '../../core/text/paths';
import { FOREIGN_FOLDERS, isUsualOutput, MANIFEST } from '../../paths/folder-names';
import type { Project } from '../../runs/project';
import type { Copy } from './build';
import { isDockerfileName } from './dockerfile';

/** Dependencies and build output may be in any folder, or not be there yet, so they say nothing about the context. */
function isMadeLater(source: string): boolean {
  return FOREIGN_FOLDERS.includes(source) || isUsualOutput(source);
}

/** Whether the source of a `COPY` exists in the folder. A wildcard is matched only in the source's last name. */
async function isIn(project: Project, folder: string, source: string): Promise<boolean> {
  const [plain] = source.split(/[*?[]/);
  if (plain === source) return project.has(join(folder, source));
  const cut = plain.lastIndexOf('/') + 1;
  const [start, end] = [plain.slice(cut), /[^*?\]/]*$/.exec(source)?.[0] ?? ''];
  const names = project.disk.namesIn(join(folder, plain.slice(0, Math.max(cut - 1, 0))));
  if (source.includes('/', cut)) return cut > 0 && names.length > 0;
  return names.some((name) => name.startsWith(start) && name.endsWith(end));
}

async function countIn(project: Project, folder: string, sources: readonly string[]): Promise<number> {
  let count = 0;
  for (const source of sources) if (await isIn(project, folder, source)) count++;
  return count;
}

function holdsOnlyBuildFiles(project: Project, folder: string): boolean {
  const isBuildFile = (name: string): boolean =>
    isDockerfileName(name) || /ignore$|compose.*\.ya?ml$|^readme|entrypoint/i.test(name);
  return project.disk.namesIn(folder).every(isBuildFile);
}

/** The context to assume where no source decides: the Dockerfile's own folder, unless that has nothing to copy. */
function likeliest(project: Project, above: readonly string[], copies: readonly Copy[]): string {
  const filled = above.filter((folder) => !holdsOnlyBuildFiles(project, folder));
  if (!copies.length || filled[0] === above[0]) return above[0];
  const isTop = (name: string): boolean => name === '.dockerignore' || MANIFEST.test(name);
  return filled.find((folder) => project.disk.namesIn(folder).some(isTop)) ?? filled.at(0) ?? above[0];
}

export async function guessedContext(project: Project, dockerfile: string, copies: readonly Copy[]): Promise<string> {
  const sources = [...new Set(copies.flatMap(({ source }) => source || []))].filter((each) => !isMadeLater(each));
  const own = dirname(dockerfile);
  const above = ancestors(own, project.root);
  let best = likeliest(project, above, copies);
  let mostFound = await countIn(project, best, sources);
  for (const folder of above) {
    const found = await countIn(project, folder, sources);
    if (found > mostFound) [best, mostFound] = [folder, found];
    if (mostFound === sources.length) return best;
  }

  // `docker/api.Dockerfile` and `docker/api/Dockerfile` may be for `api/`.
  const hints = [...basename(dockerfile).split(/[._-]/), basename(own)];
  for (const folder of above.flatMap((each) => hints.filter(Boolean).map((hint) => join(each, hint))))
    if ((await countIn(project, folder, sources)) === sources.length) return folder;
  return best;
}
