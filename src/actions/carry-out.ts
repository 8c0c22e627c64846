import { rm } from 'node:fs/promises';
import { Refusal } from '../engine/limits';
import { basename } from '../text/paths';
import { nativePath } from '../workspace/disk';
import type { Workspace } from '../workspace/workspace';
import { writeAtomically } from '../workspace/write';
import { untrack } from './git-index';
import type { FileChange } from './plan';

/** Writes the changes and then untracks the paths. If any part fails, what was written is put back. */
export async function carryOut(
  workspace: Workspace,
  changes: readonly FileChange[],
  toUntrack: readonly string[],
): Promise<number> {
  const written: FileChange[] = [];
  try {
    for (const change of changes) {
      workspace.inputs.forget(change.file);
      if ((await workspace.inputs.text(change.file)) !== change.before)
        throw new Refusal(`${basename(change.file)} has changed meanwhile. Nothing was changed; try again.`);
      await writeAtomically(change.file, change.after);
      written.push(change);
    }
    return toUntrack.length ? await untrack(workspace, toUntrack) : 0;
  } catch (error) {
    for (const { file, before } of written)
      await (before === undefined ? rm(nativePath(file)) : writeAtomically(file, before));
    throw error;
  } finally {
    workspace.inputs.clear();
  }
}
