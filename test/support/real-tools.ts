// Each function asks a real tool which files it keeps, or which it ignores.
import Arborist from '@npmcli/arborist';
import { rgPath } from '@vscode/ripgrep';
import { listFiles, PackageManager } from '@vscode/vsce';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import packlist from 'npm-packlist';
import { getFileInfo } from 'prettier';
import { ENV, project, records, ROOT, SCRATCH } from './project';

export const PACKAGE = { name: 't', version: '1.0.0' };
export const EXTENSION = { ...PACKAGE, publisher: 'p', engines: { vscode: '^1.80.0' } };

export async function npmKeeps(folder: string): Promise<string[]> {
  return (await packlist(await new Arborist({ path: folder }).loadActual()))
    .map((path) => path.replace(/^\.\//, ''))
    .sort();
}

export async function vsceKeeps(folder: string, packageManager = PackageManager.None) {
  return (await listFiles({ cwd: folder, packageManager })).sort();
}

export function yarnKeeps(folder: string) {
  const archive = join(project(), 'package.tgz');
  execFileSync(
    process.execPath,
    [join(ROOT, 'node_modules/yarn/bin/yarn.js'), 'pack', '--offline', '--filename', archive],
    { cwd: folder, env: ENV, stdio: 'pipe' },
  );
  const listing = execFileSync('tar', ['--quoting-style=literal', '-tvzf', archive], { encoding: 'utf8' });
  return listing
    .split('\n')
    .flatMap((line) => /^-.*? package\/(.*)/.exec(line)?.[1] ?? [])
    .sort();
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
  return records(spawnSync(rgPath, args, { cwd: folder, env: ENV, encoding: 'utf8' }).stdout);
}

/** Nothing where the tool stops with an error. */
function outputOf(program: string, args: string[], cwd: string, env = {}) {
  const { status, stdout, error } = spawnSync(program, args, { cwd, env: { ...ENV, ...env }, encoding: 'utf8' });
  if (error) throw error;
  return status === 0 ? records(stdout) : undefined;
}

export function mercurialIgnores(folder: string) {
  if (!existsSync(join(folder, '.hg'))) outputOf('hg', ['init'], folder, { HGRCPATH: '' });
  return outputOf('hg', ['status', '-i', '-n', '-0'], folder, { HGRCPATH: '' });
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
