// Tells the files that a public project has long lived with from those that have just slipped in.
import { unlessRefused } from '../engine/limits';
import type { Age } from '../problems/age';
import { type Content, isUsableByAnyone } from '../problems/secrets/content';
import { join } from '../text/paths';
import { orNothing, stampOf } from '../workspace/disk/file-system';
import { type PublicPast, readPublicPast } from '../workspace/git/public-past';
import type { Repository } from '../workspace/git/repository';
import type { Subject } from '../workspace/sources/subject';
import type { Workspace } from '../workspace/workspace';
import { isUnchangedSince } from './secret-content';

const LICENCE = /(?:^(?:un)?|-)licen[cs]e|^copy(?:ing|right)/i;

function hasLicence(workspace: Workspace, { top }: Repository): Promise<boolean> {
  return workspace.memo(`licence ${top}`, workspace.revisionAt(top), async () => {
    const { files = [], folders = [], links = [] } = (await orNothing(() => workspace.options.fs.list(top))) ?? {};
    return [...files, ...folders, ...links].some((name) => LICENCE.test(name));
  });
}

function shallowMark({ dirs }: Repository): string {
  return join(dirs.common, 'shallow');
}

async function publicPastOf({ workspace, repository, settings }: Subject): Promise<PublicPast | undefined> {
  const { inputs, options } = workspace;
  const { git } = options;
  if (!git || !repository || !(await hasLicence(workspace, repository))) return undefined;
  const marks = [await inputs.stat(join(repository.dirs.own, 'index')), await inputs.stat(shallowMark(repository))];
  return workspace.memo(`public past ${repository.top}`, marks.map(stampOf).join(), () =>
    unlessRefused(readPublicPast(git, repository.top, settings)),
  );
}

async function isShallowAndLicensed({ workspace, repository }: Subject): Promise<boolean> {
  return !!repository && !!(await workspace.inputs.stat(shallowMark(repository))) && hasLicence(workspace, repository);
}

/** For a tracked file. Where its `content` is the ground for suspicion, that must be the very same as a year ago. */
export async function ageOf(git: Subject, path: string, content: Content = 'nothing'): Promise<Age> {
  if (isUsableByAnyone(content)) return 'maybe new';
  const past = await publicPastOf(git);
  if (!past) return (await isShallowAndLicensed(git)) ? 'unknown' : 'maybe new';
  const isOld = content === 'nothing' ? past.hadFile(path) : await isUnchangedSince(git.workspace, path, past);
  return isOld ? 'long public' : 'maybe new';
}
