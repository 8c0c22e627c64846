// Brings paths to the disk's own spelling. A file has many paths: in another case, composed or decomposed, by a short
// name, through a link. The engine compares paths as text, so each is brought to one form where it comes in.
import { orNothingNow } from '../../core/text/or-nothing';
import { basename, contains, folded, join, relative, rootOf, segments } from '../../core/text/paths';
import { type LocalDisk, stampOf, type Stat } from './file-system';

/** The forms of a name that a disk may take for the same. */
function otherForms(name: string): string[] {
  const inOtherCase = name === name.toLowerCase() ? name.toUpperCase() : name.toLowerCase();
  return [inOtherCase, name.normalize('NFC'), name.normalize('NFD')].filter((form) => form !== name);
}

/**
 * An existing entry's name as the disk stores it. The folder is listed only if the disk also accepts another form of
 * the name.
 */
function ownName(disk: LocalDisk, folder: string, name: string): string {
  const mayBeShortName = /~\d/.test(name);
  const isThere = (form: string): boolean => !!orNothingNow(() => disk.stat(join(folder, form), false));
  if (!mayBeShortName && !otherForms(name).some(isThere)) return name;
  const { files = [], folders = [], links = [] } = orNothingNow(() => disk.list(folder)) ?? {};
  const names = [...files, ...folders, ...links];
  const wanted = folded(name);
  if (names.includes(name)) return name;
  const real = (): string | undefined => orNothingNow(() => disk.realPath(join(folder, name)));
  return names.find((each) => folded(each) === wanted) ?? names.find((each) => each === basename(real() ?? '')) ?? name;
}

/** Windows reaches one folder by a drive and by a share, and resolves neither to the other. */
function projectUnderOtherRoot(disk: LocalDisk, path: string, projects: readonly string[]): string | undefined {
  const statOf = (each: string): Stat | undefined => orNothingNow(() => disk.stat(each, true));
  return projects.find((project) => {
    const own = rootOf(project) === rootOf(path) ? undefined : statOf(path);
    return !!own?.identity && stampOf(own) === stampOf(statOf(project));
  });
}

function spellBelow(disk: LocalDisk, start: string, names: readonly string[], projects: readonly string[]): string {
  let at = start;
  for (const [index, name] of names.entries()) {
    const isOutside = (): boolean => !projects.some((project) => contains(project, at));
    if (isOutside()) at = projectUnderOtherRoot(disk, at, projects) ?? at;
    const stat = orNothingNow(() => disk.stat(join(at, name), false));
    if (!stat) return join(at, names.slice(index).join('/'));
    const next = join(at, ownName(disk, at, name));
    const mayLeadToFolder = isOutside() && (stat.kind === 'link' || stat.isJunction);
    const isFollowed = mayLeadToFolder && orNothingNow(() => disk.stat(next, true))?.kind === 'folder';
    at = (isFollowed && orNothingNow(() => disk.realPath(next))) || next;
  }
  return at;
}

/**
 * The path with each name as the disk lists it, as far as it exists. Links to folders are resolved on the way to a
 * project, as they are for a tool that runs there. Inside a project links stay, since they are entries of the project.
 * `projects` must be in the disk's spelling.
 */
export function ownSpelling(disk: LocalDisk, path: string, projects: readonly string[] = []): string {
  // Where no link is on the way, this spares a listing of each folder.
  const real = disk.realPathSpells ? orNothingNow(() => disk.realPath(path)) : undefined;
  if (real && folded(real) === folded(path)) return real;
  const project = projects.find((each) => contains(each, path));
  const from = project ?? rootOf(path);
  // A drive may stand for a folder of another one.
  const start = project ?? orNothingNow(() => disk.realPath(from)) ?? from;
  return spellBelow(disk, start, segments(relative(from, path)), projects);
}
