// Makes up the files on which a change could go wrong later, from the lines that change and the rest of the rules.
import { type Entry, floats } from '../../core/engine/rule';
import type { Tree } from '../../core/engine/tree';
import {
  endsSynthetic,
  type Example,
  examplesOf,
  inNewFolder,
  isSynthetic,
  NEW_NAME,
  newFileIn,
  newFilesBelow,
  OTHER_NEW_NAME,
} from '../../core/lines/synthetic-paths';
import { lazily } from '../../core/text/lazily';
import { ancestors, basename, contains, dirname, isBelow, join, relative } from '../../core/text/paths';
import { looksLikeFile } from '../../paths/likely-names';
import { USUAL_SECRETS } from '../../paths/secrets/names';
import { blendedPaths, type Stencil } from './pattern-intersection';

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

/** `*.md` also matches `.md`, which is as little a folder as `a.md` is. */
function bareExtensionsAmong(examples: readonly Example[]): string[] {
  const names = examples.map(({ path }) => basename(`/${path}`));
  return names.filter((name) => looksLikeFile(NEW_NAME + name) && names.includes(NEW_NAME + name));
}

function shapesOf(entry: Entry): Shape[] {
  const examples = examplesOf(entry.rule);
  const extensions = bareExtensionsAmong(examples);
  return examples.map(({ path, on }) => ({
    entry,
    on: on === 'any' && extensions.includes(basename(`/${path}`)) ? 'file' : on,
    path: join(entry.base, path),
  }));
}

const hasWildcards = ({ rule }: Entry): boolean => rule.tests.some(({ pattern }) => !pattern.isPlain);

/** The odd spellings serve to tell two rules apart, and would only multiply the blends. */
const hasUsualNames = ({ path }: Shape): boolean => !path.includes(OTHER_NEW_NAME);

/** Another rule that floats is slid to every depth anyway. */
function isWorthBlending(shape: Shape): boolean {
  const { entry, path } = shape;
  return hasUsualNames(shape) && !(floats(entry.rule) && relative(entry.base, path).startsWith(inNewFolder('')));
}

/** The rules of one sign. What is known of them is worked out when first wanted. */
interface OtherRules {
  readonly entries: readonly Entry[];
  readonly stencils: () => readonly Stencil[];
  readonly stencilsWithWildcards: () => readonly Stencil[];
  /** For each rule that matches at any depth, its shape directly in its own folder. */
  readonly floating: () => readonly Shape[];
}

export class FuturePaths {
  private readonly negations: OtherRules;
  private readonly positives: OtherRules;
  private readonly foldersWithNegations: ReadonlySet<string>;
  private readonly bareExtensions = lazily(() => {
    const withWildcards = this.negations.entries.filter(hasWildcards);
    return new Set(withWildcards.flatMap(({ rule }) => bareExtensionsAmong(examplesOf(rule))));
  });
  private readonly openedFolders = lazily(() => {
    const ends = this.negations
      .stencils()
      .map(({ names, mayBeFolder }) => names.slice(0, mayBeFolder ? undefined : -1));
    return new Set(ends.flatMap((names) => ancestors(names.join('/'))));
  });

  /**
   * `prunes` says that the tool brings nothing back below an excluded folder. `rest` holds the rules of all files, as
   * they are before the change and after it.
   */
  constructor(
    private readonly tree: Tree,
    private readonly prunes: boolean,
    rest: readonly Entry[],
  ) {
    const written = rest.filter(({ file, unread }) => file && !unread);
    this.negations = this.rulesOf(written.filter(({ rule }) => rule.negated));
    this.positives = this.rulesOf(written.filter(({ rule }) => !rule.negated));
    this.foldersWithNegations = new Set(this.negations.entries.map(({ base }) => base));
  }

  /** Any change to the rules around them may wake a negation up, or undo it. */
  *ofNegations(): Generator<string> {
    for (const entry of this.negations.entries)
      for (const { path, on } of shapesOf(entry)) yield* this.filesAt(path, on);
  }

  *around({ entry, mayFree }: ChangedRule): Generator<string> {
    const shapes = shapesOf(entry);
    for (const { path, on } of shapes) yield* this.filesAt(path, on);
    if (!mayFree) return;
    for (const shape of [...shapes.filter(hasUsualNames), ...this.belowNestedFiles(shapes)]) {
      for (const path of this.filesAt(shape.path, shape.on)) {
        yield path;
        // A negation may override a rule that hides secrets alone, such as a built-in one.
        if (entry.rule.negated) yield* secretsInPlaceOf(path);
      }
      // npm, for one, opens the folders on the way to a negated path for all that is in them.
      yield* ancestors(dirname(shape.path), entry.base).map(newFileIn);
      for (const path of new Set(this.whereOthersMeet(shape)))
        yield* this.filesAt(path, this.bareExtensions().has(basename(path)) ? 'file' : 'any');
      if (this.mayBeFolder(shape.path, shape.on)) yield* this.inside(shape.path, entry.rule.negated);
    }
  }

  private *whereOthersMeet(shape: Shape): Generator<string> {
    const { entry } = shape;
    const own = this.stencilOf(shape);
    const namesOneFile = !hasWildcards(entry) && !own.floats && !own.mayBeFolder;
    if (namesOneFile) return;
    const opposed = entry.rule.negated ? this.positives : this.negations;
    for (const other of hasWildcards(entry) ? opposed.stencils() : opposed.stencilsWithWildcards()) {
      yield* blendedPaths(own, other);
      yield* blendedPaths(other, own);
    }
    if (!entry.rule.negated || !own.floats) return;
    // It acts in the folders that other negations open, and for some tools even below an excluded folder.
    const excluded = this.prunes ? [] : opposed.stencils().filter(({ mayBeFolder }) => mayBeFolder);
    const folders = [...this.openedFolders(), ...excluded.map(({ names }) => names.join('/'))];
    for (const folder of folders) yield join(folder, relative(entry.base, shape.path));
  }

  /** The same shapes in each folder whose own rule file has negations, as far as the rule can reach there. */
  private belowNestedFiles(shapes: readonly Shape[]): Shape[] {
    const [first] = shapes;
    if (!first || !(hasWildcards(first.entry) || floats(first.entry.rule))) return [];
    const { base, rule } = first.entry;
    return [...this.foldersWithNegations]
      .filter((folder) => isBelow(base, folder))
      .flatMap((folder) => {
        if (floats(rule)) return [{ ...first, path: join(folder, relative(base, first.path)) }];
        const nested = { names: folder.split('/'), baseDepth: 0, floats: false, mayBeFolder: true };
        return shapes.flatMap((shape) =>
          blendedPaths(this.stencilOf(shape), nested).map((path) => ({ ...shape, path })),
        );
      });
  }

  private rulesOf(entries: readonly Entry[]): OtherRules {
    const stencilsOf = (entry: Entry): Stencil[] =>
      shapesOf(entry)
        .filter(isWorthBlending)
        .map((shape) => this.stencilOf(shape));
    return {
      entries,
      stencils: lazily(() => entries.flatMap(stencilsOf)),
      stencilsWithWildcards: lazily(() => entries.filter(hasWildcards).flatMap(stencilsOf)),
      floating: lazily(() =>
        entries.filter(({ rule }) => floats(rule)).flatMap((entry) => shapesOf(entry).slice(0, 1)),
      ),
    };
  }

  private stencilOf({ entry, path, on }: Shape): Stencil {
    const [names, baseDepth] = [path.split('/'), entry.base.split('/').length];
    return { names, baseDepth, floats: floats(entry.rule), mayBeFolder: this.mayBeFolder(path, on) };
  }

  /** In a folder that opens, the rules that match at any depth begin to act. */
  private *inside(folder: string, isNegated: boolean): Generator<string> {
    const overridden = isNegated && (isSynthetic(folder) || !this.prunes) ? this.positives.floating() : [];
    for (const { entry, path, on } of [...this.negations.floating(), ...overridden]) {
      if (contains(entry.base, folder)) yield* this.filesAt(join(folder, relative(entry.base, path)), on);
    }
  }

  private *filesAt(path: string, on: Shape['on']): Generator<string> {
    if (on !== 'folder') yield path;
    if (this.mayBeFolder(path, on)) yield* newFilesBelow(path);
  }

  private mayBeFolder(path: string, on: Shape['on']): boolean {
    if (on !== 'any') return on === 'folder';
    const kind = isSynthetic(path) ? undefined : this.tree.kindAt(path);
    return kind ? kind === 'folder' : !looksLikeFile(basename(path));
  }
}

export function usualSecretsIn(folder: string): string[] {
  return USUAL_SECRETS.map((name) => join(folder, name));
}

/** Where a file of a synthetic name comes back, a secret could take its place. */
export function secretsInPlaceOf(path: string): string[] {
  const hasFreeEnding = endsSynthetic(path) && basename(path) !== NEW_NAME;
  const endings = hasFreeEnding ? SECRET_ENDINGS.map((ending) => path + ending) : [];
  return isSynthetic(basename(path)) ? [...usualSecretsIn(dirname(path)), ...endings] : [];
}
