// Finds out what the checks of an ignore file cannot see.
import type { Unseen } from '../../checks/problem';
import { ancestors, join } from '../../core/text/paths';
import { GIT } from '../../tools/git/index';
import { orNothing } from '../../workspace/disk/file-system';
import { gitDirOf } from '../../workspace/git/git-dir';
import { gapsOf, type Subject } from '../../workspace/sources/subject';
import { trackedOf } from '../files';
import { judgeOf } from '../why';

async function unscanned(subject: Subject): Promise<Unseen[]> {
  const gaps = gapsOf(subject);
  if (!gaps.length) return [];
  const { decider, entries } = subject;
  const [verdictOf, index] = [judgeOf(subject), await trackedOf(subject)];
  const mayLookInside = !decider.prunes && entries.some(({ rule, file }) => rule.negated && file);
  const stop = gaps.find(({ cause }) => cause === 'limit' || cause === 'cancelled');
  const folders = gaps
    .filter(({ cause }) => cause === 'unreadable' || cause === 'loop')
    .map(({ path, cause, detail }): Unseen => {
      const isIgnored = !mayLookInside && verdictOf(path, true).ignored && (index?.within([path]).next().done ?? true);
      return { cause: 'folder', path, detail, isLoop: cause === 'loop', isIgnored };
    });
  if (!stop) return folders;
  return [stop.cause === 'limit' ? { cause: 'limit', detail: stop.reason } : { cause: 'cancelled' }, ...folders];
}

/** A worktree or a submodule that is copied into a container without its git directory looks like no repository at all. */
async function brokenRepository({ workspace, root }: Subject): Promise<string | undefined> {
  const { inputs, options } = workspace;
  for (const top of ancestors(root)) {
    const dotGit = join(top, '.git');
    const kind = (await inputs.stat(dotGit))?.kind;
    // A whole git directory that makes no repository is a bare one.
    if (kind && (await gitDirOf(top, inputs))) return undefined;
    if (kind === 'file' && (await inputs.text(dotGit).catch(() => 'gitdir:'))?.startsWith('gitdir:')) return top;
    const listing = kind === 'folder' ? await orNothing(() => options.fs.list(dotGit)) : undefined;
    if (kind === 'folder' && (!listing || listing.files.includes('index'))) return top;
  }
  return undefined;
}

async function unknownIndex(subject: Subject): Promise<Unseen[]> {
  const { workspace, repository } = subject;
  if (repository) {
    const found = await workspace.whyNotTracked(repository);
    return found ? [{ cause: 'index', top: repository.top, ...found }] : [];
  }
  const top = await brokenRepository(subject);
  return top === undefined ? [] : [{ cause: 'index', top, failure: 'broken', detail: '' }];
}

export function unreadRuleFiles({ unreadable }: Subject): Unseen[] {
  return unreadable.map(({ path, cause }) => ({ cause: 'rules', path, detail: cause }));
}

/** The subject must hold all that the tool reads. `needsIndex` is for a file that git itself reads. */
export async function unseenOf(subject: Subject, needsIndex: boolean): Promise<Unseen[]> {
  const { format, unknownManifest } = subject;

  return [
    ...(await unscanned(subject)),
    ...(format === GIT && needsIndex ? await unknownIndex(subject) : []),
    ...unreadRuleFiles(subject),
    ...(unknownManifest
      ? [{ cause: 'manifest', path: unknownManifest.path, detail: unknownManifest.cause } as const]
      : []),
  ];
}
