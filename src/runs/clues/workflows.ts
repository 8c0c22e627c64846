// The steps of GitHub's workflows, and the scripts of other CI services.
import { entriesAt, type Field, fieldAt, textAt } from '../../text/fields/field';
import { basename, dirname } from '../../text/paths';
import type { Clues } from './clues';
import { pathFrom, type Script } from './shell';
import { bounded, UNKNOWN, type Variables } from './variables';

export const OTHER_CI_FILE = /^(?:\.gitlab-ci|\.travis|azure-pipelines|bitbucket-pipelines)\.ya?ml$/;
const MOST_MATRIX_ROWS = 64;
/** Aliases can repeat a list of steps in any number of jobs. */
const MOST_STEPS = 20_000;
/** In a script it becomes a variable, so that a space in the project's path parts no words. */
const WORKSPACE = /\$\{\{\s*github\.workspace\s*\}\}/g;
const SCRIPT_KEYS = ['script', 'before_script', 'install', 'run', 'command', 'bash'];

/** One step, for one row of its job's matrix. */
export interface Step {
  readonly file: string;
  readonly line: number;
  /** The checkout. */
  readonly top: string;
  /** The action that it uses, without the version. */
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

function flattened(name: string, field: Field): [string, string][] {
  if (field.text !== undefined) return [[name, field.text]];
  return entriesAt(field).map(([key, { text = UNKNOWN }]) => [`${name}.${key}`, text]);
}

function matrixRows(matrix: Field | undefined): Variables[] {
  let rows: [string, string][][] = [[]];
  for (const [key, { items }] of entriesAt(matrix)) {
    if (!items?.length || key === 'include' || key === 'exclude') continue;
    const values = items.slice(0, MOST_MATRIX_ROWS).map((item) => flattened(`matrix.${key}`, item));
    rows = rows.flatMap((row) => values.map((value) => [...row, ...value])).slice(0, MOST_MATRIX_ROWS);
  }
  const included = (fieldAt(matrix, 'include')?.items ?? []).slice(0, MOST_MATRIX_ROWS);
  return [...rows, ...included.map((item) => flattened('matrix', item))].map((row) => new Map(row));
}

export function checkoutOf(workflow: string): string {
  return dirname(dirname(dirname(workflow)));
}

function stepOf(file: string, scopes: readonly (Field | undefined)[], step: Field, row: Variables): Step {
  const top = checkoutOf(file);
  const variables = new Map([['GITHUB_WORKSPACE', top]]);
  const valueOf = (name: string): string | undefined => {
    if (name === 'github.workspace') return top;
    return name.startsWith('env.') ? variables.get(name.slice('env.'.length)) : row.get(name);
  };
  const filled = (text: string): string =>
    text.replace(/\$\{\{([^}]*)\}\}/g, (_, expression: string) => valueOf(expression.trim()) ?? UNKNOWN);
  for (const [name, { text = '' }] of [...scopes, step].flatMap((scope) => entriesAt(scope, 'env')))
    variables.set(name, bounded(filled(text)));

  const defaults = scopes.map((scope) => textAt(scope, 'defaults', 'run', 'working-directory'));
  const folder = pathFrom(top, filled(textAt(step, 'working-directory') ?? defaults.findLast(Boolean) ?? '.'));
  const { text, line = 1, isBlock = false } = fieldAt(step, 'run') ?? {};
  return {
    file,
    line: step.line,
    top,
    action: textAt(step, 'uses')?.split('@')[0] ?? '',
    inputs: new Map(entriesAt(step, 'with').map(([name, value]) => [name, filled(value.text ?? '')])),
    script: text
      ? {
          text: filled(text.replace(WORKSPACE, '$$GITHUB_WORKSPACE')),
          folder,
          file,
          line: line + Number(isBlock),
          spansLines: isBlock,
          variables,
        }
      : undefined,
  };
}

/** A workflow is parsed only if its text has a word that `mentions` looks for. */
export async function workflowSteps(
  clues: Clues,
  mentions: RegExp,
  isWanted?: (file: string) => Promise<boolean>,
): Promise<Step[]> {
  const steps = new Map<string, Step>();
  for (const file of await clues.once('workflows', async () => clues.project.files.filter(isWorkflow))) {
    if (!mentions.test((await clues.text(file)) ?? '') || (isWanted && !(await isWanted(file)))) continue;
    const workflow = await clues.yaml(file);
    let room = MOST_STEPS;
    for (const [, job] of entriesAt(workflow, 'jobs')) {
      const rows = matrixRows(fieldAt(job, 'strategy', 'matrix'));
      for (const written of fieldAt(job, 'steps')?.items ?? []) {
        if ((room -= rows.length) < 0) break;
        if (!mentions.test(`${textAt(written, 'uses')} ${textAt(written, 'run')}`)) continue;
        for (const step of rows.map((row) => stepOf(file, [workflow, job], written, row))) {
          const { line, inputs, script } = step;
          steps.set(JSON.stringify([file, line, [...inputs], script?.text, script?.folder]), step);
        }
      }
    }
  }
  return [...steps.values()];
}

/** These services differ in shape, but each keeps a job's lines under one of a few keys, and runs them in one shell. */
export async function otherCiScripts(clues: Clues, mentions: RegExp): Promise<Script[]> {
  const scripts: Script[] = [];
  for (const file of await clues.once('other CI', async () => clues.project.files.filter(isOtherCiFile))) {
    const top = OTHER_CI_FILE.test(basename(file)) ? dirname(file) : dirname(dirname(file));
    const fields = new Set([mentions.test((await clues.text(file)) ?? '') ? await clues.yaml(file) : undefined]);
    for (const field of fields) {
      const own = SCRIPT_KEYS.flatMap((key) => fieldAt(field, key) ?? []).sort((a, b) => a.line - b.line);
      const lines = own.flatMap((each) => each.items ?? [each]).filter(({ text }) => text);
      const folder = pathFrom(top, textAt(field, 'workingDirectory') ?? textAt(field, 'working_directory') ?? '.');
      const line = lines.find(({ text = '' }) => mentions.test(text))?.line;
      if (line) scripts.push({ text: lines.map(({ text }) => text).join('\n'), folder, file, line });
      for (const child of [...(field?.items ?? []), ...(field?.entries?.values() ?? [])]) fields.add(child);
    }
  }
  return scripts;
}
