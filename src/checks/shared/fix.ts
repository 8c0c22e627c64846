// A fix is an edit that a check or a command proposes. Only the gate decides whether a fix is safe.
import { newFileIn } from '../../core/lines/synthetic-paths';
import { applyEdits, type LineEdit } from '../../core/text/line-edits';
import { keepingComments } from './comments';

export interface FileOrFolder {
  /** Absolute. */
  readonly path: string;
  readonly isFolder: boolean;
}

/** The verdict that a path, which need not exist, must have after the fix. */
export interface Outcome extends FileOrFolder {
  readonly ignored: boolean;
}

/**
 * What a fix is for, and which verdicts it means to change. The gate takes any other change for a harm. Lines are named
 * by their text.
 */
export interface Aim {
  /** Rules of the new text. They must work, and what they cover may become ignored. */
  readonly ignores?: readonly string[];
  /** Negations of the new text. They must work, and what they cover may come back. */
  readonly frees?: readonly string[];
  /** Verdicts that must hold after the fix. What lies in the folder of an outcome may change in the same way. */
  readonly outcomes?: readonly Outcome[];
  /**
   * The user has picked the paths of the outcomes. A secret that is made in such a folder later is no harm of this fix.
   */
  readonly isChosen?: boolean;
  /** The rules that stand in the way. If they are named, what any other rule ignores is not meant to come back. */
  readonly lifts?: readonly string[];
  /** Old lines that the tool read otherwise than they were meant, so that whatever they match is an accident. */
  readonly misread?: readonly string[];
  /** Sound old lines that the user chooses to do without. */
  readonly givesUp?: readonly string[];
}

export type Fix = {
  readonly title: string;
  readonly aim: Aim;
  /** The faulty line could be meant in more than one way, and the fix assumes one of them. */
  readonly isGuess: boolean;
} & (
  | { readonly edits: readonly LineEdit[] }
  /** The file's new content. Without `format`, the fix mends a fault in bytes that an editor does not show. */
  | {
      readonly content: string;
      /** For a config file, the id of the format whose lists the fix changes. */
      readonly format?: string;
    }
);

export function textAfter(text: string, fixes: readonly Fix[]): string {
  for (const fix of fixes) if ('content' in fix) return fix.content;
  const edits = fixes.flatMap((fix) => ('edits' in fix ? fix.edits : []));
  return applyEdits(text, keepingComments(text, edits));
}

/** A line as aims compare it. Some tools keep a BOM or a CR as part of a line, and others do not. */
export function bareLine(line: string): string {
  return line.replace(/^\ufeff|\r$/g, '');
}

/**
 * The path on which to test an outcome. A folder counts as ignored when a new file in it is, and only some tools judge
 * a folder itself.
 */
export function pathToJudge({ path, isFolder, ignored }: Outcome, judgesFolders: boolean): [string, boolean] {
  return isFolder && (ignored || !judgesFolders) ? [newFileIn(path), false] : [path, isFolder];
}
