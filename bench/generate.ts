// A repeatable monorepo of empty files. Like real trees, it has about eight files a folder, and about half of its
// file names are distinct.
import { execFileSync } from 'node:child_process';
import { closeSync, existsSync, mkdirSync, openSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path/posix';
import { fromNative } from '../test/doors/core';

const words = (text: string) => text.split(' ');
export const WORDS = words(
  'core util parser model view client server cache index route store event stream config token ' +
    'schema query render worker plugin locale theme widget graph auth log debug release data api',
);
const COMMON_NAMES = words('index.js package.json README.md LICENSE index.d.ts __init__.py main.ts .DS_Store');
const AREAS = (
  [
    [45, 'node_modules', 'js js mjs d.ts js.map json md'],
    [28, 'src', 'ts ts tsx py cs css json png'],
    [8, '.venv/lib', 'py py pyc so'],
    [7, 'dist', 'js js.map css'],
    [5, 'test', 'test.ts snap log pyc'],
    [4, 'obj/Debug', 'dll pdb cache'],
    [3, 'docs', 'md svg tmp bak'],
  ] as const
).flatMap(([weight, folder, extensions]) =>
  Array.from({ length: weight }, () => ({ folder, extensions: words(extensions) })),
);

function workspacePaths(count: number) {
  let state = 1;
  const below = (limit: number) =>
    Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
  const pick = <T>(list: T[]) => list[below(list.length)];
  const paths = new Set<string>();
  while (paths.size < count) {
    const area = pick(AREAS);
    let folder = `apps/p${below(Math.ceil(count / 5000))}/${area.folder}/${pick(WORDS)}-${below(100)}`;
    for (let folders = 1 + below(12); folders > 0; folders--) {
      if (below(2) && folder.split('/').length > 4) folder = dirname(folder);
      folder += `/${pick(WORDS)}`;
      for (let files = 1 + below(17); files > 0 && paths.size < count; files--) {
        const stem = `${pick(WORDS)}_${pick(WORDS)}${below(Math.ceil(count / 8000))}`;
        paths.add(`${folder}/${below(4) ? `${stem}.${pick(area.extensions)}` : pick(COMMON_NAMES)}`);
      }
    }
  }
  return paths;
}

/** The tree is kept in the temporary folder for the next run. */
export function generatedTree(count: number) {
  const root = join(fromNative(realpathSync.native(tmpdir())), `ignorelens-bench-${count}`);
  if (existsSync(join(root, '.git'))) return root;
  console.error(`Generating ${count} files in ${root}`);
  for (const path of workspacePaths(count)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    closeSync(openSync(join(root, path), 'w'));
  }
  writeFileSync(join(root, 'package.json'), '{ "name": "bench", "version": "1.0.0" }');
  execFileSync('git', ['init', '-q'], { cwd: root });
  return root;
}

/** About 400 rules, mixed as in a long real file. */
export function generatedRules() {
  const shapes = [
    'W/',
    '*.W',
    '.W',
    'W-cache/',
    '*.W.*',
    '[Ww]W/',
    'W/x64/',
    '**/.W/*',
    '!.W/keep',
    'W*.xml',
    '*_W.c',
    '.W_cache',
    'W.lock',
  ];
  const common = words('node_modules/ dist .venv [Oo]bj/ *.log *.py[cod] *.tmp *.bak .DS_Store !README.md');
  return (
    [...common, ...WORDS.flatMap((word) => shapes.map((shape) => shape.replace(/W(?!w)/, word.slice(0, -1))))].join(
      '\n',
    ) + '\n'
  );
}

/** More rules of the same shapes, made distinct by a number in their first word. */
export function multiplied(rules: string, count: number) {
  const lines = rules.split('\n').filter((line) => line.trim() && !line.startsWith('#'));
  const copy = (index: number) => Math.floor(index / lines.length) || '';
  return (
    Array.from({ length: count }, (_, index) =>
      lines[index % lines.length].replace(/[a-z]{2,}(?![^[]*\])/i, `$&${copy(index)}`),
    ).join('\n') + '\n'
  );
}
