// A count joins the groups that differ only in depth or in repeated steps. A walk that joins none is the long way round.
import assert from 'node:assert/strict';
import { countLines, groupFiles } from '../doors/core';
import { count, surveyOf } from '../doors/features';
import { openSubject } from '../doors/workspace';
import { request, sixNumbers, workspace } from '../support/engine';
import { MemoryDisk, under } from '../support/memory-disk';
import { Random, randomLine, seeds } from '../support/random';

/** With few names they repeat along a path. The last ones of each list are those of npm's defaults. */
const FOLDERS = ['a', 'b', 'a', 'b', 'build', 'CVS'];
const FILES = ['x.js', 'y.md', '.npmrc', '.DS_Store', '.lock-wscript', 'config.gypi'];
const GLOBS = ['*', '**', '*.js', '.*'];

async function subjectOf(seed: number, file: string) {
  const random = new Random(seed);
  const path = () => [...random.times(0, 5, () => random.pick(FOLDERS)), random.pick(FILES)].join('/');
  const files = [...new Set(random.times(60, 60, path))];
  const below = (folder: string) =>
    files.filter((each) => each.startsWith(folder)).map((each) => each.slice(folder.length));
  const line = (paths: string[]) => `${random.pick(['', '!'])}${randomLine(random, paths, GLOBS).replace(/^!/, '')}`;
  const rules = (folder = '') => {
    const paths = [...below(folder), ...FILES];
    return [random.pick(['*', 'a', '']), ...random.times(2, 6, () => line(paths))];
  };
  const listed = file === 'package.json' ? { files: rules() } : {};
  // The root's rules mostly hide `a`, and then no line of its own file counts. A negation leads back in.
  const wayIn = file === 'a/.npmignore' && random.chance(50) ? [random.pick(['!a', '!a/**', '!a/b', '!a/x.js'])] : [];
  const texts = {
    [file]: rules().join('\n'),
    'a/.npmignore': rules('a/').join('\n'),
    'b/a/.npmignore': rules('b/a/').join('\n'),
    '.npmignore': [...rules(), ...wayIn].join('\n'),
    'package.json': JSON.stringify({ name: 'p', version: '1.0.0', ...listed }),
  };
  const shared = workspace({ fs: new MemoryDisk(under('/p', files, texts)), git: undefined });
  return openSubject(shared, request('/p', file));
}

describe('the groups that a count joins', () => {
  for (const file of ['.gitignore', '.dockerignore', '.npmignore', 'a/.npmignore', 'package.json']) {
    it(`give the numbers of a walk that joins none, in ${file}`, async () => {
      let affected = 0;
      for (const seed of seeds(200)) {
        const subject = await subjectOf(seed, file);
        const { lines } = countLines(subject.entries, groupFiles(surveyOf(subject)), subject.decider);
        assert.deepEqual(count(subject).lines.map(sixNumbers), lines.map(sixNumbers), `seed ${seed}`);
        affected += lines.filter(({ added, removed }) => added || removed).length;
      }
      assert.ok(affected > 200, `only ${affected} lines have an effect`);
    });
  }
});
