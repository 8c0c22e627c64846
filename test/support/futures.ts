// Trees and rules for the property tests of fixes, and git's verdict on paths that need not exist.
import { spawnSync } from 'node:child_process';
import { ENV, records } from './project';
import { type Random, randomFiles, randomLine } from './random';

const SECRETS = ['.env', '.env.local', 'credentials.json', 'id_rsa', 'server.key', 'secrets.yml'];
const FOLDERS = ['a', 'b', 'ab', 'src', 'conf'];
const FILES = ['a.js', 'b.js', 'ab.js', 'app.json', 'b.txt', 'k1.log', 'keep.log', 'x.yml'];
const GLOBS = [
  '*',
  '*',
  '**',
  '*.js',
  '*.json',
  '*.log',
  '*.key',
  '.env*',
  'a*',
  '*b*',
  'k*',
  '?.js',
  '[ab]',
  '.*',
  '[^a]*',
];

export const isSecret = (path: string) => SECRETS.includes(path.split('/').at(-1));

export const randomTree = (random: Random) => randomFiles(random, [...FILES, ...FILES, ...SECRETS], FOLDERS);

export const plainTree = (random: Random) => randomFiles(random, FILES, FOLDERS);

/** Paths that could be made beside these. None lies below a file, or takes the place of a folder. */
export function futuresOf(random: Random, present: readonly string[]) {
  const [folders, names] = [
    [...FOLDERS, 'new'],
    [...FILES, ...SECRETS, 'new.txt', 'new.js', 'kb.log', 'abc'],
  ];
  const anywhere = random.times(80, 80, () => random.times(0, 4, () => random.pick(folders)));
  const nearby = present.flatMap((path) => [path.split('/').slice(0, -1), [...path.split('/').slice(0, -1), 'new']]);
  const all = [...anywhere, ...nearby].flatMap((parts) => names.map((name) => [...parts, name].join('/')));
  const known = new Set(present);
  return [...new Set(all)].filter((path) => !known.has(path) && !present.some((file) => path.startsWith(`${file}/`)));
}

export function soundLines(random: Random, paths: readonly string[], least = 1, most = 7) {
  return random.times(least, most, () => randomLine(random, paths, GLOBS).replace('./', '/').trimEnd());
}

/** Those of the paths that git's rules ignore, whether or not they exist or are tracked. */
export function gitIgnores(cwd: string, paths: readonly string[]) {
  const input = paths.map((path) => `${path}\0`).join('');
  const options = { cwd, env: ENV, input, encoding: 'utf8', maxBuffer: 2 ** 30 } as const;
  const { status, stdout, stderr } = spawnSync('git', ['check-ignore', '--no-index', '--stdin', '-z'], options);
  if (status > 1) throw new Error(stderr);
  return new Set(records(stdout));
}

export const without = (paths: Iterable<string>, others: ReadonlySet<string>) =>
  [...paths].filter((path) => !others.has(path)).sort();
