// Re-includes paths below an excluded folder: finds the folders on the way, and spells the lines that open each folder
// and exclude the rest of its contents again.
import { type PathJudge, prefixAt } from '../engine/path-steps';
import { type Entry, floats, type Rule } from '../engine/rule';
import { splitFolderMark, splitNegation, trimUnescapedSpaces } from '../syntax/rules';
import { ancestors, contains, dirname, isBelow, join, relative, segments } from '../text/paths';
import type { Probe } from './probe';
import { bodyOf, hasWildcard, ruleForPath } from './spelling';
import { inNewFolder, NEW_NAME, OTHER_NEW_NAME } from './synthetic-paths';

const ANY_FOLDERS = '**';

/** A folder on the way to a path that is to be re-included. */
export interface Waypoint {
  /** A rule for the folder, without the closing slash. It may have wildcards. */
  readonly pattern: string;
  /** One folder that the pattern matches. */
  readonly path: string;
}

export function isAnyDepth({ pattern }: Waypoint): boolean {
  return pattern === ANY_FOLDERS || pattern.endsWith(`/${ANY_FOLDERS}`);
}

/** The excluded folder that keeps the tool from ever reaching the path, if there is one. */
export function excludedFolderAbove(judge: PathJudge, path: string, isFolder = false): string | undefined {
  const { heldAt } = judge.verdict(path, isFolder);
  return heldAt && prefixAt(path, heldAt);
}

function ruleForFolder(probe: Probe, base: string, folder: string): string | undefined {
  return ruleForPath(probe, relative(base, folder), true)?.line;
}

/** The rule for a folder without its closing slash, in a file whose rules start from `base`. */
export function folderPattern(probe: Probe, base: string, folder: string): string | undefined {
  return ruleForFolder(probe, base, folder)?.replace(/\/$/, '');
}

/** Each folder from the excluded one down to the path. Nothing if the format cannot name one of them as a folder. */
export function wayToPath(probe: Probe, judge: PathJudge, root: string, path: string): Waypoint[] | undefined {
  const excluded = excludedFolderAbove(judge, path);
  const way: Waypoint[] = [];
  for (const folder of excluded === undefined ? [] : ancestors(dirname(path), excluded).reverse()) {
    const rule = isBelow(root, folder) ? ruleForFolder(probe, root, folder) : undefined;
    if (!rule?.endsWith('/')) return undefined;
    way.push({ pattern: rule.slice(0, -1), path: folder });
  }
  return way;
}

/** The folders in a negation's own pattern, from the first that is excluded. Nothing if they have no wildcard. */
export function wayThroughWildcards(
  probe: Probe,
  judge: PathJudge,
  root: string,
  negation: { readonly text: string; readonly rules: readonly Rule[] },
): Waypoint[] | undefined {
  const folders = bodyOf(negation.text).split('/').slice(0, -1);
  if (!folders.some(hasWildcard)) return undefined;
  const anchor = negation.rules.some(floats) ? '' : '/';
  const way: Waypoint[] = [];
  for (let count = 1; count <= folders.length; count++) {
    const pattern = anchor + folders.slice(0, count).join('/');
    const example = probe.exampleOf(probe.rules(pattern));
    if (!example) return undefined;
    const waypoint = { pattern, path: join(root, example.path) };
    if (!way.length && !judge.verdict(waypoint.path, true).ignored) continue;
    way.push(waypoint);
    // A `**` opens all the folders below as well.
    if (isAnyDepth(waypoint)) break;
  }
  return way;
}

/** `!a/` or `!a`, which lets the tool into the folder. */
export function openingLine(pattern: string, ending: 'with slash' | 'without slash'): string {
  return `!${pattern}${ending === 'with slash' ? '/' : ''}`;
}

/** `a/*`, which excludes what is in the folder and leaves the folder itself open. */
export function directContents(pattern: string): string {
  return `${pattern}/*`;
}

/** `a/**`, which matches what is in the folder at every depth. */
export function allContents(pattern: string): string {
  return `${pattern}/${ANY_FOLDERS}`;
}

/** For each folder `a` of the way, the lines `!a/` and `a/*`. The way must run from the outside in. */
export function reopeningLines(probe: Probe, way: readonly Waypoint[]): string[] {
  // A tool that tests folders without their slash is let in only by a line without one.
  const ending = probe.dialect.asksWithoutSlash ? 'without slash' : 'with slash';
  const patterns = new Set(way.map(({ pattern }) => pattern));
  return way.flatMap((waypoint) => {
    const { pattern } = waypoint;
    const opening = openingLine(pattern, ending);
    if (isAnyDepth(waypoint)) return [pattern, opening];
    return patterns.has(allContents(pattern)) ? [opening] : [opening, directContents(pattern)];
  });
}

/** The rules, other than negations, that match the path or a folder above it. */
export function rulesOnTheWay(judge: PathJudge, path: string, isFolder: boolean): Entry[] {
  const entries = judge.steps(path, isFolder).flatMap(({ hits }) => hits.map(({ entry }) => entry));
  return entries.filter(({ rule }) => !rule.negated);
}

/** The rules that ignore a new file in the folder whatever its name, directly in it or further down. */
export function catchAllsIn(judge: PathJudge, folder: string): Entry[] {
  const depth = judge.steps(folder, true).at(-1)?.depth ?? 0;
  const rulesOn = (relativePath: string): Entry[] =>
    judge
      .steps(join(folder, relativePath), false)
      .flatMap((step) => (step.depth > depth ? step.hits.map(({ entry }) => entry) : []));
  const onOtherName = new Set([...rulesOn(OTHER_NEW_NAME), ...rulesOn(`${OTHER_NEW_NAME}/${OTHER_NEW_NAME}`)]);
  const onNewName = [...rulesOn(NEW_NAME), ...rulesOn(inNewFolder(NEW_NAME))];
  return [...new Set(onNewName)].filter((entry) => !entry.rule.negated && onOtherName.has(entry));
}

/**
 * The patterns, relative to the folder, that match in it just what the rule does. There are none if the rule cannot
 * reach into it. For `docs/*.md` and the folder `docs`, that is `*.md`.
 */
export function patternsInside(probe: Probe, { text, base }: Entry, folder: string): string[] {
  if (!contains(base, folder)) return [];
  const { on, body } = splitFolderMark(splitNegation(trimUnescapedSpaces(text)).body);
  const parts = body.includes('/') ? segments(body) : [ANY_FOLDERS, body.replace(/^\*+$/, '*')];
  const isAnyFolders = (at: number): boolean => /^\*{2,}$/.test(parts[at]);

  // Each number is how many of the pattern's parts the folders so far may have used up.
  let positions = new Set([0]);
  for (const name of segments(relative(base, folder))) {
    const next = new Set<number>();
    for (const at of positions) {
      if (at === parts.length) continue;
      if (isAnyFolders(at)) {
        next.add(at);
        positions.add(at + 1);
      } else if (probe.covers(`/${parts[at]}`, name)) next.add(at + 1);
    }
    positions = next;
  }
  const rests = [...positions].filter((at) => at < parts.length).map((at) => parts.slice(at).join('/'));
  return rests.map((rest) => (on === 'folder' ? `${rest}/` : rest));
}
