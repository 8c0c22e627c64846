// Tells the verdict changes that an edit was meant to cause from those that it was not.
import { type Aim, bareLine } from '../../checks/shared/fix';
import type { Entry, Hit } from '../../core/engine/rule';
import { canMatch } from '../../core/lines/synthetic-paths';
import { addTo } from '../../core/text/lists';
import { ancestors, relative } from '../../core/text/paths';
import type { VerdictChange } from '../../queries/changes';
import type { Comparison } from '../../queries/walks';

function indexed<K>(aims: readonly Aim[], keysOf: (aim: Aim) => readonly K[]): Map<K, Aim[]> {
  const index = new Map<K, Aim[]>();
  for (const aim of aims) for (const key of keysOf(aim)) addTo(index, key, aim);
  return index;
}

/** The characters that any name may hold, and those that are pattern syntax. */
const ORDINARY = /[\p{L}\p{N}_./!*?[\]-]/gu;

/** The characters that a repair takes out of its lines, such as quotes, or the `#` of a comment. */
function strayCharacters({ misread = [], ignores = [], frees = [] }: Aim): Set<string> {
  const surplus = new Map<string, number>();
  const count = (lines: readonly string[], by: number): void => {
    for (const char of lines.join('').replace(ORDINARY, '')) surplus.set(char, (surplus.get(char) ?? 0) + by);
  };
  count(misread, 1);
  count([...ignores, ...frees], -1);
  return new Set([...surplus].filter(([, more]) => more > 0).map(([char]) => char));
}

/** The aims of all the fixes that are tried together. */
export class Aims {
  private readonly ignoring: Map<string, Aim[]>;
  private readonly freeing: Map<string, Aim[]>;
  private readonly misread: Map<string, Aim[]>;
  private readonly givenUp: Map<string, Aim[]>;
  private readonly ignoringPaths: Map<string, Aim[]>;
  private readonly freeingPaths: Map<string, Aim[]>;
  private readonly lifts: Map<Aim, ReadonlySet<string> | undefined>;
  private readonly strays = new Map<Aim, ReadonlySet<string>>();

  constructor(
    aims: readonly Aim[],
    private readonly files: ReadonlySet<string | undefined>,
  ) {
    const pathsOf = ({ outcomes = [] }: Aim, ignored: boolean): string[] =>
      outcomes.filter((outcome) => outcome.ignored === ignored).map(({ path }) => path);
    this.ignoring = indexed(aims, ({ ignores = [] }) => ignores.map(bareLine));
    this.freeing = indexed(aims, ({ frees = [] }) => frees.map(bareLine));
    this.misread = indexed(aims, ({ misread = [] }) => misread.map(bareLine));
    this.givenUp = indexed(aims, ({ givesUp = [] }) => givesUp.map(bareLine));
    this.ignoringPaths = indexed(aims, (aim) => pathsOf(aim, true));
    this.freeingPaths = indexed(aims, (aim) => pathsOf(aim, false));
    this.lifts = new Map(aims.map((aim) => [aim, aim.lifts && new Set(aim.lifts)]));
  }

  isMisread(entry: Entry): boolean {
    return this.lookUp(this.misread, entry).length > 0;
  }

  /**
   * Whether a misread line matches this synthetic path only because the path repeats the line's mistake, as a file
   * named `a.o # objects` does, or `binDebug` for `bin\Debug`. Nobody makes such a file. But `gen/[slug].js` hides a
   * `gen/s.js`, which somebody might make.
   */
  repeatsSlip(entry: Entry, path: string): boolean {
    const [aim] = this.lookUp(this.misread, entry);
    if (!aim) return false;
    const strays = this.strays.get(aim) ?? strayCharacters(aim);
    this.strays.set(aim, strays);
    // Git ends a line at a NUL, which leaves one letter of a line in UTF-16.
    const isGarbled = entry.text.includes('\0') && entry.rule.tests.every(({ pattern }) => pattern.isPlain);
    if (isGarbled || (strays.has('\\') && entry.text.includes('\\'))) return true;
    return [...relative(entry.base, path)].some((char) => strays.has(char) || '[]*?'.includes(char));
  }

  /** Whether the edit means to do without this old line. */
  releases(entry: Entry | undefined): boolean {
    return !!entry && (this.isMisread(entry) || this.lookUp(this.givenUp, entry).length > 0);
  }

  frees(entry: Entry): boolean {
    return this.lookUp(this.freeing, entry).length > 0;
  }

  /** Whether the aims' lines account for the change, for all files with these hits, wherever they are. */
  meanByLines(comparison: Comparison, change: VerdictChange): boolean {
    const hits = change.steps.flatMap((step) => step.hits.filter(({ test }) => !test.steers));
    const newHits = hits.filter((hit) => comparison.isOfSecond(hit));
    if (!change.after.ignored) {
      const aims = newHits.flatMap(({ entry }) => this.lookUp(this.freeing, entry));
      return this.releases(change.before.by?.entry) || aims.some((aim) => this.liftsAll(comparison, aim, change));
    }
    const isReleasedNegation = (hit: Hit): boolean =>
      !comparison.isOfSecond(hit) && hit.entry.rule.negated && this.releases(hit.entry);
    return hits.some(isReleasedNegation) || newHits.some(({ entry }) => this.lookUp(this.ignoring, entry).length > 0);
  }

  /** The aims that name this path, or a folder above it, and mean it to change. */
  meaningPath(comparison: Comparison, change: VerdictChange, path: string): Aim[] {
    const named = change.after.ignored ? this.ignoringPaths : this.freeingPaths;
    const aims = named.size ? ancestors(path).flatMap((each) => named.get(each) ?? []) : [];
    return aims.filter((aim) => change.after.ignored || this.liftsAll(comparison, aim, change));
  }

  /** Whether the file would be kept if only the rules that the aim lifts were gone. */
  private liftsAll(comparison: Comparison, aim: Aim, { steps }: VerdictChange): boolean {
    const lifted = this.lifts.get(aim);
    return !lifted || !comparison.firstWithout(steps, ({ text }) => lifted.has(text)).ignored;
  }

  private lookUp(index: Map<string, Aim[]>, { file, text }: Entry): readonly Aim[] {
    return (index.size && this.files.has(file) && index.get(bareLine(text))) || [];
  }
}

/** Whether each line of the aim is in force, as the kind of line that it is meant to be. */
export function linesWork({ ignores = [], frees = [], outcomes }: Aim, written: Map<string, Entry[]>): boolean {
  const works = (line: string, negated: boolean): boolean =>
    !!written
      .get(bareLine(line))
      ?.some(({ rule, unread }) => !unread && rule.negated === negated && (!!outcomes?.length || canMatch(rule)));
  return ignores.every((line) => works(line, false)) && frees.every((line) => works(line, true));
}
