// What a public project held a year ago. Many people have seen those files since, so the team knows that they are there.
import type { Git } from './git';
import type { GitSettings } from './settings';
import { TrackedFiles } from './tracked';

const YEAR_IN_SECONDS = 365 * 24 * 3600;
const COMMITS_READ = 2000;
/** A class or a company has as many authors, but not from so many places. */
const FEWEST_AUTHORS = 10;
const FEWEST_MAIL_DOMAINS = 6;
const COMMIT = /^(\d+) (.*)$/gm;
const FILE_IN_TREE = /^\d+ blob ([\da-f]+)\t(.*)$/s;

export class PublicPast {
  constructor(
    private readonly files: TrackedFiles,
    /** The ids of the files' contents, parted by spaces. One string takes a fraction of the memory of a set. */
    private readonly objects: string,
  ) {}

  hadFile(path: string): boolean {
    return this.files.has(path);
  }

  /** Under any name. Git may have put CRs into the file on disk. */
  async hadContent(bytes: Uint8Array): Promise<boolean> {
    const { createHash } = await import('node:crypto');
    const onDisk = Buffer.from(bytes);
    const withoutCrs = Buffer.from(onDisk.toString('latin1').replaceAll('\r\n', '\n'), 'latin1');
    const hash = /^[\da-f]{64}/.test(this.objects) ? 'sha256' : 'sha1';
    const idOf = (blob: Buffer): string => createHash(hash).update(`blob ${blob.length}\0`).update(blob).digest('hex');
    return [onDisk, withoutCrs].some((blob) => this.objects.includes(idOf(blob)));
  }
}

function isFromManyPlaces(addresses: readonly string[]): boolean {
  const authors = new Set(addresses.map((address) => address.toLowerCase()));
  const domains = new Set([...authors].map((address) => address.slice(address.lastIndexOf('@'))));
  return authors.size >= FEWEST_AUTHORS && domains.size >= FEWEST_MAIL_DOMAINS;
}

/** The year is counted back from the newest commit, so that a commit gets the same answer on any day. */
export async function readPublicPast(git: Git, top: string, settings: GitSettings): Promise<PublicPast | undefined> {
  const log = await git.run(top, ['rev-list', `--max-count=${COMMITS_READ}`, '--format=%ct %ae', 'HEAD', '--']);
  const commits = [...log.matchAll(COMMIT)];
  if (!isFromManyPlaces(commits.map(([, , address]) => address))) return undefined;
  const before = `--min-age=${Math.max(Number(commits[0][1]) - YEAR_IN_SECONDS, 0)}`;
  // A branch that was merged lately may hold old commits, which nobody saw until then.
  const old = (await git.run(top, ['rev-list', '--max-count=1', '--first-parent', before, 'HEAD', '--'])).trim();
  if (!old) return undefined;
  const paths: string[] = [];
  const objects: string[] = [];
  for (const record of await git.records(top, ['ls-tree', '-r', '-z', old])) {
    const [, object, path] = FILE_IN_TREE.exec(record) ?? [];
    if (!object) continue;
    paths.push(path);
    objects.push(object);
  }
  return new PublicPast(new TrackedFiles(top, paths, settings), objects.join(' '));
}
