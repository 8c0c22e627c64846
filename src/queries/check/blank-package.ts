import { formatWithId } from '../../tools/registry';
import type { RunRequest } from '../../workspace/sources/place';
import { idsInAnyCase } from '../../workspace/sources/precedence';
import type { Workspace } from '../../workspace/workspace';

/**
 * A package that points to no file, and holds no rule file and nothing unseen, can have no finding but a secret. A project's
 * fixtures may be such packages by the hundred, and their rules are then not even opened.
 */
export async function isBlankPackage(workspace: Workspace, { run, texts }: RunRequest): Promise<boolean> {
  const { packageFile, reads = [], dialect } = formatWithId(run.format);
  if (!packageFile || !run.isDoubtful || run.needs.length || run.inherits || texts) return false;
  const scanner = workspace.scannerFor(run.folder);
  const [folder, { tree }] = [await scanner.ensure(run.folder, dialect.view), scanner];
  const ruleFiles = reads.flatMap(({ names }) => idsInAnyCase(workspace, tree, names));
  const [gap] = scanner.gapsBelow(run.folder, dialect.view);
  return !gap && !tree.locate(folder, ruleFiles, () => true).length;
}
