// A project can hold a link to any file of the machine. Such a file is never written, and never quoted unasked.
import { secretNameTest } from '../../problems/secrets/names';
import { basename, contains, dirname, relative } from '../../text/paths';
import { realPathOn } from '../disk/file-system';
import { isPersonal } from '../sources/place';
import type { Subject } from '../sources/subject';

type Surroundings = Pick<Subject, 'workspace' | 'request' | 'repository' | 'settings'>;

/** Whether a rule file's content lies outside the project, in its git directory, or in one of its secrets. */
export async function leadsOutOfProject(
  { workspace, request, repository, settings }: Surroundings,
  file: string,
): Promise<boolean> {
  // These are the user's own, and often links into a folder of dotfiles.
  if (isPersonal({ settings, repository }, file)) return false;
  const { fs } = workspace.options;
  const real = await realPathOn(fs, file);
  if (real === undefined) return false;
  if (basename(real) !== basename(file) && secretNameTest()(basename(real))) return true;

  const around = [request.project, repository?.top].filter((top) => top !== undefined && contains(top, request.file));
  for (const top of around.length ? around : [dirname(request.file)]) {
    const realTop = top && (await realPathOn(fs, top));
    if (!realTop || !contains(realTop, real)) continue;
    return basename(real) !== basename(file) && relative(realTop, real).split('/').includes('.git');
  }
  return true;
}
