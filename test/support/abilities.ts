// What this machine's disk can hold, found by trying. A test that needs more is skipped, and its title says why.
import assert from 'node:assert/strict';
import { chmodSync, readdirSync, statSync } from 'node:fs';
import { decode } from '../doors/core';
import { type Files, project, remove } from './project';

/** What the machine lacks, in words, or nothing. */
type Lack = string | undefined;

export const needs = (what: string, isPresent: unknown): Lack => (isPresent ? undefined : what);

function tried(files: Files, check: (folder: string) => boolean) {
  try {
    const folder = project(files);
    const result = check(folder);
    remove(folder);
    return result;
  } catch {
    return false;
  }
}

/** A disk may take a name and store another, or keep two names as one file. */
const holds = (...names: string[]) =>
  tried(names, (folder) => {
    const found = readdirSync(folder, 'buffer').map(decode);
    return names.every((name) => found.includes(name));
  });

export const LINKS = needs(
  'symbolic links',
  tried({ a: '', b: { link: 'a' } }, (folder) =>
    readdirSync(folder, { withFileTypes: true }).some((entry) => entry.isSymbolicLink()),
  ),
);

export const MODES = needs(
  'file modes',
  tried(['a'], (folder) => {
    chmodSync(`${folder}/a`, 0o750);
    return (statSync(`${folder}/a`).mode & 0o777) === 0o750;
  }),
);

export const POSIX = needs('a POSIX system', process.platform !== 'win32');

const [KEEPS_CASE, KEEPS_FORM] = [holds('a', 'A'), holds('\u00e9', 'e\u0301')];

function identityOf(path: string) {
  const cased = KEEPS_CASE ? path : path.toLowerCase();
  return KEEPS_FORM ? cased : cased.normalize();
}

/** Node can make these on Windows, but git and most other programs cannot open them. */
const RESERVED = /[. ]$|^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i;
const known = new Map<string, boolean>();

export function canName(name: string) {
  if (process.platform === 'win32' && RESERVED.test(name)) return false;
  if (/^[\w.-]*\w$/.test(name)) return true;
  if (!known.has(name)) known.set(name, holds(name));
  return known.get(name);
}

/** The paths that the disk cannot hold, alone or beside an earlier one. */
function unfit(paths: readonly string[]) {
  const spellings = new Map<string, string>();
  const fits = (name: string, index: number, names: string[]) => {
    const path = names.slice(0, index + 1).join('/');
    if (!spellings.has(identityOf(path))) spellings.set(identityOf(path), path);
    return (name === '..' || canName(name)) && spellings.get(identityOf(path)) === path;
  };
  return paths.filter((path) => !path.split('/').filter(Boolean).every(fits));
}

/** What keeps the disk from holding these files together. */
export function toHold(...files: Files[]): Lack {
  const left = unfit(files.flatMap((each) => (Array.isArray(each) ? each : Object.keys(each))));
  if (left.length) return `a disk that can hold ${left.map((path) => JSON.stringify(path)).join(', ')}`;
  const hasLink = files.flatMap(Object.values).some((content) => typeof content === 'object' && 'link' in content);
  return hasLink ? LINKS : undefined;
}

/** Mocha's `it`, unless something is lacking. Linux lacks nothing under CI, so a probe that errs cannot hide a test. */
export function itWith(...lacks: Lack[]) {
  const lack = lacks.find(Boolean);
  return (title: string, test?: Mocha.Func | Mocha.AsyncFunc) => {
    if (!lack) it(title, test);
    else if (process.platform === 'linux' && process.env.CI) it(title, () => assert.fail(`This needs ${lack}.`));
    else it.skip(`${title} (needs ${lack})`);
  };
}

/** For tests that go on without what is lacking. Called in a `describe`, it shows that part as a skipped test. */
export function has(lack: Lack, part: string) {
  if (lack) itWith(lack)(part);
  return !lack;
}

/** Those of the paths that the disk can hold together. Called in a `describe`, it shows the rest as a skipped test. */
export function holdable(paths: readonly string[]) {
  const left = unfit(paths);
  has(toHold([...paths]), 'does so with every name');
  return paths.filter((path) => !left.includes(path));
}
