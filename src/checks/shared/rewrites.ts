// Helpers with which a line check writes its fixes.
import type { Probe } from '../../core/lines/probe';
import { canMatch } from '../../core/lines/synthetic-paths';
import { quote } from '../../core/text/display';
import { replaceLine } from '../../core/text/line-edits';
import type { Aim, Fix } from './fix';
import type { Line } from './inspection';

export type Rewritten = Pick<Line, 'line' | 'text' | 'probe' | 'rules'>;

function replacing({ line }: Rewritten, texts: readonly string[], aim: Aim): Fix {
  const shown = texts.slice(0, 3).map(quote).join(', ') + (texts.length > 3 ? ', …' : '');
  const title = texts.length ? `Change to ${shown}` : 'Remove this line';
  return { title, aim, isGuess: false, edits: [replaceLine(line, ...texts)] };
}

function ofSameKind({ rules }: Rewritten, texts: readonly string[]): Aim {
  return rules[0]?.negated ? { frees: texts } : { ignores: texts };
}

/** The aim of new lines: each is a rule or a negation as the tool reads it, and comments are left out. */
export function asRead(probe: Probe, texts: readonly string[]): Aim {
  const withSign = (negated: boolean): string[] =>
    texts.filter((text) => probe.rules(text).some((rule) => rule.negated === negated));
  return { ignores: withSign(false), frees: withSign(true) };
}

/** Rewrites a line that the tool misreads. A rule must stay a rule, and a negation a negation. */
export function respelt(line: Rewritten, ...texts: string[]): Fix {
  return replacing(line, texts, { ...ofSameKind(line, texts), misread: [line.text] });
}

/** Uncovers what stray text has hidden from the tool. The uncovered text may turn out to be a comment or a negation. */
export function uncovered(line: Rewritten, ...texts: string[]): Fix {
  // `./a # note` has a second fault, which is reported and repaired once the first is out of the way.
  const hasFurtherFault = (text: string): boolean =>
    /^!?\.{0,2}\/|\\$/.test(text) && !line.probe.rules(text).every(canMatch);
  const working = texts.filter((text) => !hasFurtherFault(text));
  return replacing(line, texts, { ...asRead(line.probe, working), misread: [line.text] });
}

/** Replaces a well-formed line with other lines, or with none. Such a fix is always a guess at what was meant. */
export function exchanged(line: Rewritten, ...texts: string[]): Fix {
  return guess(replacing(line, texts, { ...ofSameKind(line, texts), givesUp: [line.text] }));
}

/** Replaces a well-formed line with one that covers the same files and more. */
export function widened(line: Rewritten, text: string): Fix {
  return guess(replacing(line, [text], ofSameKind(line, [text])));
}

/** Removes a line that should make no difference. */
export function dropped(line: Rewritten): Fix {
  return guess(replacing(line, [], {}));
}

/** Gives the file bytes that the tool reads as the editor shows them. */
export function reencoded(title: string, probe: Probe, text: string, content: string): Fix {
  const [before, after] = [text, content].map((whole) => new Set(whole.split(/\r?\n/)));
  const added = [...after].filter((line) => !before.has(line) && probe.rules(line).every(canMatch));
  const misread = [...before].filter((line) => !after.has(line));
  return { title, content, isGuess: false, aim: { ...asRead(probe, added), misread } };
}

export function guess(fix: Fix, isGuess = true): Fix {
  return { ...fix, isGuess };
}

/** Changes the pattern and leaves a leading `!` in place. */
export function onPattern(text: string, change: (pattern: string) => string): string {
  return text.startsWith('!') ? `!${change(text.slice(1))}` : change(text);
}

/** The prefix that ties a pattern to its file's folder. */
export function anchorOf(probe: Probe): string {
  return probe.covers('/a', 'a') ? '/' : (probe.dialect.globPrefixes?.[0] ?? '');
}

/** A line of the same sign for this path from the file's folder, tied to that folder as the format does it. */
export function anchored({ text, probe }: Rewritten, path: string): string {
  return onPattern(text.trim(), () => anchorOf(probe) + path);
}
