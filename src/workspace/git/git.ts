// Finds the git program, and runs it so that a repository cannot make it start other programs or fetch.
import { promisify } from 'node:util';
import { posix, win32 } from 'node:path';
import { access, constants, realpath, stat } from 'node:fs';
import { execFile } from 'node:child_process';
import { spawn } from 'node:child_process';
import { Refusal } from '../../core/engine/limits';
import { decode, encode } from '../../core/text/bytes';
import { isVirtual, withRootSlash } from '../../core/text/paths';
import { errorCode } from '../disk/file-system';
import { type Environment, variableOfWindows } from '../environment';

interface GitOptions {
  /** The programs to try, in order. */
  readonly programs: readonly string[] | (() => Promise<readonly string[]>);
  readonly env: Environment;
  /** Variables that hold for one work tree alone. */
  readonly stated?: { readonly top: string; readonly variables: Environment };
}

/** A repository's settings can name programs for git to run. None of them is needed here. */
const NO_PROGRAMS = ['-c', 'core.fsmonitor=', '-c', 'core.hooksPath=/dev/null'];
/** A hook exports these variables for its own repository, and they would send git astray in any other. */
const INHERITED_PLACES = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_PREFIX', 'GIT_COMMON_DIR', 'GIT_INDEX_FILE'];
/** This variable would make `git config` read one file, whatever the other commands read. */
const ONE_CONFIG_FILE = 'GIT_CONFIG';

/** Without Apple's developer tools, this program only opens a dialog that offers to install them. */
const APPLES_STUB = '/usr/bin/git';

export interface Machine {
  readonly platform: NodeJS.Platform;
  /** Where a program really is, or undefined if there is none at this path. */
  programAt(path: string): Promise<string | undefined>;
  hasDeveloperTools(): Promise<boolean>;
}

const thisMachine: Machine = {
  platform: process.platform,
  async programAt(path) {
    try {
      await promisify(access)(path, constants.X_OK);
      return (await promisify(stat)(path)).isFile()
        ? await promisify(realpath.native)(path).catch(() => path)
        : undefined;
    } catch {
      return undefined;
    }
  },
  hasDeveloperTools: () =>
    promisify(execFile)('/usr/bin/xcode-select', ['-p']).then(
      () => true,
      () => false,
    ),
};

function placesOnWindows(name: string, env: Environment): string[] {
  // Node's own test would pass `\git`, which depends on the working folder's drive.
  const isAbsolute = (path: string): boolean => /^(?:[a-z]:[\\/]|[\\/]{2})/i.test(path);
  const file = /\.(?:exe|com)$/i.test(name) ? name : `${name}.exe`;
  if (/[\\/:]/.test(file)) return [file].filter(isAbsolute);
  const below = (variable: string, rest: string): string => win32.join(variableOfWindows(env, variable) ?? '', rest);
  const folders = [
    ...(variableOfWindows(env, 'PATH') ?? '').replaceAll('"', '').split(';'),
    // The installer can leave git off PATH.
    ...['ProgramW6432', 'ProgramFiles', 'ProgramFiles(x86)'].map((variable) => below(variable, 'Git/cmd')),
    below('LocalAppData', 'Programs/Git/cmd'),
  ];
  return folders.filter(isAbsolute).map((folder) => win32.join(folder, file));
}

function placesOnPosix(name: string, { PATH = '/usr/bin:/bin' }: Environment): string[] {
  const places = name.includes('/') ? [name] : PATH.split(':').map((folder) => posix.join(folder, name));
  return places.filter((path) => posix.isAbsolute(path));
}

/**
 * The absolute path of the first of `names` that can be started. Each is an absolute path, or a name to look for. Git
 * is never started by a bare name: Windows would look in the working folder first, which is the repository, and so
 * would any system whose PATH has an empty or a relative entry.
 */
export async function findGit(
  names: readonly string[],
  env: Environment,
  machine: Machine = thisMachine,
): Promise<string | undefined> {
  const placesOf = machine.platform === 'win32' ? placesOnWindows : placesOnPosix;
  for (const path of names.flatMap((name) => placesOf(name, env))) {
    const real = await machine.programAt(path);
    const isStub = machine.platform === 'darwin' && real === APPLES_STUB;
    if (real && (!isStub || (await machine.hasDeveloperTools()))) return path;
  }
  return undefined;
}

export class GitMissing extends Refusal {}

/** Git has ended with status 1 and no message, which is how some of its commands say that they found nothing. */
class GitFoundNothing extends Refusal {}

export function noneIfUnmatched(error: unknown): string[] {
  if (error instanceof GitFoundNothing) return [];
  throw error;
}

/** Runs git without a shell. Paths go in on standard input, as literal and NUL-separated data. */
export class Git {
  private program: string | undefined;
  private modern: Promise<boolean> | undefined;

  constructor(private readonly options: GitOptions) {}

  /** The path of the program. Once the path is known, a command starts without waiting for the disk. */
  async locate(): Promise<string | undefined> {
    const { programs, env } = this.options;
    return (this.program ??= await findGit(typeof programs === 'function' ? await programs() : programs, env));
  }

  async run(top: string, args: readonly string[], paths?: readonly string[]): Promise<string> {
    if (isVirtual(top)) throw new GitMissing('Git cannot work in a virtual workspace.');
    const program = await this.locate();
    try {
      if (program) return await this.spawn(program, top, args, paths);
    } catch (error) {
      if (!['ENOENT', 'EACCES'].includes(errorCode(error) ?? '')) throw error;
      this.program = undefined;
    }
    throw new GitMissing('Git was not found. Install it, or set git.path.');
  }

  async records(top: string, args: readonly string[], paths?: readonly string[]): Promise<string[]> {
    return (await this.run(top, args, paths)).split('\0').slice(0, -1);
  }

  /** Whether git is 2.52 or later. */
  isModern(folder: string): Promise<boolean> {
    return (this.modern ??= this.run(folder, ['--version']).then(
      (text) => {
        const [major, minor] = (/(\d+)\.(\d+)/.exec(text) ?? []).slice(1).map(Number);
        return major > 2 || (major === 2 && minor >= 52);
      },
      () => false,
    ));
  }

  private spawn(program: string, top: string, args: readonly string[], paths: readonly string[] = []): Promise<string> {
    const { stated } = this.options;
    const dropped = [...INHERITED_PLACES, ONE_CONFIG_FILE];
    const env = {
      ...Object.fromEntries(Object.entries(this.options.env).filter(([name]) => !dropped.includes(name))),
      ...(stated?.top === top && stated.variables),
      GIT_OPTIONAL_LOCKS: '0',
      GIT_LITERAL_PATHSPECS: '1',
      GIT_NO_LAZY_FETCH: '1',
      // An older git knows no other way to keep a partial clone from fetching.
      GIT_ALLOW_PROTOCOL: 'none',
      LC_ALL: 'C',
    };
    return new Promise((resolve, reject) => {
      const child = spawn(program, [...NO_PROGRAMS, ...args], { cwd: withRootSlash(top), env, windowsHide: true });
      const [out, errors]: Buffer[][] = [[], []];
      child.stdout.on('data', (chunk: Buffer) => out.push(chunk));
      child.stderr.on('data', (chunk: Buffer) => errors.push(chunk));
      child.on('error', reject);
      child.on('close', (code) =>
        code === 0 ? resolve(decode(Buffer.concat(out))) : reject(failure(code, decode(Buffer.concat(errors)))),
      );
      // If git ends early, its exit code tells why.
      child.stdin.on('error', () => undefined);
      child.stdin.end(encode(paths.map((path) => `${path}\0`).join('')));
    });
  }
}

function failure(code: number | null, stderr: string): Refusal {
  if (code === 1 && !stderr) return new GitFoundNothing('Git failed, and did not say why.');
  if (stderr.includes('index.lock'))
    return new Refusal("Git's index is locked, probably by another git process. Nothing was changed.");
  return new Refusal(
    `Git failed: ${stderr
      .trim()
      .split('\n')[0]
      .replace(/^(?:fatal|error): /, '')}`,
  );
}
