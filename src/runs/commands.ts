// Collects the commands that a project has written down in package.json scripts, Makefiles and CI files.
import { Budget } from '../core/engine/budget';
import { STEPS } from '../core/engine/limits';
import { objectOf } from '../core/text/json';
import { addTo } from '../core/text/lists';
import { dirname, join } from '../core/text/paths';
import { lineInPackage, PACKAGE_JSON, packageIn } from './package-json';
import type { Marker, Project } from './project';
import { type Command, commandsIn, joinedLines, type Script } from './shell';
import { bounded, UNKNOWN } from './variables';
import { OTHER_CI_FILE, otherCiScripts, workflowSteps } from './workflows';

export const MAKEFILE = /^(?:GNUm|[Mm])akefile$/;

/** The files that commands are read from. */
export const COMMAND_FILES: readonly Marker[] = [
  PACKAGE_JSON,
  MAKEFILE,
  OTHER_CI_FILE,
  'workflows/*',
  '.circleci/config.yml',
];

async function packageScripts(project: Project, mentions: RegExp): Promise<Script[]> {
  const scripts: Script[] = [];
  for (const folder of project.foldersWith(PACKAGE_JSON)) {
    const file = join(folder, PACKAGE_JSON);
    for (const [name, text] of Object.entries(objectOf((await packageIn(project, folder))?.scripts))) {
      if (typeof text !== 'string' || !mentions.test(text)) continue;
      scripts.push({
        text,
        folder,
        file,
        line: await lineInPackage(project, folder, 'scripts', name),
      });
    }
  }
  return scripts;
}

const DEFINITION = /^(?:export\s+|override\s+)?([\w.-]+)\s*(:{0,2}|[?+!])=(.*)$/;
const DEEPEST_VARIABLE = 8;

/** A Makefile's variables. A variable is known only if it has one value whichever way the conditions go. */
function makeVariablesIn(lines: readonly string[]): Map<string, string> {
  const values = new Map([
    ['CURDIR', '.'],
    ['PWD', '.'],
  ]);
  for (const [, name, operator, written] of lines.map((line) => DEFINITION.exec(line) ?? [])) {
    if (!name || (operator === '?' && values.has(name))) continue;
    const value = written.replace(/#.*/, '').trim();
    const isPlain = operator !== '+' && operator !== '!' && (values.get(name) ?? value) === value;
    values.set(name, isPlain ? value : UNKNOWN);
  }
  return values;
}

/** One script for each line of each recipe, as make hands each line to a shell of its own. */
function recipesIn(file: string, text: string, budget: Budget): Script[] {
  const lines = joinedLines(text);
  budget.spend(lines.length * STEPS.value);
  const definitions = makeVariablesIn(lines.map((line) => line.text));
  const expandedValues = new Map<string, string>();

  function valueOf(name: string, depth: number): string {
    if (name === 'shell pwd') return '.';
    const written = definitions.get(name);
    if (written === undefined || depth > DEEPEST_VARIABLE) return UNKNOWN;
    const value = expandedValues.get(name) ?? bounded(expanded(written, depth + 1));
    expandedValues.set(name, value);
    return value;
  }

  function expanded(line: string, depth: number): string {
    return line.replace(/\$(?:\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}|(.))/g, (_, round, curly, single) => {
      const value = single === '$' ? '$' : valueOf(String(round ?? curly ?? single), depth);
      budget.spendOnText(value);
      return value;
    });
  }

  return lines
    .filter((line) => line.text.startsWith('\t'))
    .map(({ text: recipe, index }) => {
      return { text: expanded(recipe, 0).replace(/^[\s@+-]+/, ''), folder: dirname(file), file, line: index + 1 };
    });
}

async function recipes(project: Project, mentions: RegExp): Promise<Script[]> {
  const scripts: Script[][] = [];
  for (const file of project.filesNamed(MAKEFILE)) {
    const text = (await project.text(file)) ?? '';
    if (!mentions.test(text)) continue;
    const read = (): Promise<Script[] | undefined> =>
      project.within(file, (budget) => budget.watch(text.length, () => recipesIn(file, text, budget)));
    scripts.push((await project.once(`recipes ${file}`, read)) ?? []);
  }
  return scripts.flat();
}

async function commandsOf(project: Project, scripts: readonly Script[], mentions: RegExp): Promise<Command[]> {
  const byFile = new Map<string, Script[]>();
  for (const script of scripts) if (mentions.test(script.text)) addTo(byFile, script.file, script);
  const commands: Command[][] = [];
  for (const [file, own] of byFile)
    commands.push((await project.within(file, (budget) => commandsIn(own, budget))) ?? []);
  return commands.flat();
}

/** The commands of the CI scripts that match `mentions`. Other scripts are not even parsed. */
export function ciCommands(project: Project, mentions: RegExp): Promise<Command[]> {
  return project.once(`CI commands ${mentions}`, async () => {
    const ofWorkflows = (await workflowSteps(project, mentions)).flatMap(({ script }) => script ?? []);
    return commandsOf(project, [...ofWorkflows, ...(await otherCiScripts(project, mentions))], mentions);
  });
}

/** The commands of all scripts that match `mentions`: in package.json, in Makefiles and in CI. */
export function allCommands(project: Project, mentions: RegExp): Promise<Command[]> {
  return project.once(`commands ${mentions}`, async () => {
    const local = [...(await packageScripts(project, mentions)), ...(await recipes(project, mentions))];
    return [...(await commandsOf(project, local, mentions)), ...(await ciCommands(project, mentions))];
  });
}
