// Brings the paths that a user types to the disk's own spelling, and shows paths as that user would type them.
import { resolve as resolveNative } from 'node:path';
import { basename, contains, dirname, folded, fromNative, join, rebase, relative } from '../core/text/paths';
import { formatOfPath } from '../tools/registry';
import { localDisk } from '../workspace/disk/disk';
import { ownSpelling } from '../workspace/disk/spelling';

/** Node knows each drive's working folder, on which `D:file` depends. */
function asTyped(path: string): string {
  return fromNative(resolveNative(path));
}

export function folderAt(typed: string): string {
  return ownSpelling(localDisk, asTyped(typed));
}

export class TypedPaths {
  /** The path of the project as typed after `--root`, if that path leads through a link. */
  private readonly alias: string | undefined;

  constructor(
    private readonly cwd: string,
    private readonly project: string,
    root: string | undefined,
  ) {
    const typed = root === undefined ? project : asTyped(root);
    const isOnTheWay = contains(project, cwd) || folded(typed) === folded(project);
    this.alias = isOnTheWay ? undefined : typed;
  }

  absolute(typed: string): string {
    return ownSpelling(localDisk, asTyped(typed), [this.project]);
  }

  /**
   * Keeps the typed name if only that is a known one: a disk that ignores case gives a tool `.GitIgnore` for
   * `.gitignore`.
   */
  ruleFile(typed: string): string {
    const own = this.absolute(typed);
    const asked = join(dirname(own), basename(asTyped(typed)));
    return formatOfPath(asked) && !formatOfPath(own) ? asked : own;
  }

  shown(path: string): string {
    return relative(this.cwd, this.alias ? rebase(path, this.project, this.alias) : path) || '.';
  }
}
