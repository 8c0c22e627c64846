import { formatWithId } from '../formats/formats';
import { objectOf } from '../formats/manifests';
import { contains, dirname, join } from '../text/paths';
import type { Clues } from './clues/clues';
import { allCommands } from './clues/commands';
import { type Command, optionValues, pathFrom } from './clues/shell';
import { workflowSteps } from './clues/workflows';
import { mainOf } from './npm/entry-points';
import { plainRun } from './plain-run';
import type { Finds, Need, Run, Spot } from './run';

export const APP_ENGINE_FILE = 'app.yaml';
const GENERATED_RULES = ['.gcloudignore', '.git', '.gitignore'];
const DEFAULT_ENTRY_POINTS = ['index.js', 'function.js', 'main.py'];
/** For App Engine, gcloud adds these by runtime, and does not include .gitignore. */
const BY_RUNTIME: Readonly<Record<string, readonly string[]>> = {
  nodejs: ['node_modules/'],
  python: ['__pycache__/', '/setup.cfg'],
  php: ['/vendor/'],
  go: ['*.exe', '*.exe~', '*.dll', '*.so', '*.dylib', '*.test', '*.out'],
};

interface Upload {
  readonly folder: string;
  readonly evidence: Spot;
  /** Only App Engine has one. */
  readonly runtime?: string;
  readonly guessed?: boolean;
}

function uploadedBy({ words: written, folder, at }: Command): Upload[] {
  const words = written.filter((word) => word !== 'alpha' && word !== 'beta');
  const call = words.join(' ');
  let source = optionValues(words, '--source').at(0);
  if (call.startsWith('gcloud builds submit') && !words.includes('--no-source')) {
    const isOperand = (word: string, index: number): boolean =>
      index > 2 && !word.startsWith('-') && !/^--?[\w-]+$/.test(words[index - 1]);
    source = words.find(isOperand) ?? '.';
  } else if (call.startsWith('gcloud functions deploy')) source ??= '.';
  else if (!/^gcloud run .*deploy\b/.test(call)) return [];
  return source ? [{ folder: pathFrom(folder, source), evidence: at }] : [];
}

async function uploadsOf(clues: Clues): Promise<Upload[]> {
  const uploads: Upload[] = [];
  for (const file of clues.filesNamed(APP_ENGINE_FILE)) {
    const text = (await clues.text(file)) ?? '';
    const runtime = /^runtime:\s*["']?([a-z]+)/m.exec(text)?.[1];
    // With these settings, gcloud goes by a list in app.yaml unless there is a .gcloudignore.
    const hasOwnList = /^(?:skip_files:|env:\s*["']?flex)/m.test(text);
    if (runtime && !hasOwnList) uploads.push({ folder: dirname(file), evidence: { file }, runtime });
  }
  for (const command of await allCommands(clues, /\bgcloud\b/)) uploads.push(...uploadedBy(command));
  for (const { inputs, top, file, line } of await workflowSteps(clues, /deploy-cloud-functions/))
    uploads.push({ folder: pathFrom(top, inputs.get('source_dir') ?? '.'), evidence: { file, line } });
  for (const file of clues.filesNamed('.gcloudignore'))
    uploads.push({ folder: dirname(file), evidence: { file }, guessed: dirname(file) !== clues.root });
  return uploads;
}

async function needsIn(clues: Clues, folder: string): Promise<Need[]> {
  const json = (await clues.packageIn(folder)) ?? {};
  const { 'gcp-build': ownBuild, build } = objectOf(json.scripts);
  // Google runs `gcp-build` after the upload, or else `build`, and either may make the entry point.
  const mayBeBuilt = (ownBuild === undefined && !!build) || (await clues.has(join(folder, 'Dockerfile')));
  const main = ownBuild ? [] : mainOf(folder, json).map((need) => ({ ...need, isSure: !mayBeBuilt }));
  const usual = await clues.firstFile(
    (main.length || ownBuild ? ['main.py'] : DEFAULT_ENTRY_POINTS).map((name) => join(folder, name)),
  );
  return usual
    ? [...main, { path: usual, kind: 'file', by: 'the runtime', at: { file: usual }, isSure: !mayBeBuilt }]
    : main;
}

async function defaultRulesOf(clues: Clues, { folder, runtime }: Upload): Promise<string[]> {
  if (runtime) return [...GENERATED_RULES, ...(Object.hasOwn(BY_RUNTIME, runtime) ? BY_RUNTIME[runtime] : [])];
  if (await clues.has(join(folder, '.gitignore'))) return [...GENERATED_RULES, '#!include:.gitignore'];
  return (await clues.has(join(folder, '.git'))) ? GENERATED_RULES : [];
}

export async function gcloudRuns(clues: Clues): Promise<Finds> {
  const runs = new Map<string, Run>();
  for (const upload of await uploadsOf(clues)) {
    const { folder, evidence, guessed = false } = upload;
    if (runs.has(folder) || !contains(clues.root, folder) || (await clues.project.kindAt(folder)) !== 'folder')
      continue;
    const more = { guessed, needs: await needsIn(clues, folder), defaultRules: await defaultRulesOf(clues, upload) };
    runs.set(folder, plainRun(formatWithId('gcloud'), clues.root, folder, evidence, more));
  }
  return { runs: [...runs.values()] };
}
