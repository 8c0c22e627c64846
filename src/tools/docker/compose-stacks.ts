// Reads the builds of compose files: which files are used together, where their paths start, and what each service
// builds.
import type { Budget } from '../../core/engine/budget';
import { STEPS } from '../../core/engine/limits';
import { type Field, fieldAt, textAt } from '../../core/text/fields/field';
import { addTo, distinct } from '../../core/text/lists';
import { basename, contains, dirname } from '../../core/text/paths';
import { allCommands } from '../../runs/commands';
import type { Project } from '../../runs/project';
import { type Command, optionValues, pathFrom } from '../../runs/shell';
import { isKnown, withVariables } from '../../runs/variables';

export const COMPOSE_FILE = /^(?:.*[.-])?compose(?:[._-].*)?\.ya?ml$/;
export const DEV_CONTAINER = /^\.?devcontainer\.json$/;
const BASE_FILE = /^(?:docker-|podman-)?compose\.ya?ml$/;
const COMPOSE_COMMAND = /^(?:docker|podman)[ -]compose(?= )/;
/** The options after a subcommand belong to the subcommand: `logs -f` names no file. */
const SUBCOMMAND = /^(?:build|up|run|exec|logs|rm|down|create|watch)$/;

/** Compose files that are used together. */
export interface Stack {
  /** A later file overrides the earlier ones, one setting at a time. */
  readonly files: readonly string[];
  /** The folder that the paths in all the files are relative to. */
  readonly folder: string;
}

/** Fills in each variable's default. Compose takes the values from an environment that is not known here. */
export function withDefaults(text: string): string {
  return withVariables(text, new Map());
}

/** Undefined for a file that mentions no build. Such a file is not even parsed. */
export function composeFields(project: Project, file: string): Promise<Field | undefined> {
  return project.once(`compose ${file}`, async () => {
    const text = isKnown(file) && contains(project.root, file) ? await project.text(file) : undefined;
    return /build|extends|include/.test(text ?? '') ? project.yaml(file) : undefined;
  });
}

function textsIn(field: Field | undefined): string[] {
  return (field?.items ?? [field]).flatMap((each) => each?.text ?? []);
}

function stackOf(from: string, paths: readonly string[], projectDirectory?: string): Stack[] {
  const files = paths.map((path) => pathFrom(from, path));
  if (!files.length || !files.every(isKnown)) return [];
  const folder = projectDirectory ? pathFrom(from, projectDirectory) : dirname(files[0]);
  return isKnown(folder) ? [{ files, folder }] : [];
}

function stackOfCommand({ words, folder }: Command): Stack[] {
  if (!COMPOSE_COMMAND.test(words.join(' '))) return [];
  const end = words.findIndex((word) => SUBCOMMAND.test(word));
  const options = end < 0 ? words : words.slice(0, end);
  return stackOf(folder, optionValues(options, '-f', '--file'), optionValues(options, '--project-directory').at(-1));
}

async function stackOfDevContainer(project: Project, file: string): Promise<Stack[]> {
  const json = (await project.text(file))?.includes('dockerComposeFile')
    ? await project.jsonWithComments(file)
    : undefined;
  return stackOf(dirname(file), textsIn(fieldAt(json, 'dockerComposeFile')).map(withDefaults));
}

async function includedBy(project: Project, file: string, budget: Budget): Promise<Stack[]> {
  return (fieldAt(await composeFields(project, file), 'include')?.items ?? []).flatMap((entry) => {
    const paths = textsIn(fieldAt(entry, 'path') ?? entry).map(withDefaults);
    const folder = withDefaults(textAt(entry, 'project_directory') ?? '');
    for (const path of [...paths, folder]) budget.spend(STEPS.lookup + path.length * STEPS.character);
    return stackOf(dirname(file), paths, folder);
  });
}

async function statedStacks(project: Project, named: readonly string[]): Promise<Stack[]> {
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
export async function composeStacks(project: Project): Promise<Stack[]> {
  const named = project.filesNamed(COMPOSE_FILE);
  const stated = await statedStacks(project, named);
  const [bases, usesOf] = [new Map<string, string[]>(), new Map<string, Stack[]>()];
  for (const file of named) if (BASE_FILE.test(basename(file))) addTo(bases, dirname(file), file);
  for (const stack of stated) for (const file of stack.files) addTo(usesOf, file, stack);
  const assumed = named.flatMap((file): Stack[] => {
    const folder = dirname(file);
    const [uses, beside] = [usesOf.get(file) ?? [], bases.get(folder) ?? []];
    // Compose finds a base file by itself, unless the file is written for another folder.
    if (beside.includes(file)) return uses.every((use) => use.folder === folder) ? [{ files: [file], folder }] : [];
    const base = beside.at(0);
    return uses.length ? [] : [{ files: base ? [base, file] : [file], folder }];
  });
  return distinct([...assumed, ...stated]);
}
