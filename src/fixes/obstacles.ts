// Finds what keeps a chosen path ignored, one obstacle at a time.
import type { FileOrFolder } from '../checks/fix';
import type { PathJudge } from '../core/engine/path-steps';
import { type Entry, floats } from '../core/engine/rule';
import { catchAllsIn, excludedFolderAbove } from '../core/lines/reinclude';
import { hasWildcard, literalPath } from '../core/lines/spelling';
import { inNewFolder, NEW_NAME } from '../core/lines/synthetic-paths';
import { contains, join } from '../core/text/paths';

export interface Obstacle {
  /**
   * - `parent`: the rule excludes a folder above the chosen path
   * - `itself`: it matches the chosen path
   * - `contents`: it ignores whatever is in the chosen folder, as `dist/**` does
   */
  readonly kind: 'parent' | 'itself' | 'contents';
  readonly rule: Entry;
  /** The path that the rule must let go of. */
  readonly target: FileOrFolder;
}

export function obstacleTo(judge: PathJudge, chosen: FileOrFolder): Obstacle | undefined {
  const { ignored, by } = judge.verdict(chosen.path, chosen.isFolder);
  const parent = excludedFolderAbove(judge, chosen.path, chosen.isFolder);
  if (by && parent !== undefined) return { kind: 'parent', rule: by.entry, target: { path: parent, isFolder: true } };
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
