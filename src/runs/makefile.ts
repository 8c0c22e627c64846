import type { Budget } from '../core/engine/budget';
import { STEPS } from '../core/engine/limits';
import { dirname } from '../core/text/paths';
import { joinedLines, type Script } from './shell';
import { bounded, UNKNOWN } from './variables';

export const MAKEFILE = /^(?:GNUm|[Mm])akefile$/;
const DEFINITION = /^(?:export\s+|override\s+)?([\w.-]+)\s*(:{0,2}|[?+!])=(.*)$/;
const DEEPEST_VARIABLE = 8;

/** A Makefile's variables. A variable is known only if it has one value whichever way the conditions go. */
function definitionsIn(lines: readonly string[]): Map<string, string> {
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
export function recipesIn(file: string, text: string, budget: Budget): Script[] {
  const lines = joinedLines(text);
  budget.spend(lines.length * STEPS.value);
  const definitions = definitionsIn(lines.map((line) => line.text));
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
