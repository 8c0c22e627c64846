// Takes a shell script apart into its commands. Nothing is run.
import type { parse as parseShell, ParseEntry } from 'shell-quote';
import { type Budget, tokensIn } from '../core/engine/budget';
import { Refusal, STEPS } from '../core/engine/limits';
import { basename, resolve } from '../core/text/paths';
import type { Location } from './run';
import { bounded, isKnown, UNKNOWN, valueOf } from './variables';

export interface Command {
  /** The program's bare name, and its arguments. */
  readonly words: readonly string[];
  /** The folder that the command runs in. */
  readonly folder: string;
  readonly at: Location;
  /** A `||` follows, so the script goes on if the command fails. */
  readonly mayFail: boolean;
}

export interface Script {
  readonly text: string;
  readonly folder: string;
  readonly file: string;
  readonly line?: number;
  /** Each line of the text is a line of the file. */
  readonly spansLines?: boolean;
  readonly variables?: ReadonlyMap<string, string>;
}

const ASSIGNMENT = /^(\w+)=(.*)$/s;
/** Words that only lead up to the program. */
const LEAD_IN = /^(?:\w+=.*|-.*|sudo|env|export|cross-env|exec|time|command|npx|bunx|if|then|else|do|!|\{)$/s;

/** Joins the lines that end in a backslash. Each result has the index of the line on which it starts. */
export function joinedLines(text: string): { text: string; index: number }[] {
  const lines: { text: string; index: number }[] = [];
  let continues = false;
  for (const [index, line] of text.split(/\r?\n/).entries()) {
    const own = line.replace(/\\$/, ' ');
    if (continues) lines[lines.length - 1].text += own;
    else lines.push({ text: own, index });
    continues = line.endsWith('\\');
  }
  return lines;
}

/** Resolves a path from a folder. Gives `UNKNOWN` if either has an unknown part, or if the path starts with `~`. */
export function pathFrom(folder: string, path: string): string {
  return isKnown(folder) && isKnown(path) && !path.startsWith('~') ? bounded(resolve(folder, path)) : UNKNOWN;
}

function programAndArguments(words: readonly string[]): string[] {
  const start = words.findIndex((word) => !LEAD_IN.test(word));
  return start < 0 ? [] : [basename(words[start]), ...words.slice(start + 1)];
}

/** The words of each command, and the operator that ends it. */
function* splitAtOperators(tokens: readonly ParseEntry[]): Generator<{ words: string[]; end: string }> {
  let words: string[] = [];
  let isRedirected = false;
  for (const token of tokens) {
    if (typeof token === 'string' || 'pattern' in token) {
      if (!isRedirected) words.push(typeof token === 'string' ? token : token.pattern);
      isRedirected = false;
    } else if ('op' in token && /^[<>]/.test(token.op)) {
      if (/^\d$/.test(words.at(-1) ?? '')) words.pop();
      isRedirected = true;
    } else if ('op' in token) {
      yield { words, end: token.op };
      words = [];
    }
  }
  yield { words, end: '' };
}

function commandsOfScript(parse: typeof parseShell, script: Script, budget: Budget): Command[] {
  budget.spend(tokensIn(script.text) * STEPS.token.shell);
  const variables = new Map([...(script.variables ?? []), ['PWD', '.']]);
  const paidValueOf = (name: string): string => {
    const value = valueOf(name, variables);
    budget.spendOnText(value);
    return value;
  };
  const tokensOf = (line: string): ParseEntry[] => {
    const plain = line.replace(/\$\(pwd\)|`pwd`/g, '.').replace(/\$\((?:[^()]|\([^()]*\))*\)|`[^`]*`/g, UNKNOWN);
    try {
      return parse(plain, paidValueOf);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      return [];
    }
  };

  const commands: Command[] = [];
  const outerFolders: string[] = [];
  let { folder } = script;
  for (const { text, index } of joinedLines(script.text)) {
    const at = { file: script.file, line: script.line && script.line + (script.spansLines ? index : 0) };
    for (const { words: all, end } of splitAtOperators(tokensOf(text))) {
      const words = programAndArguments(all);
      if (words.length) budget.spend(STEPS.statement + folder.length * STEPS.character);
      if (!words.length)
        for (const [, name, value] of all.map((word) => ASSIGNMENT.exec(word) ?? []))
          if (name) variables.set(name, bounded(value));
      if (words[0] === 'pushd' || end === '(') outerFolders.push(folder);
      if (words[0] === 'cd' || words[0] === 'pushd')
        folder = words[1] && words[1] !== '-' ? pathFrom(folder, words[1]) : UNKNOWN;
      else if (words.length && isKnown(folder)) commands.push({ words, folder, at, mayFail: end === '||' });
      if (words[0] === 'popd' || end === ')') folder = outerFolders.pop() ?? folder;
    }
  }
  return commands;
}

/** The scripts must all come from one file, and `budget` must be that file's. */
export async function commandsIn(scripts: readonly Script[], budget: Budget): Promise<Command[]> {
  if (!scripts.length) return [];
  const { parse } = await import('shell-quote');
  const length = scripts.reduce((sum, { text }) => sum + text.length, 0);
  return budget.watch(length, () => scripts.flatMap((script) => commandsOfScript(parse, script, budget)));
}

/** The values of an option, given as `--name value` or `--name=value`. */
export function optionValues(words: readonly string[], ...names: string[]): string[] {
  return words.flatMap((word, index) => {
    if (names.includes(word)) return words.slice(index + 1, index + 2);
    return names.filter((name) => word.startsWith(`${name}=`)).map((name) => word.slice(name.length + 1));
  });
}
