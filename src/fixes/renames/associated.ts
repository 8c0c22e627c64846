// Finds the files above a place that are ignore files only because someone has said so.
import { ancestors, dirname, isBelow, join } from '../../core/text/paths';
import { PROJECT_FILE } from '../../policy/project-file';
import { plainRun, type Run } from '../../runs/run';
import { formatCalled, formatOfName } from '../../tools/registry';
import { orNothing } from '../../workspace/disk/file-system';
import { associationsOf, projectAround, projectFileOf } from '../../workspace/sources/project-file';
import type { Workspace } from '../../workspace/workspace';
import type { Resource } from '../resources';

type FormatsBy = Readonly<Record<string, string>>;

/** The formats that the editor gives to files. They outrank those of the project file. */
export interface GivenFormats {
  /** By path. */
  readonly chosen: FormatsBy;
  /** For each workspace folder, by glob. */
  readonly associations: Readonly<Record<string, FormatsBy>>;
}

/** A glob of the editor's may be absolute, where one of the project file starts from the project. */
function associationsIn(project: string, byGlob: FormatsBy = {}): { glob: string; format: string }[] {
  return Object.entries(byGlob).map(([glob, format]) => ({
    glob: isBelow(project, glob) ? glob.slice(project.length) : glob,
    format,
  }));
}

/** As for its counts, each file's tool is taken to run in that file's folder. */
export async function associatedRuns(
  workspace: Workspace,
  given: GivenFormats | undefined,
  { path, project }: Resource,
  top: string,
): Promise<Run[]> {
  const root = await projectAround(workspace, { project }, dirname(path));
  const { file: projectFile, associations } = await projectFileOf(workspace, { project }, root);
  const [base, chosen] = [project ?? top, given?.chosen ?? {}];
  const settings = associationsIn(base, given?.associations[base]);
  if (!associations.length && !settings.length && !Object.keys(chosen).length) return [];

  const bySetting = associationsOf(workspace, { file: join(base, PROJECT_FILE), associations: settings, runs: [] });
  const byProject = associationsOf(workspace, { file: projectFile, associations, runs: [] });
  const runs: Run[] = [];
  for (const folder of ancestors(dirname(path), top)) {
    const { files = [] } = (await orNothing(() => workspace.options.fs.list(folder))) ?? {};
    for (const name of files.filter((each) => !formatOfName(each))) {
      const file = join(folder, name);
      const named = chosen[file] ?? bySetting(file) ?? byProject(file);
      const format = named === undefined ? undefined : formatCalled(named);
      if (format) runs.push(plainRun(format, top, folder, { file }, { ruleFile: file }));
    }
  }
  return runs;
}
