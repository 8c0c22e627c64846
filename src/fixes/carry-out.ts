// Writes the changes of a plan to the disk: all of them, or none.
import { changedMeanwhile } from '../core/engine/limits';
import { basename } from '../core/text/paths';
import type { Workspace } from '../workspace/workspace';
import { whileLocked } from '../workspace/writing/lock';
import { removeFile, writeText } from '../workspace/writing/write';
import type { FileChange } from './plan';

function put(file: string, text: string | undefined): Promise<void> {
  return text === undefined ? removeFile(file) : writeText(file, text);
}

async function writeAll(
  workspace: Workspace,
  changes: readonly FileChange[],
  changeIndex: (() => Promise<unknown>) | undefined,
): Promise<void> {
  const written: FileChange[] = [];
  try {
    for (const change of changes) {
      workspace.inputs.forget(change.file);
      if ((await workspace.inputs.text(change.file)) !== change.before) throw changedMeanwhile(basename(change.file));
      await put(change.file, change.after);
      written.push(change);
    }
    await changeIndex?.();
  } catch (error) {
    for (const { file, before } of written) await put(file, before);
    throw error;
  } finally {
    workspace.inputs.clear();
  }
}

/** Writes the changes, and then calls `changeIndex`. If any part fails, the files are put back as they were. */
export function carryOut(
  workspace: Workspace,
  changes: readonly FileChange[],
  changeIndex?: () => Promise<unknown>,
): Promise<void> {
  const files = changes.map(({ file }) => file);
  return whileLocked(files, () => writeAll(workspace, changes, changeIndex));
}
