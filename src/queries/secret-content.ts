// The only place that opens a suspected secret.
import { CERTIFICATE_NAME, isLocalKey } from '../problems/secrets/certificates';
import { type Content, CONTENT_BYTES, contentOf } from '../problems/secrets/content';
import { basename, dirname, join } from '../text/paths';
import { orNothing, stampOf, startOfFile } from '../workspace/disk/file-system';
import type { Workspace } from '../workspace/workspace';

const MOST_CERTIFICATES = 20;

function startOf({ options }: Workspace, path: string): Promise<Uint8Array | undefined> {
  return startOfFile(options.fs, path, CONTENT_BYTES);
}

async function certificatesBeside(workspace: Workspace, path: string): Promise<Uint8Array[]> {
  const names = (await orNothing(() => workspace.options.fs.list(dirname(path))))?.files ?? [];
  const certificates: Uint8Array[] = [];
  for (const name of names
    .filter((each) => CERTIFICATE_NAME.test(each))
    .sort()
    .slice(0, MOST_CERTIFICATES))
    certificates.push((await startOf(workspace, join(dirname(path), name))) ?? new Uint8Array());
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
export async function holdsLocalKey(workspace: Workspace, path: string): Promise<boolean> {
  const key = await startOf(workspace, path);
  return !!key && isLocalKey(key, await certificatesBeside(workspace, path));
}
