// Finds the tools and runs that an edit to a rule file reaches.
import type { Format } from '../core/formats/format';
import { ancestors, contains, dirname, join } from '../core/text/paths';
import { ignoreFilesIn } from '../queries/project-files';
import { keyOfRules, type Run } from '../runs/run';
import { GIT } from '../tools/git/index';
import { readersOf } from '../tools/readers';
import { formatWithId, PACKAGE_FILES, reachOf, variantsOf } from '../tools/registry';
import { runsNear } from '../workspace/sources/project';
import type { Subject } from '../workspace/sources/subject';

/** The ignore files that are this one under another name, through a symbolic or a hard link. */
export async function aliasesOf({ workspace, tree, top }: Subject, file: string): Promise<string[]> {
  const own = await workspace.inputs.stat(file);
  if (!own?.identity) return [];
  const aliases: string[] = [];
  const all = workspace.memo(`ignore files ${top}`, String(tree.revision), () =>
    ignoreFilesIn(tree, tree.nearest(top).folder, 'skipDependencies'),
  );
  for (const path of all) {
    const stat = path === file ? undefined : await workspace.inputs.stat(path);
    if (stat?.identity === own.identity && stat.changedAt === own.changedAt) aliases.push(path);
  }
  return aliases;
}

/** Git and the runs that ship files, where they may read the file. Runs that keep the same files are merged. */
export async function runsReading({ workspace, request }: Subject, file: string): Promise<Run[]> {
  const found = await workspace.runsAround(request, file);
  const { own, others } = readersOf(found, file);
  const reading = new Set([...own, ...others]);
  const isOfInterest = ({ format }: Run): boolean => format === GIT.id || !!formatWithId(format).ships;
  const mayRead = (run: Run): boolean => reading.has(run) || run.evidence.file === file;
  const readers = new Map<string, Run>();
  for (const run of found.runs
    .filter((each) => isOfInterest(each) && mayRead(each))
    .flatMap((each) => [each, ...variantsOf(each)])) {
    const known = readers.get(keyOfRules(run));
    readers.set(keyOfRules(run), known ? { ...known, needs: [...known.needs, ...run.needs] } : run);
  }
  return [...readers.values()];
}

/** Whether a package needs something in one of these paths, as far as can be told without a scan. */
export async function mayHoldNeeds({ workspace, top }: Subject, paths: readonly string[]): Promise<boolean> {
  const folders = [...new Set(paths.flatMap((path) => ancestors(dirname(path), top)))];
  for (const manifest of folders.flatMap((folder) => PACKAGE_FILES.map((name) => join(folder, name)))) {
    const { runs = [] } = (await workspace.inputs.stat(manifest)) ? await runsNear(workspace, manifest, top) : {};
    const needs = runs.flatMap((run) => (reachOf(run, workspace.reader) || run.isDoubtful ? [] : run.needs));
    if (needs.some((need) => paths.some((path) => contains(path, need.path)))) return true;
  }
  return false;
}

/** Whether a file that the tool keeps can leave the machine. A file that a linter keeps does not. */
export function letsFilesOut(format: Format): boolean {
  return format === GIT || !!format.ships || !!format.isOtherVersionControl || !!format.isAssistant;
}
