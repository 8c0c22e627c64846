// Proposes ways to make dead negations work, the plainest first. The gate finds out which of them do, and do no harm.
import { type Entry, floats } from '../../core/engine/rule';
import {
  allContents,
  directContents,
  isAnyDepth,
  reopeningLines,
  rulesOnTheWay,
  type Waypoint,
  wayThroughWildcards,
  wayToPath,
} from '../../core/lines/reinclude';
import { bodyOf, hasWildcard, literalPath } from '../../core/lines/spelling';
import { examplesOf, isSynthetic, newFileIn } from '../../core/lines/synthetic-paths';
import { plural, quote } from '../../core/text/display';
import { insertBefore, type LineEdit, replaceLine } from '../../core/text/line-edits';
import { addTo } from '../../core/text/lists';
import { ancestors, basename, join, relative } from '../../core/text/paths';
import { looksLikeFile } from '../../paths/likely-names';
import { isSecretName } from '../../paths/secrets/names';
import type { FileOrFolder, Fix, Outcome } from './fix';
import type { Inspection, Line } from './inspection';
import { shortNameOf } from './wording';

/** More new lines than this would bury the file's own. */
const MOST_FOLDERS_ON_DISK = 50;
const MOST_RULES_REPEATED = 20;

export interface DeadNegation {
  readonly line: Line;
  /** The rule that wins over the negation. */
  readonly culprit: Entry;
  /** The folder that the culprit excludes. There is none if the culprit merely comes later. */
  readonly excludedFolder: string | undefined;
  /** Set if the negation could work for other files, and fails for these. */
  readonly filesOnDisk: readonly string[] | undefined;
}

/**
 * Gives a function that finds the fixes for any negation in `all`. Negations that one folder blocks are best mended
 * together, and share their fixes.
 */
export function repairsOfNegations(
  inspection: Inspection,
  all: readonly DeadNegation[],
): (dead: DeadNegation) => Fix[] {
  const byFolder = new Map<string, DeadNegation[]>();
  for (const dead of all) if (dead.excludedFolder && !dead.filesOnDisk) addTo(byFolder, dead.excludedFolder, dead);
  const shared = new Map<readonly DeadNegation[], (dead: DeadNegation) => Fix[]>();
  return (dead) => {
    const alone = new NegationFixer(inspection, [dead]).fixes();
    const siblings = dead.filesOnDisk ? undefined : byFolder.get(dead.excludedFolder ?? '');
    if (!siblings || siblings.length === 1) return alone;
    const together = shared.get(siblings) ?? jointFixes(inspection, siblings);
    shared.set(siblings, together);
    return [...together(dead), ...alone];
  };
}

/** If the siblings cannot all be mended without harm, those that name one ordinary file each usually can. */
function jointFixes(inspection: Inspection, siblings: readonly DeadNegation[]): (dead: DeadNegation) => Fix[] {
  const namesOrdinaryFile = (dead: DeadNegation): boolean =>
    targetsOf(inspection, dead).every(
      ({ path, isFolder }) => !isFolder && !isSynthetic(path) && !isSecretName(basename(path)),
    );
  const ordinary = new Set(siblings.filter(namesOrdinaryFile));
  const forAll = new NegationFixer(inspection, siblings).fixes();
  const isSubgroup = ordinary.size > 1 && ordinary.size < siblings.length;
  const forOrdinary = isSubgroup ? new NegationFixer(inspection, [...ordinary]).fixes() : [];
  return (dead) => (ordinary.has(dead) ? [...forAll, ...forOrdinary] : forAll);
}

function targetsOf({ root, kindAt }: Inspection, { line, filesOnDisk }: DeadNegation): FileOrFolder[] {
  if (filesOnDisk) return filesOnDisk.map((path) => ({ path, isFolder: false }));
  const examples = line.rules.flatMap(examplesOf);
  // One example for each depth at which the line is to work. A line without an inner slash is judged at the top.
  const depths = bodyOf(line.text).includes('/') ? examples : examples.slice(0, 1);
  const oneEach = new Map([...depths].reverse().map((example) => [example.path.split('/').length, example]));
  return [...oneEach.values()].map((example) => {
    const path = join(root, example.path);
    const kind = kindAt(path);
    if (example.on !== 'any' || kind) return { path, isFolder: example.on === 'folder' || kind === 'folder' };
    return { path, isFolder: !isSynthetic(basename(path)) && !looksLikeFile(basename(path)) };
  });
}

/** The fixes for one or more negations that have the same culprit. */
class NegationFixer {
  private readonly culprit: Entry;
  private readonly lines: readonly Line[];
  private readonly targets: ReadonlyMap<DeadNegation, readonly FileOrFolder[]>;

  constructor(
    private readonly inspection: Inspection,
    private readonly negations: readonly DeadNegation[],
  ) {
    this.culprit = negations[0].culprit;
    this.lines = negations.map(({ line }) => line);
    this.targets = new Map(negations.map((dead) => [dead, targetsOf(inspection, dead)]));
  }

  fixes(): Fix[] {
    const outcomes = [...this.targets.values()].flat().map((target) => this.outcomeFor(target));
    const aim = { frees: this.lines.map(({ text }) => text), outcomes, lifts: this.rulesOn(outcomes) };
    // Where the culprit names the very same thing, either of the two lines may be the mistake.
    const contradicts = this.lines.some(({ text }) => bodyOf(text) === bodyOf(this.culprit.text));
    const isGuess = contradicts || !!this.negations[0].filesOnDisk;
    const ways = this.negations[0].excludedFolder ? this.reopenings() : [this.move()];
    return ways.map(([title, edits]) => ({ title, edits, aim, isGuess }));
  }

  private move(): [string, LineEdit[]] {
    return [
      `Move it ${this.culprit.columns ? `after ${quote(this.culprit.text)}` : `below line ${this.culprit.ownLine}`}`,
      this.afterCulprit([]),
    ];
  }

  private reopenings(): [title: string, edits: LineEdit[]][] {
    const { culprit, inspection, lines } = this;
    const way = this.way();
    if (!way?.length) return [];
    const reopening = reopeningLines(lines[0].probe, way);
    const contents = this.contentsOfFolders(way.some(isAnyDepth));
    const forWhat = lines.length === 1 ? 'this line alone' : plural(lines.length, 'line');
    const title = `Reopen the folders above it, for ${forWhat}`;
    const atEnd = (...more: string[]): LineEdit[] => [
      ...lines.map(({ line }) => replaceLine(line)),
      insertBefore(inspection.endLine, ...reopening, ...more, ...contents, ...lines.map(({ text }) => text)),
    ];

    const found: [string, LineEdit[]][] = [];
    if (this.isAllowList()) found.push(['Add "!*/" to reopen all folders', this.afterCulprit(['!*/'])]);
    const instead = this.insteadOfCulprit(way, reopening);
    if (instead) {
      const edits = [replaceLine(culprit.ownLine, ...instead, ...contents), ...this.afterCulprit([])];
      found.push([`Change ${shortNameOf(culprit)} to ${instead.slice(0, 2).map(quote).join(', ')}`, edits]);
    }
    found.push([title, this.afterCulprit([...reopening, ...contents])], [title, atEnd()]);
    const anyDepth = way.find(isAnyDepth);
    if (!anyDepth) return found;

    // `!a/**/` would reopen a/node_modules too. So the rules for such folders are said again, or else come after it.
    const again = this.floatingFolderRules().map((text) => `${anyDepth.pattern}/${text}`);
    if (again.length && again.length <= MOST_RULES_REPEATED) found.push([title, atEnd(...again)]);
    if (instead) {
      const top = insertBefore(inspection.lines[0].line, ...instead, ...contents);
      found.push([`${title}, at the top of the file`, [top, replaceLine(culprit.ownLine)]]);
    }
    return found;
  }

  /** Puts these lines after the culprit, and then those of the negations that stand before it. */
  private afterCulprit(added: readonly string[]): LineEdit[] {
    const { ownLine } = this.culprit;
    const early = this.lines.filter(({ line }) => line < ownLine);
    const inserted = [...added, ...early.map(({ text }) => text)];
    const position = ownLine ? ownLine + 1 : this.lines[0].line;
    const insertion = inserted.length ? [{ line: position, remove: 0, insert: inserted }] : [];
    return [...early.map(({ line }) => replaceLine(line)), ...insertion];
  }

  /** A culprit that names the folder can name its contents instead, and then the folder needs no reopening. */
  private insteadOfCulprit(way: readonly Waypoint[], reopening: readonly string[]): string[] | undefined {
    const { culprit } = this;
    // For some tools `a/**` excludes the folder itself.
    const holder = culprit.text.trim().replace(/\/\*\*$/, '');
    const named = join(culprit.base, literalPath(holder) ?? '') === way[0].path ? holder : culprit.text;
    if (culprit.file !== this.inspection.file || literalPath(named) === undefined) return undefined;
    const rest = reopening.slice(1).filter((line) => line !== directContents(way[0].pattern));
    const isAnchored = !floats(culprit.rule);
    if (isAnchored && rest[0] === allContents(way[0].pattern)) return rest;
    return [directContents(`${isAnchored ? '' : '**/'}${named.trim().replace(/\/$/, '')}`), ...rest];
  }

  /** The folders to reopen, from the outside in, less the folders that one of the negations brings back whole. */
  private way(): Waypoint[] | undefined {
    const { judge, root } = this.inspection;
    const byPattern = new Map<string, Waypoint>();
    for (const [{ line }, targets] of this.targets) {
      const byWildcards = wayThroughWildcards(line.probe, judge, root, line);
      const ways = byWildcards ? [byWildcards] : targets.map(({ path }) => wayToPath(line.probe, judge, root, path));
      for (const way of ways) {
        if (!way) return undefined;
        for (const waypoint of way) byPattern.set(waypoint.pattern, waypoint);
      }
    }
    if (this.negations[0].filesOnDisk && byPattern.size > MOST_FOLDERS_ON_DISK) return undefined;
    const whole = new Set([...this.targets.values()].flat().flatMap(({ path, isFolder }) => (isFolder ? [path] : [])));
    const isLeftToNegation = ({ path }: Waypoint): boolean =>
      whole.has(path) || (ancestors(path).some((above) => whole.has(above)) && !this.isHit(path, true));
    const depthOf = ({ pattern }: Waypoint): number => pattern.split('/').length;
    return [...byPattern.values()].filter((each) => !isLeftToNegation(each)).sort((a, b) => depthOf(a) - depthOf(b));
  }

  /** After `*` or `a/**`, bringing a folder back does not bring its files back. */
  private contentsOfFolders(allWillBeHidden: boolean): string[] {
    return [...this.targets].flatMap(([{ line }, [target]]) => {
      if (!target?.isFolder || this.isSteppingStone(target)) return [];
      const isHidden = allWillBeHidden || this.isHit(newFileIn(target.path), false);
      return isHidden ? [allContents(line.text.trim().replace(/\/$/, ''))] : [];
    });
  }

  private outcomeFor(target: FileOrFolder): Outcome {
    if (!target.isFolder || this.isSteppingStone(target)) return { ...target, ignored: false };
    return { path: newFileIn(target.path), isFolder: false, ignored: false };
  }

  /** In `*`, `!src/`, `!src/*.c` the folder's negation only opens the way for others, and is not meant for all its files. */
  private isSteppingStone({ path }: FileOrFolder): boolean {
    const { lines, root } = this.inspection;
    if (!this.isHit(newFileIn(path), false)) return false;
    const inside = `${relative(root, path)}/`;
    const actsInside = ({ text, rules }: Line): boolean =>
      bodyOf(text).startsWith(inside) || (rules.some(floats) && hasWildcard(text) && !text.trim().endsWith('/'));
    return lines.some((line) => line.counts?.negated && actsInside(line));
  }

  /** Whether a rule ignores the path itself, and not just a folder above it. */
  private isHit(path: string, isFolder: boolean): boolean {
    const hits = this.inspection.judge.steps(path, isFolder).at(-1)?.hits ?? [];
    return hits.some(({ entry }) => !entry.rule.negated);
  }

  private rulesOn(outcomes: readonly Outcome[]): string[] {
    const rules = outcomes.flatMap(({ path, isFolder }) => rulesOnTheWay(this.inspection.judge, path, isFolder));
    return [...new Set(rules.map(({ text }) => text))];
  }

  private isAllowList(): boolean {
    return this.culprit.text.trim() === '*' && this.lines.every(({ rules }) => rules.some(floats));
  }

  private floatingFolderRules(): string[] {
    const rules = this.inspection.entries.filter(({ rule, file }) => file && !rule.negated && floats(rule));
    const texts = rules.filter((entry) => entry !== this.culprit).map(({ text }) => text.trim().replace(/^\*\*\//, ''));
    return [...new Set(texts)].filter((text) => text.endsWith('/') || !looksLikeFile(basename(text)));
  }
}
