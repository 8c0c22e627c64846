// Characters in an existing file's name that the tool takes for syntax.
import { literalPath } from '../core/lines/spelling';
import { quote } from '../core/text/display';
import type { Inspection, Line, Problem } from './problem';
import { confirmed, guess, type Guess, respelt, widened } from './rewrites';

const BRACKETS = /(?<!\\)\[+([^\]]*)\]+/g;

function withLiteralBrackets(line: Line): Guess[] {
  const hasEscapes = line.probe.covers('\\[a\\]', '[a]');
  const literally = (bracket: string): string => {
    if (hasEscapes) return `\\${bracket}`;
    return bracket === '[' ? '[[]' : bracket;
  };
  const text = line.text.replace(/\\.|[[\]]/g, (token) => (token.length > 1 ? token : literally(token)));
  return text === line.text ? [] : [{ line, text }];
}

/** Sets are written as ranges, as `[Bb]` for both cases, or as `[abc]` in order. */
function isWrittenLikeSet(inside: string): boolean {
  const hasRange = /^[!^:]|^(?:.?.-.)+.?$/.test(inside);
  const isBothCases = inside.length === 2 && inside[0] !== inside[1] && /^(.)\1$/i.test(inside);
  const isInOrder = inside.length > 1 && [...inside].every((char, at) => at === 0 || inside[at - 1] < char);
  return hasRange || isBothCases || isInOrder;
}

/** `[slug]` or `[...path]`. A shorter one, such as the `[cod]` of `*.py[cod]`, may well be a set. */
function isWord(inside: string): boolean {
  return /^(?:\.\.\.)?\p{L}[\p{L}\d_ -]{3,}$|^\.\.\.\w/u.test(inside) && /[aeiouy]/i.test(inside);
}

/** Web frameworks name a route after its parameter: `[id]/` or `[id].tsx`. */
function isWholeStem(text: string, { 0: brackets, index }: RegExpExecArray): boolean {
  return /(?:^|[/!])$/.test(text.slice(0, index)) && /^(?:[./]|\s*$)/.test(text.slice(index + brackets.length));
}

function bracketsAreMeantAs({ text, dead }: Line): 'text' | 'set' | 'either' {
  const all = [...text.matchAll(BRACKETS)];
  const isInExtension = /\.[^./[]*\[[^/.]*$/.test(text);
  if (all.some(([, inside]) => isWrittenLikeSet(inside))) return dead && !isInExtension ? 'either' : 'set';
  if (isInExtension) return 'set';
  if (all.every(([, inside]) => isWord(inside))) return 'text';
  // Nobody needs a set for one character, so `photo[1].jpg` is a name.
  const looksLikeName = all.every((found) => found[1].length === 1 || isWholeStem(text, found));
  if (looksLikeName) return dead ? 'text' : 'either';
  return dead ? 'either' : 'set';
}

export async function literalBrackets(inspection: Inspection): Promise<Problem[]> {
  const suspects = inspection.lines.filter((line) => {
    const { text, rules, isRegex } = line;
    return rules.length && !rules[0].invalid && !isRegex && text.includes('[') && bracketsAreMeantAs(line) !== 'set';
  });
  const found = await confirmed(inspection, suspects.flatMap(withLiteralBrackets));
  return found
    .filter(({ line, sample }) => !line.probe.covers(line.text, sample))
    .map(({ line, text, sample }) => {
      const isText = bracketsAreMeantAs(line) === 'text';
      return {
        line: line.line,
        code: 'literal-brackets',
        severity: isText ? 'warning' : 'info',
        message: `Brackets stand for one character out of a set, so this line misses ${quote(sample)}.`,
        fixes: [isText ? respelt(line, text) : widened(line, text)],
      };
    });
}

export async function leadingHashes(inspection: Inspection): Promise<Problem[]> {
  const comments = inspection.lines.filter(
    ({ text, rules }) => !rules.length && /^#[^\s#]\S*$/.test(text) && text.length < 200,
  );
  const guesses = comments.map((line) => ({
    line,
    text: line.probe.covers('\\#a', '#a') ? `\\${line.text}` : `[#]${line.text.slice(1)}`,
  }));
  return (await confirmed(inspection, guesses)).map(({ line, text, sample }) => {
    const message = `A line that starts with # is a comment, so it does not ignore ${quote(sample)}.`;
    // With a wildcard it may be a rule that was commented out.
    const severity = literalPath(line.text) === undefined ? 'info' : 'warning';
    return { line: line.line, code: 'leading-hash', severity, message, fixes: [guess(respelt(line, text))] };
  });
}
