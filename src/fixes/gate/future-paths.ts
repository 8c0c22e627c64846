// Builds the synthetic paths on which an edit could go wrong later: examples of the rules that change, and their
// intersections with the other rules.
import { type Entry, floats } from '../../core/engine/rule';
import type { Tree } from '../../core/engine/tree';
import {
  blendedName,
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
import { lazily } from '../../core/text/calls';
import { ancestors, basename, contains, dirname, isBelow, join, relative } from '../../core/text/paths';
import { looksLikeFile } from '../../paths/likely-names';
import { USUAL_SECRETS } from '../../paths/secrets/names';

const SECRET_ENDINGS = ['.key', '.pem', '.env'];

/** One path that a rule matches. */
interface RuleExample {
  readonly entry: Entry;
  /** Absolute. */
  readonly path: string;
  readonly on: 'file' | 'folder' | 'any';
}

/** A path that a rule matches, split into names so that it can be intersected with another rule's path. */
interface PathTemplate {
  readonly names: readonly string[];
  /** How many of the names are those of the rule's own folder. */
  readonly baseDepth: number;
  readonly floats: boolean;
  readonly mayBeFolder: boolean;
}

/**
 * Lays the names of `other`, starting at index `from`, over `names` so that they end at index `end`. Gives the path
 * that fits both, if there is one.
 */
function overlaid(names: readonly string[], other: readonly string[], from: number, end: number): string[] {
  const offset = end - other.length;
  let result = names;
  for (let at = other.length - 1; at >= from; at--) {
    const name = blendedName(names[offset + at], other[at]);
    if (name === undefined) return [];
    result = result.map((each, index) => (index === offset + at ? name : each));
  }
  return [result.join('/')];
}

/**
 * Pattern intersection: the paths that fit `fixed`, and that `other` covers too. A rule that floats may start at any
 * depth.
 */
function intersectionPaths(fixed: PathTemplate, other: PathTemplate): string[] {
  const paths: string[] = [];
  const deepest = other.floats ? fixed.names.length : Math.min(other.names.length, fixed.names.length);
  for (let end = other.names.length; end <= deepest; end++) {
    if (end === fixed.names.length || other.mayBeFolder)
      paths.push(...overlaid(fixed.names, other.names, other.floats ? other.baseDepth : 0, end));
  }
  return paths;
}

export interface ChangedRule {
  readonly entry: Entry;
  /** True for a negation that is added or moved, and for an excluding rule that is removed. */
  readonly mayFree: boolean;
}

/** `*.md` also matches the name `.md`, which is no more likely to be a folder than `a.md` is. */
function bareExtensionsAmong(examples: readonly Example[]): string[] {
  const names = examples.map(({ path }) => basename(`/${path}`));
  return names.filter((name) => looksLikeFile(NEW_NAME + name) && names.includes(NEW_NAME + name));
}

function examplesFor(entry: Entry): RuleExample[] {
  const examples = examplesOf(entry.rule);
  const extensions = bareExtensionsAmong(examples);
  return examples.map(({ path, on }) => ({
    entry,
    on: on === 'any' && extensions.includes(basename(`/${path}`)) ? 'file' : on,
    path: join(entry.base, path),
  }));
}

const hasWildcards = ({ rule }: Entry): boolean => rule.tests.some(({ pattern }) => !pattern.isPlain);

/** Examples with the second synthetic name only serve to tell two rules apart, and would multiply the intersections. */
const hasUsualNames = ({ path }: RuleExample): boolean => !path.includes(OTHER_NEW_NAME);

/** A floating rule is tried at every depth anyway, so its example in a subfolder adds nothing. */
function isWorthIntersecting(example: RuleExample): boolean {
  const { entry, path } = example;
  return hasUsualNames(example) && !(floats(entry.rule) && relative(entry.base, path).startsWith(inNewFolder('')));
}

/** All the negations, or all the excluding rules. Their examples are worked out when first wanted. */
interface OtherRules {
  readonly entries: readonly Entry[];
  readonly templates: () => readonly PathTemplate[];
  readonly templatesWithWildcards: () => readonly PathTemplate[];
  /** For each rule that matches at any depth, its example directly in its own folder. */
  readonly floating: () => readonly RuleExample[];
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
      .templates()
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

  /** Examples of every negation, since any edit to the other rules may make a negation work, or stop working. */
  *ofNegations(): Generator<string> {
    for (const entry of this.negations.entries)
      for (const { path, on } of examplesFor(entry)) yield* this.filesAt(path, on);
  }

  *around({ entry, mayFree }: ChangedRule): Generator<string> {
    const ownExamples = examplesFor(entry);
    for (const { path, on } of ownExamples) yield* this.filesAt(path, on);
    if (!mayFree) return;
    for (const example of [...ownExamples.filter(hasUsualNames), ...this.belowNestedFiles(ownExamples)]) {
      for (const path of this.filesAt(example.path, example.on)) {
        yield path;
        // A negation may override a rule that hides secrets alone, such as a built-in one.
        if (entry.rule.negated) yield* secretsInPlaceOf(path);
      }
      // npm, for one, opens the folders on the way to a negated path for all that is in them.
      yield* ancestors(dirname(example.path), entry.base).map(newFileIn);
      for (const path of new Set(this.whereOthersMeet(example)))
        yield* this.filesAt(path, this.bareExtensions().has(basename(path)) ? 'file' : 'any');
      if (this.mayBeFolder(example.path, example.on)) yield* this.inside(example.path, entry.rule.negated);
    }
  }

  private *whereOthersMeet(example: RuleExample): Generator<string> {
    const { entry } = example;
    const own = this.templateOf(example);
    const namesOneFile = !hasWildcards(entry) && !own.floats && !own.mayBeFolder;
    if (namesOneFile) return;
    const opposed = entry.rule.negated ? this.positives : this.negations;
    for (const other of hasWildcards(entry) ? opposed.templates() : opposed.templatesWithWildcards()) {
      yield* intersectionPaths(own, other);
      yield* intersectionPaths(other, own);
    }
    if (!entry.rule.negated || !own.floats) return;
    // A floating negation acts in the folders that other negations open, and for some tools even below an excluded
    // folder.
    const excluded = this.prunes ? [] : opposed.templates().filter(({ mayBeFolder }) => mayBeFolder);
    const folders = [...this.openedFolders(), ...excluded.map(({ names }) => names.join('/'))];
    for (const folder of folders) yield join(folder, relative(entry.base, example.path));
  }

  /** The same examples in each folder whose own rule file has negations, as far as the rule can reach there. */
  private belowNestedFiles(ownExamples: readonly RuleExample[]): RuleExample[] {
    const [first] = ownExamples;
    if (!first || !(hasWildcards(first.entry) || floats(first.entry.rule))) return [];
    const { base, rule } = first.entry;
    return [...this.foldersWithNegations]
      .filter((folder) => isBelow(base, folder))
      .flatMap((folder) => {
        if (floats(rule)) return [{ ...first, path: join(folder, relative(base, first.path)) }];
        const nested = { names: folder.split('/'), baseDepth: 0, floats: false, mayBeFolder: true };
        return ownExamples.flatMap((example) =>
          intersectionPaths(this.templateOf(example), nested).map((path) => ({ ...example, path })),
        );
      });
  }

  private rulesOf(entries: readonly Entry[]): OtherRules {
    const templatesOf = (entry: Entry): PathTemplate[] =>
      examplesFor(entry)
        .filter(isWorthIntersecting)
        .map((example) => this.templateOf(example));
    return {
      entries,
      templates: lazily(() => entries.flatMap(templatesOf)),
      templatesWithWildcards: lazily(() => entries.filter(hasWildcards).flatMap(templatesOf)),
      floating: lazily(() =>
        entries.filter(({ rule }) => floats(rule)).flatMap((entry) => examplesFor(entry).slice(0, 1)),
      ),
    };
  }

  private templateOf({ entry, path, on }: RuleExample): PathTemplate {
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

  private *filesAt(path: string, on: RuleExample['on']): Generator<string> {
    if (on !== 'folder') yield path;
    if (this.mayBeFolder(path, on)) yield* newFilesBelow(path);
  }

  private mayBeFolder(path: string, on: RuleExample['on']): boolean {
    if (on !== 'any') return on === 'folder';
    const kind = isSynthetic(path) ? undefined : this.tree.kindAt(path);
    return kind ? kind === 'folder' : !looksLikeFile(basename(path));
  }
}

export function usualSecretsIn(folder: string): string[] {
  return USUAL_SECRETS.map((name) => join(folder, name));
}

/** The secrets that could take the place of a file with a synthetic name, and so come back as that file does. */
export function secretsInPlaceOf(path: string): string[] {
  const hasFreeEnding = endsSynthetic(path) && basename(path) !== NEW_NAME;
  const endings = hasFreeEnding ? SECRET_ENDINGS.map((ending) => path + ending) : [];
  return isSynthetic(basename(path)) ? [...usualSecretsIn(dirname(path)), ...endings] : [];
}
