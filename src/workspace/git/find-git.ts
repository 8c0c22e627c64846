// Git is started by its absolute path. Windows looks for a bare name in the working folder first, which is the repository,
// and any system does so if PATH has an empty or a relative entry.
import { execFile } from 'node:child_process';
import { access, constants, realpath, stat } from 'node:fs';
import { posix, win32 } from 'node:path';
import { promisify } from 'node:util';
import { type Environment, variableOfWindows } from '../environment';

/** Without Apple's developer tools, this one only opens a dialog that offers to install them. */
const APPLES_STAND_IN = '/usr/bin/git';

export interface Machine {
  readonly platform: NodeJS.Platform;
  /** Where a program really is, or nothing if there is none at this path. */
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

/** The first of these programs that can be started. Each is an absolute path, or a name to look for. */
export async function findGit(
  names: readonly string[],
  env: Environment,
  machine: Machine = thisMachine,
): Promise<string | undefined> {
  const placesOf = machine.platform === 'win32' ? placesOnWindows : placesOnPosix;
  for (const path of names.flatMap((name) => placesOf(name, env))) {
    const real = await machine.programAt(path);
    const isStandIn = machine.platform === 'darwin' && real === APPLES_STAND_IN;
    if (real && (!isStandIn || (await machine.hasDeveloperTools()))) return path;
  }
  return undefined;
}
