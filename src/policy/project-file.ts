// What .ignorelens.json holds. The parser is apart, because it needs all checks, and the editor's process must not load those.
import type { Code, Severities } from '../checks/shared/codes';
import type { Problem } from '../checks/shared/problem';
import type { DeclaredRun } from '../runs/run';

export const PROJECT_FILE = '.ignorelens.json';
export const PARSE_OPTIONS = { allowTrailingComma: true, allowEmptyContent: true } as const;

/** An entry of `accept`, as it is written. Each of the last four fields narrows it. */
export interface Accepted {
  readonly code: Code;
  readonly path: string;
  /** Only this very path is accepted: not what lies in it, nor the findings about other files that are shown in it. */
  readonly exact?: boolean;
  readonly text?: string;
  readonly occurrence?: number;
  readonly message?: string;
}

export interface Acceptance extends Accepted {
  /** The entry's line in the project file. */
  readonly line: number;
}

export interface ProjectFile {
  /** The file need not exist. */
  readonly file: string;
  readonly problems: Severities;
  /** A later association outranks an earlier one. */
  readonly associations: readonly { readonly glob: string; readonly format: string }[];
  readonly exclude: readonly string[];
  readonly accept: readonly Acceptance[];
  readonly runs: readonly DeclaredRun[];
  /** What is wrong in the file. Each faulty entry is passed over, and the others hold. */
  readonly faults: readonly Problem<'bad-config'>[];
}

export function emptyProjectFile(file: string, ...faults: Problem<'bad-config'>[]): ProjectFile {
  return { file, problems: {}, associations: [], exclude: [], accept: [], runs: [], faults };
}
