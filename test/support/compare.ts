import assert from 'node:assert/strict';
import { counted, listed } from './engine';
import { type Files, project, remove, write } from './project';
import { Random, randomFiles, randomRules, seeds } from './random';

export interface Comparison {
  file: string;
  seeds: number;
  globs: readonly string[];
  names?: string[];
  /** Further files for one trial. */
  setUp?: (random: Random, paths: string[]) => Files;
  /** Adapts or drops a generated line. */
  line?: (line: string, random: Random) => string;
  /** The files out of `paths` that the tool leaves out, or nothing if it stops with an error. */
  ignores: (folder: string, paths: string[]) => Promise<string[] | undefined> | string[] | undefined;
}

export const notKept = (paths: readonly string[], kept: readonly string[]) =>
  paths.filter((path) => !kept.includes(path));

/** Compares the final list, and a running total picked at random, with the real tool on seeded trees and rules. */
export async function compareWithTool({
  file,
  globs,
  names,
  setUp,
  line = (text) => text,
  ignores,
  ...options
}: Comparison) {
  let decisive = 0;
  for (const seed of seeds(options.seeds)) {
    const random = new Random(seed);
    const paths = randomFiles(random, names);
    const lines = randomRules(random, paths, globs).map((text) => line(text, random));
    const extra = setUp?.(random, paths) ?? {};
    const folder = project(paths, extra, { [file]: `${lines.join('\n')}\n` });
    const trial = `seed ${seed}: ${JSON.stringify({ lines, extra })}`;
    const expected = await ignores(folder, paths);
    const report = await counted(folder, file);
    if (!expected) assert.match(report.notes.join(), /stops with an error/, trial);
    else {
      const judged = (list: string[]) => list.filter((path) => paths.includes(path)).sort();
      const actual = await listed(folder, file);
      assert.deepEqual(judged(actual), judged(expected), trial);
      if (expected.length && expected.length < paths.length) decisive++;
      const row = random.pick(report.lines);
      if (row && !Object.keys(extra).some((name) => name.endsWith('ignore'))) {
        write(folder, { [file]: `${lines.slice(0, row.line).join('\n')}\n` });
        const bystanders = notKept(await listed(folder, file), paths).length;
        assert.equal(
          row.total - bystanders,
          judged(await ignores(folder, paths)).length,
          `total on line ${row.line}, ${trial}`,
        );
      }
    }
    remove(folder);
  }
  assert.ok(decisive > options.seeds / 5, 'most trials should ignore some files and keep others');
}
