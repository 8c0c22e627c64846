// Works with paths as text. Paths are absolute and use `/`. The first segment is the root: empty on POSIX, `c:` for a
// Windows drive, `//host/share` for a share, and `scheme:authority` for a virtual file system.

const WINDOWS_ROOT = /^(?:[a-z]:(?=\/|$)|\/\/[^/]+\/[^/]+)/i;

export function join(folder: string, relativePath: string): string {
  if (!relativePath) return folder;
  return folder.endsWith('/') ? folder + relativePath : `${folder}/${relativePath}`;
}

export function basename(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The folder above, or the path itself at a root. */
export function dirname(path: string): string {
  const cut = path.lastIndexOf('/');
  if (cut < 0 || (path.startsWith('//') && cut <= path.indexOf('/', 2))) return path;
  return cut === 0 ? '/' : path.slice(0, cut);
}

export function contains(folder: string, path: string): boolean {
  const isAtEdge = path.length === folder.length || path[folder.length] === '/' || folder.endsWith('/');
  return isAtEdge && path.startsWith(folder);
}

export function segments(path: string): string[] {
  return path.split('/').filter(Boolean);
}

/** A path on another drive stays as it is. */
export function relative(folder: string, path: string): string {
  if (contains(folder, path)) return path.slice(folder.length + Number(path[folder.length] === '/'));
  if (WINDOWS_ROOT.exec(folder)?.[0] !== WINDOWS_ROOT.exec(path)?.[0]) return path;
  const parent = dirname(folder);
  return parent === folder ? path : `../${relative(parent, path)}`.replace(/\/$/, '');
}

/** The path and each folder above it, nearest first, up to and including `top`. */
export function ancestors(path: string, top?: string): string[] {
  const found = [path];
  for (let at = path; at !== top && dirname(at) !== at;) found.push((at = dirname(at)));
  return found;
}

export function rootOf(path: string): string {
  if (path[0] === '/' && !isShare(path)) return '/';
  return ancestors(path).at(-1) ?? path;
}

export function isOnWindows(path: string): boolean {
  return WINDOWS_ROOT.test(path);
}

export function isShare(path: string): boolean {
  return path.startsWith('//');
}

/** Resolves a path that a file names, such as an include or a `gitdir`. Below a drive or a share it is read as Windows does. */
export function resolve(folder: string, path: string): string {
  const isWindows = isOnWindows(folder) || /^[a-z]:[\\/]/i.test(path);
  const slashed = isWindows ? fromNative(path, true) : path;
  const root = isWindows ? WINDOWS_ROOT.exec(slashed)?.[0] : undefined;
  let result = root ?? folder;
  if (!root && slashed.startsWith('/')) result = isWindows ? rootOf(folder) : '/';
  for (const name of slashed.slice(root?.length).split('/')) {
    if (name === '..') result = dirname(result);
    else if (name !== '.') result = join(result, name);
  }
  return result;
}

/** Windows takes a drive or a host in any case, and with `\\?\` before it. VS Code writes both in lower case. */
export function fromNative(path: string, windows: boolean = process.platform === 'win32'): string {
  const slashed = windows ? withPlainRoot(path.replaceAll('\\', '/')) : path;
  return slashed.length > 1 ? slashed.replace(/\/$/, '') : slashed;
}

function withPlainRoot(path: string): string {
  return path
    .replace(/^\/\/[?.]\/UNC\//i, '//')
    .replace(/^\/\/[?.]\/(?=[a-z]:)/i, '')
    .replace(/^(?:[a-z]:|\/\/[^/]+)/i, (root) => root.toLowerCase());
}

/** Adds a slash to a bare Windows root, as a drive's letter alone would mean the working folder on that drive. */
export function withRootSlash(path: string): string {
  if (path[0] === '/' && !isShare(path)) return path;
  return WINDOWS_ROOT.exec(path)?.[0] === path ? `${path}/` : path;
}

/** The same place below another folder. */
export function rebase(path: string, from: string, to: string): string {
  return contains(from, path) ? join(to, relative(from, path)) : path;
}

/** The form in which a disk that ignores letter case and Unicode normalisation compares names. */
export function folded(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

export function isVirtual(path: string): boolean {
  return path[0] !== '/' && /^[a-z][\w+.-]+:/i.test(path);
}

export function isBelow(folder: string, path: string): boolean {
  return folder !== path && contains(folder, path);
}
