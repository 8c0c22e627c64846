// A scope is all that the rules know on entering a folder: which rule files apply, and how far each path pattern has come.
import { isAscii } from '../text/bytes';
import type { State } from './automaton';
import { LastNameIndex } from './last-name-index';
import type { Pattern } from './pattern';
import type { Hit } from './rule';

const TELLING_START = 2;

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
}

export class Scope {
  /** Path patterns that match every file here, and those that must be tried on each. */
  readonly certain: Probe[] = [];
  readonly possible: Progress[] = [];
  readonly possibleByName: LastNameIndex<Progress>;
  /** Each by-name set with the certain probes added, by its id. */
  readonly withCertain: (ProbeSet | undefined)[] = [];
  /** What entering a folder does, by the id of its name. */
  readonly moves = new Map<number, Move>();
  /** Nothing for a start after which the rest of a name matters. */
  private readonly passages = new Map<string, Passage | undefined>();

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
    this.possibleByName = new LastNameIndex(this.possible, ({ probe }) => probe.pattern.lastName);
  }

  /** Most patterns can tell from a name's first characters that it is not theirs, so such names share an answer. */
  passageFor(name: string): Passage {
    if (!this.alive.length) return { accepted: [], next: this };
    const start = name.slice(0, TELLING_START);
    if (name.length > TELLING_START && !this.passages.has(start)) {
      const states =
        isAscii(start) && this.alive.map(({ probe, state }) => probe.pattern.afterAnyNameFrom(state, start));
      this.passages.set(start, states && states.every((state) => !!state) ? this.passage(states) : undefined);
    }
    // A combining mark could join the start's last letter.
    const shared = name.charCodeAt(TELLING_START) < 0x80 ? this.passages.get(start) : undefined;
    return shared ?? this.passage(this.alive.map(({ probe, state }) => probe.pattern.read(state, name)));
  }

  private passage(afterName: readonly State[]): Passage {
    const accepted: Probe[] = [];
    // Most names leave every pattern where it was, and then no new list is needed.
    let alive: Progress[] | undefined;
    for (let at = 0; at < afterName.length; at++) {
      const progress = this.alive[at];
      const { probe } = progress;
      if (afterName[at].accepts) accepted.push(probe);
      const state = probe.pattern.afterSlash(afterName[at]);
      if (state !== progress.state) alive ??= this.alive.slice(0, at);
      if (!state.dead) alive?.push(state === progress.state ? progress : { probe, state });
    }
    if (!alive) return { accepted, next: this };
    const key = alive.map(({ probe, state }) => `${probe.id}:${state.id}`).join();
    const next = this.siblings.get(key) ?? new Scope(this.bases, alive, this.siblings);
    this.siblings.set(key, next);
    return { accepted, next };
  }
}
