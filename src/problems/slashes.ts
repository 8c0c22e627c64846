import { capitalised } from '../text/display';
import type { Inspection, Line, Problem } from './problem';
import { onPattern, rewrite } from './rewrites';

function start(line: Line, tool: string): Problem | undefined {
  const { text, tryout } = line;
  const warn = (code: Problem['code'], message: string, fixed?: string): Problem => {
    return {
      line: line.line,
      code,
      severity: 'warning',
      message,
      repair: fixed === undefined ? undefined : rewrite(line, true, fixed),
    };
  };
  const anchor = tryout.covers('/a', 'a') ? '/' : (tryout.dialect.globPrefixes?.[0] ?? '');
  if (/^!?\.\.\//.test(text)) return warn('parent-path', 'A rule cannot reach outside the folder of its file.');
  if (/^!?\.\/./.test(text) && !tryout.covers(text.startsWith('!') ? '!./a' : './a', 'a')) {
    return warn(
      'dot-slash',
      `${tool} matches nothing with a pattern that starts with ./`,
      onPattern(text, (pattern) => anchor + pattern.replace(/^(?:\.\/+)+/, '')),
    );
  }
  if (/^!?\/[^/]/.test(text) && anchor !== '/' && !tryout.covers('/a', 'a/b')) {
    return warn(
      'leading-slash',
      `${tool} matches nothing with a pattern that starts with /`,
      onPattern(text, (pattern) => anchor + pattern.slice(1)),
    );
  }
  return undefined;
}

export function pathStarts({ lines, format }: Inspection): Problem[] {
  return lines.flatMap((line) => (line.dead && !line.isRegex && start(line, capitalised(format.tool))) || []);
}

const withSlashes = (text: string): string => text.replace(/\\{1,2}(?![ #![\]])/g, '/');
const splitAtNewlines = (text: string): string[] => text.split(/(?:\\r)?\\n/).filter(Boolean);

/** A backslash is a Windows separator, a line break that `echo` did not expand, or an escape. The disk tells which. */
export async function backslashes(inspection: Inspection): Promise<Problem[]> {
  const tool = capitalised(inspection.format.tool);
  const suspects = inspection.lines.filter(({ text, rules, dead, isRegex, tryout }) => {
    return (
      rules.length &&
      !isRegex &&
      withSlashes(text) !== text &&
      (dead || /^!?\\\w/.test(text)) &&
      !tryout.covers('a\\c', 'a/c')
    );
  });
  const asSlashes = await inspection.coverage(suspects.map(({ text, tryout }) => tryout.rules(withSlashes(text))));
  const lastPieces = await inspection.coverage(
    suspects.map(({ text, tryout }) => (text.includes('\\n') ? tryout.rules(splitAtNewlines(text).at(-1) ?? '') : [])),
  );
  return suspects.flatMap((line, index): Problem[] => {
    const { text } = line;
    const isPath = asSlashes[index].files > 0;
    const common = { line: line.line, severity: 'warning' } as const;
    if (!isPath && (/\/\\n|\\r\\n|\\n(?:[^a-z]|$)/.test(text) || lastPieces[index].files)) {
      const repair = { ...rewrite(line, true, ...splitAtNewlines(text)), title: 'Split into lines' };
      return [
        { ...common, code: 'literal-newline', message: 'This \\n is a backslash and an n, not a line break.', repair },
      ];
    }
    if (/^!?\\\w/.test(text)) {
      const message = `A backslash does not anchor a pattern for ${inspection.format.tool}: it only escapes the letter after it.`;
      return [{ ...common, code: 'backslash-anchor', message, repair: rewrite(line, false, withSlashes(text)) }];
    }
    if (!isPath && !/\\\w|\\$/.test(text)) return [];
    const message = `${tool} does not take a backslash for a separator, even on Windows. Use /`;
    return [
      {
        ...common,
        code: 'backslash-separator',
        message,
        repair: rewrite(line, isPath || !text.includes('\\n'), withSlashes(text)),
      },
    ];
  });
}
