// What a tool takes into account in this project and the entries do not.
import { ancestors, basename, dirname, join } from '../../core/text/paths';
import type { Inputs } from '../disk/inputs';
import type { Workspace } from '../workspace';
import type { BuiltIns } from './built-in-entries';
import { readJson } from './manifest-files';
import { type Place, workingFolder } from './place';
import type { Purpose } from './precedence';

async function firstFile(inputs: Inputs, folders: readonly string[], names: readonly string[]): Promise<string | void> {
  for (const path of folders.flatMap((folder) => names.map((name) => join(folder, name))))
    if ((await inputs.stat(path))?.kind === 'file') return path;
}

async function outerFile(inputs: Inputs, { format, file, root, top }: Place): Promise<string[]> {
  if (format.dialect.nestedFromTop && (await firstFile(inputs, ancestors(root, top).slice(1), [basename(file)])))
    return [`${format.tool} matches a nested file from the project's root, and it is counted from its own folder`];
  const names = (format.reads ?? []).filter((tier) => tier.aboveProject).flatMap((tier) => tier.names);
  const above = await firstFile(inputs, ancestors(top).slice(1), names);
  return above ? [`${format.tool} also reads ${basename(above)} in ${dirname(above)}, above the project`] : [];
}

async function oddDependency(
  workspace: Workspace,
  place: Place,
  { extras, dependencies }: BuiltIns,
): Promise<string[]> {
  const base = workingFolder(place);
  for (const folder of dependencies) {
    if (await workspace.inputs.isLinkOrJunction(join(base, folder)))
      return [`The dependency ${folder} is a link, which is not followed`];
    if (extras.bundles?.unfiltered && (await readJson(workspace, join(base, `${folder}/package.json`)))?.files)
      return [`The bundled ${folder} is counted whole, whatever its "files" field says`];
  }
  return [];
}

/** The counts leave the global file out anyway. */
function unknownGlobal({ format, settings }: Place, purpose: Purpose): string[] {
  const readsIt = !!format.readsPersonal && format.readsPersonal !== 'exclude' && purpose !== 'counts';
  return readsIt && settings.unknownGlobal ? [settings.unknownGlobal] : [];
}

export async function leftOutOf(
  workspace: Workspace,
  place: Place,
  builtIns: BuiltIns,
  purpose: Purpose,
): Promise<string[]> {
  const unknown = builtIns.extras.unknown ? [builtIns.extras.unknown.replace(/\.$/, '')] : [];
  return [
    ...unknown,
    ...unknownGlobal(place, purpose),
    ...(builtIns.extras.doubts ?? []),
    ...(await outerFile(workspace.inputs, place)),
    ...(await oddDependency(workspace, place, builtIns)),
  ];
}
