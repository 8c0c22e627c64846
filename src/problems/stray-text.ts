// Text around a pattern that the tool takes for part of it.
import { endsInEscape } from '../dialects/pieces/rules';
import { capitalised, quote } from '../text/display';
import type { Inspection, Line, Problem } from './problem';
import { onPattern, rewrite } from './rewrites';

const INVISIBLE = /[\u200b-\u200f\u2060]|(?<!^)\ufeff/g;

export function whiteSpace(line: Pick<Line, 'line' | 'text' | 'tryout'>, tool: string): Problem | undefined {
  const { text, tryout } = line;
  const lead = /^!?[^\S\ufeff]+/.exec(text)?.[0];
  if (/^\s+#/.test(text)) {
    const message = `${tool} reads an indented # as a pattern, not as a comment.`;
    return {
      line: line.line,
      code: 'leading-space',
      severity: 'info',
      message,
      repair: rewrite(line, true, text.trimStart()),
    };
  }
  if (lead && !tryout.covers(`${lead}a`, 'a')) {
    const message = `${tool} takes the white space at the start for part of the name.`;
    return {
      line: line.line,
      code: 'leading-space',
      severity: 'warning',
      message,
      repair: rewrite(
        line,
        true,
        onPattern(text, (pattern) => pattern.trimStart()),
      ),
    };
  }
  const body = text.trimEnd();
  const trail = text.slice(body.length);
  const mark = body.endsWith('/') ? '/' : '';
  const works = (end: string): boolean => tryout.covers(`a${mark}${end}`, mark ? 'a/b' : 'a');
  // A CR at the end is how the macOS file `Icon` is matched on purpose.
  if (!trail || endsInEscape(body) || (trail === '\r' && !tryout.dialect.keepsCr) || works(trail) || !works(''))
    return undefined;
  const message = `${tool} takes the ${trail.includes('\t') ? 'tab' : trail === '\r' ? 'CR' : 'white space'} at the end for part of the name.`;
  return {
    line: line.line,
    code: 'trailing-space',
    severity: 'warning',
    message,
    repair: trail === '\r' ? undefined : rewrite(line, true, body),
  };
}

function quotes(line: Line, tool: string): Problem | undefined {
  const [, negation, inner] =
    /^(!?)(?:"(?=.*"\s*$)|'(?=.*'\s*$)|[“‘](?=.*[”’]\s*$)|`(?=.*`\s*$))(.+)\S\s*$/.exec(line.text) ?? [];
  if (!inner) return undefined;
  const message = `${tool} takes the quotes for part of the name.`;
  return {
    line: line.line,
    code: 'quoted',
    severity: 'warning',
    message,
    repair: rewrite(line, !/["']/.test(inner), negation + inner),
  };
}

function invisible(line: Line): Problem | undefined {
  const found = line.text.match(INVISIBLE)?.[0];
  if (!found) return undefined;
  const message = `The invisible character U+${found.charCodeAt(0).toString(16).toUpperCase()} is part of this pattern.`;
  return {
    line: line.line,
    code: 'invisible-character',
    severity: 'warning',
    message,
    repair: rewrite(line, true, line.text.replace(INVISIBLE, '')),
  };
}

export function strayText({ lines, format }: Inspection): Problem[] {
  const tool = capitalised(format.tool);
  const dead = lines.filter((line) => line.dead && line.text.trim());
  return dead.flatMap((line) => invisible(line) ?? whiteSpace(line, tool) ?? quotes(line, tool) ?? []);
}

export async function trailingComments(inspection: Inspection): Promise<Problem[]> {
  const tool = capitalised(inspection.format.tool);
  const suspects = inspection.lines.flatMap((line) => {
    const at = line.text.search(/(?<=[^\s\\])\s+#/);
    const isSuspect = line.dead && at > 0 && !/^\s*#/.test(line.text) && !line.tryout.covers('a # b', 'a');
    return isSuspect ? [{ line, pattern: line.text.slice(0, at), rest: line.text.slice(at) }] : [];
  });
  const coverage = await inspection.coverage(suspects.map(({ line, pattern }) => line.tryout.rules(pattern)));
  return suspects.map(({ line, pattern, rest }, index) => {
    // `Track #1.mp3` may well be a name.
    const certain = /^(?:\s{2,}|\t)#|^ #(?:\s|#|$)/.test(rest) || (coverage[index].files > 0 && !/^ #\d/.test(rest));
    const message = `${tool} has no comments after a pattern: it looks for a name that ends in ${quote(rest.trim())}.`;
    const repair = { ...rewrite(line, certain, rest.trim(), pattern), title: 'Move the comment to its own line' };
    return { line: line.line, code: 'trailing-comment', severity: certain ? 'warning' : 'info', message, repair };
  });
}

export function falseComments({ lines, format }: Inspection): Problem[] {
  return lines
    .filter(({ text, counts }) => /^#\s/.test(text) && counts?.added)
    .map((line) => {
      const message = `${capitalised(format.tool)} has no comments: the words on this line are patterns, and they ignore files.`;
      return { line: line.line, code: 'not-a-comment', severity: 'warning', message, repair: rewrite(line, false) };
    });
}
