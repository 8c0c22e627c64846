// A scope is all that the rules know on entering a folder: which rule files apply, and how far each path pattern has come.
import type { State } from './automaton';
import { LastNameIndex } from './last-name-index';
import type { Pattern } from './pattern';
import type { Hit } from './rule';

const EMPTY_TABLE: readonly undefined[] = new Array<undefined>(1).fill(undefined);

/** A table with gaps. It starts in the form that V8 would give it later, as each change of form undoes optimised code. */
export function byId<T>(): (T | undefined)[] {
  return EMPTY_TABLE.slice();
}

/** A pattern with the hits that a match stands for. */
export interface Matcher {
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

export interface Transition {
  readonly matched: MatcherSet;
  readonly scope: FolderState;
}

interface Progress {
  readonly matcher: Matcher;
  readonly state: State;
}

/** The folders whose rules apply. */
export type Bases = ReadonlySet<string>;

/** What the path patterns make of a subfolder's name. */
interface Passage {
  readonly accepted: readonly Matcher[];
  readonly next: FolderState;
  /** By the id of the name's set of by-name matchers. */
  readonly moves: (Transition | undefined)[];
}

/** Most patterns can tell from a name's first characters that it is not theirs, so names that start alike share work. */
interface Opening {
  readonly alive: readonly Progress[];
  /** Their states after the latest of these names. */
  readonly states: State[];
  /** The places of those that must read the whole name. */
  readonly unsettled: readonly number[];
  /** The passage of every such name, if none must. */
  readonly forAll: Passage | undefined;
  latest: Passage | undefined;
}

function isOnFolders({ test }: Hit): boolean {
  return test.on === 'folder';
}

function moveBy({ accepted, next, moves }: Passage, byName: MatcherSet): Transition {
  return (moves[byName.id] = { matched: accepted.reduce((set, matcher) => set.with(matcher), byName), scope: next });
}

export class FolderState {
  /** Path patterns that match every file here, and those that must be tried on each. */
  readonly certain: Matcher[] = [];
  readonly possible: Progress[] = [];
  readonly possibleByName: LastNameIndex<Progress>;
  /** The id of each by-name set with the certain matchers added, by its own id. */
  readonly withCertain = byId<number>();
  /** No path pattern can tell one subfolder from another, so the name's by-name set alone decides a move. */
  readonly isBlind: boolean;
  /** What entering a folder does, by the id of its name or, if the scope is blind, of its by-name set. */
  readonly movesByName = new Map<number, Transition>();
  readonly movesBySet = byId<Transition>();
  /** By the codes of the first two characters, or by 0 for any other name. */
  private readonly openings = new Map<number, Opening>();
  /** Of all passages that lead here and match nothing. */
  private readonly staying: Passage = { accepted: [], next: this, moves: byId() };
  private aliveByName: LastNameIndex<Progress> | undefined;

  constructor(
    readonly bases: Bases,
    readonly alive: readonly Progress[],
    private readonly siblings: Map<string, FolderState>,
  ) {
    for (const progress of alive) {
      const { pattern, hits } = progress.matcher;
      const reach = hits.every(isOnFolders) ? 'none' : pattern.automaton.reach(progress.state);
      if (reach === 'all') this.certain.push(progress.matcher);
      else if (reach === 'some') this.possible.push(progress);
    }
    this.isBlind = alive.every(({ state }) => state.isSettled);
    this.possibleByName = new LastNameIndex(this.possible, ({ matcher }) => matcher.pattern.lastName);
  }

  /** `byName` holds the by-name matchers that the subfolder's name matches. */
  enter(name: string, byName: MatcherSet): Transition {
    const passage = this.passageOf(name);
    return passage.moves[byName.id] ?? moveBy(passage, byName);
  }

  private passageOf(name: string): Passage {
    // In a list of plain paths, each waits for one name and need not hear of any other.
    this.aliveByName ??= new LastNameIndex(this.alive, ({ matcher, state }) => matcher.pattern.keyOfNextName(state));
    const open = this.aliveByName.candidates(name);
    if (open !== this.aliveByName.general) {
      const states = open.map(({ matcher, state }) => matcher.pattern.read(state, name));
      return this.passage(open, states);
    }
    // The third character could be a combining mark that joins the second.
    const isPlain = name.length > 2 && (name.charCodeAt(0) | name.charCodeAt(1) | name.charCodeAt(2)) < 0x80;
    const key = isPlain && open.length ? name.charCodeAt(0) * 0x80 + name.charCodeAt(1) : 0;
    const opening = this.openings.get(key) ?? this.open(open, key, key ? name.slice(0, 2) : '');
    return opening.forAll ?? this.passageThrough(opening, name);
  }

  private open(alive: readonly Progress[], key: number, start: string): Opening {
    const states: State[] = [];
    const unsettled: number[] = [];
    for (let at = 0; at < alive.length; at++) {
      const { matcher, state } = alive[at];
      const settled = matcher.pattern.afterAnyNameFrom(state, start);
      states.push(settled ?? state);
      if (!settled) unsettled.push(at);
    }
    const forAll = unsettled.length ? undefined : this.passage(alive, states);
    const opening = { alive, states, unsettled, forAll, latest: undefined };
    this.openings.set(key, opening);
    return opening;
  }

  private passageThrough(opening: Opening, name: string): Passage {
    const { alive, states, unsettled } = opening;
    for (const at of unsettled) {
      const state = alive[at].matcher.pattern.read(alive[at].state, name);
      if (state !== states[at]) opening.latest = undefined;
      states[at] = state;
    }
    return (opening.latest ??= this.passage(alive, states));
  }

  private passage(open: readonly Progress[], afterName: readonly State[]): Passage {
    const accepted: Matcher[] = [];
    // Most names leave every pattern where it was, and then no new list is needed.
    let alive: Progress[] | undefined = open.length < this.alive.length ? [] : undefined;
    for (let at = 0; at < open.length; at++) {
      const progress = open[at];
      const { matcher } = progress;
      if (afterName[at].accepts) accepted.push(matcher);
      const state = matcher.pattern.afterSlash(afterName[at]);
      if (state !== progress.state) alive ??= open.slice(0, at);
      if (!state.dead) alive?.push(state === progress.state ? progress : { matcher, state });
    }
    if (!alive) return accepted.length ? { accepted, next: this, moves: byId() } : this.staying;
    const key = alive.map(({ matcher, state }) => `${matcher.id}:${state.id}`).join();
    const next = this.siblings.get(key) ?? new FolderState(this.bases, alive, this.siblings);
    this.siblings.set(key, next);
    return accepted.length ? { accepted, next, moves: byId() } : next.staying;
  }
}
