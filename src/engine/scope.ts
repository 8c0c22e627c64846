// A scope is all that the rules know on entering a folder: which rule files apply, and how far each path pattern has come.
import type { State } from './automaton';
import { LastNameIndex } from './last-name-index';
import type { Pattern } from './pattern';
import type { Hit } from './rule';

/** A table with gaps. It starts in the form that V8 would give it later, as each change of form undoes optimised code. */
export function byId<T>(): (T | undefined)[] {
  return new Array<T | undefined>(1).fill(undefined);
}

/** A pattern with the hits that a match stands for. */
export interface Probe {
  readonly id: number;
  readonly pattern: Pattern;
  readonly hits: Hit[];
}

/** A set of probes that matched, shared between all names with the same set. */
export class ProbeSet {
  readonly id: number;
  private readonly larger = new Map<Probe, ProbeSet>();

  constructor(
    readonly probes: readonly Probe[],
    private readonly all: ProbeSet[],
  ) {
    this.id = all.push(this) - 1;
  }

  with(probe: Probe): ProbeSet {
    let set = this.larger.get(probe);
    if (!set) this.larger.set(probe, (set = new ProbeSet([...this.probes, probe], this.all)));
    return set;
  }
}

export interface Move {
  readonly matched: ProbeSet;
  readonly scope: Scope;
}

interface Progress {
  readonly probe: Probe;
  readonly state: State;
}

/** The folders whose rules apply. */
export type Bases = ReadonlySet<string>;

/** What the path patterns make of a subfolder's name. */
interface Passage {
  readonly accepted: readonly Probe[];
  readonly next: Scope;
  /** By the id of the name's set of by-name probes. */
  readonly moves: (Move | undefined)[];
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

function moveBy({ accepted, next, moves }: Passage, byName: ProbeSet): Move {
  return (moves[byName.id] = { matched: accepted.reduce((set, probe) => set.with(probe), byName), scope: next });
}

export class Scope {
  /** Path patterns that match every file here, and those that must be tried on each. */
  readonly certain: Probe[] = [];
  readonly possible: Progress[] = [];
  readonly possibleByName: LastNameIndex<Progress>;
  /** The id of each by-name set with the certain probes added, by its own id. */
  readonly withCertain = byId<number>();
  /** No path pattern can tell one subfolder from another, so the name's by-name set alone decides a move. */
  readonly isBlind: boolean;
  /** What entering a folder does, by the id of its name or, if the scope is blind, of its by-name set. */
  readonly movesByName = new Map<number, Move>();
  readonly movesBySet = byId<Move>();
  /** By the codes of the first two characters, or by 0 for any other name. */
  private readonly openings = new Map<number, Opening>();
  /** Of all passages that lead here and match nothing. */
  private readonly staying: Passage = { accepted: [], next: this, moves: byId() };
  private readonly aliveByFirst = new Map<string, readonly Progress[]>();

  constructor(
    readonly bases: Bases,
    readonly alive: readonly Progress[],
    private readonly siblings: Map<string, Scope>,
  ) {
    for (const progress of alive) {
      const { pattern, hits } = progress.probe;
      const reach = hits[0].test.on === 'folder' ? 'none' : pattern.automaton.reach(progress.state);
      if (reach === 'all') this.certain.push(progress.probe);
      else if (reach === 'some') this.possible.push(progress);
    }
    this.isBlind = alive.every(({ state }) => state.isSettled);
    this.possibleByName = new LastNameIndex(this.possible, ({ probe }) => probe.pattern.lastName);
  }

  /** `byName` holds the by-name probes that the subfolder's name matches. */
  enter(name: string, byName: ProbeSet): Move {
    const opening = this.openingOf(name);
    const passage = opening.forAll ?? this.passageThrough(opening, name);
    return passage.moves[byName.id] ?? moveBy(passage, byName);
  }

  private openingOf(name: string): Opening {
    // The third character could be a combining mark that joins the second.
    const isPlain = name.length > 2 && (name.charCodeAt(0) | name.charCodeAt(1) | name.charCodeAt(2)) < 0x80;
    const key = isPlain && this.alive.length ? name.charCodeAt(0) * 0x80 + name.charCodeAt(1) : 0;
    return this.openings.get(key) ?? this.open(key, key ? name.slice(0, 2) : '');
  }

  private open(key: number, start: string): Opening {
    const alive = start ? this.aliveAfter(start[0]) : this.alive;
    const settled = alive.map(({ probe, state }) => probe.pattern.afterAnyNameFrom(state, start));
    const states = alive.map(({ state }, at) => settled[at] ?? state);
    const unsettled = [...alive.keys()].filter((at) => !settled[at]);
    const forAll = unsettled.length ? undefined : this.passage(alive, states);
    const opening = { alive, states, unsettled, forAll, latest: undefined };
    this.openings.set(key, opening);
    return opening;
  }

  /** The patterns that a name's first character leaves alive. Of a list of plain paths, these are few. */
  private aliveAfter(first: string): readonly Progress[] {
    const alive =
      this.aliveByFirst.get(first) ?? this.alive.filter(({ probe, state }) => !probe.pattern.read(state, first).dead);
    this.aliveByFirst.set(first, alive);
    return alive;
  }

  private passageThrough(opening: Opening, name: string): Passage {
    const { alive, states, unsettled } = opening;
    for (const at of unsettled) {
      const state = alive[at].probe.pattern.read(alive[at].state, name);
      if (state !== states[at]) opening.latest = undefined;
      states[at] = state;
    }
    return (opening.latest ??= this.passage(alive, states));
  }

  private passage(open: readonly Progress[], afterName: readonly State[]): Passage {
    const accepted: Probe[] = [];
    // Most names leave every pattern where it was, and then no new list is needed.
    let alive: Progress[] | undefined = open.length < this.alive.length ? [] : undefined;
    for (let at = 0; at < open.length; at++) {
      const progress = open[at];
      const { probe } = progress;
      if (afterName[at].accepts) accepted.push(probe);
      const state = probe.pattern.afterSlash(afterName[at]);
      if (state !== progress.state) alive ??= open.slice(0, at);
      if (!state.dead) alive?.push(state === progress.state ? progress : { probe, state });
    }
    if (!alive) return accepted.length ? { accepted, next: this, moves: byId() } : this.staying;
    const key = alive.map(({ probe, state }) => `${probe.id}:${state.id}`).join();
    const next = this.siblings.get(key) ?? new Scope(this.bases, alive, this.siblings);
    this.siblings.set(key, next);
    return accepted.length ? { accepted, next, moves: byId() } : next.staying;
  }
}
