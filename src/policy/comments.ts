// The comments by which a rule file accepts its own problems.
import { type Code, CODES, isCode } from '../checks/codes';
import type { Problem } from '../checks/problem';
import { type LineEdit, linesOf, removedLines, withoutBom } from '../core/text/line-edits';
import { noSuch } from '../core/text/suggest';

const MARK = /ignorelens:/i;
/** What follows ` --` is a reason, and is for people. */
const COMMENT = /^\s*(?:#|\/\/)\s*ignorelens:\s*(\S*)(.*?)(?:\s--.*)?$/is;
const [NEXT_LINE, WHOLE_FILE] = ['disable-next-line', 'disable-file'];

export interface Comments {
  silences(code: Code, line: number): boolean;
  /** Those of the comments themselves. */
  readonly faults: readonly Problem[];
}

export function nextLineComment(code: Code): string {
  return `# ignorelens: ${NEXT_LINE} ${code}`;
}

export function fileComment(code: Code): string {
  return `# ignorelens: ${WHOLE_FILE} ${code}`;
}

function faultOf(verb: string, words: readonly string[]): string | undefined {
  const unknown = words.find((word) => !isCode(word));
  if (verb !== NEXT_LINE && verb !== WHOLE_FILE) return `After "ignorelens:" comes ${NEXT_LINE} or ${WHOLE_FILE}.`;
  if (!words.length) return 'This comment names no problem code, so it accepts nothing.';
  return unknown && noSuch('problem code', unknown, CODES);
}

/** A comment for the next line reaches across further comments, up to and with the first line that is none. */
export function commentsIn(text: string): Comments {
  const [inFile, onLines, faults] = [new Set<string>(), new Map<number, readonly string[]>(), [] as Problem[]];
  let pending: readonly string[] = [];
  for (const [index, written] of (MARK.test(text) ? linesOf(withoutBom(text)) : []).entries()) {
    if (pending.length) onLines.set(index + 1, pending);
    if (!/^\s*(?:#|\/\/ )/.test(written)) pending = [];
    const [found, verb, list] = COMMENT.exec(written) ?? [];
    if (!found) continue;
    const words = list.split(/[\s,]+/).filter(Boolean);
    const message = faultOf(verb, words);
    if (message) faults.push({ line: index + 1, code: 'bad-comment', severity: 'warning', message });
    if (verb === NEXT_LINE) pending = [...new Set([...pending, ...words.filter(isCode)])];
    if (verb === WHOLE_FILE) for (const word of words) inFile.add(word);
  }
  return { faults, silences: (code, line) => inFile.has(code) || !!onLines.get(line)?.includes(code) };
}

export function isFileComment(line: string): boolean {
  return COMMENT.exec(line)?.[1] === WHOLE_FILE;
}

/** The same edits, made so that no comment comes to stand above another line than its own. */
export function keepingComments(text: string, edits: readonly LineEdit[]): readonly LineEdit[] {
  if (!MARK.test(text)) return edits;
  const lines = linesOf(withoutBom(text));
  const removed = new Set(removedLines(edits));
  const isOwnComment = (line: number): boolean =>
    !removed.has(line) && COMMENT.exec(lines[line - 1] ?? '')?.[1] === NEXT_LINE;
  return edits.map((edit) => {
    let first = edit.line;
    while (isOwnComment(first - 1)) first--;
    if (!edit.remove) return { ...edit, line: first };
    return edit.insert.length ? edit : { ...edit, line: first, remove: edit.remove + edit.line - first };
  });
}
