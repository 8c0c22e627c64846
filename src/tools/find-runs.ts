// Finds a project's runs. Each tool names the marker files to search for and finds its own runs, and a run is assumed
// for any ignore file that is left over.
import { STEPS } from '../core/engine/limits';
import { isReadInEveryFolder } from '../core/formats/format';
import { textsAt } from '../core/text/fields/field';
import { objectOf } from '../core/text/json';
import { ancestors, basename, dirname, join } from '../core/text/paths';
import { COMMAND_FILES } from '../runs/commands';
import { affordsEntries, type Marker, type Project } from '../runs/project';
import { type FoundRuns, mergeRuns, type Need, plainRun, type Run } from '../runs/run';
import { withDeclared } from './declared-runs';
import { misnamedFiles, misspellingIn, mythCalled } from './look-alikes';
import { configFilesOf, isOwnReader } from './readers';
import { ALL_FORMATS, formatOfName, formatWithId, isRuleFileName, TOOLS } from './registry';

const MARKERS: readonly Marker[] = [
  ...COMMAND_FILES,
  ...TOOLS.flatMap(({ markers = [] }) => markers),
  ...ALL_FORMATS.flatMap(({ config }) => config?.names ?? []),
];

const MARKER_TEXTS = MARKERS.filter((marker) => typeof marker === 'string');
const MARKER_PATTERNS = MARKERS.filter((marker) => typeof marker !== 'string');
const MARKER_NAMES: ReadonlySet<string> = new Set(MARKER_TEXTS);

/** The union of all marker patterns. One test is cheaper than many for a million names. */
const ANY_MARKER_PATTERN = new RegExp(MARKER_PATTERNS.map(({ source }) => source).join('|'), 'i');

/** The names of the folders, such as `workflows`, whose files are markers because they lie there. */
export const MARKER_FOLDERS: ReadonlySet<string> = new Set(
  MARKER_TEXTS.filter((text) => text.includes('/')).map((text) => text.split('/')[0]),
);

export function isMarkerName(name: string): boolean {
  return (
    MARKER_NAMES.has(name) ||
    (ANY_MARKER_PATTERN.test(name) && MARKER_PATTERNS.some((pattern) => pattern.test(name))) ||
    isRuleFileName(name) ||
    !!(mythCalled(name) ?? misspellingIn(name))
  );
}

export function isMarkerIn(folderName: string, name: string): boolean {
  return MARKER_NAMES.has(`${folderName}/${name}`) || MARKER_NAMES.has(`${folderName}/*`);
}

/** Whether the search for marker files finds every file that fits this marker. */
export function isMarker(marker: Marker): boolean {
  return typeof marker === 'string' ? isMarkerName(marker) : MARKER_PATTERNS.includes(marker);
}

/** A shorter config gets the fast parser, which gives no line numbers, as a project may have thousands of them. */
const LONG_CONFIG = 20_000;

function priceOfNeed({ kind, path }: Need): number {
  return (kind === 'glob' ? STEPS.glob : STEPS.path) + path.length * STEPS.character;
}

async function affordsLists(project: Project, { format }: Run, file: string): Promise<boolean> {
  const { config } = formatWithId(format);
  const text = config && (await project.text(file));
  if (!text) return true;
  if (config.entriesIn && text.length < LONG_CONFIG)
    return affordsEntries(project, config, file, config.entriesIn(objectOf(await project.parsed(file, 'plain JSON'))));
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

/** Drops a run whose config's lists are over the budget. A run whose needs are over the budget loses its needs. */
async function withinBudget(project: Project, run: Run): Promise<Run | undefined> {
  for (const file of configFilesOf(run)) if (!(await affordsLists(project, run, file))) return undefined;
  const file = run.needs.at(0)?.at.file;
  const price = run.needs.reduce((sum, need) => sum + priceOfNeed(need), 0);
  return file === undefined || (await project.affords(file, price)) ? run : { ...run, needs: [] };
}

/** Without other evidence, a tool is assumed to run where its ignore file is, and a packer in the nearest package. */
async function assumedRun(project: Project, file: string): Promise<Run | undefined> {
  const format = formatOfName(basename(file));
  if (!format) return undefined;
  const { packageFile } = format;
  const packageFiles = packageFile ? ancestors(dirname(file), project.root).map((each) => join(each, packageFile)) : [];
  const folder = dirname((await project.firstFile(packageFiles)) ?? file);
  // A tool that reads ignore files in every folder reads this file wherever the tool is started.
  const isCertain = folder === project.root || (isReadInEveryFolder(format) && !packageFile);
  const ruleFile = join(folder, basename(file));
  return plainRun(
    format,
    project.root,
    folder,
    { file },
    { id: `${format.id} ${ruleFile}`, ruleFile, guessed: !isCertain },
  );
}

/** The AI assistants come last, and by name, as nothing else sets one before another. Those of subfolders follow. */
function withAssistantsByName({ root }: Project, runs: readonly Run[]): Run[] {
  const isAssistant = ({ format }: Run): boolean => !!formatWithId(format).isAssistant;
  const assistants = runs.filter(isAssistant);
  return [
    ...runs.filter((run) => !isAssistant(run)),
    ...assistants.filter(({ folder }) => folder === root).sort((a, b) => (a.format < b.format ? -1 : 1)),
    ...assistants.filter(({ folder }) => folder !== root),
  ];
}

/** Git's run comes first. */
export async function findRuns(project: Project): Promise<Required<FoundRuns>> {
  const found: FoundRuns[] = [];
  for (const tool of TOOLS) if (tool.findRuns) found.push(await tool.findRuns(project));
  const merged = mergeRuns(found);
  const ordered = { ...merged, runs: withAssistantsByName(project, merged.runs) };
  const { runs: stated, unread, idle } = await withDeclared(project, ordered);
  const runs = [...stated];
  const named = new Set([...unread.map(({ file }) => file), ...runs.map(({ ruleFile }) => ruleFile)]);
  for (const file of project.disk.files.filter((each) => isRuleFileName(basename(each)))) {
    const reads = (run: Run): boolean => isOwnReader(run, file);
    const isExplained = named.has(file) || runs.some(reads) || idle.some(reads);
    const assumed = isExplained ? undefined : await assumedRun(project, file);
    if (assumed) runs.push(assumed);
  }
  const paid: Run[] = [];
  for (const run of runs) {
    const kept = await withinBudget(project, run);
    if (kept) paid.push(kept);
  }
  return { runs: paid, idle, unread: [...unread, ...(await misnamedFiles(project, runs))] };
}
