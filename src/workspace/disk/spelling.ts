// Brings paths to the disk's own spelling. A file has many paths: in another case, composed or decomposed, by a short
// name, through a link. The engine compares paths as text, so each is brought to one form where it comes in.
import { orNothingNow } from '../../core/text/calls';
import { basename, contains, folded, join, rebase, relative, rootOf, segments } from '../../core/text/paths';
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

interface OpenFolder {
  readonly given: string;
  readonly own: string;
}

/**
 * The folders that an editor has open. The editor may name them through a link, or in another case or form than the
 * disk does.
 */
export class OpenFolders {
  /** The innermost come first. */
  private readonly byGiven: readonly OpenFolder[];
  private readonly byOwn: readonly OpenFolder[];

  constructor(
    private readonly disk: LocalDisk,
    given: readonly string[],
    /** On macOS the editor composes every name that it reads from the disk. */
    private readonly composes: boolean,
  ) {
    const folders = given.map((path) => ({ given: path, own: ownSpelling(disk, path) }));
    this.byGiven = [...folders].sort((a, b) => b.given.length - a.given.length);
    this.byOwn = [...folders].sort((a, b) => b.own.length - a.own.length);
  }

  /** The disk's spelling of a path that the editor gives. */
  own(path: string): string {
    const projects = this.byOwn.map(({ own }) => own);
    return ownSpelling(this.disk, this.roughly(path), projects);
  }

  /** As `own`, but without a call to the disk: only the open folder's part of the path gets the disk's spelling. */
  roughly(path: string): string {
    const folder = this.byGiven.find(({ given }) => contains(given, path));
    return folder ? rebase(path, folder.given, folder.own) : path;
  }

  /** The path by which the editor knows a file, so that it is not opened twice, or as if from outside. */
  given(path: string): string {
    const folder = this.byOwn.find(({ own }) => contains(own, path));
    if (!folder) return path;
    const spelt = (each: string): string => (this.composes ? each.normalize('NFC') : each);
    return rebase(spelt(path), spelt(folder.own), folder.given);
  }

  /** The open folder that holds a path of the disk's spelling. */
  holding(path: string): string | undefined {
    return this.byOwn.find(({ own }) => contains(own, path))?.own;
  }
}
