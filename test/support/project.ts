import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { encode } from '../../src/text/bytes';

export const ROOT = process.env.IGNORELENS_ROOT ?? process.cwd();
export const SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), 'ignorelens-test-')));
process.setMaxListeners(50).on('exit', () => spawnSync('rm', ['-rf', SCRATCH]));

export const HOME = join(SCRATCH, 'home');
mkdirSync(HOME);
const AUTHOR = { GIT_AUTHOR_NAME: 'test', GIT_AUTHOR_EMAIL: 'test@example.invalid' };
const COMMITTER = { GIT_COMMITTER_NAME: 'test', GIT_COMMITTER_EMAIL: 'test@example.invalid' };
/** Nothing of the developer's own git set-up gets in. */
export const ENV = { PATH: process.env.PATH, HOME, GIT_CONFIG_NOSYSTEM: '1', ...AUTHOR, ...COMMITTER };

/** A path that ends in a slash is a folder, and `{ link }` is a symbolic link. */
export type Files = Record<string, string | Buffer | { link: string }> | string[];

export function write(folder: string, files: Files) {
  const entries = Array.isArray(files) ? files.map((path) => [path, ''] as const) : Object.entries(files);
  for (const [name, content] of entries) {
    const path = join(folder, name);
    mkdirSync(encode(name.endsWith('/') ? path : dirname(path)), { recursive: true });
    if (name.endsWith('/')) continue;
    if (typeof content === 'object' && 'link' in content) symlinkSync(content.link, encode(path));
    else writeFileSync(encode(path), typeof content === 'string' ? encode(content) : content);
  }
  return folder;
}

export function project(...files: Files[]) {
  const folder = mkdtempSync(join(SCRATCH, 'p'));
  for (const each of files) write(folder, each);
  return folder;
}

export function repository(...files: Files[]) {
  const folder = project(...files);
  git(folder, 'init', '-q', '--template=', '-b', 'main');
  return folder;
}

export const remove = (path: string) => rmSync(path, { recursive: true, force: true });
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
