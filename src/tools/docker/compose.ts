// Reads the builds of compose files: which files are used together, where their paths start, and what each service
// builds.
import type { Budget } from '../../core/engine/budget';
import { STEPS } from '../../core/engine/limits';
import { entriesAt, type Field, fieldAt, textAt } from '../../core/text/fields/field';
import { addTo, distinct } from '../../core/text/lists';
import { basename, contains, dirname } from '../../core/text/paths';
import { allCommands } from '../../runs/commands';
import type { Project } from '../../runs/project';
import { type Command, optionValues, pathFrom } from '../../runs/shell';
import { isKnown, withVariables } from '../../runs/variables';
import { argumentsOf, assignmentsIn, type Build, defaultDockerfile } from './build';

export const COMPOSE_FILE = /(?:^|[.-])compose(?:[._-].*)?\.ya?ml$/;
export const DEV_CONTAINER = /^\.?devcontainer\.json$/;
const BASE_FILE = /^(?:docker-|podman-)?compose\.ya?ml$/;
const COMPOSE_COMMAND = /^(?:docker|podman)[ -]compose(?= )/;
/** The options after a subcommand belong to the subcommand: `logs -f` names no file. */
const SUBCOMMAND = /^(?:build|up|run|exec|logs|rm|down|create|watch)$/;

/** Compose files that are used together. */
interface ComposeStack {
  /** A later file overrides the earlier ones, one setting at a time. */
  readonly files: readonly string[];
  /** The folder that the paths in all the files are relative to. */
  readonly folder: string;
}

/** Fills in each variable's default. Compose takes the values from an environment that is not known here. */
function withDefaults(text: string): string {
  return withVariables(text, new Map());
}

/** Undefined for a file that mentions no build. Such a file is not even parsed. */
function composeFields(project: Project, file: string): Promise<Field | undefined> {
  return project.once(`compose ${file}`, async () => {
    const text = isKnown(file) && contains(project.root, file) ? await project.text(file) : undefined;
    return /build|extends|include/.test(text ?? '') ? project.yaml(file) : undefined;
  });
}

function textsIn(field: Field | undefined): string[] {
  return (field?.items ?? [field]).flatMap((each) => each?.text ?? []);
}

function stackOf(from: string, paths: readonly string[], projectDirectory?: string): ComposeStack[] {
  const files = paths.map((path) => pathFrom(from, path));
  if (!files.length || !files.every(isKnown)) return [];
  const folder = projectDirectory ? pathFrom(from, projectDirectory) : dirname(files[0]);
  return isKnown(folder) ? [{ files, folder }] : [];
}

function stackOfCommand({ words, folder }: Command): ComposeStack[] {
  if (!COMPOSE_COMMAND.test(words.join(' '))) return [];
  const end = words.findIndex((word) => SUBCOMMAND.test(word));
  const options = end < 0 ? words : words.slice(0, end);
  return stackOf(folder, optionValues(options, '-f', '--file'), optionValues(options, '--project-directory').at(-1));
}

async function stackOfDevContainer(project: Project, file: string): Promise<ComposeStack[]> {
  const json = (await project.text(file))?.includes('dockerComposeFile')
    ? await project.jsonWithComments(file)
    : undefined;
  return stackOf(dirname(file), textsIn(fieldAt(json, 'dockerComposeFile')).map(withDefaults));
}

async function includedBy(project: Project, file: string, budget: Budget): Promise<ComposeStack[]> {
  return (fieldAt(await composeFields(project, file), 'include')?.items ?? []).flatMap((entry) => {
    const paths = textsIn(fieldAt(entry, 'path') ?? entry).map(withDefaults);
    const folder = withDefaults(textAt(entry, 'project_directory') ?? '');
    for (const path of [...paths, folder]) budget.spend(STEPS.lookup + path.length * STEPS.character);
    return stackOf(dirname(file), paths, folder);
  });
}

async function statedStacks(project: Project, named: readonly string[]): Promise<ComposeStack[]> {
  const stacks = (await allCommands(project, /\b(?:docker|podman)[ -]compose\b/)).flatMap(stackOfCommand);
  for (const file of project.filesNamed(DEV_CONTAINER)) stacks.push(...(await stackOfDevContainer(project, file)));
  // The set grows during the loop and holds each file once, so a cycle of includes ends.
  const including = new Set([...named, ...stacks.flatMap(({ files }) => files)]);
  for (const file of including)
    for (const stack of (await project.within(file, (budget) => includedBy(project, file, budget))) ?? []) {
      stacks.push(stack);
      for (const each of stack.files) including.add(each);
    }
  return stacks;
}

/** A compose file that no command, include or dev container names is assumed to override the base file beside it. */
async function composeStacks(project: Project): Promise<ComposeStack[]> {
  const named = project.filesNamed(COMPOSE_FILE);
  const stated = await statedStacks(project, named);
  const [bases, usesOf] = [new Map<string, string[]>(), new Map<string, ComposeStack[]>()];
  for (const file of named) if (BASE_FILE.test(basename(file))) addTo(bases, dirname(file), file);
  for (const stack of stated) for (const file of stack.files) addTo(usesOf, file, stack);
  const assumed = named.flatMap((file): ComposeStack[] => {
    const folder = dirname(file);
    const [uses, beside] = [usesOf.get(file) ?? [], bases.get(folder) ?? []];
    // Compose finds a base file by itself, unless the file is written for another folder.
    if (beside.includes(file)) return uses.every((use) => use.folder === folder) ? [{ files: [file], folder }] : [];
    const base = beside.at(0);
    return uses.length ? [] : [{ files: base ? [base, file] : [file], folder }];
  });
  return distinct([...assumed, ...stated]);
}

const LONGEST_CHAIN = 20;

/**
 * What one file says of a service's build. A layer without `build` stands for an `extends` that could not be followed.
 */
interface ServiceLayer {
  readonly build?: Field;
  readonly file: string;
  /** The folder that the layer's paths are relative to. */
  readonly folder: string;
}

/** The service's own layer first, and then those of the services that it extends. */
async function layersOf(
  project: Project,
  place: ServiceLayer,
  name: string,
  budget: Budget,
  depth = 0,
): Promise<ServiceLayer[]> {
  budget.spend(STEPS.statement);
  const service = fieldAt(await composeFields(project, place.file), 'services', name);
  if (!service) return depth ? [place] : [];
  const [build, parent] = [fieldAt(service, 'build'), fieldAt(service, 'extends')];
  const own = build ? [{ ...place, build }] : [];
  if (!parent) return own;
  if (depth > LONGEST_CHAIN) return [...own, place];
  const written = textAt(parent, 'file');
  const file = written && pathFrom(place.folder, withDefaults(written));
  const parentName = parent.text ?? textAt(parent, 'service') ?? '';
  return [
    ...own,
    ...(await layersOf(project, file ? { file, folder: dirname(file) } : place, parentName, budget, depth + 1)),
  ];
}

function contextIn({ build }: ServiceLayer): string | undefined {
  return build?.text ?? textAt(build, 'context');
}

async function serviceBuild(
  project: Project,
  { files, folder }: ComposeStack,
  name: string,
  budget: Budget,
): Promise<Build[]> {
  const layers: ServiceLayer[] = [];
  for (const file of files) layers.unshift(...(await layersOf(project, { file, folder }, name, budget)));
  const top = layers.find(({ build }) => build);
  const decisive = layers.find((layer) => contextIn(layer) || !layer.build);
  // A service that could not be followed may hold the context.
  if (!top?.build || (decisive && !decisive.build)) return [];
  const context = decisive ? pathFrom(decisive.folder, withDefaults(contextIn(decisive) ?? '.')) : folder;
  const [written, inline, target] = ['dockerfile', 'dockerfile_inline', 'target'].map((key) =>
    layers.map(({ build }) => textAt(build, key)).find(Boolean),
  );
  const named = written
    ? pathFrom(context, withDefaults(written))
    : await defaultDockerfile(project, 'either', context);
  const args = [...layers].reverse().flatMap(({ build }) => assignmentsIn(fieldAt(build, 'args')));
  // YAML aliases can give the same long texts to any number of services.
  for (const text of [...args, inline ?? '']) budget.spendOnText(text);
  budget.spend(inline ? STEPS.run : STEPS.build);
  return [
    {
      engine: 'either',
      context,
      dockerfile: inline ? top.file : named,
      inline: inline?.replace(/\$\$|\$\{(?:[^$}]|\$\w|\$\{\w+\})*\}|\$\w+/g, (found) =>
        found === '$$' ? '$' : withDefaults(found),
      ),
      target: target && withDefaults(target),
      args: argumentsOf(args.map(withDefaults)),
      name,
      evidence: { file: top.file, line: top.build.line },
    },
  ];
}

async function stackBuilds(project: Project, stack: ComposeStack, budget: Budget): Promise<Build[]> {
  budget.spend(STEPS.statement);
  const names = new Set<string>();
  for (const file of new Set(stack.files))
    for (const [name] of entriesAt(await composeFields(project, file), 'services')) names.add(name);
  const builds: Build[] = [];
  for (const name of names) builds.push(...(await serviceBuild(project, stack, name, budget)));
  return builds;
}

export async function composeBuilds(project: Project): Promise<Build[]> {
  const builds: Build[][] = [];
  for (const stack of await composeStacks(project)) {
    // The work is charged to the last override, as each override has the base file read once more.
    const payer = (await project.firstFile([...stack.files].reverse())) ?? stack.files[0];
    builds.push((await project.within(payer, (budget) => stackBuilds(project, stack, budget))) ?? []);
  }
  // Stacks share files, so builds repeat, and the Dockerfile would be read again for each repeat.
  return distinct(builds.flat(), (build) => [build, [...build.args]]);
}
