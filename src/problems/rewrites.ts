import type { Rule } from '../engine/rule';
import { canMatch } from '../lines/made-up';
import type { Tryout } from '../lines/tryout';
import { quote } from '../text/display';
import { replaceLine } from '../text/line-edits';
import type { Coverage, Inspection, Line } from './problem';
import type { Aim, Proposal } from './repair';

export type Rewritten = Pick<Line, 'line' | 'text' | 'tryout' | 'rules'>;

function replacing({ line }: Rewritten, texts: readonly string[], aim: Aim): Proposal {
  const shown = texts.slice(0, 3).map(quote).join(', ') + (texts.length > 3 ? ', …' : '');
  const title = texts.length ? `Change to ${shown}` : 'Remove this line';
  return { title, aim, isGuess: false, edits: [replaceLine(line, ...texts)] };
}

function ofSameKind({ rules }: Rewritten, texts: readonly string[]): Aim {
  return rules[0]?.negated ? { frees: texts } : { ignores: texts };
}

/** Takes each line for what the tool reads it as, and leaves comments out. */
export function asRead(tryout: Tryout, texts: readonly string[]): Aim {
  const withSign = (negated: boolean): string[] =>
    texts.filter((text) => tryout.rules(text).some((rule) => rule.negated === negated));
  return { ignores: withSign(false), frees: withSign(true) };
}

/** Spells a line anew that the tool misreads. A rule must stay a rule, and a negation a negation. */
export function respelt(line: Rewritten, ...texts: string[]): Proposal {
  return replacing(line, texts, { ...ofSameKind(line, texts), misread: [line.text] });
}

/** Uncovers what stray text has hidden from the tool. That may turn out to be a comment or a negation. */
export function uncovered(line: Rewritten, ...texts: string[]): Proposal {
  // `./a # note` has a second fault, which is reported and repaired once the first is out of the way.
  const hasFurtherFault = (text: string): boolean =>
    /^!?\.{0,2}\/|\\$/.test(text) && !line.tryout.rules(text).every(canMatch);
  const working = texts.filter((text) => !hasFurtherFault(text));
  return replacing(line, texts, { ...asRead(line.tryout, working), misread: [line.text] });
}

/** Puts other lines, or none, in place of a sound one. That is always a guess at what was meant. */
export function exchanged(line: Rewritten, ...texts: string[]): Proposal {
  return guess(replacing(line, texts, { ...ofSameKind(line, texts), givesUp: [line.text] }));
}

/** Puts a line in place of a sound one, to cover all that it did and more. */
export function widened(line: Rewritten, text: string): Proposal {
  return guess(replacing(line, [text], ofSameKind(line, [text])));
}

/** Removes a line that should make no difference. */
export function dropped(line: Rewritten): Proposal {
  return guess(replacing(line, [], {}));
}

/** Gives the file bytes that the tool reads as the editor shows them. */
export function reencoded(title: string, tryout: Tryout, text: string, content: string): Proposal {
  const [before, after] = [text, content].map((whole) => new Set(whole.split(/\r?\n/)));
  const added = [...after].filter((line) => !before.has(line) && tryout.rules(line).every(canMatch));
  const misread = [...before].filter((line) => !after.has(line));
  return { title, content, isGuess: false, aim: { ...asRead(tryout, added), misread } };
}

export function guess(proposal: Proposal, isGuess = true): Proposal {
  return { ...proposal, isGuess };
}

/** Changes the pattern and leaves a leading `!` in place. */
export function onPattern(text: string, change: (pattern: string) => string): string {
  return text.startsWith('!') ? `!${change(text.slice(1))}` : change(text);
}

/** What ties a pattern to its file's folder. */
export function anchorOf(tryout: Tryout): string {
  return tryout.covers('/a', 'a') ? '/' : (tryout.dialect.globPrefixes?.[0] ?? '');
}

/** A line of the same sign for this path from the file's folder, tied to that folder as the format does it. */
export function anchored({ text, tryout }: Rewritten, path: string): string {
  return onPattern(text.trim(), () => anchorOf(tryout) + path);
}

export interface Guess {
  readonly line: Line;
  readonly text: string;
  readonly rules?: readonly Rule[];
}

/** Finds out what each guess would cover on disk, and keeps for each line the first that would make a difference. */
export async function confirmed<T extends Guess>(
  inspection: Inspection,
  guesses: readonly T[],
): Promise<(T & Coverage)[]> {
  const candidates: (readonly Rule[])[] = [];
  for (const { line, text, rules } of guesses) {
    candidates.push(rules ?? line.tryout.rules(text));
    await inspection.breathe();
  }
  const coverage = await inspection.coverage(candidates);
  const useful = guesses.flatMap((each, index) => (coverage[index].news ? [{ ...each, ...coverage[index] }] : []));
  return useful.filter(({ line }, index) => line !== useful[index - 1]?.line);
}
