// `Session` is what every command works with: the arguments, the workspace, the paths as typed, and the output.
import { LIMITS, Refusal } from '../core/engine/limits';
import type { Format } from '../core/formats/format';
import { encode } from '../core/text/bytes';
import { dirname, join } from '../core/text/paths';
import { noSuch } from '../core/text/suggest';
import { withRun } from '../queries/runs-of';
import { ALL_FORMATS, formatCalled, formatOfPath } from '../tools/registry';
import { type DryRun, dryRunOn } from '../workspace/disk/dry-run';
import type { FileSystem } from '../workspace/disk/file-system';
import { Git } from '../workspace/git/git';
import { statedRepository } from '../workspace/git/repository';
import { parseConfig } from '../workspace/sources/listing';
import type { ProjectScope, Request } from '../workspace/sources/place';
import { associatedFormat, projectFileOf } from '../workspace/sources/project-file';
import { Task } from '../workspace/task';
import { Workspace } from '../workspace/workspace';
import { type Invocation, positiveNumber, usageError } from './arguments';
import { printToStderr, withoutWorkflowCommands } from './output';
import type { ProgressLine } from './terminal';
import { folderAt, TypedPaths } from './typed-paths';

export class Session {
  readonly task = new Task();
  private readonly typedPaths: TypedPaths;

  constructor(
    readonly invocation: Invocation,
    readonly workspace: Workspace,
    readonly cwd: string,
    readonly project: string,
    readonly disk: DryRun,
    readonly progress: ProgressLine,
  ) {
    this.typedPaths = new TypedPaths(cwd, project, invocation.flags.root);
  }

  get scope(): ProjectScope {
    const { isolated, root } = this.invocation.flags;
    return { project: this.project, isolated, confined: root !== undefined };
  }

  absolute(path: string): string {
    return this.typedPaths.absolute(path);
  }

  shown(path: string): string {
    return this.typedPaths.shown(path);
  }

  /** Keeps the last slash that marks a folder. */
  shownWithSlash(path: string): string {
    const shown = this.shown(path);
    return path.endsWith('/') && !shown.endsWith('/') ? `${shown}/` : shown;
  }

  /** The folder to which the paths in patches and CI reports are relative, wherever the command runs. */
  async checkoutTop(): Promise<string> {
    return (await this.workspace.repositoryOf(this.project))?.top ?? this.project;
  }

  /** The request for a FILE argument. Refuses a file that is missing, of no known format, or not read by `--run`. */
  async request(path: string | undefined, mayBeMissing = false): Promise<Request> {
    const { root, run } = this.invocation.flags;
    const file =
      path === undefined && root !== undefined
        ? join(this.project, '.gitignore')
        : this.typedPaths.ruleFile(path ?? '.gitignore');
    const kind = (await this.workspace.inputs.stat(file))?.kind;
    const canBeMade = mayBeMissing && !kind && (await this.workspace.inputs.stat(dirname(file)))?.kind === 'folder';
    if (kind !== 'file' && !canBeMade)
      throw new Refusal(`${this.shown(file)} ${kind ? 'is not a file' : 'does not exist'}.`);
    const format = this.invocation.flags.format ?? (await associatedFormat(this.workspace, this.scope, file));
    if (format !== undefined && !formatCalled(format)) {
      const ids = ALL_FORMATS.map(({ id }) => id);
      throw usageError(noSuch('format', format, ids));
    }
    const isGitsOwn = async (): Promise<boolean> => {
      const repository = await this.workspace.repositoryOf(this.project);
      const { globalFile } = await this.workspace.gitSettings(this.project, repository);
      return file === globalFile || file === repository?.excludeFile;
    };
    if (format === undefined && !formatOfPath(file) && !(await isGitsOwn()))
      throw new Refusal(`${this.shown(file)} is not a known kind of ignore file. Name its format with --format.`);
    await this.refuseIfForeign(file, format === undefined ? formatOfPath(file) : formatCalled(format));
    const folder = run && this.absolute(run);
    const request: Request = await withRun(
      this.workspace,
      { ...this.scope, file, format },
      (each) => !folder || each.folder === folder,
    );
    if (folder && folder !== (request.run?.folder ?? dirname(file)))
      throw new Refusal(`No run in ${this.shown(folder)} reads ${this.shown(file)}. See ignorelens overview.`);
    return request;
  }

  /**
   * Many tools share a config file such as pyproject.toml, and counts for a tool that the project does not use would
   * mislead.
   */
  private async refuseIfForeign(file: string, format: Format | undefined): Promise<void> {
    const config = format?.config;
    if (!config?.whyForeign) return;
    const { root } = await parseConfig(this.workspace, config, file, (await this.workspace.inputs.text(file)) ?? '');
    const cause = config.whyForeign(root);
    if (cause) throw new Refusal(`${this.shown(file)} has no rules that can be counted, as ${cause}.`);
  }

  print(lines: readonly string[]): void {
    this.progress.erase();
    if (lines.length) process.stdout.write(withoutWorkflowCommands(`${lines.join('\n')}\n`));
  }

  /** For a program to read. Nothing is escaped, and each byte that is not UTF-8 comes out as it was read. */
  printBytes(text: string): void {
    this.progress.erase();
    process.stdout.write(encode(text));
  }

  printToStderr(line: string): void {
    this.progress.erase();
    printToStderr(line);
  }

  warn(notes: readonly string[]): void {
    for (const note of notes) this.printToStderr(`⚠ ${note}`);
  }

  /** Git's final verdict depends on the index, which only git can read. */
  async warnIfTrackedUnknown(...folders: string[]): Promise<void> {
    for (const folder of new Set(folders)) {
      if (await this.workspace.whyNotTracked(await this.workspace.repositoryOf(folder)))
        return this.warn(['Git could not be asked which files it tracks, so all are taken as untracked.']);
    }
  }

  /** The runs and associations in the project file affect every command. */
  async warnIfProjectFileFaulty(): Promise<void> {
    const { file, faults } = await projectFileOf(this.workspace, this.scope, this.project);
    this.warn(faults.map(({ line, message }) => `${this.shown(file)}:${line}: ${message}`));
  }
}

export async function startSession(
  invocation: Invocation,
  progress: ProgressLine,
  files: FileSystem,
): Promise<Session> {
  const { root, 'max-files': limit } = invocation.flags;
  const { env } = process;
  const maxFiles = limit === undefined ? LIMITS.files : positiveNumber('max-files', limit);
  const [fs, cwd] = [dryRunOn(files), folderAt('.')];
  const stated = await statedRepository(fs, env, cwd);
  const git = new Git({ programs: ['git'], env, stated });
  const onProgress = (count: number): void => progress.scanned(count);
  const workspace = new Workspace({ fs, env, maxFiles, git, stated, onProgress });
  const project = root === undefined ? ((await workspace.repositoryOf(cwd))?.top ?? cwd) : folderAt(root);
  if ((await workspace.inputs.stat(project))?.kind !== 'folder') throw new Refusal(`${root} is not a folder.`);
  return new Session(invocation, workspace, cwd, project, fs, progress);
}
