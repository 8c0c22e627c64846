// Finds the runs whose verdicts a move can change.
import { distinct } from '../../core/text/lists';
import { ancestors, basename, contains, dirname, isBelow, join } from '../../core/text/paths';
import { FOREIGN_FOLDERS } from '../../paths/folder-names';
import { PROJECT_FILE } from '../../policy/project-file';
import { runsOver, topFor } from '../../queries/runs-of';
import { keyOfRules, plainRun, type Run } from '../../runs/run';
import { GIT, gitRun } from '../../tools/git/index';
import { formatCalled, formatOfName, formatWithId, isPrefixedRuleFile } from '../../tools/registry';
import { orNothing } from '../../workspace/disk/file-system';
import { runsNear } from '../../workspace/sources/project';
import { associationsOf, projectAround, projectFileOf } from '../../workspace/sources/project-file';
import type { Workspace } from '../../workspace/workspace';
import { letsFilesOut } from '../readers';
import type { Resource } from '../resources';

const FOLDERS_GLANCED_AT = 200;
export interface RuleReader {
  readonly run: Run;
  readonly project: string | undefined;
  /** The run never takes place. Its rules follow a move, but nothing leaks through it. */
  readonly isIdle: boolean;
}

/** Other files may have git's syntax, but git does not read them. */
export function isGitsRun({ format, ruleFile }: Run): boolean {
  return format === GIT.id && basename(ruleFile) === GIT.names[0];
}

function runOfFile(file: string, folder: string): Run[] {
  const format = formatOfName(basename(file));
  return format && format !== GIT ? [plainRun(format, folder, folder, { file }, { ruleFile: file })] : [];
}

/** A project that has moved to git often keeps the ignore file of the version control that it had before. */
async function isLeftOver(workspace: Workspace, { format, folder }: Run): Promise<boolean> {
  return !!formatWithId(format).isOtherVersionControl && !!(await workspace.repositoryOf(folder));
}

export async function isIdleRun(workspace: Workspace, run: Run): Promise<boolean> {
  return !!run.isDoubtful || isLeftOver(workspace, run);
}

/** Rule files with a prefix, such as `Dockerfile.dockerignore`. Only the outermost folders are searched. */
async function prefixedRuleFiles({ options }: Workspace, top: string): Promise<string[]> {
  const [folders, found]: string[][] = [[top], []];
  for (let at = 0; at < Math.min(folders.length, FOLDERS_GLANCED_AT); at++) {
    const { files = [], folders: inner = [] } = (await orNothing(() => options.fs.list(folders[at]))) ?? {};
    for (const name of files) if (isPrefixedRuleFile(name)) found.push(join(folders[at], name));
    for (const name of inner) if (!FOREIGN_FOLDERS.includes(name)) folders.push(join(folders[at], name));
  }
  return found;
}

type FormatsBy = Readonly<Record<string, string>>;

/** The formats that the editor gives to files. They outrank those of the project file. */
export interface GivenFormats {
  /** By path. */
  readonly chosen: FormatsBy;
  /** For each workspace folder, by glob. */
  readonly associations: Readonly<Record<string, FormatsBy>>;
}

/** A glob in the editor's settings may be absolute, whereas a glob in the project file starts from the project. */
function associationsIn(project: string, byGlob: FormatsBy = {}): { glob: string; format: string }[] {
  return Object.entries(byGlob).map(([glob, format]) => ({
    glob: isBelow(project, glob) ? glob.slice(project.length) : glob,
    format,
  }));
}

/**
 * The runs of the files above a path that are ignore files only because a setting says so. As for the counts, each
 * file's tool is taken to run in that file's folder.
 */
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

/** `more` gives the runs that take place over a path. It gets the runs that the files above the path show. */
async function readersOver(
  workspace: Workspace,
  places: readonly Resource[],
  given: GivenFormats | undefined,
  more: (place: Resource, top: string, near: readonly Run[]) => Promise<readonly Run[]>,
): Promise<RuleReader[]> {
  const readers = new Map<string, RuleReader>();
  for (const place of distinct(places, ({ path }) => dirname(path))) {
    const { path, project } = place;
    const top = await topFor(workspace, path, project);
    const near = await runsNear(workspace, path, top);
    const unread = near.unread.flatMap(({ file }) => runOfFile(file, dirname(file)));
    const found = [gitRun(top), ...(await more(place, top, [...near.runs, ...unread]))];
    const isUnclaimed = (run: Run): boolean => !found.some(({ ruleFile }) => ruleFile === run.ruleFile);
    const real = [...found, ...(await associatedRuns(workspace, given, place, top)).filter(isUnclaimed)];
    for (const run of [...real, ...near.idle, ...unread].filter(({ folder }) => isBelow(folder, path))) {
      const isOtherGit =
        formatOfName(basename(run.ruleFile)) === GIT && run.format === GIT.id && run.ruleFile !== gitRun(top).ruleFile;
      if (isOtherGit || readers.has(keyOfRules(run))) continue;
      const isIdle = !real.includes(run) || (await isIdleRun(workspace, run));
      readers.set(keyOfRules(run), { run, project, isIdle });
    }
  }
  // Git goes first, as other tools read its files.
  const isGit = ({ run }: RuleReader): number => Number(isGitsRun(run));
  return [...readers.values()].sort((a, b) => isGit(b) - isGit(a));
}

/** Scans nothing, and so may include runs that do not take place. */
export function likelyReaders(
  workspace: Workspace,
  places: readonly Resource[],
  given?: GivenFormats,
): Promise<RuleReader[]> {
  return readersOver(workspace, places, given, async ({ path, project }, top, near) => {
    const root = project !== undefined && contains(top, project) ? project : top;
    const files = await workspace.memo(`prefixed rule files ${root}`, '', () => prefixedRuleFiles(workspace, root));
    const contexts = ancestors(dirname(path), top);
    return [...near, ...files.flatMap((file) => contexts.flatMap((folder) => runOfFile(file, folder)))];
  });
}

/** Scans the project, as a build may be stated anywhere in it. */
export function realReaders(
  workspace: Workspace,
  places: readonly Resource[],
  given?: GivenFormats,
): Promise<RuleReader[]> {
  return readersOver(workspace, places, given, ({ path, project }) => runsOver(workspace, { project }, path));
}

/** Whether a file that the run keeps is committed, shipped or shown to an AI. */
export function canLeak({ run, isIdle }: RuleReader): boolean {
  return !isIdle && (run.format === GIT.id ? isGitsRun(run) : letsFilesOut(formatWithId(run.format)));
}
