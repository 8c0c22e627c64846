// Each function asks a real tool which files it keeps, or which it ignores.
import { ESLint } from 'eslint-10';
import Arborist from '@npmcli/arborist';
import { rgPath } from '@vscode/ripgrep';
import { listFiles, PackageManager } from '@vscode/vsce';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import packlist from 'npm-packlist';
import packlist11 from 'npm-packlist-11';
import { getFileInfo } from 'prettier';
import { list } from 'tar';
import { fromNative } from '../doors/core';
import { ENV, project, records, ROOT, SCRATCH } from './project';

export const PACKAGE = { name: 't', version: '1.0.0' };
export const EXTENSION = { ...PACKAGE, publisher: 'p', engines: { vscode: '^1.80.0' } };

/** npm 11 packs with npm-packlist 10, and npm 12 with 11. `workspace` is the root, for a package in one. */
export async function npmKeeps(folder: string, release = 11, workspace?: string): Promise<string[]> {
  const tree = await new Arborist({ path: resolve(folder) }).loadActual();
  // It compares these with paths in the system's own form.
  const options = workspace ? { prefix: resolve(workspace), workspaces: [resolve(folder)] } : {};
  return (await (release === 11 ? packlist : packlist11)(tree, options))
    .map((path) => path.replace(/^\.\//, ''))
    .sort();
}

export async function vsceKeeps(folder: string, packageManager = PackageManager.None) {
  return (await listFiles({ cwd: resolve(folder), packageManager })).sort();
}

export function yarnKeeps(folder: string) {
  const archive = join(project(), 'package.tgz');
  execFileSync(
    process.execPath,
    [join(ROOT, 'node_modules/yarn/bin/yarn.js'), 'pack', '--offline', '--filename', archive],
    { cwd: folder, env: ENV, stdio: 'pipe' },
  );
  const files: string[] = [];
  list({ file: archive, sync: true, onReadEntry: ({ type, path }) => type === 'File' && files.push(path) });
  return files.map((path) => path.replace(/^package\//, '')).sort();
}

export async function prettierIgnores(folder: string, files: readonly string[]) {
  const ignorePath = ['.gitignore', '.prettierignore'].map((name) => join(folder, name));
  const infos = await Promise.all(
    files.map((file) => getFileInfo(join(folder, file), { ignorePath, resolveConfig: false })),
  );
  return files.filter((_, index) => infos[index].ignored).sort();
}

export function ripgrepKeeps(folder: string) {
  const args = ['--no-config', '--files', '--hidden', '--null', '--no-ignore-parent', '--no-ignore-global'];
  return records(
    spawnSync(rgPath, [...args, '--path-separator=/'], { cwd: folder, env: ENV, encoding: 'utf8' }).stdout,
  );
}

/** Nothing where the tool stops with an error. */
function outputOf(program: string, args: string[], cwd: string, env = {}) {
  const { status, stdout, error } = spawnSync(program, args, { cwd, env: { ...ENV, ...env }, encoding: 'utf8' });
  if (error) throw error;
  return status === 0 ? records(stdout) : undefined;
}

export function mercurialIgnores(folder: string) {
  if (!existsSync(join(folder, '.hg'))) outputOf('hg', ['init'], folder, { HGRCPATH: '' });
  return outputOf('hg', ['status', '-i', '-n', '-0', '--config', 'ui.slash=true'], folder, { HGRCPATH: '' });
}

/** The lines of the files in the image, or nothing if the build fails. `args` are those of `buildah bud`. */
export function buildahImage(folder: string, ...args: string[]) {
  const scratch = project();
  const [store, image] = [
    ['--root', join(scratch, 'root'), '--runroot', join(scratch, 'run')],
    join(scratch, 'image.tar'),
  ];
  const offline = ['--pull-never', '--isolation', 'chroot', '-o', `type=tar,dest=${image}`];
  if (!outputOf('buildah', [...store, '--storage-driver', 'vfs', 'bud', ...offline, ...args], folder)) return undefined;
  return [...new Set(execFileSync('tar', ['-xOf', image], { encoding: 'utf8' }).split('\n').filter(Boolean))].sort();
}

export function dockerIgnores(folder: string) {
  const oracle = join(SCRATCH, 'docker-oracle');
  const env = {
    ...process.env,
    GO111MODULE: 'off',
    GOPATH: '/usr/share/gocode',
    GOCACHE: join(ROOT, 'out/go-cache'),
    CGO_ENABLED: '0',
    GOFLAGS: '',
  };
  if (!existsSync(oracle))
    execFileSync('go', ['build', '-o', oracle, join(ROOT, 'test/support/docker-oracle.go')], { env });
  return outputOf(oracle, [], folder);
}

/** Only scripts are asked about, as ESLint takes any file for ignored that no block of its config is for. */
export async function eslintIgnores(folder: string, files: readonly string[]) {
  const eslint = new ESLint({ cwd: resolve(folder) });
  const answers = await Promise.all(files.map((file) => eslint.isPathIgnored(join(folder, file))));
  return files.filter((_, index) => answers[index]).sort();
}

/** The files on disk that go into each folder's sdist and wheel, or null where the build fails. */
export function hatchKeeps(folders: readonly string[]): { sdist: string[] | null; wheel: string[] | null }[] {
  const script = join(ROOT, 'test/support/hatch-oracle.py');
  return JSON.parse(
    execFileSync('/usr/bin/python3', ['-W', 'ignore', script, ...folders], { env: ENV, encoding: 'utf8' }),
  );
}

/** Nothing where Cargo stops with an error. The files that it writes itself are left out. */
export function cargoKeeps(folder: string) {
  const { RUSTUP_HOME = join(homedir(), '.rustup') } = process.env;
  const args = ['package', '--list', '--offline', '--allow-dirty'];
  const { status, stdout, error } = spawnSync('cargo', args, {
    cwd: folder,
    env: { ...ENV, RUSTUP_HOME },
    encoding: 'utf8',
  });
  if (error) throw error;
  const written = ['', 'Cargo.lock', 'Cargo.toml.orig', '.cargo_vcs_info.json'];
  return status === 0
    ? stdout
        .split('\n')
        .map((path) => fromNative(path))
        .filter((path) => !written.includes(path))
        .sort()
    : undefined;
}
