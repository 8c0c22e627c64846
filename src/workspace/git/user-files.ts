// Where git looks for the user's own files. For Windows, see compat/mingw.c and path.c of Git for Windows.
import { join } from '../../core/text/paths';
import type { Inputs } from '../disk/inputs';
import { type Environment, homeOf, pathIn, variableOfWindows } from '../environment';

/** Without HOME, Git for Windows prefers the home drive to the profile, unless it is out of reach or a service's. */
export async function homeOfGit(inputs: Inputs, env: Environment): Promise<string | undefined> {
  const { HOME, HOMEDRIVE, HOMEPATH } = env;
  const onDrive = !HOME && HOMEDRIVE && HOMEPATH ? pathIn(HOMEDRIVE + HOMEPATH) : undefined;
  if (!onDrive || /\/windows\/system32$/i.test(onDrive)) return homeOf(env);
  return (await inputs.stat(onDrive))?.kind === 'folder' ? onDrive : homeOf(env);
}

/** The file `config` or `ignore`. */
export async function userFile(inputs: Inputs, env: Environment, name: string): Promise<string | undefined> {
  const xdg = pathIn(env.XDG_CONFIG_HOME);
  const appData = pathIn(variableOfWindows(env, 'APPDATA'));
  if (xdg) return join(xdg, `git/${name}`);
  if (appData && (await inputs.stat(join(appData, `Git/${name}`)))) return join(appData, `Git/${name}`);
  const home = await homeOfGit(inputs, env);
  return home && join(home, `.config/git/${name}`);
}

/** Whether git would put something else in place of the path's start. */
export function needsExpansion(path: string): boolean {
  return path.startsWith('~') || path.startsWith('%(prefix)/');
}

/** Nothing where only git can tell: for another user's home, and for the folder that git is installed in. */
export function expanded(path: string, home: string | undefined, env: Environment): string | undefined {
  if (!needsExpansion(path)) return path;
  const [, user, rest] = /^~([^/]*)\/?(.*)$/s.exec(path) ?? [];
  const isOwnHome = user === '' || (user !== undefined && user === env.USER);
  return home && isOwnHome ? join(home, rest) : undefined;
}
