// gcloud, which uploads a folder to App Engine, Cloud Build, Cloud Run or Cloud Functions.
import { objectOf } from '../../core/text/json';
import { contains, dirname, join } from '../../core/text/paths';
import { allCommands } from '../../runs/commands';
import { mainOf, packageIn } from '../../runs/package-json';
import type { Project } from '../../runs/project';
import { type FoundRuns, type Location, type Need, plainRun, type Run } from '../../runs/run';
import { type Command, optionValues, pathFrom } from '../../runs/shell';
import { workflowSteps } from '../../runs/workflows';
import { row } from '../rows';
import type { Tool } from '../tool';
import { gcloud } from './dialect';

const GCLOUD = row('gcloud', 'gcloud', '.gcloudignore', gcloud, 'checked', { release: '556.0.0', ships: 'uploads' });

const APP_ENGINE_FILE = 'app.yaml';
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
  readonly evidence: Location;
  /** Set for App Engine only. */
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

async function uploadsOf(project: Project): Promise<Upload[]> {
  const uploads: Upload[] = [];
  for (const file of project.filesNamed(APP_ENGINE_FILE)) {
    const text = (await project.text(file)) ?? '';
    const runtime = /^runtime:\s*["']?([a-z]+)/m.exec(text)?.[1];
    // With these settings, gcloud goes by a list in app.yaml unless there is a .gcloudignore.
    const hasOwnList = /^(?:skip_files:|env:\s*["']?flex)/m.test(text);
    if (runtime && !hasOwnList) uploads.push({ folder: dirname(file), evidence: { file }, runtime });
  }
  for (const command of await allCommands(project, /\bgcloud\b/)) uploads.push(...uploadedBy(command));
  for (const { inputs, top, file, line } of await workflowSteps(project, /deploy-cloud-functions/))
    uploads.push({ folder: pathFrom(top, inputs.get('source_dir') ?? '.'), evidence: { file, line } });
  for (const file of project.filesNamed('.gcloudignore'))
    uploads.push({ folder: dirname(file), evidence: { file }, guessed: dirname(file) !== project.root });
  return uploads;
}

async function needsIn(project: Project, folder: string): Promise<Need[]> {
  const json = (await packageIn(project, folder)) ?? {};
  const { 'gcp-build': ownBuild, build } = objectOf(json.scripts);
  // Google runs `gcp-build` after the upload, or else `build`, and either may make the entry point.
  const mayBeBuilt = (ownBuild === undefined && !!build) || (await project.has(join(folder, 'Dockerfile')));
  const main = ownBuild ? [] : mainOf(folder, json).map((need) => ({ ...need, isSure: !mayBeBuilt }));
  const usual = await project.firstFile(
    (main.length || ownBuild ? ['main.py'] : DEFAULT_ENTRY_POINTS).map((name) => join(folder, name)),
  );
  return usual
    ? [...main, { path: usual, kind: 'file', by: 'the runtime', at: { file: usual }, isSure: !mayBeBuilt }]
    : main;
}

async function defaultRulesOf(project: Project, { folder, runtime }: Upload): Promise<string[]> {
  if (runtime) return [...GENERATED_RULES, ...(Object.hasOwn(BY_RUNTIME, runtime) ? BY_RUNTIME[runtime] : [])];
  if (await project.has(join(folder, '.gitignore'))) return [...GENERATED_RULES, '#!include:.gitignore'];
  return (await project.has(join(folder, '.git'))) ? GENERATED_RULES : [];
}

async function gcloudRuns(project: Project): Promise<FoundRuns> {
  const runs = new Map<string, Run>();
  for (const upload of await uploadsOf(project)) {
    const { folder, evidence, guessed = false } = upload;
    if (runs.has(folder) || !contains(project.root, folder) || (await project.disk.kindAt(folder)) !== 'folder')
      continue;
    const more = {
      guessed,
      needs: await needsIn(project, folder),
      defaultRules: await defaultRulesOf(project, upload),
    };
    runs.set(folder, plainRun(GCLOUD, project.root, folder, evidence, more));
  }
  return { runs: [...runs.values()] };
}

export const gcloudTool: Tool = {
  formats: [GCLOUD],
  markers: [APP_ENGINE_FILE],
  findRuns: gcloudRuns,
  isStatedAnywhere: true,
  // A .gcloudignore may include any other file beside it.
  mayRead: (run, file) => dirname(file) === run.folder,
};
