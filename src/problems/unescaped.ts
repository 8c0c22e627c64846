// Characters in an existing file's name that the tool takes for syntax.
import { literalPath } from '../dialects/spelling';
import { quote } from '../text/display';
import type { Inspection, Line, Problem } from './problem';
import { confirmed, type Guess, rewrite } from './rewrites';

function withLiteralBrackets(line: Line): Guess[] {
  const escaped = line.tryout.covers('\\[a\\]', '[a]');
  const text = line.text.replace(/\\.|[[\]]/g, (token) =>
    token.length > 1 ? token : escaped ? `\\${token}` : token === '[' ? '[[]' : token,
  );
  return text === line.text ? [] : [{ line, text }];
}

export async function literalBrackets(inspection: Inspection): Promise<Problem[]> {
  const suspects = inspection.lines.filter(
    ({ text, rules, isRegex }) => rules.length && !rules[0].invalid && !isRegex && text.includes('['),
  );
  const found = await confirmed(inspection, suspects.flatMap(withLiteralBrackets));
  return found
    .filter(({ line, sample }) => !line.tryout.covers(line.text, sample))
    .map(({ line, text, sample }) => {
      const message = `Brackets stand for one character out of a set, so this line misses ${quote(sample)}.`;
      return {
        line: line.line,
        code: 'literal-brackets',
        severity: 'warning',
        message,
        repair: rewrite(line, true, text),
      };
    });
}

export async function leadingHashes(inspection: Inspection): Promise<Problem[]> {
  const comments = inspection.lines.filter(
    ({ text, rules }) => !rules.length && /^#[^\s#]\S*$/.test(text) && text.length < 200,
  );
  const guesses = comments.map((line) => ({
    line,
    text: line.tryout.covers('\\#a', '#a') ? `\\${line.text}` : `[#]${line.text.slice(1)}`,
  }));
  return (await confirmed(inspection, guesses)).map(({ line, text, sample }) => {
    const message = `A line that starts with # is a comment, so it does not ignore ${quote(sample)}.`;
    // With a wildcard it may be a rule that was commented out.
    const severity = literalPath(line.text) === undefined ? 'info' : 'warning';
    return { line: line.line, code: 'leading-hash', severity, message, repair: rewrite(line, false, text) };
  });
}
