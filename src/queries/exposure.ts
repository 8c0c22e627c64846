// Finds the files that leave the machine although they should not.
import { GIT } from '../dialects/formats';
import { ignoreNew } from '../dialects/node-ignore';
import type { Folder } from '../engine/tree';
import { harmlessNameTest, isDependency, SECRET_NAMES } from '../problems/names';
import type { Found, Inspection } from '../problems/problem';
import { join, relative } from '../text/paths';
import type { Pace } from '../workspace/pace';
import { workingFolder } from '../workspace/place';
import { openSubject, type Subject, surveyOf } from '../workspace/subject';
import { trackedOf } from './files';
import { comparison, Paths, verdicts, walk } from './walks';

const SAMPLES = 3;

function secretNameIds({ workspace, tree }: Subject): Set<number> {
  const isHarmless = harmlessNameTest();
  const tests = SECRET_NAMES.flatMap((glob) => workspace.reader.line(ignoreNew, glob, { mode: '' })).flatMap(
    (rule) => rule.tests,
  );
  return new Set(
    tests.flatMap(({ pattern }) => [...tree.names.matching(pattern)]).filter((id) => !isHarmless(tree.names.texts[id])),
  );
}

export async function findSecrets(subject: Subject, pace: Pace): Promise<Found[]> {
  const secret = secretNameIds(subject);
  if (!secret.size) return [];
  const [verdictOf, paths, index] = [verdicts(subject), new Paths(subject.tree), await trackedOf(subject)];
  const found: Found[] = [];
  await walk(surveyOf(subject), pace, (group, folder, name, node) => {
    if (node || !secret.has(name)) return;
    const path = paths.ofFile(folder, name);
    found.push({ path, verdict: verdictOf(group), tracked: !!index?.has(path) });
  });
  return found.sort((a, b) => a.path.length - b.path.length);
}

export async function findTrackedButIgnored(subject: Subject, pace: Pace): Promise<Found[]> {
  const index = await trackedOf(subject);
  if (!index) return [];
  const [verdictOf, paths] = [verdicts(subject), new Paths(subject.tree)];
  const found: Found[] = [];
  await walk(surveyOf(subject), pace, (group, folder, name) => {
    const verdict = verdictOf(group);
    if (verdict.ignored && index.hasIn(paths.ofFolder(folder), subject.tree.names.texts[name]))
      found.push({ path: paths.ofFile(folder, name), verdict, tracked: true });
  });
  return found;
}

export async function findShippedDespiteGit(subject: Subject, pace: Pace): ReturnType<Inspection['shippedDespiteGit']> {
  const { workspace, request, tree, root } = subject;
  const gitRequest = {
    ...request,
    file: join(workingFolder(subject), GIT.names[0]),
    format: GIT.id,
    text: undefined,
    optional: true,
    isolated: false,
  };
  const git = await openSubject(workspace, gitRequest, 'final');
  const { survey, first: tool, second: gitVerdict } = comparison(subject, git);
  const [secret, paths, index] = [secretNameIds(subject), new Paths(tree), await trackedOf(git)];
  const result = { files: 0, samples: [] as string[], secrets: [] as string[] };
  const isInGitFolder = (folder: Folder): boolean => /\/\.git(?:\/|$)/.test(paths.ofFolder(folder).slice(root.length));
  await walk({ ...survey, root: tree.folderAt(root) ?? survey.root }, pace, (group, folder, name) => {
    if (
      tool(group).ignored ||
      !gitVerdict(group).ignored ||
      isInGitFolder(folder) ||
      index?.hasIn(paths.ofFolder(folder), tree.names.texts[name])
    )
      return;
    if (secret.has(name) && !isDependency(relative(root, paths.ofFile(folder, name))))
      result.secrets.push(paths.ofFile(folder, name));
    else if (result.files++ < SAMPLES) result.samples.push(paths.ofFile(folder, name));
  });
  return result;
}
