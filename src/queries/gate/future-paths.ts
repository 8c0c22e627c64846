// Makes up the files on which a change could go wrong later, from the lines that change and the rest of the rules.
import {
  blendedNames,
  endsMadeUp,
  examplesOf,
  isMadeUp,
  NEW_NAME,
  newFilesBelow,
  OTHER_NEW_NAME,
} from '../../dialects/made-up';
import { type Entry, floats } from '../../engine/rule';
import type { Tree } from '../../engine/tree';
import { looksLikeFile, USUAL_SECRETS } from '../../problems/names';
import { basename, contains, dirname, join, relative } from '../../text/paths';

const SECRET_ENDINGS = ['.key', '.pem', '.env'];

/** One path that a rule matches. */
interface Shape {
  readonly entry: Entry;
  /** Absolute. */
  readonly path: string;
  readonly on: 'file' | 'folder' | 'any';
}

export interface ChangedRule {
  readonly entry: Entry;
  /** It is a negation that comes or moves, or a rule that goes. */
  readonly mayFree: boolean;
}

function shapesOf(entry: Entry): Shape[] {
  return examplesOf(entry.rule).map(({ path, on }) => ({ entry, on, path: join(entry.base, path) }));
}

const hasWildcards = ({ rule }: Entry): boolean => rule.tests.some(({ pattern }) => !pattern.isPlain);

/** The unchanged rules of one sign. Their shapes are worked out when first wanted. */
class OtherRules {
  private all: Shape[] | undefined;
  private notPlain: Shape[] | undefined;
  private floatingShapes: Shape[] | undefined;

  constructor(private readonly entries: readonly Entry[]) {}

  get shapes(): readonly Shape[] {
    return (this.all ??= this.entries.flatMap((entry) => shapesOf(entry).filter(isUsual)));
  }

  get withWildcards(): readonly Shape[] {
    return (this.notPlain ??= this.entries.filter(hasWildcards).flatMap((entry) => shapesOf(entry).filter(isUsual)));
  }

  /** For each rule that matches at any depth, its shape directly in its own folder. */
  get floating(): readonly Shape[] {
    const floating = (): Entry[] => this.entries.filter(({ rule }) => floats(rule));
    return (this.floatingShapes ??= floating().flatMap((entry) => shapesOf(entry).slice(0, 1)));
  }
}

/** The odd spellings serve to tell two rules apart, and would only multiply the blends. */
function isUsual({ path }: Shape): boolean {
  return !path.includes(OTHER_NEW_NAME);
}

/** Paths that fit both, if they end at the same depth. A rule that floats may start anywhere along the other. */
function blendedPaths(a: Shape, b: Shape): string[] {
  const [namesOfA, namesOfB] = [a, b].map(({ path }) => path.split('/'));
  const overlaid = (names: readonly string[], other: readonly string[], end: number): string[] => {
    const start = end - other.length;
    const result = [...names];
    for (let at = other.length - 1; at >= 0; at--) {
      const [name] = start + at < 0 ? [] : blendedNames(names[start + at], other[at]);
      if (name === undefined) return [];
      result[start + at] = name;
    }
    return [result.join('/')];
  };
  const sliding = (names: readonly string[], { entry, path }: Shape): string[] => {
    if (!floats(entry.rule)) return [];
    const own = relative(entry.base, path).split('/');
    const firstEnd = entry.base.split('/').length + own.length;
    return names.flatMap((_, at) => (at + 1 >= firstEnd ? overlaid(names, own, at + 1) : []));
  };
  const [shorter, longer] = namesOfA.length <= namesOfB.length ? [namesOfA, namesOfB] : [namesOfB, namesOfA];
  return [...overlaid(longer, shorter, shorter.length), ...sliding(namesOfA, b), ...sliding(namesOfB, a)];
}

export class FuturePaths {
  private readonly negations: OtherRules;
  private readonly positives: OtherRules;

  /** `rest` holds the rules of all files, as they are before the change and after it. */
  constructor(
    private readonly tree: Tree,
    rest: readonly Entry[],
  ) {
    const written = rest.filter(({ file, unread }) => file && !unread);
    this.negations = new OtherRules(written.filter(({ rule }) => rule.negated));
    this.positives = new OtherRules(written.filter(({ rule }) => !rule.negated));
  }

  /** Any change to the rules around them may wake a negation up, or undo it. */
  *ofNegations(): Generator<string> {
    for (const shape of this.negations.shapes) yield* this.filesAt(shape.path, shape.on);
  }

  *around({ entry, mayFree }: ChangedRule): Generator<string> {
    for (const shape of shapesOf(entry)) {
      yield* this.filesAt(shape.path, shape.on);
      if (!isUsual(shape) || !(mayFree || entry.rule.negated)) continue;
      const opposed = entry.rule.negated ? this.positives : this.negations;
      for (const other of hasWildcards(entry) ? opposed.shapes : opposed.withWildcards) {
        for (const path of blendedPaths(shape, other)) yield* this.filesAt(path, 'any');
      }
      if (this.mayBeFolder(shape.path, shape.on)) yield* this.inside(shape.path, entry.rule.negated);
    }
  }

  /** In a folder that opens, the rules that match at any depth begin to act. */
  private *inside(folder: string, isNegated: boolean): Generator<string> {
    const overridden = isNegated && isMadeUp(folder) ? this.positives.floating : [];
    for (const { entry, path, on } of [...this.negations.floating, ...overridden]) {
      if (contains(entry.base, folder)) yield* this.filesAt(join(folder, relative(entry.base, path)), on);
    }
  }

  private *filesAt(path: string, on: Shape['on']): Generator<string> {
    if (on !== 'folder') yield path;
    if (this.mayBeFolder(path, on)) yield* newFilesBelow(path);
  }

  private mayBeFolder(path: string, on: Shape['on']): boolean {
    if (on !== 'any') return on === 'folder';
    const kind = isMadeUp(path) ? undefined : this.tree.kindAt(path);
    return kind ? kind === 'folder' : !looksLikeFile(basename(path));
  }
}

export function usualSecretsIn(folder: string): string[] {
  return USUAL_SECRETS.map((name) => join(folder, name));
}

/** Where a file of a made-up name comes back, a secret could take its place. */
export function secretsInPlaceOf(path: string): string[] {
  const hasFreeEnding = endsMadeUp(path) && basename(path) !== NEW_NAME;
  const endings = hasFreeEnding ? SECRET_ENDINGS.map((ending) => path + ending) : [];
  return isMadeUp(basename(path)) ? [...usualSecretsIn(dirname(path)), ...endings] : [];
}
