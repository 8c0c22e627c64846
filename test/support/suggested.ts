import assert from 'node:assert/strict';
import { carryOut, planSuggested, suggest } from '../doors/features';
import { request, task, workspace } from './engine';
import { type Files, git, gitIgnored, records, remove, repository } from './project';
import { Random, randomFiles, randomRules, seeds } from './random';

export const suggested = (folder: string, file = '.gitignore') => suggest(workspace(), request(folder, file), task);

/** Writes all that is suggested, which must do no harm and leave nothing to suggest. */
export async function written(folder: string, file = '.gitignore', message?: string) {
  const shared = workspace();
  const asked = request(folder, file);
  const found = await suggest(shared, asked, task);
  if (found.rules.length) {
    const { changes, gateResults } = await planSuggested(shared, asked, found, found.rules, task);
    assert.deepEqual([changes.length, gateResults[0].harms], [1, []], message);
    await carryOut(shared, changes);
    assert.deepEqual((await suggested(folder, file)).rules, [], message);
  }
  return found;
}

/** On seeded trees, with nested rules and tracked files, the real tool must leave out just what git hides. */
export async function proveTranslation(
  file: string,
  count: number,
  setUp: Files,
  keeps: (folder: string, paths: string[]) => Promise<string[]> | string[],
) {
  let decisive = 0;
  for (const seed of seeds(count)) {
    const random = new Random(seed);
    const paths = randomFiles(random);
    const nested = random.pick(paths).replace(/[^/]*$/, '.gitignore');
    // npm reads a nested .gitignore itself, and no line at the top can outrank that.
    const names = file === '.npmignore' ? ['.gitignore'] : [nested, '.gitignore'];
    const rules = Object.fromEntries(names.map((name) => [name, `${randomRules(random, paths).join('\n')}\n`]));
    const folder = repository(paths, rules, setUp, [file]);
    const tracked = [random.pick(paths), ...Object.keys(setUp), file];
    git(folder, '--literal-pathspecs', 'add', '-f', '--', ...tracked);
    const trial = `seed ${seed}: ${JSON.stringify({ rules, tracked })}`;
    const hidden = gitIgnored(folder).filter((path) => paths.includes(path));
    // Git's own file is first brought up to date, or the other would get its rules too.
    await written(folder, '.gitignore', trial);
    const visible = records(git(folder, 'ls-files', '-z', '-c', '-o', '--exclude-standard'));
    await written(folder, file, trial);
    const among = (list: string[]) => paths.filter((path) => list.includes(path)).sort();
    assert.deepEqual(among(await keeps(folder, paths)), among(visible), trial);
    if (hidden.length) decisive++;
    remove(folder);
  }
  assert.ok(decisive > count / 2, 'git should hide something in most trials');
}
