// Finds the ignore files that lie near a build but are not read by it, and says why.
import { literalPath } from '../../core/lines/spelling';
import { quote, quotedPath } from '../../core/text/display';
import { linesOf } from '../../core/text/line-edits';
import { basename, contains, dirname, join, relative } from '../../core/text/paths';
import type { Project } from '../../runs/project';
import { locationInWords, type Run, type UnreadFile } from '../../runs/run';
import { DOCKER, PODMAN } from './build';

const PLAIN_NAME = /^\.(?:docker|container)ignore$/;

/** Whether the literal paths in the file's rules exist more often in the file's own folder than in the context. */
async function isForOwnFolder(project: Project, file: string, context: string): Promise<boolean> {
  let lead = 0;
  for (const path of linesOf((await project.text(file)) ?? '').flatMap((line) => literalPath(line) ?? []))
    lead += Number(await project.has(join(dirname(file), path))) - Number(await project.has(join(context, path)));
  return lead > 0;
}

async function outsideContext(project: Project, file: string, run: Run, dockerfile: string): Promise<UnreadFile> {
  const shown = (path: string): string => quotedPath(project.root, path);
  const { tool, folder, evidence, guessed, ruleFile } = run;
  const source = guessed ? 'a guess from its COPY lines' : locationInWords(project.root, evidence);
  const rebases = contains(folder, file) && (await isForOwnFolder(project, file, folder));
  const isBesideDockerfile = dirname(dockerfile) === dirname(file);
  // A new file named after the Dockerfile would take the place of an ignore file that is read today.
  const to = isBesideDockerfile && !(await project.has(ruleFile)) ? `${dockerfile}.dockerignore` : ruleFile;
  const message = `${tool} does not read this file: the context of ${shown(dockerfile)} is ${shown(folder)} (${source}). Its rules belong in ${shown(to)}, relative to the context.`;
  return { file, message, isSure: !guessed, meantFor: run, move: { to, run: { ...run, ruleFile: to }, rebases } };
}

async function passedOver(project: Project, file: string, run: Run): Promise<UnreadFile> {
  const isOutranked = await project.has(run.ruleFile);
  const instead = quote(relative(dirname(file), run.ruleFile));
  const message = `${run.tool} does not read this file. It reads ${instead} ${isOutranked ? 'in its place' : 'only'}.`;
  return { file, message, isSure: !isOutranked, move: { to: run.ruleFile, run, rebases: false } };
}

/** For a file such as `web.Dockerfile.dockerignore`. */
async function whyNamedFileIsUnread(
  project: Project,
  file: string,
  beside: readonly [Run, string][],
): Promise<UnreadFile | undefined> {
  const stem = file.replace(/\.\w+ignore$/, '');
  const [own] = beside.find(([, dockerfile]) => dockerfile === stem) ?? [];
  if (own) return passedOver(project, file, own);
  if (!beside.length || (await project.has(stem))) return undefined;
  const message = `${beside[0][0].tool} does not read this file, as no Dockerfile beside it is named ${quote(basename(stem))}. It reads one named as the Dockerfile, with ".dockerignore" added.`;
  return { file, message, isSure: false };
}

async function whyUnread(
  project: Project,
  file: string,
  runs: ReadonlyMap<Run, string>,
): Promise<UnreadFile | undefined> {
  const [folder, all] = [dirname(file), [...runs]];
  const beside = all.filter(([, dockerfile]) => dirname(dockerfile) === folder);
  if (!PLAIN_NAME.test(basename(file))) return whyNamedFileIsUnread(project, file, beside);
  const [inPlace] = all.find(([run]) => run.folder === folder) ?? [];
  if (inPlace) return passedOver(project, file, inPlace);
  const near = beside.length
    ? beside
    : all.filter(([run]) => contains(run.folder, folder) || contains(folder, run.folder));
  if (!near.length) return undefined;
  const unread = await outsideContext(project, file, ...near[0]);
  // With no Dockerfile beside it, the ignore file may serve a build that is stated nowhere, or any one of many.
  const isSure = near.every(([{ guessed }]) => !guessed) && (beside.length > 0 || near.length === all.length);
  const hasOneContext = near.every(([run]) => run.folder === near[0][0].folder);
  return { ...unread, isSure, move: hasOneContext ? unread.move : undefined };
}

/** `runs` gives each run's Dockerfile. */
export async function unreadByBuilds(project: Project, runs: ReadonlyMap<Run, string>): Promise<UnreadFile[]> {
  const read = new Set([...runs.keys()].map(({ ruleFile }) => ruleFile));
  const unread: UnreadFile[] = [];
  for (const file of project.disk.files) {
    const isOfBuilder = [DOCKER, PODMAN].some(({ names }) => file.endsWith(names[0]));
    const found = isOfBuilder && !read.has(file) && (await whyUnread(project, file, runs));
    if (found) unread.push(found);
  }
  return unread;
}
