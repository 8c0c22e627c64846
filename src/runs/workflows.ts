// Reads the steps of GitHub's workflows, and the scripts of other CI services.
import type { Budget } from '../core/engine/budget';
import { STEPS } from '../core/engine/limits';
import { entriesAt, type Field, fieldAt, textAt } from '../core/text/fields/field';
import { basename, dirname } from '../core/text/paths';
import type { Project } from './project';
import { pathFrom, type Script } from './shell';
import { bounded, UNKNOWN } from './variables';

export const OTHER_CI_FILE = /^(?:\.gitlab-ci|\.travis|azure-pipelines|bitbucket-pipelines)\.ya?ml$/;
const EXPRESSION = /\$\{\{((?:[^$}]|\$(?!\{\{))*)\}\}/g;
const SHELL_VARIABLE = /\$\{?(\w+)/g;
/**
 * In a script this expression is turned into a shell variable, so that a space in the project's path splits no words.
 */
const WORKSPACE = /\$\{\{\s*github\.workspace\s*\}\}/g;
const SCRIPT_KEYS = ['script', 'before_script', 'install', 'run', 'command', 'bash'];

/** One step, for one row of its job's matrix. */
export interface WorkflowStep {
  readonly file: string;
  readonly line: number;
  /** The folder that the repository is checked out in. */
  readonly top: string;
  /** The action that the step uses, without the version. */
  readonly action: string;
  readonly inputs: ReadonlyMap<string, string>;
  readonly script?: Script;
}

export function isWorkflow(file: string): boolean {
  return /\/\.github\/workflows\/[^/]+\.ya?ml$/.test(file);
}

export function isOtherCiFile(file: string): boolean {
  return OTHER_CI_FILE.test(basename(file)) || file.endsWith('/.circleci/config.yml');
}

export function checkoutOf(workflow: string): string {
  return dirname(dirname(dirname(workflow)));
}

/** Gives the value of a name such as `app` or `app.folder`. */
type MatrixRow = (name: string) => string | undefined;

function valueIn(field: Field | undefined, key: string | undefined): string | undefined {
  const found = key === undefined ? field : fieldAt(field, key);
  return found && (found.text ?? UNKNOWN);
}

function rowOf(fieldFor: (axis: string) => Field | undefined): MatrixRow {
  return (name) => {
    const [axis, key, deeper] = name.split('.', 3);
    return deeper === undefined ? valueIn(fieldFor(axis), key) : undefined;
  };
}

/** Only the axes that these names use are varied, as any other axis would give the same step again. */
function* matrixRows(matrix: Field | undefined, names: Iterable<string>): Generator<MatrixRow> {
  const axes = new Map<string, { values: readonly Field[]; stride: number }>();
  let rows = 1;
  for (const axis of new Set(Array.from(names, (name) => name.split('.', 1)[0]).reverse())) {
    const values = axis === 'include' || axis === 'exclude' ? undefined : fieldAt(matrix, axis)?.items;
    if (!values?.length) continue;
    axes.set(axis, { values, stride: rows });
    rows *= values.length;
  }
  for (let row = 0; row < rows; row++)
    yield rowOf((axis) => {
      const { values = [], stride = 1 } = axes.get(axis) ?? {};
      return values[Math.floor(row / stride) % values.length];
    });
  for (const included of fieldAt(matrix, 'include')?.items ?? []) yield rowOf((axis) => fieldAt(included, axis));
}

/** `scopes` are the workflow and the job. */
function stepOf(
  file: string,
  scopes: readonly (Field | undefined)[],
  step: Field,
  row: MatrixRow,
  budget: Budget,
): WorkflowStep {
  const top = checkoutOf(file);
  const all = [...scopes, step];
  // A variable is worked out only where it is used. Its value may use the variables of the scopes around its own.
  const variableOf = (name: string, depth: number): string | undefined => {
    const own = all.slice(0, depth).findLastIndex((scope) => fieldAt(scope, 'env', name));
    if (own < 0) return name === 'GITHUB_WORKSPACE' ? top : undefined;
    return bounded(filled(textAt(all[own], 'env', name) ?? '', own));
  };
  const valueOf = (name: string, depth: number): string | undefined => {
    if (name === 'github.workspace') return top;
    if (name.startsWith('env.')) return variableOf(name.slice('env.'.length), depth);
    return name.startsWith('matrix.') ? row(name.slice('matrix.'.length)) : undefined;
  };
  const filled = (text: string, depth = all.length): string => {
    budget.spendOnText(text);
    return text.replace(EXPRESSION, (_, expression: string) => {
      const value = valueOf(expression.trim(), depth) ?? UNKNOWN;
      budget.spendOnText(value);
      return value;
    });
  };
  const variablesIn = (script: string): Map<string, string> => {
    const variables = new Map<string, string>();
    for (const name of new Set(Array.from(script.matchAll(SHELL_VARIABLE), ([, each]) => each))) {
      const value = variableOf(name, all.length);
      if (value !== undefined) variables.set(name, value);
    }
    return variables;
  };

  const defaults = scopes.map((scope) => textAt(scope, 'defaults', 'run', 'working-directory'));
  const folder = pathFrom(top, filled(textAt(step, 'working-directory') ?? defaults.findLast(Boolean) ?? '.'));
  const { text: written = '', line = 1, isBlock = false } = fieldAt(step, 'run') ?? {};
  const text = filled(written.replace(WORKSPACE, '$$GITHUB_WORKSPACE'));
  return {
    file,
    line: step.line,
    top,
    action: textAt(step, 'uses')?.split('@')[0] ?? '',
    inputs: new Map(entriesAt(step, 'with').map(([name, value]) => [name, filled(value.text ?? '')])),
    script: text
      ? { text, folder, file, line: line + Number(isBlock), spansLines: isBlock, variables: variablesIn(text) }
      : undefined,
  };
}

/** The step, once for each row of the job's matrix that makes a difference to it. */
function stepsByRow(
  file: string,
  workflow: Field | undefined,
  job: Field,
  written: Field,
  budget: Budget,
): WorkflowStep[] {
  const inRow = (row: MatrixRow): WorkflowStep => {
    budget.spend(STEPS.statement);
    return stepOf(file, [workflow, job], written, row, budget);
  };
  const used = new Set<string>();
  const unvaried = inRow((name) => void used.add(name));
  return used.size ? Array.from(matrixRows(fieldAt(job, 'strategy', 'matrix'), used), inRow) : [unvaried];
}

function stepsOf(file: string, workflow: Field | undefined, mentions: RegExp, budget: Budget): WorkflowStep[] {
  const steps = new Map<string, WorkflowStep>();
  for (const [, job] of entriesAt(workflow, 'jobs'))
    for (const written of fieldAt(job, 'steps')?.items ?? []) {
      const text = `${textAt(written, 'uses')} ${textAt(written, 'run')}`;
      // YAML aliases can repeat a list of steps in any number of jobs.
      budget.spend(STEPS.value + text.length * STEPS.searchedCharacter);
      for (const step of mentions.test(text) ? stepsByRow(file, workflow, job, written, budget) : []) {
        const { line, inputs, script } = step;
        steps.set(
          JSON.stringify([line, [...inputs], script?.text, script?.folder, [...(script?.variables ?? [])]]),
          step,
        );
      }
    }
  return [...steps.values()];
}

/** The steps that match `mentions`. A workflow whose text does not match is not even parsed. */
export async function workflowSteps(
  project: Project,
  mentions: RegExp,
  isWanted?: (file: string) => Promise<boolean>,
): Promise<WorkflowStep[]> {
  const steps: WorkflowStep[][] = [];
  for (const file of await project.once('workflows', async () => project.disk.files.filter(isWorkflow))) {
    if (!mentions.test((await project.text(file)) ?? '') || (isWanted && !(await isWanted(file)))) continue;
    const workflow = await project.yaml(file);
    const find = (): Promise<WorkflowStep[] | undefined> =>
      project.within(file, (budget) => stepsOf(file, workflow, mentions, budget));
    steps.push((await project.once(`steps ${mentions} ${file}`, find)) ?? []);
  }
  return steps.flat();
}

/**
 * The other CI services differ in shape, but each keeps a job's lines under one of a few keys, and runs them in one
 * shell.
 */
function scriptsOf(file: string, root: Field, mentions: RegExp, budget: Budget): Script[] {
  const top = OTHER_CI_FILE.test(basename(file)) ? dirname(file) : dirname(dirname(file));
  const scripts: Script[] = [];
  const fields = new Set([root]);
  for (const field of fields) {
    const own = SCRIPT_KEYS.flatMap((key) => fieldAt(field, key) ?? []).sort((a, b) => a.line - b.line);
    const lines = own.flatMap((each) => each.items ?? [each]);
    const children = field.items ?? [...(field.entries?.values() ?? [])];
    budget.spend((lines.length + children.length) * STEPS.value);
    for (const child of children) if (child.text === undefined) fields.add(child);
    for (const { text = '' } of lines) budget.spend(text.length * STEPS.searchedCharacter);
    const line = lines.find(({ text = '' }) => mentions.test(text))?.line;
    if (!line) continue;
    for (const { text = '' } of lines) budget.spendOnText(text);
    const folder = pathFrom(top, textAt(field, 'workingDirectory') ?? textAt(field, 'working_directory') ?? '.');
    scripts.push({ text: lines.flatMap(({ text }) => text || []).join('\n'), folder, file, line });
  }
  return scripts;
}

export async function otherCiScripts(project: Project, mentions: RegExp): Promise<Script[]> {
  const scripts: (Script[] | undefined)[] = [];
  for (const file of await project.once('other CI', async () => project.disk.files.filter(isOtherCiFile))) {
    const root = mentions.test((await project.text(file)) ?? '') ? await project.yaml(file) : undefined;
    if (root) scripts.push(await project.within(file, (budget) => scriptsOf(file, root, mentions, budget)));
  }
  return scripts.flatMap((each) => each ?? []);
}
