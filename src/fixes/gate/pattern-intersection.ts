// Finds paths on which two rules meet, by laying an example of one over an example of the other.
import { blendedName } from '../../core/lines/synthetic-paths';

/** A path that a rule matches, taken apart. */
export interface Stencil {
  readonly names: readonly string[];
  /** How many of the names are those of the rule's own folder. */
  readonly baseDepth: number;
  readonly floats: boolean;
  readonly mayBeFolder: boolean;
}

/** Lays the other's names, from `from` on, over these so that they end at `end`. Gives the path that fits both. */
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

/** The paths that fit `fixed`, and that `other` covers too. A rule that floats may start at any depth. */
export function blendedPaths(fixed: Stencil, other: Stencil): string[] {
  const paths: string[] = [];
  const deepest = other.floats ? fixed.names.length : Math.min(other.names.length, fixed.names.length);
  for (let end = other.names.length; end <= deepest; end++) {
    if (end === fixed.names.length || other.mayBeFolder)
      paths.push(...overlaid(fixed.names, other.names, other.floats ? other.baseDepth : 0, end));
  }
  return paths;
}
