import assert from 'node:assert/strict';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';
import { carryOut, mayNeedRules, planRenames, type RenameRequest } from '../doors/features';
import { task, workspace } from './engine';
import { FILES, FOLDERS, type Random } from './random';

type Pair = [from: string, to: string];

export const gestureOf = (folder: string, ...pairs: Pair[]) => ({
  renames: pairs.map(([from, to]) => ({ from: join(folder, from), to: join(folder, to) })),
  projects: [folder],
  unsaved: {},
});

export const carried = (path: string, from: string, to: string) =>
  path === from || path.startsWith(`${from}/`) ? to + path.slice(from.length) : path;

export function rename(folder: string, ...pairs: Pair[]) {
  const gesture = gestureOf(folder, ...pairs);
  for (const { from, to } of gesture.renames) {
    mkdirSync(dirname(to), { recursive: true });
    renameSync(from, to);
  }
  return gesture;
}

export async function takeOffer(gesture: RenameRequest) {
  const shared = workspace();
  const plan = (await mayNeedRules(shared, gesture, task)) ? await planRenames(shared, gesture, task) : undefined;
  if (plan) await carryOut(shared, plan.changes);
  return plan;
}

/** Renames on disk, and takes the offer that the editor would make. */
export const renamed = (folder: string, ...pairs: Pair[]) => takeOffer(rename(folder, ...pairs));

/** By the real tool, all that was ignored still is, and the new rules hide nothing else without a question. */
export async function checkRandomMove(
  random: Random,
  folder: string,
  files: string[],
  ignores: (folder: string) => string[],
  label: string,
) {
  const ignored = () => ignores(folder).filter((path) => !path.endsWith('ignore'));
  const old = ignored();
  const names = random.pick(old.length && random.chance(70) ? old : files).split('/');
  const from = names.slice(0, 1 + random.below(names.length)).join('/');
  const to = join(dirname(random.chance(50) ? from : random.pick(files)), random.pick([...FILES, ...FOLDERS, 'new']));
  if (existsSync(join(folder, to)) || to.startsWith(`${from}/`)) return;

  const before = old.map((path) => carried(path, from, to));
  const gesture = rename(folder, [from, to]);
  const unmended = ignored();
  const plan = await takeOffer(gesture);
  const after = ignored();
  const story = `${label}, ${from} to ${to}: ${JSON.stringify(plan)}`;
  const lackedBy = (paths: string[]) => before.filter((path) => !paths.includes(path));
  assert.equal(!!plan?.exposures.length, lackedBy(unmended).length > 0, story);
  assert.deepEqual(lackedBy(after), [], story);
  if (plan?.gateResults.some(({ harms }) => harms.length)) return;
  const hidden = after.filter((path) => !before.includes(path) && !unmended.includes(path));
  assert.deepEqual(hidden, [], story);
}
