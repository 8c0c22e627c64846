import { formatOfName, formatWithId, GIT, isReadInEveryFolder, isRuleFileName } from './registry';
import { ancestors, basename, contains, dirname, join } from '../core/text/paths';
import { affordable } from './affordable';
import { assistantRuns } from './simple/assistant-runs';
import type { Project } from '../runs/project';
import { MAKEFILE } from '../runs/makefile';
import { OTHER_CI_FILE } from '../runs/workflows';
import { CONFIG_NAMES, configRuns } from './config-runs';
import { withDeclared } from './declared-runs';
import { deployerRuns, DEPLOYERS } from './simple/deployer-runs';
import { COMPOSE_FILE, DEV_CONTAINER } from './docker/compose-stacks';
import { isDockerfileName } from './docker/dockerfile';
import { containerRuns } from './docker/runs';
import { APP_ENGINE_FILE, gcloudRuns } from './gcloud/index';
import { helmRuns } from './helm/index';
import { linterRuns } from './simple/linter-runs';
import { misspellingIn, mythCalled } from './look-alikes';
import { misnamedFiles } from './misnamed';
import { npmRuns } from './npm/runs';
import { plainRun } from '../runs/plain-run';
import { type FoundRuns, type Run, mergeRuns } from '../runs/run';

const FINDERS = [containerRuns, npmRuns, helmRuns, gcloudRuns, deployerRuns, linterRuns, configRuns, assistantRuns];
const TELLING_NAMES = [
  MAKEFILE,
  OTHER_CI_FILE,
  COMPOSE_FILE,
  DEV_CONTAINER,
  ...DEPLOYERS.map(({ settings }) => settings),
];
/** Every telling name fits this, which is tried first as there may be a million others. */
const MAY_TELL =
  /^[._]|file|ignore|exclude$|\.(?:ya?ml|toml)$|^eslint\.|^(?:package|devcontainer|vercel|now|host|up)\.json$/i;

/** Whether a finder wants to know of a file by this name. CI files are found by their folders. */
export function isMarkerName(name: string): boolean {
  if (!MAY_TELL.test(name)) return false;
  return (
    ['package.json', 'Chart.yaml', APP_ENGINE_FILE].includes(name) ||
    CONFIG_NAMES.includes(name) ||
    isRuleFileName(name) ||
    isDockerfileName(name) ||
    TELLING_NAMES.some((pattern) => pattern.test(name)) ||
    !!(mythCalled(name) ?? misspellingIn(name))
  );
}

export function gitRun(top: string): Run {
  return plainRun(GIT, top, top, { file: join(top, '.git') });
}

/** Where a run's tool may have lists of patterns. Of ESLint's several names, only the run's own file is read. */
export function configFilesOf({ format, folder, ruleFile }: Run): string[] {
  const { config, manifest } = formatWithId(format);
  if (!config) return [];
  return manifest || config.readsEveryName ? config.names.map((name) => join(folder, name)) : [ruleFile];
}

/** Whether the run is of the file's own tool, and reads it. */
export function isOwnReader(run: Run, file: string): boolean {
  if (run.ruleFile === file || configFilesOf(run).includes(file)) return true;
  const format = formatWithId(run.format);
  return isReadInEveryFolder(format) && contains(run.folder, file) && formatOfName(basename(file)) === format;
}

/** With no better knowledge, a tool is taken to run where its file is, or for a packer in the package. */
async function assumedRun(project: Project, file: string): Promise<Run | undefined> {
  const format = formatOfName(basename(file));
  if (!format) return undefined;
  const manifests = format.packs
    ? ancestors(dirname(file), project.root).map((each) => join(each, 'package.json'))
    : [];
  const folder = dirname((await project.firstFile(manifests)) ?? file);
  // A tool that reads its file in every folder does so wherever it is started.
  const isCertain = folder === project.root || (isReadInEveryFolder(format) && !format.packs);
  const ruleFile = join(folder, basename(file));
  return plainRun(
    format,
    project.root,
    folder,
    { file },
    { id: `${format.id} ${ruleFile}`, ruleFile, guessed: !isCertain },
  );
}

/** Git's run comes first. */
export async function findRuns(project: Project): Promise<Required<FoundRuns>> {
  const git = gitRun(project.root);
  const found: FoundRuns[] = [
    { runs: [(await project.has(git.evidence.file)) ? git : { ...git, evidence: { file: project.root } }] },
  ];
  for (const finder of FINDERS) found.push(await finder(project));
  const { runs: stated, unread, idle } = await withDeclared(project, mergeRuns(found));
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
    const kept = await affordable(project, run, configFilesOf(run));
    if (kept) paid.push(kept);
  }
  return { runs: paid, idle, unread: [...unread, ...(await misnamedFiles(project, runs))] };
}
