// The comments by which a rule file accepts its own problems.
import { type LineEdit, linesOf, removedLines, withoutBom } from '../../core/text/line-edits';
import type { Code } from './codes';

const MARK = /ignorelens:/i;
/** What follows ` --` is a reason, and is for people. */
const COMMENT = /^\s*(?:#|\/\/)\s*ignorelens:\s*(\S*)(.*?)(?:\s--.*)?$/is;
export const DISABLE_NEXT_LINE = 'disable-next-line';
export const DISABLE_FILE = 'disable-file';

/** One comment, as it is written. */
export interface Directive {
  readonly line: number;
  readonly verb: string;
  /** These should be codes. */
  readonly words: readonly string[];
}

export interface Comments {
  readonly directives: readonly Directive[];
  silences(code: Code, line: number): boolean;
}

export function nextLineComment(code: Code): string {
  return `# ignorelens: ${DISABLE_NEXT_LINE} ${code}`;
}

export function fileComment(code: Code): string {
  return `# ignorelens: ${DISABLE_FILE} ${code}`;
}

/** A `disable-next-line` comment applies to the comments below it, and to the first line that is no comment. */
export function commentsIn(text: string): Comments {
  const directives: Directive[] = [];
  const inFile = new Set<string>();
  /** For each line, the codes that its block of comments names, each with the first line that names it. */
  const blocks = new Map<number, ReadonlyMap<string, number>>();
  let block = new Map<string, number>();
  for (const [index, written] of (MARK.test(text) ? linesOf(withoutBom(text)) : []).entries()) {
    const line = index + 1;
    if (block.size) blocks.set(line, block);
    if (block.size && !/^\s*(?:#|\/\/ )/.test(written)) block = new Map();
    const [found, verb, list] = COMMENT.exec(written) ?? [];
    if (!found) continue;
    const words = list.split(/[\s,]+/).filter(Boolean);
    directives.push({ line, verb, words });
    for (const word of words) {
      if (verb === DISABLE_NEXT_LINE && !block.has(word)) block.set(word, line);
      if (verb === DISABLE_FILE) inFile.add(word);
    }
  }
  return { directives, silences: (code, line) => inFile.has(code) || (blocks.get(line)?.get(code) ?? line) < line };
}

export function isFileComment(line: string): boolean {
  return COMMENT.exec(line)?.[1] === DISABLE_FILE;
}

/** Adjusts edits so that each `disable-next-line` comment stays above its own line, or is removed with that line. */
export function keepingComments(text: string, edits: readonly LineEdit[]): readonly LineEdit[] {
  if (!MARK.test(text)) return edits;
  const lines = linesOf(withoutBom(text));
  const removed = new Set(removedLines(edits));
  const isOwnComment = (line: number): boolean =>
    !removed.has(line) && COMMENT.exec(lines[line - 1] ?? '')?.[1] === DISABLE_NEXT_LINE;
  return edits.map((edit) => {
    let first = edit.line;
    while (isOwnComment(first - 1)) first--;
    if (!edit.remove) return { ...edit, line: first };
    return edit.insert.length ? edit : { ...edit, line: first, remove: edit.remove + edit.line - first };
  });
}
