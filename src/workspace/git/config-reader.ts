// Finds and reads git's config files as git would, for where git is missing or must not run.
import { Budget } from '../../core/engine/budget';
import { STEPS } from '../../core/engine/limits';
import { Pattern } from '../../core/engine/pattern';
import { WILDMATCH } from '../../core/syntax/git-syntax';
import { globSource } from '../../core/syntax/glob';
import { withoutBom } from '../../core/text/line-edits';
import { dirname, join, resolve } from '../../core/text/paths';
import type { Inputs } from '../disk/inputs';
import { type Environment, homeOf, pathIn, variableOfWindows } from '../environment';
import type { GitDirs } from './git-dir';

const DEEPEST_INCLUDE = 10;
const CONDITION = /^(gitdir|gitdir\/i|onbranch|hasconfig:remote\.\*\.url):(.*)$/;

export interface GitConfig {
  /** The last value of each key that has no subsection. */
  readonly values: ReadonlyMap<string, string>;
  /** The files that the values depend on, including those that were looked for in vain. */
  readonly files: readonly string[];
}

interface GitSetting {
  /** The section and the name, in lower case. */
  readonly key: string;
  readonly subsection: string;
  readonly value: string;
}

const TOKEN =
  /\s*(?:[#;].*|\[\s*([\w.-]+)(?:\s+"((?:[^"\\\n]|\\.)*)")?\s*\]|([a-z][\w-]*)[ \t]*(?:=((?:"(?:[^"\\\n]|\\[^])*"|\\[^]|[^"\\#;\n])*))?)/giy;

export function isOn(value: string | undefined): boolean {
  return /^(?:true|yes|on|-?0*[1-9]\d*)$/i.test(value ?? '');
}

/** The settings in one of git's config files. */
export function* settingsIn(text: string): Generator<GitSetting> {
  let section = '';
  let subsection = '';
  for (const [, name, quoted, key, written] of withoutBom(text).replaceAll('\r\n', '\n').matchAll(TOKEN)) {
    if (name) [section, subsection] = [name.toLowerCase(), quoted ?? ''];
    if (!key) continue;
    const value = written
      ?.trim()
      .replace(/\\([^])|"/g, (_, char: string = '') => ({ '\n': '', n: '\n', t: '\t' })[char] ?? char);
    yield { key: `${section}.${key.toLowerCase()}`, subsection, value: value ?? 'true' };
  }
}

/**
 * Without HOME, Git for Windows prefers the home drive to the profile, unless the drive is out of reach or a service's.
 * See its compat/mingw.c.
 */
export async function homeOfGit(inputs: Inputs, env: Environment): Promise<string | undefined> {
  const { HOME, HOMEDRIVE, HOMEPATH } = env;
  const onDrive = !HOME && HOMEDRIVE && HOMEPATH ? pathIn(HOMEDRIVE + HOMEPATH) : undefined;
  if (!onDrive || /\/windows\/system32$/i.test(onDrive)) return homeOf(env);
  return (await inputs.stat(onDrive))?.kind === 'folder' ? onDrive : homeOf(env);
}

/** Where git looks for the user's own file `config` or `ignore`. For Windows, see path.c of Git for Windows. */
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

/**
 * The path with `~` expanded. Undefined where only git can tell: for another user's home, and for the folder that git
 * is installed in.
 */
export function expandedPath(path: string, home: string | undefined, env: Environment): string | undefined {
  if (!needsExpansion(path)) return path;
  const [, user, rest] = /^~([^/]*)\/?(.*)$/s.exec(path) ?? [];
  const isOwnHome = user === '' || (user !== undefined && user === env.USER);
  return home && isOwnHome ? join(home, rest) : undefined;
}

function matches(glob: string, text: string, foldCase = false): boolean {
  return new Pattern(globSource(glob, { ...WILDMATCH, unclosedClass: 'never' }), { foldCase }).matches(text);
}

function* settingsInVariables(env: Environment): Generator<GitSetting> {
  for (let at = 0; at < Number(env.GIT_CONFIG_COUNT) && env[`GIT_CONFIG_KEY_${at}`]; at++) {
    const [, section, subsection = '', name] =
      /^([^.]+)\.(?:(.*)\.)?([^.]+)$/s.exec(env[`GIT_CONFIG_KEY_${at}`] ?? '') ?? [];
    yield { key: `${section}.${name}`.toLowerCase(), subsection, value: env[`GIT_CONFIG_VALUE_${at}`] ?? '' };
  }
}

class ConfigReader implements GitConfig {
  readonly values = new Map<string, string>();
  readonly files: string[] = [];
  readonly remotes: string[] = [];
  asksForRemotes = false;
  /** Files that include each other several times multiply with each level. */
  private readonly budget = new Budget("git's config");
  /** The includes are nested too deeply, or form a circle. Git stops with an error then. */
  private isTooDeep = false;

  constructor(
    private readonly inputs: Inputs,
    private readonly env: Environment,
    private readonly home: string | undefined,
    private readonly dirs: GitDirs | undefined,
    private readonly knownRemotes: readonly string[],
  ) {}

  async all(): Promise<this> {
    const { env, dirs } = this;
    for (const file of [this.systemFile(), ...(await this.globalFiles()), dirs && join(dirs.common, 'config')])
      if (file) await this.load(file, 0);
    if (dirs && isOn(this.values.get('extensions.worktreeconfig')))
      await this.load(join(dirs.own, 'config.worktree'), 0);
    await this.take(settingsInVariables(env), '/', 0);
    return this;
  }

  private systemFile(): string | undefined {
    const { env } = this;
    if (isOn(env.GIT_CONFIG_NOSYSTEM)) return undefined;
    if (env.GIT_CONFIG_SYSTEM !== undefined) return pathIn(env.GIT_CONFIG_SYSTEM);
    const programs = pathIn(variableOfWindows(env, 'ProgramFiles'));
    return programs ? join(programs, 'Git/etc/gitconfig') : '/etc/gitconfig';
  }

  private async globalFiles(): Promise<(string | undefined)[]> {
    const { inputs, env, home } = this;
    if (env.GIT_CONFIG_GLOBAL !== undefined) return [pathIn(env.GIT_CONFIG_GLOBAL)];
    return [await userFile(inputs, env, 'config'), home && join(home, '.gitconfig')];
  }

  private async text(file: string): Promise<string> {
    this.files.push(file);
    return (await this.inputs.text(file).catch(() => undefined)) ?? '';
  }

  private async load(file: string, depth: number): Promise<void> {
    const text = await this.text(file);
    this.budget.spend(STEPS.path + text.length * STEPS.character);
    await this.take(settingsIn(text), dirname(file), depth);
  }

  private async take(settings: Iterable<GitSetting>, folder: string, depth: number): Promise<void> {
    for (const { key, subsection, value } of settings) {
      this.budget.spend(key === 'includeif.path' ? STEPS.pattern : STEPS.statement);
      const includes =
        key === 'include.path' ||
        (key === 'includeif.path' && (await this.holds(subsection, folder).catch(() => false)));
      this.isTooDeep ||= includes && depth >= DEEPEST_INCLUDE;
      const included = includes && !this.isTooDeep ? this.pathFrom(folder, value) : undefined;
      if (included) await this.load(included, depth + 1);
      else if (key === 'remote.url') this.remotes.push(value);
      else if (!subsection) this.values.set(key, value);
    }
  }

  private pathFrom(folder: string, written: string): string | undefined {
    const path = expandedPath(written, this.home, this.env);
    return path && resolve(folder, path);
  }

  private async holds(condition: string, folder: string): Promise<boolean> {
    const [, kind, written] = CONDITION.exec(condition) ?? [];
    if (kind?.startsWith('hasconfig')) {
      this.asksForRemotes = true;
      return this.knownRemotes.some((url) => matches(written, url));
    }
    if (!kind || !this.dirs) return false;
    const withTail = (glob: string): string => glob.replace(/\/$/, '') + (written.endsWith('/') ? '/**' : '');
    if (kind === 'onbranch') {
      const branch = /refs\/heads\/(.*)/.exec(await this.text(join(this.dirs.own, 'HEAD')))?.[1];
      return matches(withTail(written), branch ?? '');
    }
    const place = /^(?:~|\.?\/|[a-z]:)/i.test(written) ? this.pathFrom(folder, written) : `**/${written}`;
    return !!place && matches(withTail(place), this.dirs.own, kind === 'gitdir/i');
  }
}

export async function readGitConfig(inputs: Inputs, env: Environment, dirs: GitDirs | undefined): Promise<GitConfig> {
  const home = await homeOfGit(inputs, env);
  const first = await new ConfigReader(inputs, env, home, dirs, []).all();
  // An include can depend on a remote that a later file names.
  return first.asksForRemotes ? new ConfigReader(inputs, env, home, dirs, first.remotes).all() : first;
}
