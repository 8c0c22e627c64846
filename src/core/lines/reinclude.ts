// Writes the lines that let a tool into an excluded folder, and keep all else in it ignored.
import type { Inspection, Line } from '../../checks/problem';
import { prefixAt } from '../engine/path-steps';
import { floats } from '../engine/rule';
import { ancestors, dirname, isBelow, join, relative } from '../text/paths';
import type { Probe } from './probe';
import { bodyOf, hasWildcard, ruleForPath } from './spelling';

const ANY_FOLDERS = '**';

/** A folder on the way to what a negation names. */
export interface Waypoint {
  /** A rule for it, without the closing slash. It may have wildcards. */
  readonly pattern: string;
  /** One folder that it stands for. */
  readonly path: string;
}

export function isAnyDepth({ pattern }: Waypoint): boolean {
  return pattern === ANY_FOLDERS || pattern.endsWith(`/${ANY_FOLDERS}`);
}

/** Each folder from the excluded one down to the path. Nothing if the format cannot name one of them. */
export function wayToPath({ root, judge }: Inspection, probe: Probe, path: string): Waypoint[] | undefined {
  const { heldAt } = judge.verdict(path);
  const way: Waypoint[] = [];
  for (const folder of heldAt ? ancestors(dirname(path), prefixAt(path, heldAt)).reverse() : []) {
    const rule = isBelow(root, folder) ? ruleForPath(probe, relative(root, folder), true)?.line : undefined;
    if (!rule?.endsWith('/')) return undefined;
    way.push({ pattern: rule.slice(0, -1), path: folder });
  }
  return way;
}

/** The folders in a negation's own pattern, from the first that is excluded. Nothing if they have no wildcard. */
export function wayThroughWildcards({ root, judge }: Inspection, line: Line): Waypoint[] | undefined {
  const folders = bodyOf(line.text).split('/').slice(0, -1);
  if (!folders.some(hasWildcard)) return undefined;
  const anchor = line.rules.some(floats) ? '' : '/';
  const way: Waypoint[] = [];
  for (let count = 1; count <= folders.length; count++) {
    const pattern = anchor + folders.slice(0, count).join('/');
    const example = line.probe.exampleOf(line.probe.rules(pattern));
    if (!example) return undefined;
    const waypoint = { pattern, path: join(root, example.path) };
    if (!way.length && !judge.verdict(waypoint.path, true).ignored) continue;
    way.push(waypoint);
    // This opens all the folders below as well.
    if (isAnyDepth(waypoint)) break;
  }
  return way;
}

/** For `a`, the lines `!a/` and `a/*`. The waypoints must run from the outside in. */
export function reopeningLines(probe: Probe, way: readonly Waypoint[]): string[] {
  // A walker that tests folders without their slash is reopened only by a line without one.
  const slash = probe.dialect.asksWithoutSlash ? '' : '/';
  const patterns = new Set(way.map(({ pattern }) => pattern));
  return way.flatMap((waypoint) => {
    const { pattern } = waypoint;
    const opening = `!${pattern}${slash}`;
    if (isAnyDepth(waypoint)) return [pattern, opening];
    return patterns.has(`${pattern}/${ANY_FOLDERS}`) ? [opening] : [opening, `${pattern}/*`];
  });
}
