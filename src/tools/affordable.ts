// Has each run's file pay in advance for what the checks will do with the run.
import { STEPS } from '../core/engine/limits';
import { type Config, patternCount, refuseLongLists } from '../core/formats/config';
import { formatWithId } from './registry';
import { strings } from './manifests';
import { textsAt } from '../core/text/fields/field';
import { basename, dirname } from '../core/text/paths';
import type { Project } from '../runs/project';
import { type Copy, type Need, type Run, unknownCopy } from '../runs/run';

/** A shorter package.json is not parsed for its places before a check asks for them, as there may be thousands. */
const LONG_MANIFEST = 20_000;

function priceOfNeed({ kind, path }: Need): number {
  return (kind === 'glob' ? STEPS.glob : STEPS.path) + path.length * STEPS.character;
}

function priceOfCopy({ excludes }: Copy): number {
  return STEPS.statement + excludes.length * STEPS.path;
}

/** The same pattern in many files is compiled, and paid for, once. */
export async function affordsEntries(
  project: Project,
  config: Config,
  file: string,
  entries: readonly string[],
): Promise<boolean> {
  if (!entries.length) return true;
  const compiled = await project.once('patterns paid for', async () => new Set<string>());
  const isPaid = await project.within(file, (budget) => {
    refuseLongLists(config, basename(file), entries);
    // Where each entry bears on the paths of the others, the work grows with the square of their number.
    if (config.mostEntries) budget.spend(entries.length ** 2 * STEPS.value);
    for (const entry of entries) {
      const price = compiled.has(entry) ? STEPS.entry : STEPS.pattern + entry.length ** 2 * STEPS.searchedCharacter;
      budget.spend(patternCount(entry) * price);
    }
    for (const entry of entries) compiled.add(entry);
    return true;
  });
  return !!isPaid;
}

async function affordsLists(project: Project, { format }: Run, file: string): Promise<boolean> {
  const { config, manifest } = formatWithId(format);
  const text = config && (await project.text(file));
  if (!text) return true;
  if (manifest && text.length < LONG_MANIFEST)
    return affordsEntries(project, config, file, strings((await project.packageIn(dirname(file)))?.files));
  if (!config.mayHoldEntries(text)) return true;
  const root = await project.parsed(file, config.syntax);
  if (!root) return project.isMalformed(file);
  const lists = new Set(config.lists(root).map(({ field }) => field));
  const entries = [...lists].flatMap((list) => textsAt(list));
  return affordsEntries(
    project,
    config,
    file,
    entries.flatMap((entry) => (config.unwrap ? (config.unwrap(entry)?.text ?? []) : entry)),
  );
}

/** Nothing if its config's lists cost too much. If its needs and copies do, it is taken to be a run that tells of none. */
export async function affordable(project: Project, run: Run, configFiles: readonly string[]): Promise<Run | undefined> {
  for (const file of configFiles) if (!(await affordsLists(project, run, file))) return undefined;
  const { needs, copies } = run;
  const file = (copies?.at(0) ?? needs.at(0))?.at.file;
  const price = [...needs.map(priceOfNeed), ...(copies ?? []).map(priceOfCopy)].reduce((a, b) => a + b, 0);
  if (file === undefined || (await project.affords(file, price))) return run;
  return { ...run, needs: [], copies: copies && [unknownCopy(file)] };
}
