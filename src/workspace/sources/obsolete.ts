// Whether the release of a tool that a project uses has stopped reading its ignore file.
import { objectOf } from '../../tools/manifests';
import { ancestors, join } from '../../core/text/paths';
import { orNothing } from '../disk/file-system';
import type { Workspace } from '../workspace';
import { readJson } from './manifest-files';
import type { Place } from './place';

/** This is asked on each keystroke, so the disk is spared wherever the scan has the answer. */
async function fileNamesIn(workspace: Workspace, path: string): Promise<readonly string[]> {
  const { tree } = workspace.scannerFor(path);
  const folder = tree.folderAt(path);
  if (folder?.listed) return Array.from(folder.files, (name) => tree.names.texts[name]);
  return (await orNothing(() => workspace.options.fs.list(path)))?.files ?? [];
}

/** Why the file has no effect, unless the nearest folder that tells anything shows an older release. */
export async function obsolescenceOf(workspace: Workspace, { format, root, top }: Place): Promise<string | undefined> {
  const { id, obsolete, stillRead } = format;
  if (!obsolete || !stillRead) return obsolete;
  const { upToRelease, withSettings, notWithSettings } = stillRead;
  let isOldRelease: boolean | undefined;
  for (const folder of ancestors(root, top)) {
    const names = await fileNamesIn(workspace, folder);
    if (names.some((name) => notWithSettings?.test(name))) return obsolete;
    const manifest = await readJson(workspace, join(folder, 'package.json'));
    const hasOldSettings = withSettings && (names.some((name) => withSettings.test(name)) || manifest?.[`${id}Config`]);
    if (hasOldSettings) return undefined;
    const range = objectOf(manifest?.devDependencies)[id] ?? objectOf(manifest?.dependencies)[id];
    const release = typeof range === 'string' ? /^[\^~=v]?(\d+)(?:\.[\w.*-]+)?$/.exec(range)?.[1] : undefined;
    if (release) isOldRelease ??= Number(release) <= upToRelease;
  }
  return isOldRelease ? undefined : obsolete;
}
