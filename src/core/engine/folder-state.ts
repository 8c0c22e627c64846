// Matches the names of one walk against all patterns at once. A folder state is all that the rules know on entering a
// folder: which rule files apply, and how far each path pattern has come. Most folders share a few states, so moving
// into a subfolder is usually one look-up.
import { isAscii } from '../text/bytes';
import { isBelow, relative, segments } from '../text/paths';
import type { State } from './automaton';
import { LastNameIndex } from './last-name-index';
import { fits, packEdge } from './name-hint';
import type { Names } from './names';
import type { Pattern } from './pattern';
import type { Entry, Hit } from './rule';

const EMPTY_TABLE: readonly undefined[] = new Array<undefined>(1).fill(undefined);

/**
 * A sparse table by id. It starts with the elements kind that V8 would give it later, as each change of kind
 * deoptimises code.
 */
export function byId<T>(): (T | undefined)[] {
  return EMPTY_TABLE.slice();
}

/** A pattern with the hits that a match stands for. */
interface Matcher {
  readonly id: number;
  readonly pattern: Pattern;
  readonly hits: Hit[];
}

/** A set of matchers that matched, shared between all names with the same set. */
export class MatcherSet {
  readonly id: number;
  private larger: Map<Matcher, MatcherSet> | undefined;

  constructor(
    readonly matchers: readonly Matcher[],
    private readonly all: MatcherSet[],
  ) {
    this.id = all.push(this) - 1;
  }

  with(matcher: Matcher): MatcherSet {
    let set = this.larger?.get(matcher);
    if (!set) (this.larger ??= new Map()).set(matcher, (set = new MatcherSet([...this.matchers, matcher], this.all)));
    return set;
  }
}

/** What entering a subfolder does: the matchers that match the subfolder, and the state inside it. */
interface Transition {
  readonly matched: MatcherSet;
  readonly folderState: FolderState;
}

/** A path pattern that can still match, with its automaton's state after the path so far. */
interface LiveMatcher {
  readonly matcher: Matcher;
  readonly state: State;
}

/** The folders whose rules apply. */
export type Bases = ReadonlySet<string>;

/** What the path patterns make of a subfolder's name: which of them match, and the state that follows. */
interface NameOutcome {
  readonly accepted: readonly Matcher[];
  readonly next: FolderState;
  /** By the id of the name's set of by-name matchers. */
  readonly transitions: (Transition | undefined)[];
}

/** The work that is shared by names with the same first two characters, which are enough for most patterns to fail. */
interface SharedStart {
  readonly alive: readonly LiveMatcher[];
  /** The state of each of `alive` after the latest name with this start. */
  readonly states: State[];
  /** The indices in `alive` of the patterns that must read the whole name. */
  readonly unsettled: readonly number[];
  /** The outcome for every name with this start, if no pattern must read the whole name. */
  readonly forAll: NameOutcome | undefined;
  latest: NameOutcome | undefined;
}

function isOnFolders({ test }: Hit): boolean {
  return test.on === 'folder';
}

function addTransition({ accepted, next, transitions }: NameOutcome, byName: MatcherSet): Transition {
  return (transitions[byName.id] = {
    matched: accepted.reduce((set, matcher) => set.with(matcher), byName),
    folderState: next,
  });
}

export class FolderState {
  /** Path patterns that match every file here. */
  readonly certain: Matcher[] = [];
  /** Path patterns that must be tried on each file here. */
  readonly possible: LiveMatcher[] = [];
  readonly possibleByName: LastNameIndex<LiveMatcher>;
  /** Maps the id of a set of by-name matchers to the id of that set with the `certain` matchers added. */
  readonly withCertain = byId<number>();
  /** No path pattern can tell one subfolder from another, so the name's by-name set alone decides a transition. */
  readonly treatsNamesAlike: boolean;
  /** The known transitions: by the id of the subfolder's name or, if `treatsNamesAlike`, by the id of its by-name set. */
  readonly transitionsByName = new Map<number, Transition>();
  readonly transitionsBySet = byId<Transition>();
  /** By the codes of a name's first two characters, or by 0 for a name that is too short or does not start in ASCII. */
  private readonly sharedStarts = new Map<number, SharedStart>();
  /** The outcome that is shared by all names that lead to this state and match nothing. */
  private readonly withoutMatch: NameOutcome = { accepted: [], next: this, transitions: byId() };
  private aliveByName: LastNameIndex<LiveMatcher> | undefined;

  constructor(
    readonly bases: Bases,
    readonly alive: readonly LiveMatcher[],
    private readonly siblings: Map<string, FolderState>,
  ) {
    for (const live of alive) {
      const { pattern, hits } = live.matcher;
      const coverage = hits.every(isOnFolders) ? 'none' : pattern.automaton.coverage(live.state);
      if (coverage === 'all') this.certain.push(live.matcher);
      else if (coverage === 'some') this.possible.push(live);
    }
    this.treatsNamesAlike = alive.every(({ state }) => state.isSettled);
    this.possibleByName = new LastNameIndex(this.possible, ({ matcher }) => matcher.pattern.lastName);
  }

  /** `byName` holds the by-name matchers that the subfolder's name matches. */
  enter(name: string, byName: MatcherSet): Transition {
    const outcome = this.outcomeOf(name);
    return outcome.transitions[byName.id] ?? addTransition(outcome, byName);
  }

  private outcomeOf(name: string): NameOutcome {
    // In a list of plain paths each pattern waits for one name, so an index spares it all other names.
    this.aliveByName ??= new LastNameIndex(this.alive, ({ matcher, state }) => matcher.pattern.keyOfNextName(state));
    const open = this.aliveByName.candidates(name);
    if (open !== this.aliveByName.general) {
      const states = open.map(({ matcher, state }) => matcher.pattern.read(state, name));
      return this.outcome(open, states);
    }
    // The third character could be a combining mark that joins the second.
    const isPlain = name.length > 2 && (name.charCodeAt(0) | name.charCodeAt(1) | name.charCodeAt(2)) < 0x80;
    const key = isPlain && open.length ? name.charCodeAt(0) * 0x80 + name.charCodeAt(1) : 0;
    const sharedStart = this.sharedStarts.get(key) ?? this.addSharedStart(open, key, key ? name.slice(0, 2) : '');
    return sharedStart.forAll ?? this.outcomeOfWholeName(sharedStart, name);
  }

  private addSharedStart(alive: readonly LiveMatcher[], key: number, start: string): SharedStart {
    const states: State[] = [];
    const unsettled: number[] = [];
    for (let at = 0; at < alive.length; at++) {
      const { matcher, state } = alive[at];
      const settled = matcher.pattern.afterAnyNameFrom(state, start);
      states.push(settled ?? state);
      if (!settled) unsettled.push(at);
    }
    const forAll = unsettled.length ? undefined : this.outcome(alive, states);
    const sharedStart = { alive, states, unsettled, forAll, latest: undefined };
    this.sharedStarts.set(key, sharedStart);
    return sharedStart;
  }

  private outcomeOfWholeName(sharedStart: SharedStart, name: string): NameOutcome {
    const { alive, states, unsettled } = sharedStart;
    for (const at of unsettled) {
      const state = alive[at].matcher.pattern.read(alive[at].state, name);
      if (state !== states[at]) sharedStart.latest = undefined;
      states[at] = state;
    }
    return (sharedStart.latest ??= this.outcome(alive, states));
  }

  private outcome(open: readonly LiveMatcher[], afterName: readonly State[]): NameOutcome {
    const accepted: Matcher[] = [];
    // Most names leave every pattern where it was, and then no new list is needed.
    let alive: LiveMatcher[] | undefined = open.length < this.alive.length ? [] : undefined;
    for (let at = 0; at < open.length; at++) {
      const live = open[at];
      const { matcher } = live;
      if (afterName[at].accepts) accepted.push(matcher);
      const state = matcher.pattern.afterSlash(afterName[at]);
      if (state !== live.state) alive ??= open.slice(0, at);
      if (!state.dead) alive?.push(state === live.state ? live : { matcher, state });
    }
    if (!alive) return accepted.length ? { accepted, next: this, transitions: byId() } : this.withoutMatch;
    const key = alive.map(({ matcher, state }) => `${matcher.id}:${state.id}`).join();
    const next = this.siblings.get(key) ?? new FolderState(this.bases, alive, this.siblings);
    this.siblings.set(key, next);
    return accepted.length ? { accepted, next, transitions: byId() } : next.withoutMatch;
  }
}

/** Stands in `setOfName` for a name that the tool never sees. */
export const UNSEEN = -1;
/** From this many rules on, an index of all names costs less than a search for each name that the rules spell out. */
const MANY_RULES = 1000;

/** The folder states of one walk, and the by-name matchers that each name in the tree matches. */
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

  /** The state with the rules added that are relative to the folder `base`. */
  withRulesOf(folderState: FolderState, base: string): FolderState {
    const matchers = this.pathMatchers.get(base);
    if (!matchers) return folderState;
    const alive = folderState.alive.slice();
    matchers.forEach((matcher) => alive.push({ matcher, state: matcher.pattern.beginWalk() }));
    return new FolderState(new Set(folderState.bases).add(base), alive, new Map());
  }

  enter(folderState: FolderState, name: number): Transition {
    const known = folderState.treatsNamesAlike
      ? folderState.transitionsBySet[this.setOfName[name]]
      : folderState.transitionsByName.get(name);
    return known ?? this.findTransition(folderState, name);
  }

  private findTransition(folderState: FolderState, name: number): Transition {
    const byName = this.sets[this.setOfName[name]];
    const transition = folderState.enter(this.names.texts[name], byName);
    if (folderState.treatsNamesAlike) folderState.transitionsBySet[byName.id] = transition;
    else folderState.transitionsByName.set(name, transition);
    return transition;
  }

  /** Enters a folder above the counted one, whose name need not be in the tree. */
  enterNamed(folderState: FolderState, name: string): Transition {
    const head = packEdge(name, false);
    const tail = packEdge(name, true);
    const matching = [...this.nameMatchers.values()].filter(
      ({ pattern }) => fits(head, pattern.head) && fits(tail, pattern.tail) && pattern.matches(name),
    );
    return folderState.enter(
      name,
      matching.reduce((set, matcher) => set.with(matcher), this.none),
    );
  }

  /** The id of the set of matchers that match a file. */
  matchFile(folderState: FolderState, name: number): number {
    const byName = this.setOfName[name];
    const id = folderState.withCertain[byName] ?? this.addCertain(folderState, byName);
    return folderState.possible.length ? this.addPossible(folderState, id, name) : id;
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
