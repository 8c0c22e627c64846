// What a Dockerfile cannot be built without.
import type { Budget } from '../../core/engine/budget';
import { STEPS } from '../../core/engine/limits';
import { basename, dirname, join } from '../../core/text/paths';
import type { Project } from '../../runs/project';
import type { Need } from '../../runs/run';
import { commandsIn } from '../../runs/shell';
import { type Install, INSTALLS, lockFilesOf } from '../lock-files';
import type { Build, Copy } from './build';
import type { Recipe } from './dockerfile';

/** `COPY yarn.lock* ./` and `COPY .npmr[c] ./` are how a Dockerfile says "if there is one". */
function isOptional(source: string): boolean {
  return /(?:\.\w+\.?|rc)\*$|\[\w\]$/.test(source) || /(?:^|\/)\*$/.test(source);
}

function sourceNeed(context: string, { source, verb, at, isBuilt }: Copy): Need[] {
  if (!source || isOptional(source)) return [];
  const kind = /[*?[]/.test(source) ? 'glob' : 'fileOrFolder';
  return [{ path: join(context, source), kind, by: verb, at, isSure: isBuilt }];
}

/** The folder that the lock file comes from, going by the last of these copies that could include it. */
async function installedFolder(
  project: Project,
  context: string,
  copies: readonly Copy[],
  install: Install,
): Promise<string | undefined> {
  for (const { source } of [...copies].reverse()) {
    if (source === undefined) return undefined;
    const path = join(context, source);
    const [start, ...rest] = basename(source).split('*');
    const folder = rest.length ? dirname(path) : path;
    if ((!rest.length || install.names[0].startsWith(start)) && (await project.has(join(folder, install.manifest))))
      return folder;
  }
  return undefined;
}

/** `RUN npm ci` after `COPY . .` needs a lock file that no line names. */
async function lockNeeds(
  project: Project,
  context: string,
  { copies, scripts }: Recipe,
  budget: Budget,
): Promise<Need[]> {
  const needs: Need[] = [];
  const installing = scripts.filter(({ text }) => INSTALLS.test(text));
  for (const command of await commandsIn(installing, budget)) {
    const install = lockFilesOf(command);
    if (install?.folder !== context) continue;
    budget.spend(copies.length * STEPS.value);
    const earlier = copies.filter(({ at, isBuilt }) => isBuilt && (at.line ?? 0) <= (command.at.line ?? 0));
    const isNamed = earlier.some(({ source = '' }) => install.names.includes(basename(source)));
    const folder = !isNamed && (await installedFolder(project, context, earlier, install));
    if (!folder) continue;
    const [path, ...orElse] = install.names.map((name) => join(folder, name));
    needs.push({ path, orElse, kind: 'file', by: install.by, at: command.at, isSure: true });
  }
  return needs;
}

export async function needsOf(project: Project, { context, dockerfile }: Build, recipe: Recipe): Promise<Need[]> {
  const locks = await project.within(dockerfile, (budget) => lockNeeds(project, context, recipe, budget));
  return [...recipe.copies.flatMap((copy) => sourceNeed(context, copy)), ...(locks ?? [])];
}
