// Paths here have the engine's form on every system, so tests join them with node:path/posix.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path/posix';
import { encode, fromNative, hasStrayBytes } from '../doors/core';

export const ROOT = fromNative(process.env.IGNORELENS_ROOT ?? process.cwd());
// The temporary folder lies behind a link on macOS, and may have a short name on Windows.
export const SCRATCH = fromNative(realpathSync.native(mkdtempSync(`${tmpdir()}/ignorelens-test-`)));
process.setMaxListeners(50).on('exit', () => {
  try {
    remove(SCRATCH);
  } catch {
    // Windows keeps a folder that another program still has open, and that is no failure of a test.
  }
});

export const HOME = join(SCRATCH, 'home');
mkdirSync(HOME);
const AUTHOR = { GIT_AUTHOR_NAME: 'test', GIT_AUTHOR_EMAIL: 'test@example.invalid' };
const COMMITTER = { GIT_COMMITTER_NAME: 'test', GIT_COMMITTER_EMAIL: 'test@example.invalid' };
const { SystemRoot, ComSpec, PATHEXT, TEMP } = process.env;
const WINDOWS = process.platform === 'win32' && { SystemRoot, ComSpec, PATHEXT, TEMP, USERPROFILE: HOME };
/** Nothing of the developer's own git set-up gets in. */
export const ENV = { PATH: process.env.PATH, HOME, GIT_CONFIG_NOSYSTEM: '1', ...AUTHOR, ...COMMITTER, ...WINDOWS };

/** A path that ends in a slash is a folder, and `{ link }` is a symbolic link. */
export type Files = Record<string, string | Buffer | { link: string }> | string[];

/** Node lifts Windows' limit on the length of a path only for a string. */
const onDisk = (path: string) => (hasStrayBytes(path) ? encode(path) : path);

function link(target: string, path: string) {
  symlinkSync(target, onDisk(path));
  // Wine reports success and makes nothing. This throws then, so that no test passes without its link.
  lstatSync(onDisk(path));
}

export function write(folder: string, files: Files) {
  const entries = Array.isArray(files) ? files.map((path) => [path, ''] as const) : Object.entries(files);
  for (const [name, content] of entries) {
    const path = join(folder, name);
    mkdirSync(onDisk(name.endsWith('/') ? path : dirname(path)), { recursive: true });
    if (name.endsWith('/')) continue;
    if (typeof content === 'object' && 'link' in content) link(content.link, path);
    else writeFileSync(onDisk(path), typeof content === 'string' ? encode(content) : content);
  }
  return folder;
}

export function project(...files: Files[]) {
  const folder = fromNative(mkdtempSync(join(SCRATCH, 'p')));
  for (const each of files) write(folder, each);
  return folder;
}

export function repository(...files: Files[]) {
  const folder = project(...files);
  git(folder, 'init', '-q', '--template=', '-b', 'main');
  return heedCase(folder);
}

/** `git init` turns core.ignorecase on by the disk, and a test must mean the same on every disk. */
export function heedCase(folder: string) {
  const config = '.git/config';
  if (!existsSync(join(folder, config))) return folder;
  return write(folder, { [config]: read(folder, config).replace('ignorecase = true', 'ignorecase = false') });
}

export const remove = (path: string) => rmSync(path, { recursive: true, force: true, maxRetries: 5 });
export const read = (folder: string, name: string) => readFileSync(join(folder, name), 'utf8');

export function git(cwd: string, ...args: string[]) {
  return execFileSync('git', args, { cwd, env: ENV, encoding: 'utf8', maxBuffer: 2 ** 30, stdio: 'pipe' });
}

export const records = (output: string) => output.split('\0').filter(Boolean).sort();
export const gitIgnored = (cwd: string) => records(git(cwd, 'ls-files', '-z', '-o', '-i', '--exclude-standard'));

export function commitAll(cwd: string) {
  git(cwd, 'add', '-A');
  git(cwd, 'commit', '-q', '--allow-empty', '-m', 'test');
  return cwd;
}

export function cli(cwd: string, args: string[], env = {}) {
  const options = { cwd, env: { ...ENV, ...env }, encoding: 'utf8', maxBuffer: 2 ** 30, timeout: 120_000 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(ROOT, 'dist/cli.js'), ...args], options);
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

export function fixtures(name: string) {
  return read(ROOT, `test/fixtures/${name}`)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

/** A repository with these rules, in which the first files are tracked whatever the rules say. */
export function tracking(tracked: Files, rules: string, untracked: Files = []) {
  const folder = repository(tracked, { '.gitignore': rules });
  git(folder, 'add', '-f', '.');
  return write(folder, untracked);
}
