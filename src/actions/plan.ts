import { Refusal } from '../engine/limits';
import { addTo } from '../text/lists';
import { basename, contains, dirname } from '../text/paths';
import { utf16Mark } from '../text/utf16';
import type { Workspace } from '../workspace/workspace';

/** A selected file or folder, with the workspace folder that it is in. */
export interface Resource {
  readonly path: string;
  readonly project: string | undefined;
}

export interface FileChange {
  readonly file: string;
  /** None for a file that is to be created. */
  readonly before: string | undefined;
  readonly after: string;
}

/** What an action would write. Making a plan changes nothing. */
export interface Plan {
  readonly changes: readonly FileChange[];
  /** The paths that it takes care of. */
  readonly done: readonly string[];
  /** Why others are left alone. */
  readonly notes: readonly string[];
}

/** The texts of rule files as an action changes them, starting from what is unsaved in the editor or else on disk. */
export class Draft {
  readonly texts: Record<string, string>;
  private readonly originals = new Map<string, string | undefined>();

  constructor(
    private readonly workspace: Workspace,
    unsaved: Readonly<Record<string, string>>,
  ) {
    this.texts = { ...unsaved };
  }

  async text(file: string): Promise<string | undefined> {
    return this.texts[file] ?? this.workspace.inputs.text(file);
  }

  async edit(file: string, change: (text: string) => string): Promise<void> {
    const text = await this.text(file);
    if (text && (utf16Mark(text) || text.includes('\0')))
      throw new Refusal(`${basename(file)} is not UTF-8. Open it and take the quick fix first.`);
    if (!this.originals.has(file)) this.originals.set(file, text);
    this.texts[file] = change(text ?? '');
  }

  get changes(): FileChange[] {
    const all = [...this.originals].map(([file, before]) => ({ file, before, after: this.texts[file] }));
    return all.filter(({ before, after }) => (before ?? '') !== after);
  }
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
  for (const item of items) {
    const key = await keyOf(item);
    addTo(groups, key, item);
  }
  return groups;
}

export function isBelow(folder: string, path: string): boolean {
  return folder !== path && contains(folder, path);
}
