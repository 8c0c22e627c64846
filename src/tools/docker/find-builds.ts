// Finds the builds that a project states in its project file, compose files, dev containers, workflows and commands,
// and guesses the context of any other Dockerfile.
import { STEPS } from '../../core/engine/limits';
import { fieldAt, textAt } from '../../core/text/fields/field';
import { ancestors, basename, dirname, join } from '../../core/text/paths';
import { FOREIGN_FOLDERS, isUsualOutput, MANIFEST } from '../../paths/folder-names';
import { allCommands } from '../../runs/commands';
import type { Project } from '../../runs/project';
import type { DeclaredRun } from '../../runs/run';
import { type Command, optionValues, pathFrom } from '../../runs/shell';
import { isKnown, UNKNOWN } from '../../runs/variables';
import { type WorkflowStep, workflowSteps } from '../../runs/workflows';
import { argumentsOf, assignmentsIn, type Build, type Copy, defaultDockerfile } from './build';
import { composeBuilds, DEV_CONTAINER } from './compose';
import { isDockerfileName } from './dockerfile';

const BUILD_COMMAND =
  /^(docker|podman|buildah) (?:(?:image|builder|buildx) )?(?:build|bud|build-using-dockerfile)(?= |$)/;
/**
 * Finds a builder's name, unless it is part of a longer word or a command other than a build follows. Generated
 * workflows hold megabytes of such other commands.
 */
const MAY_BUILD = /\b(?:docker|podman|buildah)\b(?![./:-]| +(?!bu|image\b)[a-z])/;
/** The options that take no value. */
const SWITCH =
  /^(?:-[qD]|--(?:push|load|pull(?:-always|-never)?|no-cache|quiet|rm|force-rm|squash(?:-all)?|compress|layers|check|debug|tls-verify|disable-content-trust))$/;

const ENGINES: Readonly<Record<string, Build['engine'] | undefined>> = { docker: 'docker', buildah: 'podman' };

async function declaredBuild(project: Project, declared: DeclaredRun): Promise<Build | undefined> {
  const { format, folder: context, file, evidence } = declared;
  const engine = ENGINES[format];
  if (!engine) return undefined;
  const dockerfile = file ?? (await defaultDockerfile(project, engine, context));
  return { engine, context, dockerfile, args: new Map(), evidence };
}

/** The Dockerfile that a declared build names or implies, if that file is missing. */
export async function missingDockerfile(project: Project, declared: DeclaredRun): Promise<string | undefined> {
  const dockerfile = (await declaredBuild(project, declared))?.dockerfile;
  if (dockerfile === undefined || (await project.firstFile([dockerfile]))) return undefined;
  return declared.file ?? `${declared.folder}/Dockerfile`;
}

async function devContainerBuilds(project: Project, file: string): Promise<Build[]> {
  const json = /dockerfile/i.test((await project.text(file)) ?? '') ? await project.jsonWithComments(file) : undefined;
  const dockerfile = fieldAt(json, 'build', 'dockerfile') ?? fieldAt(json, 'dockerFile');
  if (!dockerfile?.text) return [];
  const workspace = file.replace(/\/\.devcontainer(?:\.json$|\/.*)/, '');
  const filled = (text: string): string =>
    text.replace(/\$\{[^$}]*\}?/g, (found) => (found === '${localWorkspaceFolder}' ? workspace : UNKNOWN));
  const context = textAt(json, 'build', 'context') ?? textAt(json, 'context') ?? '.';
  return [
    {
      engine: 'either',
      context: pathFrom(dirname(file), filled(context)),
      dockerfile: pathFrom(dirname(file), filled(dockerfile.text)),
      target: textAt(json, 'build', 'target'),
      args: argumentsOf(assignmentsIn(fieldAt(json, 'build', 'args')).map(filled)),
      name: 'dev container',
      evidence: { file, line: dockerfile.line },
    },
  ];
}

async function actionBuilds(project: Project, { action, inputs, top, file, line }: WorkflowStep): Promise<Build[]> {
  if (!/\/(?:build-push-action|buildah-build)$/.test(action) || !(await project.affords(file, STEPS.build))) return [];
  const engine = action.endsWith('buildah-build') ? 'podman' : 'docker';
  const context = pathFrom(top, inputs.get('context')?.replace(/^\{\{\s*defaultContext\s*\}\}:?/, '') || '.');
  const written = (inputs.get('file') ?? inputs.get('containerfiles') ?? inputs.get('dockerfiles'))?.trim();
  const dockerfile = written
    ? pathFrom(top, written.split('\n')[0])
    : await defaultDockerfile(project, engine, context);
  const args = argumentsOf(inputs.get('build-args')?.split('\n') ?? []);
  return [{ engine, context, dockerfile, target: inputs.get('target'), args, evidence: { file, line } }];
}

async function commandBuilds(project: Project, { words, folder, at }: Command): Promise<Build[]> {
  const [lead, program] = BUILD_COMMAND.exec(words.join(' ')) ?? [];
  if (!lead || !(await project.affords(at.file, STEPS.build))) return [];
  const engine = program === 'docker' ? 'docker' : 'podman';
  const options = words.slice(lead.split(' ').length);
  const takesValue = (word = ''): boolean => /^(?:-\w|--[\w-]+)$/.test(word) && !SWITCH.test(word);
  const operands = options.filter((word, index) => !word.startsWith('-') && !takesValue(options[index - 1]));
  // A variable among the operands may stand for options, but the last operand is the context.
  const operand = operands.at(-1) ?? (engine === 'podman' ? '.' : UNKNOWN);
  const [named, ruleFile, target] = [['-f', '--file'], ['--ignorefile'], ['--target']].map((names) =>
    optionValues(options, ...names).at(-1),
  );
  const context = pathFrom(folder, operand);
  const places = [folder, ...(engine === 'podman' ? [context] : [])];
  const candidates = (name: string): string[] => places.map((place) => pathFrom(place, name)).filter(isKnown);
  const dockerfile = named
    ? await project.firstFile(await Promise.all(candidates(named).map(project.disk.spelling)))
    : await defaultDockerfile(project, engine, context);
  return [
    {
      engine,
      context,
      dockerfile: dockerfile ?? UNKNOWN,
      namedAs: named && engine === 'podman' ? pathFrom(context, named) : undefined,
      ruleFile: ruleFile && pathFrom(folder, ruleFile),
      target,
      args: argumentsOf(optionValues(options, '--build-arg')),
      evidence: at,
    },
  ];
}

/** The stated builds whose context and Dockerfile are known, and exist. */
export async function statedBuilds(project: Project): Promise<Build[]> {
  const found: Build[][] = [await composeBuilds(project)];
  for (const declared of project.disk.declared) found.push([(await declaredBuild(project, declared)) ?? []].flat());
  for (const file of project.filesNamed(DEV_CONTAINER)) found.push(await devContainerBuilds(project, file));
  for (const step of await workflowSteps(project, /build-push-action|buildah-build/))
    found.push(await actionBuilds(project, step));
  for (const command of await allCommands(project, MAY_BUILD)) found.push(await commandBuilds(project, command));

  const builds: Build[] = [];
  for (const build of found.flat()) {
    if (!isKnown(build.context + build.dockerfile + (build.ruleFile ?? ''))) continue;
    const [context, dockerfile] = await Promise.all([build.context, build.dockerfile].map(project.disk.spelling));
    const isThere = (await project.disk.kindAt(context)) === 'folder' && (await project.firstFile([dockerfile]));
    if (isThere) builds.push({ ...build, context, dockerfile });
  }
  return builds;
}

/** Dependencies and build output may be in any folder, or not be there yet, so they say nothing about the context. */
function isMadeLater(source: string): boolean {
  return FOREIGN_FOLDERS.includes(source) || isUsualOutput(source);
}

/** Whether the source of a `COPY` exists in the folder. A wildcard is matched only in the source's last name. */
async function sourceExists(project: Project, folder: string, source: string): Promise<boolean> {
  const [plain] = source.split(/[*?[]/);
  if (plain === source) return project.has(join(folder, source));
  const cut = plain.lastIndexOf('/') + 1;
  const [start, end] = [plain.slice(cut), /[^*?\]/]*$/.exec(source)?.[0] ?? ''];
  const names = project.disk.namesIn(join(folder, plain.slice(0, Math.max(cut - 1, 0))));
  if (source.includes('/', cut)) return cut > 0 && names.length > 0;
  return names.some((name) => name.startsWith(start) && name.endsWith(end));
}

async function countExistingSources(project: Project, folder: string, sources: readonly string[]): Promise<number> {
  let count = 0;
  for (const source of sources) if (await sourceExists(project, folder, source)) count++;
  return count;
}

function holdsOnlyBuildFiles(project: Project, folder: string): boolean {
  const isBuildFile = (name: string): boolean =>
    isDockerfileName(name) || /ignore$|compose.*\.ya?ml$|^readme|entrypoint/i.test(name);
  return project.disk.namesIn(folder).every(isBuildFile);
}

/** The context to assume where no source decides: the Dockerfile's own folder, unless that has nothing to copy. */
function likeliestContext(project: Project, above: readonly string[], copies: readonly Copy[]): string {
  const filled = above.filter((folder) => !holdsOnlyBuildFiles(project, folder));
  if (!copies.length || filled[0] === above[0]) return above[0];
  const isTop = (name: string): boolean => name === '.dockerignore' || MANIFEST.test(name);
  return filled.find((folder) => project.disk.namesIn(folder).some(isTop)) ?? filled.at(0) ?? above[0];
}

export async function guessedContext(project: Project, dockerfile: string, copies: readonly Copy[]): Promise<string> {
  const sources = [...new Set(copies.flatMap(({ source }) => source || []))].filter((each) => !isMadeLater(each));
  const own = dirname(dockerfile);
  const above = ancestors(own, project.root);
  let best = likeliestContext(project, above, copies);
  let mostFound = await countExistingSources(project, best, sources);
  for (const folder of above) {
    const found = await countExistingSources(project, folder, sources);
    if (found > mostFound) [best, mostFound] = [folder, found];
    if (mostFound === sources.length) return best;
  }

  // `docker/api.Dockerfile` and `docker/api/Dockerfile` may be for `api/`.
  const hints = [...basename(dockerfile).split(/[._-]/), basename(own)];
  for (const folder of above.flatMap((each) => hints.filter(Boolean).map((hint) => join(each, hint))))
    if ((await countExistingSources(project, folder, sources)) === sources.length) return folder;
  return best;
}
