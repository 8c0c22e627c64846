// Finds the ignore files that can take a new rule for a selected path.
import { Refusal } from '../core/engine/limits';
import { fallbackNameOf } from '../core/formats/format';
import { ancestors, basename, dirname, isBelow, join } from '../core/text/paths';
import { topFor } from '../queries/runs-of';
import { GIT } from '../tools/git/index';
import { formatOfName, FORMATS } from '../tools/registry';
import { nearestFolderWith } from '../workspace/sources/place';
import { filesAbove } from '../workspace/sources/project';
import type { Workspace } from '../workspace/workspace';
import type { Resource } from './resources';

export type GitDestination = 'gitignore' | 'exclude' | 'global';
/** Where a new rule goes. A file that has yet to be created may start as a copy of another. */
export type Destination = GitDestination | { readonly file: string; readonly copyOf?: string };

export interface OtherFile {
  readonly file: string;
  readonly tool: string;
  readonly exists: boolean;
  /** The .gitignore that the tool stops reading once `file` is created. */
  readonly replaces?: string;
}

/** The file that takes a rule for this resource. */
export async function fileFor(
  workspace: Workspace,
  { path, project }: Resource,
  destination: Destination,
): Promise<string> {
  if (typeof destination !== 'string') return destination.file;
  const { inputs } = workspace;
  const repository = await workspace.repositoryOf(dirname(path));
  if (destination === 'global') {
    const { globalFile, withoutGlobal, unknownGlobal } = await workspace.gitSettings(dirname(path), repository);
    if (unknownGlobal) throw new Refusal(`${unknownGlobal}, and git cannot be asked here.`);
    if (!globalFile) throw new Refusal(`Git has no global ignore file here: ${withoutGlobal}.`);
    return globalFile;
  }
  if (destination === 'exclude') {
    if (!repository) throw new Refusal(`${basename(project ?? path)} is not in a git repository.`);
    return repository.excludeFile;
  }
  const top = await topFor(workspace, path, project);
  for (const file of ancestors(dirname(path), top).map((folder) => join(folder, GIT.names[0]))) {
    if ((await inputs.stat(file)) && !(await inputs.isLink(file))) return file;
  }
  return join(project !== undefined && isBelow(top, project) && isBelow(project, path) ? project : top, GIT.names[0]);
}

/** The other ignore files that govern a path, and then those that could be created for it. */
export async function otherFiles(workspace: Workspace, { path, project }: Resource): Promise<OtherFile[]> {
  const { inputs } = workspace;
  const top = await topFor(workspace, path, project);
  const present = (await filesAbove(workspace, path, top)).flatMap((file) => {
    const format = formatOfName(basename(file));
    return format && format !== GIT ? [{ file, format }] : [];
  });
  const home = project !== undefined && isBelow(project, path) ? project : top;

  const absent = FORMATS.filter(
    (format) => format !== GIT && !format.obsolete && !present.some((each) => each.format === format),
  );
  const others: OtherFile[] = present.map(({ file, format }) => ({ file, tool: format.tool, exists: true }));
  for (const format of absent) {
    const { names, tool, packageFile } = format;
    const folder = (packageFile && (await nearestFolderWith(workspace, packageFile, dirname(path), home))) || home;
    const fallback = fallbackNameOf(format);
    const replaces = fallback && (await inputs.stat(join(folder, fallback))) ? join(folder, fallback) : undefined;
    others.push({ file: join(folder, names[0]), tool, exists: false, replaces });
  }
  return others;
}
