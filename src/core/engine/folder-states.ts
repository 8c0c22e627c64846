// Matches the names of one walk. Most folders share a few scopes, so moving into a subfolder is usually one look-up.
import { isAscii } from '../text/bytes';
import { isBelow, relative, segments } from '../text/paths';
import { byId, FolderState, type Matcher, MatcherSet, type Transition } from './folder-state';
import { fits, packEdge } from './name-hint';
import type { Names } from './names';
import type { Pattern } from './pattern';
import type { Entry } from './rule';

/** Stands for the set of a name that the tool never sees. */
export const UNSEEN = -1;
/** From so many rules on, an index of all names costs less than a search for each that the rules spell out. */
const MANY_RULES = 1000;

export class FolderStates {
  readonly sets: MatcherSet[] = [];
  /** For each name id, the set of by-name matchers that it matches. */
  readonly setOfName: Int32Array;
  readonly outermost = new FolderState(new Set(), [], new Map());
  private readonly nameMatchers = new Map<Pattern, Matcher>();
  private readonly pathMatchers = new Map<string, Map<Pattern, Matcher>>();
  private readonly none = new MatcherSet([], this.sets);

  constructor(
    private readonly names: Names,
    entries: readonly Entry[],
    unseen: readonly string[],
    root: string,
  ) {
    let matcherCount = 0;
    let baseDepth = 0;
    let wayToRoot = '';
    let ofBase = new Map<Pattern, Matcher>();
    // A rule that spells out a name which nothing on disk has need not be followed through the folders.
    const mayMatch = (pattern: Pattern): boolean =>
      entries.length >= MANY_RULES
        ? pattern.requiredNames.every((key) => names.mayHaveKey(key))
        : pattern.byName || names.mayHoldNamesOf(pattern);
    entries.forEach((entry, order) => {
      const { base } = entry;
      if (order === 0 || base !== entries[order - 1].base) {
        baseDepth = segments(base).length;
        wayToRoot = isBelow(base, root) && isAscii(root) ? `${relative(base, root)}/` : '';
        this.pathMatchers.set(base, (ofBase = this.pathMatchers.get(base) ?? new Map()));
      }
      for (const test of entry.rule.tests) {
        const { pattern } = test;
        if (wayToRoot && !pattern.mayReach(wayToRoot)) continue;
        if (!mayMatch(pattern)) continue;
        const hit = { entry, order, test, baseDepth };
        const known = pattern.byName ? this.nameMatchers : ofBase;
        const matcher = known.get(pattern);
        if (matcher) matcher.hits.push(hit);
        else known.set(pattern, { id: matcherCount++, pattern, hits: [hit] });
      }
    });
    names.beginWalk();
    const matchers = [...this.nameMatchers.values()];
    const everywhere = new Set(matchers.filter(({ pattern }) => pattern.isLoneStar));
    const ofEveryName = [...everywhere].reduce((set, matcher) => set.with(matcher), this.none);
    this.setOfName = new Int32Array(names.texts.length).fill(ofEveryName.id);
    for (const matcher of matchers) if (!everywhere.has(matcher)) this.mark(matcher);
    for (const id of unseen.flatMap((name) => names.idOf(name) ?? [])) this.setOfName[id] = UNSEEN;
  }

  get bases(): Iterable<string> {
    return this.pathMatchers.keys();
  }

  /** The scope after the rules based in this folder have joined. */
  joining(scope: FolderState, base: string): FolderState {
    const matchers = this.pathMatchers.get(base);
    if (!matchers) return scope;
    const alive = scope.alive.slice();
    matchers.forEach((matcher) => alive.push({ matcher, state: matcher.pattern.beginWalk() }));
    return new FolderState(new Set(scope.bases).add(base), alive, new Map());
  }

  enter(scope: FolderState, name: number): Transition {
    const known = scope.isBlind ? scope.movesBySet[this.setOfName[name]] : scope.movesByName.get(name);
    return known ?? this.findMove(scope, name);
  }

  private findMove(scope: FolderState, name: number): Transition {
    const byName = this.sets[this.setOfName[name]];
    const move = scope.enter(this.names.texts[name], byName);
    if (scope.isBlind) scope.movesBySet[byName.id] = move;
    else scope.movesByName.set(name, move);
    return move;
  }

  /** For a folder above the counted one, whose name the tree need not hold. */
  enterNamed(scope: FolderState, name: string): Transition {
    const head = packEdge(name, false);
    const tail = packEdge(name, true);
    const matching = [...this.nameMatchers.values()].filter(
      ({ pattern }) => fits(head, pattern.head) && fits(tail, pattern.tail) && pattern.matches(name),
    );
    return scope.enter(
      name,
      matching.reduce((set, matcher) => set.with(matcher), this.none),
    );
  }

  /** The id of the set that a file matches. */
  matchFile(scope: FolderState, name: number): number {
    const byName = this.setOfName[name];
    const id = scope.withCertain[byName] ?? this.addCertain(scope, byName);
    return scope.possible.length ? this.addPossible(scope, id, name) : id;
  }

  private addCertain({ certain, withCertain }: FolderState, id: number): number {
    return (withCertain[id] = certain.reduce((set, matcher) => set.with(matcher), this.sets[id]).id);
  }

  private addPossible({ possibleByName }: FolderState, id: number, name: number): number {
    const candidates = possibleByName.candidates(this.names.texts[name]);
    const head = this.names.heads[name];
    const tail = this.names.tails[name];
    let set = this.sets[id];
    for (let at = 0; at < candidates.length; at++) {
      const { matcher, state } = candidates[at];
      const { pattern } = matcher;
      if (!fits(tail, pattern.tail) || !fits(head, pattern.head)) continue;
      if (pattern.read(state, this.names.texts[name]).accepts) set = set.with(matcher);
    }
    return set.id;
  }

  private mark(matcher: Matcher): void {
    const names = this.names.matching(matcher.pattern);
    const { setOfName, sets } = this;
    const larger = byId<number>();
    for (let at = 0; at < names.length; at++) {
      const before = setOfName[names[at]];
      setOfName[names[at]] = larger[before] ??= sets[before].with(matcher).id;
    }
  }
}
