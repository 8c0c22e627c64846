// Tries single lines on synthetic paths. Checks and repairs learn this way what a dialect can do, and need no table of
// that.
import { PathJudge } from '../engine/path-steps';
import { type Entry, newEntry, type Rule } from '../engine/rule';
import type { Context, Dialect } from '../syntax/dialect';
import { keyOfContext, type Reader } from './reader';
import { type Example, firstExampleOf } from './synthetic-paths';

const ANSWERS_KEPT = 5000;

/** An entry for a rule that stands in no file. */
export function looseEntry(rule: Rule, text: string, base: string): Entry {
  return newEntry({ rule, text, base, file: undefined, line: 0, role: 'own', ownLine: 0 });
}

/** Answers questions about single lines in one dialect and context, and caches the answers. */
export class Probe {
  private readonly answers = new Map<string, boolean>();
  private readonly examples = new WeakMap<Rule, Example | undefined>();
  private dotIsWildcard: boolean | undefined;

  constructor(
    private readonly reader: Reader,
    readonly dialect: Dialect,
    private readonly context: Context,
  ) {}

  /** Whether a line without any prefix is a regular expression. */
  get readsRegex(): boolean {
    return (this.dotIsWildcard ??= this.covers('a.c', 'abc'));
  }

  rules(line: string): readonly Rule[] {
    return this.reader.line(this.dialect, line, this.context);
  }

  /** Whether the line, negated or not, matches the file or a folder above it. */
  covers(line: string, path: string): boolean {
    return this.once(`covers ${line}\n${path}`, () =>
      this.judge(line)
        .steps(`/${path}`, false)
        .some(({ hits }) => hits.some(({ test }) => !test.steers)),
    );
  }

  ignores(line: string, path: string): boolean {
    return this.once(`ignores ${line}\n${path}`, () => this.judge(line).verdict(`/${path}`).ignored);
  }

  /** A typical path that one of these rules matches. */
  exampleOf(rules: readonly Rule[]): Example | undefined {
    for (const rule of rules) {
      if (!this.examples.has(rule)) this.examples.set(rule, firstExampleOf(rule));
      const example = this.examples.get(rule);
      if (example) return example;
    }
    return undefined;
  }

  private once(key: string, ask: () => boolean): boolean {
    const answer = this.answers.get(key) ?? ask();
    if (this.answers.size === ANSWERS_KEPT) this.answers.clear();
    this.answers.set(key, answer);
    return answer;
  }

  private judge(line: string): PathJudge {
    const { preamble, decider } = this.dialect;
    const rules = [...(preamble ? [preamble()] : []), ...this.rules(line)];
    return new PathJudge(
      rules.map((rule) => looseEntry(rule, line, '/')),
      decider,
    );
  }
}

/** One probe for each dialect and context, since the checks ask much the same about all files of a format. */
export class Probes {
  private readonly known = new Map<Dialect, Map<string, Probe>>();

  constructor(private readonly reader: Reader) {}

  of(dialect: Dialect, context: Context): Probe {
    const ofDialect = this.known.get(dialect) ?? new Map<string, Probe>();
    const key = keyOfContext(context);
    const probe = ofDialect.get(key) ?? new Probe(this.reader, dialect, context);
    this.known.set(dialect, ofDialect.set(key, probe));
    return probe;
  }
}
