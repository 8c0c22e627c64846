// Finds the rule files that are links out of the project. A link can lead to any file of the machine, so such a file is
// never written, and never quoted unasked.
import { basename, contains, dirname, relative } from '../../core/text/paths';
import { isSecretName } from '../../paths/secrets/names';
import { realPathOn } from '../disk/file-system';
import { isPersonal, type Place } from '../sources/place';

function topsAround({ project, file }: Place['request'], repository: Place['repository']): string[] {
  const around = [project, repository?.top].flatMap((top) => (top !== undefined && contains(top, file) ? [top] : []));
  return around.length ? around : [dirname(file)];
}

/** Whether a rule file's content lies outside the project, in its git directory, or in one of its secrets. */
export async function leadsOutOfProject(
  { workspace, request, repository, settings }: Pick<Place, 'workspace' | 'request' | 'repository' | 'settings'>,
  file: string,
): Promise<boolean> {
  // Personal ignore files are the user's own, and often links into a folder of dotfiles.
  if (isPersonal({ settings, repository }, file)) return false;
  const { fs } = workspace.options;
  const real = await realPathOn(fs, file);
  if (real === undefined) return false;
  if (basename(real) !== basename(file) && isSecretName(basename(real))) return true;

  for (const top of topsAround(request, repository)) {
    const realTop = await realPathOn(fs, top);
    if (!realTop || !contains(realTop, real)) continue;
    return basename(real) !== basename(file) && relative(realTop, real).split('/').includes('.git');
  }
  return true;
}

/**
 * As `leadsOutOfProject`, but cached until the disk is seen to change. That will do for a message, but not for a write.
 */
export function isForeign(surroundings: Place, file: string): Promise<boolean> {
  const { workspace, request, repository } = surroundings;
  const key = ['foreign', file, repository?.top, ...topsAround(request, repository)].join('\0');
  return workspace.memo(key, workspace.revisionAt(file), () => leadsOutOfProject(surroundings, file));
}
