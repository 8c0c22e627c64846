// Paths are absolute and use `/`. The first segment is the root: empty on POSIX, `c:` for a Windows drive,
// `//host` for a share, and `scheme:authority` for a virtual file system.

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
  if (cut < 0 || (cut === 1 && path.startsWith('//'))) return path;
  return cut === 0 ? '/' : path.slice(0, cut);
}

export function contains(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}

export function segments(path: string): string[] {
  return path.split('/').filter(Boolean);
}

export function relative(folder: string, path: string): string {
  if (contains(folder, path)) return path.slice(folder.length).replace(/^\//, '');
  const parent = dirname(folder);
  return parent === folder ? path : `../${relative(parent, path)}`.replace(/\/$/, '');
}

/** The path and each folder above it, nearest first, up to and with `top`. */
export function ancestors(path: string, top?: string): string[] {
  const found = [path];
  for (let at = path; at !== top && dirname(at) !== at;) found.push((at = dirname(at)));
  return found;
}

/** Resolves a path that a file names, such as an include or a `gitdir`. */
export function resolve(folder: string, path: string): string {
  const drive = /^[a-z]:[\\/]/i.test(path);
  const [root, ...names] = (drive ? fromNative(path, true) : path).split('/');
  let result = drive ? root : path.startsWith('/') ? '/' : folder;
  for (const name of drive ? names : [root, ...names]) {
    if (name === '..') result = dirname(result);
    else if (name !== '.') result = join(result, name);
  }
  return result;
}

/** VS Code writes a drive letter in lower case, and Node and git in upper case. */
export function fromNative(path: string, windows: boolean = process.platform === 'win32'): string {
  const slashed = windows ? path.replaceAll('\\', '/').replace(/^[A-Z]:/, (drive) => drive.toLowerCase()) : path;
  return slashed.length > 1 ? slashed.replace(/\/$/, '') : slashed;
}

export function isVirtual(path: string): boolean {
  return /^[a-z][\w+.-]+:/i.test(path);
}

export function isBelow(folder: string, path: string): boolean {
  return folder !== path && contains(folder, path);
}
