// Where the editor marks a problem of a whole file. It widens an empty range to the word there, unless that is at a line's end.
import type { Code } from '../checks/shared/codes';
import type { FileProblem } from '../checks/shared/problem';
import { orNothing } from '../workspace/disk/file-system';
import type { Workspace } from '../workspace/workspace';

/** These say that a rule is missing, and are marked where that would be added. */
const AT_THE_END: readonly Code[] = ['secret-committed', 'secret-shipped', 'bulky-context', 'ignored-shipped'];

/** The editor knows where the lines of an open document end. */
export function markedInText(text: string, problem: FileProblem): FileProblem {
  const isAtEnd = problem.isOfWholeFile && AT_THE_END.includes(problem.code);
  return isAtEnd ? { ...problem, line: text.split('\n').length } : problem;
}

export async function markedOnDisk({ inputs, options }: Workspace, problem: FileProblem): Promise<FileProblem> {
  const { file, paths, isOfWholeFile } = problem;
  if (!isOfWholeFile) return problem;
  const text = paths?.includes(file) ? undefined : await inputs.text(file).catch(() => undefined);
  if (text === undefined) {
    // A secret is not opened for this. No line is longer than its file, and the editor stops a range at the line's end.
    const size = (await orNothing(() => options.fs.stat(file, true)))?.size ?? 0;
    return { ...problem, columns: [size, size] };
  }
  const marked = markedInText(text, problem);
  const { length } = text.split(/\r?\n/, marked.line)[marked.line - 1];
  return { ...marked, columns: [length, length] };
}
