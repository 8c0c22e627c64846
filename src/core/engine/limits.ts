import { isUtf16 } from '../text/bytes';
import { number } from '../text/display';

export const LIMITS = {
  fileBytes: 2_000_000,
  manifestBytes: 5_000_000,
  buildFileBytes: 1_000_000,
  rules: 50_000,
  /** In all the ignore files of a project. A line that recurs is compiled only once, and so costs less. */
  projectRules: 500_000,
  differentProjectRules: 100_000,
  listEntries: 5_000,
  /** Each entry of package.json's `files` bears on every path that goes through its folders. */
  filesEntries: 1_000,
  associations: 500,
  /** The parsers of TOML and of scripts hold about a kilobyte for each while they work. */
  tokens: 100_000,
  lineLength: 2_000,
  braceExpansion: 1_000,
  negatedGroups: 6,
  matchingSteps: 400_000,
  files: 5_000_000,
  /** The files that one search reads for secrets, and their bytes together. */
  suspects: 10_000,
  suspectBytes: 50_000_000,
} as const;

/**
 * The work that may go into one build file, manifest or config file, and into all those of a project together.
 * Steps are counted, and so are the same on every machine. Seconds stop a library's parser, whose steps nobody can count.
 */
export const WORK_LIMITS = {
  file: { steps: 1_500_000, seconds: 2 },
  project: { steps: 6_000_000, seconds: 5 },
} as const;

/** What each thing costs. A step is at most about a microsecond of work, and about 50 bytes that are kept. */
export const STEPS = {
  /** A character that is read, or that a variable or an alias expands to. */
  character: 1 / 16,
  /** A character of a text that is only searched for a word. */
  searchedCharacter: 1 / 256,
  /** A character of a text that is not all UTF-8. */
  strayByte: 1 / 2,
  /** A value that is looked at or copied. */
  value: 1,
  /** A word, a sign or a line break, by the parser that reads it. In JSON, a key or a value. */
  token: { 'plain JSON': 2, JSON: 4, TOML: 8, JavaScript: 6, YAML: 4, Dockerfile: 8, shell: 2 },
  /** A command, an instruction, a step of a workflow or a service. */
  statement: 10,
  /** A path that is looked for in a few folders. */
  lookup: 10,
  /** A path that is judged by the rules. */
  path: 50,
  /** A pattern that is compiled, and followed through the tree. */
  pattern: 250,
  /** An entry of a config's list, with its pattern compiled already. */
  entry: 30,
  /** A pattern that a run needs. Each rule that is suggested or repaired is tried against it. */
  glob: 750,
  build: 300,
  /** A run that has no file of its own. */
  run: 2_000,
} as const;

/** package.json may be larger than other files, as that of an editor extension lists all of its settings. */
export function bytesLimitFor(path: string, usual: number): number {
  // eslint-disable-next-line architecture/no-tool-particulars -- every reader of the file must have the same limit
  return path.endsWith('/package.json') ? LIMITS.manifestBytes : usual;
}

/** The line that a file is refused for. `name` is the file's, as the message gives it. */
export interface RefusedLine {
  readonly name: string;
  readonly line: number;
}

/** Input that is refused as a whole, because no true count can be given for it. */
export class Refusal extends Error {
  /** Set where one line is at fault. */
  refusedAt?: RefusedLine;
}

/** A config file that cannot be parsed, as is usual while someone types in it. */
export class Malformed extends Refusal {
  /** `line` is where the parser has stopped. */
  constructor(
    message?: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** A file that is refused only because the project's other files have used up the work that is allowed. */
export class OverProjectLimit extends Refusal {}

/** A config file that has nothing to count. */
export class NoEntries extends Refusal {}

export function overLimit(what: string, limit: number, unit: string): Refusal {
  return new Refusal(`${what} is over the limit of ${number(limit)} ${unit}.`);
}

export function changedMeanwhile(name: string): Refusal {
  return new Refusal(`${name} changed in the meantime, so nothing was written. Try again.`);
}

/** Gives nothing for input that is refused. Any other error is passed on. */
export function unlessRefused<T>(answer: Promise<T>): Promise<T | undefined> {
  return answer.catch((error: unknown) => {
    if (error instanceof Refusal) return undefined;
    throw error;
  });
}

export function refuseUtf16(name: string, text: string): void {
  if (isUtf16(text)) throw new Refusal(`${name} is saved as UTF-16, and must be UTF-8.`);
}
