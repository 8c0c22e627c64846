// What a tool takes into account in this project and the entries do not.
import type { Extras } from '../../core/formats/extras';
import { ancestors, basename, dirname, join } from '../../core/text/paths';
import type { Inputs } from '../disk/inputs';
import type { Place } from './place';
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

/** What the tool takes into account in this project, and the entries do not. */
export async function unmodelledOf(
  place: Place,
  { unknown, doubts = [] }: Extras,
  purpose: Purpose,
): Promise<string[]> {
  const { format, settings, workspace } = place;
  // The counts leave the global file out anyway.
  const readsGlobal = format.readsPersonal === true && purpose !== 'counts';
  return [
    ...(unknown ? [unknown.cause.replace(/\.$/, '')] : []),
    ...(readsGlobal && settings.unknownGlobal ? [settings.unknownGlobal] : []),
    ...doubts,
    ...(await outerFile(workspace.inputs, place)),
  ];
}
