// Finds what keeps a chosen path ignored, one obstacle at a time.
import { type PathJudge, prefixAt } from '../core/engine/path-steps';
import { type Entry, floats } from '../core/engine/rule';
import { hasWildcard, literalPath } from '../core/lines/spelling';
import { inNewFolder, NEW_NAME, OTHER_NEW_NAME } from '../core/lines/synthetic-paths';
import { contains, join } from '../core/text/paths';

export interface Chosen {
  readonly path: string;
  readonly isFolder: boolean;
}

export interface Obstacle {
  /**
   * - `parent`: the rule excludes a folder above the chosen path
   * - `itself`: it matches the chosen path
   * - `contents`: it ignores whatever is in the chosen folder, as `dist/**` does
   */
  readonly kind: 'parent' | 'itself' | 'contents';
  readonly rule: Entry;
  /** The path that the rule must let go of. */
  readonly target: Chosen;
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

export function obstacleTo(judge: PathJudge, chosen: Chosen): Obstacle | undefined {
  const { ignored, by, heldAt } = judge.verdict(chosen.path, chosen.isFolder);
  if (by && heldAt)
    return { kind: 'parent', rule: by.entry, target: { path: prefixAt(chosen.path, heldAt), isFolder: true } };
  if (by && ignored) return { kind: 'itself', rule: by.entry, target: chosen };
  if (!chosen.isFolder) return undefined;
  const catchAlls = catchAllsIn(judge, chosen.path);
  const deciding = [NEW_NAME, inNewFolder(NEW_NAME)].map((path) => judge.verdict(join(chosen.path, path)).by?.entry);
  const rule = deciding.find((entry) => entry && catchAlls.includes(entry));
  return rule && { kind: 'contents', rule, target: chosen };
}

/** Whether the rule can never match a path but the chosen one, or what is in it. Only then may it be removed. */
export function servesChosenAlone({ kind, rule: entry, target }: Obstacle): boolean {
  if (kind === 'itself') return !floats(entry.rule) && !hasWildcard(entry.text);
  if (kind === 'parent') return false;
  if (contains(target.path, entry.base)) return true;
  const holder = literalPath(entry.text.trimEnd().replace(/(?:\/\*+)+\/?$/, ''));
  return !floats(entry.rule) && holder !== undefined && join(entry.base, holder) === target.path;
}
