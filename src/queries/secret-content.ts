// Reads the start of suspected secrets to see what they hold. No other module opens a suspected secret.
import { mustStayHidden, type Suspect } from '../checks/shared/secret-severity';
import { LIMITS } from '../core/engine/limits';
import { basename, dirname, join } from '../core/text/paths';
import { Categories } from '../paths/category';
import { CERTIFICATE_NAME, isLocalhostKey } from '../paths/secrets/certificates';
import { type Content, CONTENT_BYTES, contentOf } from '../paths/secrets/content';
import { isSecretName, isSuspectName, isWorthReading } from '../paths/secrets/names';
import { orNothing, stampOf, startOfFile, type Stat } from '../workspace/disk/file-system';
import type { Subject } from '../workspace/sources/subject';
import type { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';

const MOST_CERTIFICATES = 20;

function startOf({ options }: Workspace, path: string): Promise<Uint8Array | undefined> {
  return startOfFile(options.fs, path, CONTENT_BYTES);
}

/** The certificates in a key's folder. Certificates whose names start as the key's name does come first. */
async function certificatesBeside(workspace: Workspace, path: string): Promise<Uint8Array[]> {
  const [folder, [stem]] = [dirname(path), basename(path).split(/[-_.]/)];
  const names = workspace
    .scannerFor(path)
    .tree.namesIn(folder)
    .filter((name) => CERTIFICATE_NAME.test(name));
  names.sort().sort((a, b) => Number(b.startsWith(stem)) - Number(a.startsWith(stem)));
  const certificates: Uint8Array[] = [];
  for (const each of names.slice(0, MOST_CERTIFICATES).map((name) => join(folder, name))) {
    const bytes = (await plainFileAt(workspace, each)) && (await startOf(workspace, each));
    if (bytes) certificates.push(bytes);
  }
  return certificates;
}

/**
 * Undefined for a link, which may lead to any file of the machine. A file that is asked for through `inputs` is watched
 * for edits. Only files with a secret's name are, or each line added to an ignored log would start a new count.
 */
async function plainFileAt({ inputs, options }: Workspace, path: string): Promise<Stat | undefined> {
  const isWatched = isSuspectName(basename(path));
  if (isWatched && (await inputs.isLink(path))) return undefined;
  const stat = isWatched ? await inputs.stat(path) : await orNothing(() => options.fs.stat(path, false));
  return stat?.kind === 'file' ? stat : undefined;
}

/** Only the kind of content is remembered, never the bytes. */
async function read(workspace: Workspace, path: string, stat: Stat | undefined): Promise<Content> {
  if (!stat) return 'unclear';
  const content = await workspace.memo(`content ${path}`, String(stampOf(stat)), async () => {
    const start = await startOf(workspace, path);
    return start ? contentOf(path, start, isSecretName(basename(path))) : 'unreadable';
  });
  if (content !== 'private key') return content;
  return workspace.memo(`key ${path}`, `${stampOf(stat)} ${workspace.revisionAt(path)}`, async () => {
    const certificates = await certificatesBeside(workspace, path);
    const key = certificates.length ? await startOf(workspace, path) : undefined;
    return key && (await isLocalhostKey(key, certificates)) ? 'localhost key' : content;
  });
}

interface ReadSuspects<T> {
  readonly suspects: readonly (T & Suspect)[];
  /** The files past the limit, and those that cannot be read and have no secret's name to go by. */
  readonly unread: readonly T[];
}

/** The likeliest secrets are read first: files with a secret's name, and then files near the top. */
export async function readSuspects<T extends { readonly path: string }>(
  workspace: Workspace,
  files: readonly T[],
  task: Task,
): Promise<ReadSuspects<T>> {
  const ranked = files
    .map((file) => ({ file, isNamed: isSuspectName(basename(file.path)) }))
    .sort((a, b) => Number(b.isNamed) - Number(a.isNamed) || a.file.path.length - b.file.path.length);
  const [suspects, unread]: [(T & Suspect)[], T[]] = [[], []];
  let bytes = 0;
  for (const [index, { file }] of ranked.entries()) {
    const isPastLimit = index >= LIMITS.suspects || bytes >= LIMITS.suspectBytes;
    const stat = isPastLimit ? undefined : await plainFileAt(workspace, file.path);
    bytes += Math.min(stat?.size ?? 0, CONTENT_BYTES);
    const content = isPastLimit ? 'unreadable' : await read(workspace, file.path, stat);
    const isJudged = content !== 'unreadable' || (!isPastLimit && isSecretName(basename(file.path)));
    if (isJudged) suspects.push({ ...file, content });
    else unread.push(file);
    if (task.shouldYield) await task.yield();
  }
  return { suspects, unread };
}

/**
 * The secrets among these files, which no fix may un-ignore. Build output is read too, as a fix that un-ignores it
 * shows that it may be more than build output.
 */
export async function secretsAmong(
  { workspace, tree, top }: Pick<Subject, 'workspace' | 'tree' | 'top'>,
  paths: readonly string[],
  task: Task,
): Promise<{ secrets: string[]; isComplete: boolean }> {
  const categories = new Categories(tree, top);
  const files: { path: string }[] = [];
  for (const path of paths) {
    const name = basename(path);
    if ((isSuspectName(name) || isWorthReading(name)) && !categories.isInPackage(tree.nearest(dirname(path)).folder))
      files.push({ path });
    if (task.shouldYield) await task.yield();
  }
  const { suspects, unread } = await readSuspects(workspace, files, task);
  return { secrets: suspects.filter(mustStayHidden).map(({ path }) => path), isComplete: !unread.length };
}
