// Reads the text of a rule file into rules, line by line.
import type { Automaton } from '../engine/automaton';
import { LIMITS, overLimit, Refusal, type RefusedLine } from '../engine/limits';
import { BadPattern } from '../engine/regex-syntax';
import { newRule, type Rule } from '../engine/rule';
import type { Item } from '../formats/config';
import type { Context, Dialect, ParsedLine } from '../syntax/dialect';
import { fatal, rule, skipped } from '../syntax/rules';
import { hasStrayBytes } from '../text/bytes';
import { withoutBom } from '../text/line-edits';

export interface ReadLine {
  readonly line: number;
  readonly text: string;
  /** The mode that was in force on this line. */
  readonly mode: string;
  readonly reading: ParsedLine;
  /** For an entry of a config's list, whose `line` is its number among the entries. */
  readonly item?: Item;
}

const CACHED_LINES = 2 * LIMITS.rules;
const FILES_KEPT = 8;
const LARGEST_KEPT_FILE = 100_000;

/** What each line's text means in one dialect and context. */
type Known = Map<string, ParsedLine>;

export function rulesOf(reading: ParsedLine): readonly Rule[] {
  return 'include' in reading || 'mode' in reading ? [] : reading;
}

export function keyOfContext({ mode, ignoreCase, precompose, modernGit }: Context): string {
  return mode + (Number(!!ignoreCase) + 2 * Number(!!precompose) + 4 * Number(!!modernGit));
}

/** Turns lines into rules and remembers them by their text, so that a keystroke compiles and matches one line. */
export class Reader {
  private readonly cache = new Map<Dialect, Map<string, Known>>();
  private readonly sharedRests = new Map<string, Automaton>();
  private latestFiles: { known: Known; content: string; lines: readonly ReadLine[] }[] = [];
  private size = 0;

  /** A check reads a project's outer files again for each inner one, so the latest few are kept whole. */
  file(dialect: Dialect, content: string, context: Context, name: string): readonly ReadLine[] {
    const known = this.known(dialect, context);
    const file = this.latestFiles.find((each) => each.known === known && each.content === content) ?? {
      known,
      content,
      lines: this.readFile(dialect, content, context, name),
    };
    const others = this.latestFiles.filter((each) => each !== file);
    if (content.length < LARGEST_KEPT_FILE) this.latestFiles = [file, ...others.slice(0, FILES_KEPT - 1)];
    return file.lines;
  }

  line(dialect: Dialect, text: string, context: Context): readonly Rule[] {
    return rulesOf(this.known(dialect, context).get(text) ?? this.compile(dialect, text, context, 'A rule'));
  }

  private readFile(dialect: Dialect, content: string, context: Context, name: string): ReadLine[] {
    if (content.length > LIMITS.fileBytes) throw overLimit(name, LIMITS.fileBytes, 'bytes');
    const texts = (dialect.keepsBom ? content : withoutBom(content)).split('\n');
    const lines: ReadLine[] = [];
    let current = context;
    let known = this.known(dialect, current);
    let stopped = false;
    let ruleCount = 0;
    for (const [index, raw] of texts.entries()) {
      const text = raw.endsWith('\r') && !dialect.keepsCr ? raw.slice(0, -1) : raw;
      if (!text) continue;
      stopped ||= !!dialect.stopsAtBadBytes && hasStrayBytes(text);
      const reading = stopped
        ? skipped('reading stops at a line that is not UTF-8')
        : (known.get(text) ?? this.compileLine(dialect, text, current, { name, line: index + 1 }));
      lines.push({ line: index + 1, text, mode: current.mode, reading });
      if ((ruleCount += rulesOf(reading).length) > LIMITS.rules) throw overLimit(name, LIMITS.rules, 'rules');
      if ('mode' in reading) known = this.known(dialect, (current = { ...context, mode: reading.mode }));
    }
    return lines;
  }

  private known(dialect: Dialect, context: Context): Known {
    if (this.size > CACHED_LINES) {
      this.cache.clear();
      this.sharedRests.clear();
      this.size = 0;
    }
    const key = keyOfContext(context);
    const owner = dialect.leavesTo?.(context.mode) ?? dialect;
    let contexts = this.cache.get(owner);
    if (!contexts) this.cache.set(owner, (contexts = new Map()));
    let known = contexts.get(key);
    if (!known) contexts.set(key, (known = new Map()));
    return known;
  }

  private compileLine(dialect: Dialect, text: string, context: Context, at: RefusedLine): ParsedLine {
    try {
      return this.compile(dialect, text, context, `Line ${at.line} of ${at.name}`);
    } catch (error) {
      if (error instanceof Refusal) error.refusedAt = at;
      throw error;
    }
  }

  private compile(dialect: Dialect, text: string, context: Context, place: string): ParsedLine {
    const reading =
      text.length > LIMITS.lineLength ? readLong(dialect, text, context, place) : read(dialect, text, context, place);
    for (const { pattern } of rulesOf(reading).flatMap(({ tests }) => tests)) {
      pattern.label = text;
      pattern.sharedRests = this.sharedRests;
    }
    this.known(dialect, context).set(text, reading);
    this.size++;
    return reading;
  }
}

function read(dialect: Dialect, text: string, context: Context, place: string): ParsedLine {
  try {
    const reading = dialect.read(text, context);
    return 'include' in reading || 'mode' in reading ? reading : reading.map(newRule);
  } catch (error) {
    if (error instanceof Refusal) throw new Refusal(`${place}: ${error.message}`);
    if (!(error instanceof BadPattern)) throw error;
    return (dialect.diesOnBadPattern ? fatal : skipped)(error.message, text.trimStart().startsWith('!'));
  }
}

/** Reads a line that is over the length limit. Only a comment passes, or a whole file whose lines end in CR alone. */
function readLong(dialect: Dialect, text: string, context: Context, place: string): ParsedLine {
  const isShortLines = text.split('\r').every((piece) => piece.length <= LIMITS.lineLength);
  if (isShortLines && rulesOf(read(dialect, 'a\rb', context, place)).length > 1)
    return read(dialect, text, context, place);
  const start = rulesOf(read(dialect, text.slice(0, 100), context, place));
  if (text.startsWith('#') && !start.length) return [];
  if (isShortLines) return rule(text.startsWith('!'));
  throw overLimit(place, LIMITS.lineLength, 'characters');
}
