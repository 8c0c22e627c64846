// The only place that opens a suspected secret.
import { type Certificate, CERTIFICATE_NAME, isThrowawayKey } from '../problems/secrets/certificates';
import { type Content, CONTENT_BYTES, contentOf } from '../problems/secrets/content';
import { basename, dirname, join } from '../text/paths';
import { orNothing, stampOf, startOfFile } from '../workspace/disk/file-system';
import type { PublicPast } from '../workspace/git/public-past';
import type { Workspace } from '../workspace/workspace';

const MOST_CERTIFICATES = 20;

function startOf({ options }: Workspace, path: string): Promise<Uint8Array | undefined> {
  return startOfFile(options.fs, path, CONTENT_BYTES);
}

function stemOf(name: string): string {
  return name.replace(/\.[^.]*$/, '');
}

async function certificatesBeside(workspace: Workspace, path: string): Promise<Certificate[]> {
  const names = (await orNothing(() => workspace.options.fs.list(dirname(path))))?.files ?? [];
  const isNamesake = (name: string): boolean => stemOf(name) === stemOf(basename(path));
  const likeliestFirst = names
    .filter((name) => CERTIFICATE_NAME.test(name))
    .sort()
    .sort((a, b) => Number(isNamesake(b)) - Number(isNamesake(a)));
  const certificates: Certificate[] = [];
  for (const name of likeliestFirst.slice(0, MOST_CERTIFICATES)) {
    const bytes = await startOf(workspace, join(dirname(path), name));
    if (bytes) certificates.push({ bytes, isNamesake: isNamesake(name) });
  }
  return certificates;
}

/** Only the kind of content is remembered. Asking `inputs` makes a later edit of the file known. */
export async function contentAt(workspace: Workspace, path: string): Promise<Content> {
  // A link may lead to any file of the machine, and git stores only where it points.
  if (await workspace.inputs.isLink(path)) return 'nothing';
  const stamp = stampOf(await workspace.inputs.stat(path));
  return workspace.memo(`content ${path}`, String(stamp), async () => {
    const start = await startOf(workspace, path);
    return start ? contentOf(basename(path), start) : 'unreadable';
  });
}

/** For a file that holds a private key. */
export async function holdsThrowawayKey(workspace: Workspace, path: string): Promise<boolean> {
  const key = await startOf(workspace, path);
  return !!key && isThrowawayKey(key, await certificatesBeside(workspace, path), Date.now());
}

export async function isUnchangedSince(workspace: Workspace, path: string, past: PublicPast): Promise<boolean> {
  const start = await startOf(workspace, path);
  return !!start && start.length < CONTENT_BYTES && past.hadContent(start);
}
