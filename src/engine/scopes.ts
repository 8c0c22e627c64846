// A scope is all that the rules know on entering a folder: which rule files apply, and how far each path pattern has
// come. Most folders share a few scopes, so moving into a subfolder is usually one look-up.
import { segments } from '../text/paths';
import type { State } from './automaton';
import { SLASH } from './char-set';
import { LastNameIndex } from './last-name-index';
import { fits, packEdge } from './name-hint';
import type { Names } from './names';
import type { Pattern } from './pattern';
import type { Entry, Hit } from './rule';

/** Stands for the set of a name that the tool never sees. */
export const UNSEEN = -1;
/** From so many rules on, it pays to pass over those that spell out a name which nothing on disk has. */
const MANY_RULES = 1000;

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

export interface Progress {
  readonly probe: Probe;
  readonly state: State;
}

/** The folders whose rules apply. */
export type Bases = ReadonlySet<string>;

export interface Move {
  readonly matched: ProbeSet;
  readonly scope: Scope;
}

export class Scope {
  /** Path patterns that match every file here, and those that must be tried on each. */
  readonly certain: Probe[] = [];
  readonly possible: Progress[] = [];
  readonly possibleByName: LastNameIndex<Progress>;
  /** Each by-name set with the certain probes added, by its id. */
  readonly withCertain: (ProbeSet | undefined)[] = [];
  readonly moves = new Map<number, Move>();

  constructor(
    readonly bases: Bases,
    readonly alive: readonly Progress[],
    readonly siblings: Map<string, Scope>,
  ) {
    for (const progress of alive) {
      const { pattern, hits } = progress.probe;
      const reach = hits[0].test.on === 'folder' ? 'none' : pattern.automaton.reach(progress.state);
      if (reach === 'all') this.certain.push(progress.probe);
      else if (reach === 'some') this.possible.push(progress);
    }
    this.possibleByName = new LastNameIndex(this.possible, ({ probe }) => probe.pattern.lastName);
  }
}

export class Scopes {
  readonly sets: ProbeSet[] = [];
  /** For each name id, the set of by-name probes that it matches. */
  readonly setOfName: Int32Array;
  readonly outermost = new Scope(new Set(), [], new Map());
  private readonly nameProbes = new Map<Pattern, Probe>();
  private readonly pathProbes = new Map<string, Probe[]>();
  private readonly none = new ProbeSet([], this.sets);

  constructor(
    private readonly names: Names,
    entries: readonly Entry[],
    unseen: readonly string[],
  ) {
    let [probeCount, baseDepth] = [0, 0];
    entries.forEach((entry, order) => {
      if (entry.base !== entries[order - 1]?.base) baseDepth = segments(entry.base).length;
      const ofBase = this.pathProbes.get(entry.base) ?? [];
      this.pathProbes.set(entry.base, ofBase);
      for (const test of entry.rule.tests) {
        const { pattern } = test;
        if (entries.length >= MANY_RULES && !pattern.requiredNames.every((key) => names.mayHaveKey(key))) continue;
        const probe = this.nameProbes.get(pattern) ?? { id: probeCount++, pattern, hits: [] };
        probe.hits.push({ entry, order, test, baseDepth });
        if (pattern.byName) this.nameProbes.set(pattern, probe);
        else ofBase.push(probe);
      }
    });
    names.beginWalk();
    this.setOfName = new Int32Array(names.texts.length);
    for (const probe of this.nameProbes.values()) this.mark(probe);
    for (const id of unseen.flatMap((name) => names.idOf(name) ?? [])) this.setOfName[id] = UNSEEN;
  }

  get bases(): Iterable<string> {
    return this.pathProbes.keys();
  }

  /** The scope after the rules based in this folder have joined. */
  joining(scope: Scope, base: string): Scope {
    const probes = this.pathProbes.get(base);
    if (!probes) return scope;
    const fresh = probes.map((probe) => ({ probe, state: probe.pattern.beginWalk() }));
    return new Scope(new Set(scope.bases).add(base), [...scope.alive, ...fresh], new Map());
  }

  enter(scope: Scope, name: number): Move {
    let move = scope.moves.get(name);
    if (!move) scope.moves.set(name, (move = this.move(scope, this.names.texts[name], this.setOf(name))));
    return move;
  }

  /** For a folder above the counted one, whose name the tree need not hold. */
  enterNamed(scope: Scope, name: string): Move {
    const [head, tail] = [packEdge(name, false), packEdge(name, true)];
    const matching = [...this.nameProbes.values()].filter(
      ({ pattern }) => fits(head, pattern.head) && fits(tail, pattern.tail) && pattern.matches(name),
    );
    return this.move(
      scope,
      name,
      matching.reduce((set, probe) => set.with(probe), this.none),
    );
  }

  matchFile(scope: Scope, name: number): ProbeSet {
    let set = scope.withCertain[this.setOfName[name]] ?? this.addCertain(scope, this.setOf(name));
    const { possible, possibleByName } = scope;
    const candidates = possibleByName.isUsed ? possibleByName.candidates(this.names.texts[name]) : possible;
    for (let at = 0; at < candidates.length; at++) {
      const { probe, state } = candidates[at];
      const { pattern } = probe;
      if ((this.names.tails[name] & pattern.tail.mask) !== pattern.tail.value) continue;
      if (pattern.read(state, this.names.texts[name]).accepts) set = set.with(probe);
    }
    return set;
  }

  private addCertain({ certain, withCertain }: Scope, byName: ProbeSet): ProbeSet {
    return (withCertain[byName.id] = certain.reduce((set, probe) => set.with(probe), byName));
  }

  private setOf(name: number): ProbeSet {
    return this.sets[this.setOfName[name]];
  }

  private mark(probe: Probe): void {
    const [names, { setOfName, sets }] = [this.names.matching(probe.pattern), this];
    const larger: (number | undefined)[] = [];
    for (let at = 0; at < names.length; at++) {
      const before = setOfName[names[at]];
      setOfName[names[at]] = larger[before] ??= sets[before].with(probe).id;
    }
  }

  private move(scope: Scope, name: string, byName: ProbeSet): Move {
    let matched = byName;
    // Most names leave every pattern where it was, and then no new list is needed.
    let alive: Progress[] | undefined;
    for (let at = 0; at < scope.alive.length; at++) {
      const progress = scope.alive[at];
      const { probe } = progress;
      const afterName = probe.pattern.read(progress.state, name);
      if (afterName.accepts) matched = matched.with(probe);
      const state = afterName.dead
        ? afterName
        : (afterName.next[SLASH] ?? probe.pattern.automaton.step(afterName, SLASH));
      if (state !== progress.state) alive ??= scope.alive.slice(0, at);
      if (!state.dead) alive?.push(state === progress.state ? progress : { probe, state });
    }
    if (!alive) return { matched, scope };
    const key = alive.map(({ probe, state }) => `${probe.id}:${state.id}`).join();
    const next = scope.siblings.get(key) ?? new Scope(scope.bases, alive, scope.siblings);
    scope.siblings.set(key, next);
    return { matched, scope: next };
  }
}
