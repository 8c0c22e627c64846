// Finds the file extensions that may complete a pattern such as `src/*.`. The rules are tried on the scanned tree, so
// each format's own matching decides.
import { coveringEntry, type Effect, Prefixes } from '../core/engine/counts';
import type { Group } from '../core/engine/grouping';
import { type Entry, newEntry, type Rule, type Step } from '../core/engine/rule';
import { looseEntry, type Probe } from '../core/lines/probe';
import { escapedName } from '../core/lines/spelling';
import type { Subject } from '../workspace/sources/subject';
import { Task } from '../workspace/task';
import { perGroup, surveyOf, walk } from './walks';

const MOST_EXTENSIONS = 50;
const NAMES_A_SLICE = 10_000;

/** A line that has been typed up to an extension. */
export interface Stem {
  readonly line: number;
  /** The line's text up to and including the dot. */
  readonly text: string;
  /** What stands between the last star and the extension: `.` or `.test.`. */
  readonly ending: string;
  /** The letters of the extension so far. */
  readonly begun: string;
}

interface Extension {
  readonly name: string;
  /** The extension as it is written in a pattern. */
  readonly escaped: string;
  readonly negated: boolean;
  /** The counts that the finished line would get. */
  readonly effects: Record<Effect, number>;
}

/** How many files a line would change the verdict of, and how many it would match at all. */
interface FileCounts {
  turned: number;
  reached: number;
}

export function stemOf(line: number, typed: string): Stem | undefined {
  const found = /\*([^/\\*?[\]{}\s]*\.)([^./\\*?[\]{}\s]*)$/.exec(typed);
  if (!found) return undefined;
  const [, ending, begun] = found;
  return { line, text: typed.slice(0, typed.length - begun.length), ending, begun };
}

function byFileCounts(a: FileCounts & { name: string }, b: FileCounts & { name: string }): number {
  return b.turned - a.turned || b.reached - a.reached || (a.name < b.name ? -1 : 1);
}

/**
 * The rules before the line, followed by several alternatives for the line. Each alternative is judged as if it stood
 * there alone.
 */
class Alternatives {
  readonly entries: readonly Entry[];
  private readonly indexOf = new Map<Entry, number>();
  private readonly sweeping: readonly Entry[];
  private readonly prefixes: Prefixes[] = [];

  constructor(
    private readonly subject: Subject,
    private readonly line: number,
    alternatives: readonly (readonly Rule[])[],
  ) {
    const { entries, root, file, unread } = subject;
    const tried = alternatives.flatMap((rules, index) =>
      rules.map((rule) => {
        const entry = newEntry({ ...looseEntry(rule, '', root), file, line, ownLine: line, unread: !!unread });
        this.indexOf.set(entry, index);
        return entry;
      }),
    );
    this.sweeping = tried.filter(({ rule }) => rule.sweeps);
    const place = entries.findIndex(({ ownLine, role }) => ownLine >= line || role === 'forced');
    const [before, after] = place < 0 ? [entries, []] : [entries.slice(0, place), entries.slice(place)];
    this.entries = [...before, ...tried, ...after.filter(({ ownLine }) => !ownLine)];
  }

  /** Whether any alternative matches the file or a folder above it. */
  covers(steps: readonly Step[]): boolean {
    return !!coveringEntry(steps, this.line);
  }

  /** The alternatives that could change the verdict. A hit that only steers the tool's walk can do so too. */
  bearingOn(steps: readonly Step[]): Set<number> {
    const entries = [...this.sweeping, ...steps.flatMap(({ hits }) => hits.map(({ entry }) => entry))];
    return new Set(entries.flatMap((entry) => this.indexOf.get(entry) ?? []));
  }

  effect(index: number, steps: readonly Step[]): Effect | undefined {
    const isOther = (entry: Entry): boolean => (this.indexOf.get(entry) ?? index) !== index;
    this.prefixes[index] ??= new Prefixes(
      this.entries.map((entry) => (isOther(entry) ? newEntry({ ...entry, unread: true }) : entry)),
      this.subject.decider,
    );
    const alone = steps.map((step) => ({ ...step, hits: step.hits.filter(({ entry }) => !isOther(entry)) }));
    return this.prefixes[index].effect(alone, this.line).effect;
  }
}

/** The extensions of the files that the stem reaches with a star after it, the most useful first. */
async function candidates(subject: Subject, probe: Probe, stem: Stem, task: Task): Promise<string[]> {
  // Folders are left out, or `*.*` would stand for all that is in `.venv`.
  const forFiles = probe.rules(`${stem.text}*`).map((rule): Rule => {
    const tests = rule.tests.filter(({ steers, on }) => steers || on !== 'folder');
    return { ...rule, tests: tests.map((test) => (test.steers ? test : { ...test, on: 'file' })) };
  });
  const withStar = new Alternatives(subject, stem.line, [forFiles]);
  const effectOn = perGroup(({ steps }: Group) => (withStar.covers(steps) ? withStar.effect(0, steps) : undefined));
  const { texts } = subject.tree.names;
  const [turned, reached] = [new Int32Array(texts.length), new Int32Array(texts.length)];
  await walk(surveyOf(subject, withStar.entries), task, (group, _, name) => {
    const effect = effectOn(group);
    if (!effect || effect === 'blocked') return;
    reached[name]++;
    if (effect === 'added' || effect === 'removed') turned[name]++;
  });

  const uses = new Map<string, FileCounts>();
  for (let id = 0; id < reached.length; id++) {
    if (id % NAMES_A_SLICE === 0) await task.yield();
    const start = reached[id] && texts[id].lastIndexOf('.') + 1;
    // The dot of `.gitignore` starts no extension.
    if (start <= 1 || !texts[id].endsWith(stem.ending, start)) continue;
    const extension = texts[id].slice(start);
    const use = uses.get(extension) ?? { turned: 0, reached: 0 };
    if (!use.reached) uses.set(extension, use);
    use.turned += turned[id];
    use.reached += reached[id];
  }
  const begun = stem.begun.toLowerCase();
  return Array.from(uses, ([name, use]) => ({ name, ...use }))
    .filter(({ name }) => name && name.toLowerCase().startsWith(begun))
    .sort(byFileCounts)
    .map(({ name }) => name);
}

/** The extensions that would change the most verdicts come first. `partial` says that there are more. */
export async function extensionsAfter(
  subject: Subject,
  probe: Probe,
  stem: Stem,
): Promise<{ extensions: Extension[]; partial: boolean }> {
  const task = new Task();
  const names = await candidates(subject, probe, stem, task);
  const extensions = names.slice(0, MOST_EXTENSIONS).map((name) => {
    const escaped = escapedName(probe, `.${name}`, false).slice(1);
    const rules = probe.rules(stem.text + escaped);
    const effects = { added: 0, removed: 0, already: 0, notInSet: 0, blocked: 0 };
    return { name, escaped, rules, negated: rules.some(({ negated }) => negated), effects };
  });
  // Only the finished lines give true counts, as a finished line may also match a folder, or another letter case.
  const finished = new Alternatives(
    subject,
    stem.line,
    extensions.map(({ rules }) => rules),
  );
  for (const { steps, files } of (await walk(surveyOf(subject, finished.entries), task)).groups) {
    for (const index of finished.bearingOn(steps)) {
      const effect = finished.effect(index, steps);
      if (effect) extensions[index].effects[effect] += files;
    }
    await task.yield();
  }
  const ranked = extensions
    .map((extension) => {
      const { added, removed, already, notInSet } = extension.effects;
      return { ...extension, turned: added + removed, reached: added + removed + already + notInSet };
    })
    .filter(({ reached }) => reached)
    .sort(byFileCounts);
  return { extensions: ranked, partial: names.length > extensions.length };
}
