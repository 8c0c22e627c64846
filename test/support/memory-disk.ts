import { dirname, join, resolve, rootOf, segments } from '../doors/core';
import { type FileSystem, type Stat } from '../doors/workspace';

interface Node {
  identity: number;
  changedAt: number;
  children?: Map<string, Node>;
  content?: string;
  /** Of a symbolic link or a junction, as Node reads it. */
  target?: string;
  /** A reparse point that has no target, as OneDrive makes them. */
  isInCloud?: boolean;
}

function kindOf({ target, children }: Node): Stat['kind'] {
  if (target !== undefined) return 'link';
  return children ? 'folder' : 'file';
}

/**
 * A disk in memory. `fold` makes it find a name in any case or Unicode form, as the disks of macOS and Windows do.
 * It answers as libuv does (src/win/fs.c): every reparse point is listed as a link, but `lstat` and `readlink` take only
 * symbolic links and junctions for links.
 */
export class MemoryDisk implements FileSystem {
  readonly listed: string[] = [];
  readonly unreadable = new Set<string>();
  /** Runs before each folder is listed. */
  onList?: (path: string) => void;
  private clock = 1;
  private readonly root = this.node({ children: new Map() });

  constructor(
    files: Record<string, string> | string[] = [],
    private readonly fold = (name: string) => name,
  ) {
    for (const [path, content] of Array.isArray(files) ? files.map((name) => [name, '']) : Object.entries(files))
      this.write(path, content);
  }

  write(path: string, content = '') {
    this.put(path, this.node(path.endsWith('/') ? { children: new Map() } : { content }));
  }

  link(path: string, target: string) {
    this.put(path, this.node({ target }));
  }

  keepInCloud(...paths: string[]) {
    for (const path of paths) this.find(path).isInCloud = true;
  }

  remove(path: string) {
    const [name, parent] = [segments(path).at(-1), this.find(dirname(path))];
    if (parent?.children?.delete(name)) parent.changedAt = this.clock++;
  }

  move(from: string, to: string) {
    const node = this.find(from);
    this.remove(from);
    if (node) this.put(to, node);
  }

  list(path: string) {
    this.onList?.(path);
    this.listed.push(path);
    this.requireReadable(path);
    const children = this.find(path)?.children;
    const named = (kind: Stat['kind']) =>
      [...children].filter(([, node]) => (node.isInCloud ? 'link' : kindOf(node)) === kind).map(([name]) => name);
    return children && { files: named('file'), folders: named('folder'), links: named('link') };
  }

  stat(path: string, followLink = true) {
    const node = this.locate(path, followLink)?.node;
    if (!node) return undefined;
    return { kind: kindOf(node), size: node.content?.length ?? 0, changedAt: node.changedAt, identity: node.identity };
  }

  readLink(path: string) {
    const target = this.locate(path, false)?.node.target;
    if (target === undefined) throw Object.assign(new Error('no link'), { code: 'EINVAL' });
    return target;
  }

  realPath(path: string) {
    return this.locate(path, true)?.path;
  }

  read(path: string) {
    this.requireReadable(path);
    const content = this.find(path)?.content;
    return content === undefined ? undefined : Buffer.from(content);
  }

  private requireReadable(path: string) {
    if (this.unreadable.has(path)) throw Object.assign(new Error('denied'), { code: 'EACCES' });
  }

  private node(parts: Partial<Node>): Node {
    return { identity: this.clock, changedAt: this.clock++, ...parts };
  }

  private find(path: string) {
    return this.locate(path, true)?.node;
  }

  private locate(path: string, followLast: boolean): { node: Node; path: string } | undefined {
    const [names, root] = [segments(path), rootOf(path)];
    let at = { node: this.root, path: '' };
    for (const [index, name] of names.entries()) {
      const { children } = at.node;
      const own = children?.has(name)
        ? name
        : [...(children?.keys() ?? [])].find((each) => this.fold(each) === this.fold(name));
      if (own === undefined) return undefined;
      at = { node: children.get(own), path: index < segments(root).length ? root : join(at.path || root, own) };
      const isFollowed = at.node.target !== undefined && (followLast || index < names.length - 1);
      if (isFollowed) at = this.locate(resolve(dirname(at.path), at.node.target), true);
      if (!at) return undefined;
    }
    return { ...at, path: at.path || root };
  }

  private put(path: string, node: Node) {
    const names = path.split('/').filter(Boolean);
    let folder = this.root;
    names.forEach((name, index) => {
      const known = folder.children.get(name);
      const subfolder = () => (known?.children ? known : this.node({ children: new Map() }));
      const next = index === names.length - 1 ? node : subfolder();
      // Writing to a file that is there already leaves its folder's time as it was.
      if (next !== known && !(known && !known.children && !next.children)) folder.changedAt = this.clock++;
      folder.children.set(name, next);
      folder = next;
    });
  }
}

export const EMPTY_REPOSITORY = { '.git/HEAD': 'ref: refs/heads/main\n', '.git/objects/': '', '.git/refs/': '' };

export function under(folder: string, ...files: (Record<string, string> | string[])[]) {
  const entries = files.flatMap((each) =>
    Array.isArray(each) ? each.map((name) => [name, '']) : Object.entries(each),
  );
  return Object.fromEntries(entries.map(([name, content]) => [`${folder}/${name}`, content]));
}
