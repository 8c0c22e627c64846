// Resolves a `Request` for a rule file into a `Place`: the file's format, folder, repository and project.
import { Refusal } from '../../core/engine/limits';
import { folderOfFile, type Format, readsAsConfig } from '../../core/formats/format';
import { lazily } from '../../core/text/calls';
import { quote } from '../../core/text/display';
import { ancestors, basename, contains, dirname, join } from '../../core/text/paths';
import type { Run } from '../../runs/run';
import { GIT, isPersonalPath } from '../../tools/git/index';
import { type Readers, readersOf } from '../../tools/readers';
import { formatCalled, formatOfPath, toolOf } from '../../tools/registry';
import type { Repository } from '../git/repository';
import type { GitSettings } from '../git/settings';
import type { Workspace } from '../workspace';
import type { ProjectRuns } from './project';

/** The texts of files, by their paths. */
export type Texts = Readonly<Record<string, string>>;

/** One ignore file, and how to read it. A request holds plain data only, as it is sent to the worker. */
export interface Request {
  readonly file: string;
  /** A format's id. Without it the file's name decides. */
  readonly format?: string;
  /** Stands in for the file's text on disk. */
  readonly text?: string;
  /** Stand in for the texts of other files. */
  readonly texts?: Texts;
  /** The run that reads the file. Without a run, the tool is assumed to run in the file's folder. */
  readonly run?: Run;
  /** What a reader of the counts must know about the choice of `run`. */
  readonly caveats?: readonly string[];
  /** The file may be missing. The tool then reads what it falls back on. */
  readonly optional?: boolean;
  /** Any other rule file that cannot be read is skipped and noted. So is `file`, if it is optional. */
  readonly skipsUnreadable?: boolean;
  /** Leaves the project's other ignore files out of the counts. */
  readonly isolated?: boolean;
  /** The workspace folder, or the working folder. */
  readonly project?: string;
  /** No rule file above the project is read, even in the same repository. */
  readonly confined?: boolean;
}

/** What requests for several files of a project have in common. */
export type Scope = Pick<Request, 'project' | 'confined' | 'isolated' | 'texts'>;
export type ProjectScope = Scope & { readonly project: string };

export type RunRequest = Request & { readonly run: Run };

/** Asks for all that a run reads, whether it has a rule file or not. */
export function requestOf(run: Run, { project, confined, texts }: Scope): RunRequest {
  return {
    project,
    confined,
    texts,
    run,
    file: run.ruleFile,
    format: run.format,
    optional: true,
    skipsUnreadable: true,
  };
}

/** A request, resolved once: its format, its folder, its repository and its project. `openAt` adds the rule sources. */
export interface Place {
  readonly workspace: Workspace;
  readonly request: Request;
  readonly file: string;
  readonly format: Format;
  /** The file is a config file with lists of patterns, not an ignore file. */
  readonly isConfig: boolean;
  /** The folder that the file's patterns are relative to. */
  readonly root: string;
  /** The outermost folder whose ignore files the tool reads. */
  readonly top: string;
  readonly run?: Run;
  readonly personal?: 'global' | 'exclude';
  readonly repository?: Repository;
  readonly settings: GitSettings;
  readonly home?: string;
  /** The project that holds the file, with all its runs. The project is searched on the first call. */
  projectRuns(): Promise<ProjectRuns>;
  /** Which of the project's runs read the file. */
  readers(): Promise<Readers>;
}

/** Whether a rule file is git's global ignore file or `info/exclude`, which teammates do not have. */
export function isPersonal(
  { settings, repository }: Pick<Place, 'settings' | 'repository'>,
  file: string | undefined,
): boolean {
  return file !== undefined && (file === settings.globalFile || file === repository?.excludeFile);
}

/**
 * Whether the file bears on what git commits. A template does not, nor does a file that is merely read in git's format.
 */
export function decidesCommits({ format, personal, file }: Place): boolean {
  return format === GIT && (!!personal || basename(file) === GIT.names[0]);
}

/** The folder from which the tool runs. */
export function workingFolder({ format, top, root }: Place): string {
  return format.packageFile ? top : root;
}

/** The format that a request names, or else the format that its file's name implies. */
function namedFormat({ file, format }: Request): Format | undefined {
  return format === undefined ? formatOfPath(file) : formatCalled(format);
}

/** The named format, as the release of the request's run reads it. */
function formatOf(request: Request): Format {
  const { file, format, run } = request;
  const found = namedFormat(request);
  if (found) return (run && toolOf(found.id).formatOf?.(run, found)) ?? found;
  throw new Refusal(
    format === undefined
      ? `${basename(file)} is not a known kind of ignore file.`
      : `There is no format ${quote(format)}.`,
  );
}

/**
 * The repository that an `info/exclude` belongs to. A submodule's exclude file lies under its parent's `.git/modules`.
 */
async function ownerOfExclude(
  workspace: Workspace,
  file: string,
  project: Repository | undefined,
): Promise<Repository | undefined> {
  if (project?.excludeFile === file) return project;
  const [, folder, module = ''] = /^(.*?)\/\.git\/(?:modules\/(.+)\/)?info\/exclude$/.exec(file) ?? [];
  if (folder === undefined) return undefined;
  const owner = await workspace.repositoryOf(join(folder || '/', module.replaceAll('/modules/', '/')));
  return owner?.excludeFile === file ? owner : undefined;
}

/** `willScan` is false for a question about single paths, which may be asked even in a home folder. */
export async function placeOf(workspace: Workspace, request: Request, willScan: boolean): Promise<Place> {
  const { file, project, run } = request;
  const named = namedFormat(request);
  const usualFolder = named ? folderOfFile(named, file) : dirname(file);
  const folder = run?.ruleFile === file ? run.folder : usualFolder;
  const projectRepository = project === undefined ? undefined : await workspace.repositoryOf(project);
  const isGlobal = file === (await workspace.gitSettings(project ?? folder, projectRepository)).globalFile;
  // A git directory may have any name and lie anywhere, so git's own files cannot be recognised by their paths alone.
  const isGitsOwn = isGlobal || file === projectRepository?.excludeFile;
  const format = isGitsOwn && request.format === undefined ? GIT : formatOf(request);
  const owner = format === GIT ? await ownerOfExclude(workspace, file, projectRepository) : undefined;
  let personal: Place['personal'];
  if (owner) personal = 'exclude';
  else if (format === GIT && (isGlobal || isPersonalPath(file))) personal = 'global';
  const repository = personal ? (owner ?? projectRepository) : await workspace.repositoryOf(folder);

  const home = await workspace.home();
  const isTooWide = (path: string): boolean =>
    willScan && !!home && contains(path, home) && !(project !== undefined && contains(project, path));
  const personalRoot = repository && !isTooWide(repository.top) ? repository.top : project;
  const root = personal ? personalRoot : folder;
  if (root === undefined) throw new Refusal('Open a project, so that there are files to count.');
  if (isTooWide(root)) throw new Refusal('A home folder is scanned only when it is the project.');

  const inProject = project !== undefined && contains(project, root) ? project : undefined;
  const confinedTo =
    request.confined && inProject && !(repository && contains(inProject, repository.top)) ? inProject : undefined;
  let top = confinedTo ?? repository?.top ?? inProject ?? root;
  if (format.packageFile)
    top = run?.folder ?? (await nearestFolderWith(workspace, format.packageFile, root, top)) ?? root;
  // A personal file lies outside the project that it is for.
  const projectRuns = lazily(() => workspace.runsAround(request, personal ? join(root, GIT.names[0]) : file));
  return {
    workspace,
    request,
    projectRuns,
    readers: lazily(async () => readersOf(await projectRuns(), file)),
    file,
    format,
    isConfig: readsAsConfig(format, file),
    root,
    top,
    run,
    personal,
    repository,
    home,
    settings: await workspace.gitSettings(root, repository),
  };
}

/** The nearest folder that holds `name`, from `folder` up to `top` or else to the disk's root. */
export async function nearestFolderWith(
  { inputs }: Workspace,
  name: string,
  folder: string,
  top?: string,
): Promise<string | undefined> {
  for (const above of ancestors(folder, top)) if (await inputs.stat(join(above, name))) return above;
  return undefined;
}
