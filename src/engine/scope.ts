// A scope is all that the rules know on entering a folder: which rule files apply, and how far each path pattern has come.
import { isAscii } from '../text/bytes';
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

function moveBy({ accepted, next, moves }: Passage, byName: ProbeSet): Move {
  return (moves[byName.id] = { matched: accepted.reduce((set, probe) => set.with(probe), byName), scope: next });
}

export class Scope {
  /** Path patterns that match every file here, and those that must be tried on each. */
  readonly certain: Probe[] = [];
  readonly possible: Progress[] = [];
  readonly possibleByName: LastNameIndex<Progress>;
  /** No path pattern can match a file here. */
  readonly byNameAlone: boolean;
  /** Each by-name set with the certain probes added, by its id. */
  readonly withCertain = byId<ProbeSet>();
  /** By the first two characters. It is `null` for a start after which the rest of a name matters. */
  private readonly passagesByStart = new Map<number, Passage | null>();
  /** Of all passages that lead here and match nothing. */
  private readonly staying: Passage = { accepted: [], next: this, moves: byId() };
  private readonly aliveByFirst = new Map<string, readonly Progress[]>();
  private readonly passagesByName = new Map<string, Passage>();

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
    this.byNameAlone = !this.certain.length && !this.possible.length;
    this.possibleByName = new LastNameIndex(this.possible, ({ probe }) => probe.pattern.lastName);
  }

  /** `byName` holds the by-name probes that the subfolder's name matches. */
  enter(name: string, byName: ProbeSet): Move {
    const passage = this.passageByStart(name) ?? this.passageByName(name);
    return passage.moves[byName.id] ?? moveBy(passage, byName);
  }

  /** Most patterns can tell from a name's first characters that it is not theirs, so such names share an answer. */
  private passageByStart(name: string): Passage | null {
    if (name.length < 3) return null;
    const [first, second] = [name.charCodeAt(0), name.charCodeAt(1)];
    // The third could be a combining mark that joins the second.
    if ((first | second | name.charCodeAt(2)) > 0x7f) return null;
    const key = this.alive.length ? first * 0x80 + second : 0;
    let passage = this.passagesByStart.get(key);
    if (passage === undefined) {
      const [open, start] = [this.aliveAfter(name), name.slice(0, 2)];
      const states = open.map(({ probe, state }) => probe.pattern.afterAnyNameFrom(state, start));
      passage = states.every((state) => !!state) ? this.passage(open, states) : null;
      this.passagesByStart.set(key, passage);
    }
    return passage;
  }

  private passageByName(name: string): Passage {
    let passage = this.passagesByName.get(name);
    if (!passage) {
      const open = this.aliveAfter(name);
      const states = open.map(({ probe, state }) => probe.pattern.read(state, name));
      this.passagesByName.set(name, (passage = this.passage(open, states)));
    }
    return passage;
  }

  /** The patterns that a name's first character leaves alive. Of a list of plain paths, these are few. */
  private aliveAfter(name: string): readonly Progress[] {
    if (!isAscii(name)) return this.alive;
    let open = this.aliveByFirst.get(name[0]);
    if (!open) {
      open = this.alive.filter(({ probe, state }) => !probe.pattern.read(state, name[0]).dead);
      this.aliveByFirst.set(name[0], open);
    }
    return open;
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
