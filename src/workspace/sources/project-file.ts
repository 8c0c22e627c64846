// Finds and reads the .ignorelens.json that holds for a folder.
import { configFault } from '../../checks/settings';
import { WHOLE_FILE } from '../../checks/shared/problem';
import { LIMITS, overLimit, Refusal } from '../../core/engine/limits';
import { contains, dirname, join } from '../../core/text/paths';
import { pathTest } from '../../policy/policy';
import { emptyProjectFile, PROJECT_FILE, type ProjectFile } from '../../policy/project-file';
import { readProjectFile } from '../../policy/read-project-file';
import { ASSOCIATION_GLOBS } from '../../tools/borrowed-globs';
import { isHandledByTool } from '../../tools/declared-runs';
import type { Workspace } from '../workspace';
import { nearestFolderWith, type Scope } from './place';

/** Every check of any file reports the project file's faults anew. Further faults show once the first are mended. */
const MOST_FAULTS = 100;

/** The project that holds a folder: the open project, unless the folder lies in a repository of its own inside that. */
export async function projectAround(workspace: Workspace, { project }: Scope, folder: string): Promise<string> {
  const top = (await workspace.repositoryOf(folder))?.top;
  const isOpen = project !== undefined && contains(project, folder) && (top === undefined || contains(top, project));
  return isOpen ? project : (top ?? folder);
}

/**
 * An editor may have only a part of a repository open, and must still obey the project file at the repository's top.
 */
async function folderOfProjectFile(workspace: Workspace, { confined }: Scope, root: string): Promise<string> {
  const top = (confined ? undefined : (await workspace.repositoryOf(root))?.top) ?? root;
  return (await nearestFolderWith(workspace, PROJECT_FILE, root, top)) ?? top;
}

/** The number of associations is limited, as each is tried on every file of the project. */
async function readWithinLimits(file: string, text: string): Promise<ProjectFile> {
  const read = await readProjectFile(file, text);
  if (read.associations.length > LIMITS.associations)
    throw overLimit(PROJECT_FILE, LIMITS.associations, 'associations');
  return { ...read, faults: read.faults.slice(0, MOST_FAULTS) };
}

/**
 * `root` is a project's folder. The file is read from disk, not from the editor, so that half-typed text raises no
 * problem.
 */
export async function projectFileOf(workspace: Workspace, scope: Scope, root: string): Promise<ProjectFile> {
  const file = join(await folderOfProjectFile(workspace, scope, root), PROJECT_FILE);
  try {
    // A link may lead to any file of the machine, and a message about a fault would quote that file.
    if (await workspace.inputs.isLink(file)) throw new Refusal(`${PROJECT_FILE} is a link, which is not followed.`);
    const text = await workspace.inputs.text(file, LIMITS.buildFileBytes);
    if (text === undefined) return emptyProjectFile(file);
    if (text.includes('\0')) throw new Refusal(`${PROJECT_FILE} is UTF-16 or binary, and must be saved as UTF-8.`);
    return await workspace.memo(`project file ${file}`, text, () => readWithinLimits(file, text));
  } catch (error) {
    // The parser recurses, and runs out of stack in brackets that are nested thousands deep.
    if (!(error instanceof Refusal || error instanceof RangeError)) throw error;
    const cause = error instanceof Refusal ? error.message : `${PROJECT_FILE} is nested too deeply.`;
    return emptyProjectFile(file, {
      ...configFault(file, 1, `${cause} Nothing in it applies.`, 'error'),
      ...WHOLE_FILE,
    });
  }
}

/** Gives the id of the format that the project file names for a path, by an association or as a run's rule file. */
export function associationsOf(
  { reader }: Workspace,
  { file, associations, runs }: Pick<ProjectFile, 'file' | 'associations' | 'runs'>,
): (path: string) => string | undefined {
  const tests = associations.map(({ glob, format }) => {
    // As in the editor's setting, a glob matches at any depth unless it starts with a slash.
    const pattern = glob.startsWith('/') ? glob : `**/${glob}`;
    // A rule for a folder would cover all that is in it, and a glob does not, so `!*/` takes the folders out again.
    return { format, fits: pathTest(reader, dirname(file), [pattern, '!*/'], ASSOCIATION_GLOBS) };
  });
  const ruleFiles = new Map(runs.filter((run) => !isHandledByTool(run)).map((run) => [run.file, run.format]));
  return (path) => ruleFiles.get(path) ?? tests.findLast(({ fits }) => fits(path))?.format;
}

export async function associatedFormat(workspace: Workspace, scope: Scope, file: string): Promise<string | undefined> {
  const root = await projectAround(workspace, scope, dirname(file));
  return associationsOf(workspace, await projectFileOf(workspace, scope, root))(file);
}
