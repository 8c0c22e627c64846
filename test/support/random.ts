/** IGNORELENS_SEEDS multiplies the number of seeds, for a longer search. */
export function seeds(count: number) {
  return Array.from({ length: count * Number(process.env.IGNORELENS_SEEDS ?? 1) }, (_, index) => index + 1);
}

export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x9e3779b1) >>> 0;
  }

  below(limit: number) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  chance(percent: number) {
    return this.below(100) < percent;
  }

  pick<T>(list: readonly T[]) {
    return list[this.below(list.length)];
  }

  times<T>(least: number, most: number, make: () => T) {
    return Array.from({ length: least + this.below(most - least + 1) }, make);
  }
}

export const FOLDERS = ['a', 'b', 'ab', 'src', 'Dist', 'd.js', '.h', 'x y'];
export const FILES = [
  'a.js',
  'b.js',
  'ab.js',
  'A.txt',
  'b.txt',
  'c',
  'ba',
  '.e',
  'k1.log',
  'a b',
  '[a].js',
  '#c',
  '!d',
  'é.js',
  'a+b',
];

export function randomFiles(random: Random, files = FILES, folders = FOLDERS) {
  const paths = random.times(15, 40, () =>
    [...random.times(0, 3, () => random.pick(folders)), random.pick(files)].join('/'),
  );
  // A folder's name also turns up as a file's, which is what a trailing slash tells apart.
  const extra = random.times(0, 3, () => `${random.pick(folders)}/${random.pick(folders)}`);
  const all = [...new Set([...paths, ...extra])];
  return all.filter((path) => !all.some((other) => other.startsWith(`${path}/`)));
}

export const GLOBS = [
  '*',
  '*',
  '**',
  '**',
  '*.js',
  '*.txt',
  'a*',
  '*b*',
  '?',
  '?.js',
  '??.js',
  '[ab]',
  '[a-c].js',
  '[^a]*',
  '.*',
  '*.LOG',
  'dist',
];
export const ODD_GLOBS = [
  '[!a].js',
  'a**',
  '**b',
  'a**b',
  '***',
  '\\[a\\].js',
  '\\#c',
  '\\!d',
  'a\\ b',
  'k[[:digit:]].log',
  '[[:upper:]]*',
  '[]a]',
  '[a-]',
  '\\a',
];
export const BRACES = ['{a,b}', '{a,b}.js', '*.{js,txt}', '{a/b,c}', 'a{,b}', '{a,{b,ab}}.js'];
export const EXTGLOBS = ['+(a|b).js', '@(a|src)', '?(a)b.js', 'x!(a)', '*(a|b).js'];

export function randomLine(random: Random, paths: readonly string[], globs: readonly string[]) {
  const names = random.pick(paths).split('/');
  const from = random.chance(55) ? 0 : random.below(names.length);
  const kept = names.slice(from, from + 1 + random.below(names.length - from));
  const body = kept.map((name) => (random.chance(40) ? random.pick(globs) : name)).join('/');
  const start = random.pick(['', '', '', '', '', '/', '/', '**/', '**/', './']);
  const end = random.pick(['', '', '', '', '', '', '/', '/', '/**', '/*', ' ']);
  return (random.chance(30) ? '!' : '') + start + body + end;
}

export function randomRules(random: Random, paths: readonly string[], globs: readonly string[] = GLOBS) {
  return random.times(1, 8, () => (random.chance(6) ? random.pick(['', '# note']) : randomLine(random, paths, globs)));
}
