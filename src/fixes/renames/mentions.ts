// Finds the rules that spell out a path which has moved, and spells them for another.
import { bareLine } from '../../checks/shared/fix';
import { type Entry, floats } from '../../core/engine/rule';
import type { Probe } from '../../core/lines/probe';
import { escapedName } from '../../core/lines/spelling';
import { examplesOf, inNewFolder, NEW_NAME, newFileIn } from '../../core/lines/synthetic-paths';
import { literal } from '../../core/syntax/rules';
import { addTo } from '../../core/text/lists';
import { basename, dirname, isBelow, join, relative, segments } from '../../core/text/paths';
import { probeOf } from '../../queries/count';
import type { Subject } from '../../workspace/sources/subject';
import type { RenameContext } from './context';
import type { Move } from './moves';
import { mayEdit } from './rule-files';
import type { RunRules } from './run-rules';

/** A line's marks (`!`, `glob:`, `(?i)`), its start (`/`, `./`, `^`, any folders), its names and its end. */
const PARTS = /^(\s*!?(?:\(\?[id]\))*(?:(?:root|rel)?(?:glob|re|regexp):)?)(\^?(?:\.?\/)?(?:\*\*\/)?)(.*?)(\$?)$/s;

/**
 * A path that a rule covers. `inner` is relative to the moved file or folder, and empty for that file or folder itself.
 */
interface CoveredPath {
  readonly inner: string;
  readonly isFolder: boolean;
}

/** A line that names something which has moved, and no longer covers it. */
export interface Mention {
  readonly subject: Subject;
  readonly entry: Entry;
  readonly file: string;
  /** The line, or for a config file the number of the entry. */
  readonly line: number;
  readonly mode: string;
  readonly move: Move;
  readonly covered: CoveredPath;
  /** The line matches the name at any depth. */
  readonly isByName: boolean;
  /** The line for the new path, in a file that governs `base`. */
  forPath(base: string): string | undefined;
  /** The line for the new name, at any depth. */
  forName(): string | undefined;
}

/** The name that one part of a pattern stands for, in lower case. A wildcard stands for none. */
function nameIn(part: string): string | undefined {
  if (/[*?[{]/.test(part.replace(/\\.|\[.\]/gsu, ''))) return undefined;
  return part.replace(/\\(.)|\[(.)\]/gsu, '$1$2').toLowerCase();
}

function fileFor({ inner, isFolder }: CoveredPath, path: string): string {
  return isFolder ? newFileIn(join(path, inner)) : join(path, inner);
}

class WrittenLine {
  readonly text: string;
  readonly parts: readonly string[];
  private readonly marks: string;
  private readonly start: string;
  private readonly end: string;

  /** `speller` reads lines as exclusions, whereas `probe` may read them as entries of an allow-list. */
  constructor(
    private readonly entry: Entry,
    readonly probe: Probe,
    private readonly speller: Probe,
  ) {
    this.text = bareLine(entry.text).replace(/(?<![\\\s])\s+$/, '');
    const [, marks, start, body, end] = PARTS.exec(this.text) ?? [];
    [this.marks, this.start, this.parts, this.end] = [marks, start, body.split('/'), end];
  }

  /** A plain entry of an allow-list is meant from the top, though npm would match it further down too. */
  get isByName(): boolean {
    const { rule, allowList } = this.entry;
    return floats(rule) && !(allowList && rule.negated && !this.start.includes('*'));
  }

  /** A path at or below `oldPath` that the line covers. The line's first `count` parts spell `oldPath`. */
  probeFor(oldPath: string, isFolder: boolean, count: number): CoveredPath | undefined {
    const goesOn = this.parts.slice(count).some(Boolean);
    if (goesOn && !isFolder) return undefined;
    const examples = (goesOn ? examplesOf(this.entry.rule) : [])
      .map(({ path, on }) => ({ inner: segments(path).slice(count).join('/'), isFolder: on === 'folder' }))
      .filter(({ inner }) => inner);
    const candidates = goesOn ? [...examples, { inner: NEW_NAME, isFolder: false }] : [{ inner: '', isFolder }];
    return candidates.find((covered) => this.probe.covers(this.text, fileFor(covered, oldPath)));
  }

  /**
   * The line for another path. Of the starts that work, it takes the first that does not match the same path further
   * down.
   */
  forPath(path: string, count: number, covered: CoveredPath): string | undefined {
    const { marks, start, probe, isByName, entry } = this;
    const rooted = probe.dialect.globPrefixes?.slice(0, 1) ?? [];
    const leads = [...(isByName ? [] : [start]), '/', '', './', '^'].map((each) => marks + each);
    const file = fileFor(covered, path);
    const lines = [...leads, ...rooted]
      .map((lead) => this.spelt(lead, path, count))
      .filter((line) => probe.covers(line, file));
    if (entry.allowList && entry.rule.negated) return lines.at(0);
    return lines.find((line) => !probe.covers(line, inNewFolder(file))) ?? lines.at(0);
  }

  forName(name: string, covered: CoveredPath): string | undefined {
    const line = this.spelt(this.marks + this.start, name, 1);
    return this.probe.covers(line, fileFor(covered, name)) ? line : undefined;
  }

  private spelt(lead: string, path: string, count: number): string {
    const isRegex = this.probe.dialect.regex && /\^|\$$|\\\./.test(this.text);
    const names = segments(path).map((name, index) =>
      isRegex ? literal(name) : escapedName(this.speller, name, !index && !lead.endsWith('/')),
    );
    return lead + [...names, ...this.parts.slice(count)].join('/') + this.end;
  }
}

/** The lines that may be changed, each with its number and the mode that it is read in. */
function* editableLines(subject: Subject): Generator<{ entry: Entry; file: string; line: number; mode: string }> {
  const { entries, listing, lines, context } = subject;
  const modes = new Map(lines.map(({ line, mode }) => [line, mode]));
  const numbers = new Map(listing?.items.map(({ line, columns }, index) => [`${line} ${columns[0]}`, index + 1]));
  for (const entry of entries) {
    const { file, line, columns, unread, rule } = entry;
    if (file === undefined || unread || !rule.tests.length || !mayEdit(subject, file)) continue;
    const number = columns && file === listing?.file ? numbers.get(`${line} ${columns[0]}`) : undefined;
    if (listing && number) yield { entry, file, line: number, mode: listing.items[number - 1].list.mode };
    else if (!columns) yield { entry, file, line, mode: (file === subject.file && modes.get(line)) || context.mode };
  }
}

/** The moves that a line's first parts spell, with the number of those parts. Of nested moves, the innermost counts. */
function movesNamed(written: WrittenLine, oldBase: string, index: ReadonlyMap<string, Move[]>): [Move[], number] {
  let found: [Move[], number] = [[], 0];
  let key = written.isByName ? '' : oldBase.toLowerCase();
  for (const [at, part] of written.parts.slice(0, written.isByName ? 1 : undefined).entries()) {
    const name = nameIn(part);
    if (!name) break;
    key = key ? join(key, name) : name;
    const moves = index.get(key);
    if (moves) found = [moves, at + 1];
  }
  return found;
}

function mentionsIn(subject: Subject, moves: readonly Move[], context: RenameContext): Mention[] {
  const index = new Map<string, Move[]>();
  for (const move of moves) for (const key of [move.from, basename(move.from)]) addTo(index, key.toLowerCase(), move);
  const mentions: Mention[] = [];
  for (const { entry, file, line, mode } of editableLines(subject)) {
    const probe = probeOf(subject, mode);
    const written = new WrittenLine(entry, probe, entry.allowList ? probeOf(subject, '') : probe);
    const oldBase = context.moves.former(entry.base);
    const [named, count] = movesNamed(written, oldBase, index);
    for (const move of named.filter(({ from }) => isBelow(oldBase, from))) {
      const { from, to, isFolder } = move;
      // A rule for a name may also cover a folder above, so it is tried on the name alone.
      const covered = written.probeFor(written.isByName ? basename(from) : relative(oldBase, from), isFolder, count);
      const newPath = written.isByName ? basename(to) : relative(entry.base, to);
      if (!covered || (isBelow(entry.base, to) && probe.covers(written.text, fileFor(covered, newPath)))) continue;
      mentions.push({
        subject,
        entry,
        file,
        line,
        mode,
        move,
        covered,
        isByName: written.isByName,
        forPath: (base) => written.forPath(relative(base, to), count, covered),
        forName: () => written.forName(basename(to), covered),
      });
    }
  }
  return mentions;
}

/** One mention for each line and move, in the order of the lines. */
export async function mentionsOf(context: RenameContext, rules: RunRules): Promise<Mention[]> {
  const bySubject = new Map<Subject, Move[]>();
  for (const move of context.moves.all) {
    const place = context.vacated(move);
    if (await context.sees(rules.request.run, place)) addTo(bySubject, (await rules.in(dirname(place))).subject, move);
  }
  const mentions = new Map<string, Mention>();
  for (const mention of [...bySubject].flatMap(([subject, moves]) => mentionsIn(subject, moves, context))) {
    // A packer makes several rules of one entry, of which the first is as written.
    const key = [mention.file, mention.line, mention.move.from].join('\0');
    if (!mentions.has(key)) mentions.set(key, mention);
  }
  return [...mentions.values()].sort((a, b) => a.line - b.line);
}
