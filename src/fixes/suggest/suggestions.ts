// Suggested rules as plain data, and the text that they make.
import type { Aim } from '../../checks/shared/fix';
import { plural, size } from '../../core/text/display';
import { appendTo, applyEdits, linesOf } from '../../core/text/line-edits';

export interface Suggestion {
  readonly line: string;
  /** The `!` lines that must follow the line. */
  readonly exceptions: readonly string[];
  /** The heading under which the line is written. */
  readonly group: string;
  readonly why: string;
  /** The files that the line leaves out, and that the rules before it do not. */
  readonly files: number;
  readonly bytes: number;
  /** False where there were too many files to measure them all. */
  readonly isSizeWhole: boolean;
}

export interface Suggestions {
  readonly file: string;
  readonly format: string;
  /** None for a file that is to be created. */
  readonly before: string | undefined;
  /** The text that the rules are added to. */
  readonly start: string;
  readonly rules: readonly Suggestion[];
  /** What git hides, and the tool must keep. */
  readonly kept: readonly string[];
  /** What could not be seen, so that the rules are not proved. */
  readonly doubt: string | undefined;
  /** Why a rule that might be looked for is missing. */
  readonly notes: readonly string[];
}

export function amountInWords({ files, bytes, isSizeWhole }: Suggestion): string {
  return files ? `${plural(files, 'file')}, ${isSizeWhole ? '' : 'over '}${size(bytes)}` : 'no files yet';
}

export function aimOf(rules: readonly Suggestion[]): Aim {
  return { ignores: rules.map(({ line }) => line), frees: rules.flatMap(({ exceptions }) => exceptions) };
}

export function textWith(text: string, rules: readonly Suggestion[], withHeadings: boolean): string {
  const endsInRule = !!linesOf(text).at(-1)?.trim();
  const lines = rules.flatMap(({ line, exceptions, group }, index) => {
    const gap = index || endsInRule ? [''] : [];
    const heading = withHeadings && group !== rules[index - 1]?.group ? [...gap, `# ${group}`] : [];
    return [...heading, line, ...exceptions];
  });
  return applyEdits(text, [appendTo(text, ...lines)]);
}
