import { addTo } from '../core/text/lists';
import { dirname } from '../core/text/paths';

/** A selected file or folder, with the workspace folder that it is in. */
export interface Resource {
  readonly path: string;
  readonly project: string | undefined;
}

/** Drops what lies inside another selected folder. */
export function outermost(resources: readonly Resource[]): Resource[] {
  const byPath = new Map(resources.map((resource) => [resource.path, resource]));
  const isInside = (path: string): boolean =>
    dirname(path) !== path && (byPath.has(dirname(path)) || isInside(dirname(path)));
  return [...byPath.values()].filter(({ path }) => !isInside(path));
}

export async function groupBy<T>(
  items: readonly T[],
  keyOf: (item: T) => Promise<string> | string,
): Promise<Map<string, T[]>> {
  const groups = new Map<string, T[]>();
  for (const item of items) addTo(groups, await keyOf(item), item);
  return groups;
}
