// Matches the entries of `accept` against findings.
import { type Code, isLeak } from '../checks/shared/codes';
import type { FileProblem } from '../checks/shared/problem';
import { PathJudge } from '../core/engine/path-steps';
import type { Entry, Step } from '../core/engine/rule';
import { looseEntry } from '../core/lines/probe';
import type { Reader } from '../core/lines/reader';
import { addTo } from '../core/text/lists';
import { dirname, isBelow } from '../core/text/paths';
import { likeGit } from '../tools/git/dialect';
import type { Acceptance, ProjectFile } from './project-file';
import { isSameQuote, type LinesOf, quoteOf } from './quote';

function isNarrow({ exact, text, message }: Acceptance): boolean {
  return !!exact || text !== undefined || message !== undefined;
}

function isForPaths({ text, message }: Acceptance): boolean {
  return text === undefined && message === undefined;
}

/** The patterns of some entries, which are relative to `base`. A folder's path must end in a slash. */
class Patterns {
  private readonly owners = new Map<Entry, Acceptance>();
  private readonly judge: PathJudge;

  constructor(
    reader: Reader,
    private readonly base: string,
    entries: readonly Acceptance[],
  ) {
    for (const entry of entries) {
      for (const rule of reader.line(likeGit, entry.path, { mode: '' }))
        this.owners.set(looseEntry(rule, entry.path, base), entry);
    }
    this.judge = new PathJudge([...this.owners.keys()], likeGit.decider);
  }

  /** The entries that cover a path as git reads patterns: a folder covers all in it, and a later `!` takes a path back. */
  covering(path: string): Acceptance[] {
    const steps = this.stepsTo(path);
    const hits = steps.flatMap((step) => step.hits);
    const isCovered = hits.length > 0 && this.judge.verdict(path, path.endsWith('/')).ignored;
    return isCovered ? hits.flatMap(({ entry }) => this.owners.get(entry) ?? []) : [];
  }

  /** The entries that match the path itself, and not merely a folder above it. */
  naming(path: string): Acceptance[] {
    const hits = this.stepsTo(path).at(-1)?.hits ?? [];
    return hits.flatMap(({ entry }) => (entry.rule.negated ? [] : (this.owners.get(entry) ?? [])));
  }

  private stepsTo(path: string): Step[] {
    const bare = path.replace(/\/$/, '');
    return this.owners.size && isBelow(this.base, bare) ? this.judge.steps(bare, bare !== path) : [];
  }
}

export class AcceptList {
  private readonly byCode = new Map<Code, { readonly wide: Patterns; readonly narrow: Patterns }>();

  constructor(reader: Reader, { file, accept }: ProjectFile) {
    const entries = new Map<Code, Acceptance[]>();
    for (const entry of accept) addTo(entries, entry.code, entry);
    const patternsOf = (some: readonly Acceptance[]): Patterns => new Patterns(reader, dirname(file), some);
    for (const [code, all] of entries)
      this.byCode.set(code, {
        wide: patternsOf(all.filter((each) => !isNarrow(each))),
        narrow: patternsOf(all.filter(isNarrow)),
      });
  }

  /** The entries that accept one of the paths that a finding is about. */
  forPath(code: Code, path: string): Acceptance[] {
    const { wide, narrow } = this.byCode.get(code) ?? {};
    return wide && narrow ? [...wide.covering(path), ...narrow.naming(path).filter(isForPaths)] : [];
  }

  /** The entries that accept a whole finding by where it is shown. `linesOf` is asked only if an entry has a `text`. */
  async forPlace(problem: FileProblem, linesOf: LinesOf): Promise<Acceptance[]> {
    const { code, file, home, paths, message } = problem;
    const { wide, narrow } = this.byCode.get(code) ?? {};
    if (!wide || !narrow || isLeak(code)) return [];
    const places = home ? [file, home.file] : [file];
    const named = places.flatMap((place) => narrow.naming(place));
    const quote = named.some(({ text }) => text !== undefined) ? quoteOf(problem, await linesOf(file)) : undefined;
    // An `incomplete` without paths need not be about the file that it is shown in.
    const isAboutItsFile = !paths?.length && code !== 'incomplete';
    const fits = (entry: Acceptance): boolean =>
      isForPaths(entry)
        ? isAboutItsFile
        : (entry.message ?? message) === message && (entry.text === undefined || isSameQuote(entry, quote));
    return [...places.flatMap((place) => wide.covering(place)), ...named.filter(fits)];
  }
}
