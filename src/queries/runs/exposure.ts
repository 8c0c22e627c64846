// Finds the files whose names say that they are secrets, and those that git tracks against a rule.
import { ANY_DEPTH, Pattern } from '../../engine/pattern';
import { DEPENDENCY_FOLDERS } from '../../problems/names';
import type { Found } from '../../problems/problem';
import { isHarmlessName, SECRET_NAMES, sourceOfName } from '../../problems/secrets/names';
import { ancestors, basename, contains, dirname, join } from '../../text/paths';
import type { Pace } from '../../workspace/pace';
import type { Subject } from '../../workspace/sources/subject';
import { surveyAbout, surveyOf } from '../../workspace/sources/surveys';
import type { Workspace } from '../../workspace/workspace';
import { trackedOf } from '../files';
import { Paths, verdicts, walk } from '../walks';

function secretPatterns(workspace: Workspace): Pattern[] {
  return workspace.memo('secret names', '', () =>
    SECRET_NAMES.map((glob) => new Pattern(ANY_DEPTH + sourceOfName(glob), { foldCase: true })),
  );
}

export function secretNameIds({ workspace, tree }: Pick<Subject, 'workspace' | 'tree'>): ReadonlySet<number> {
  const { names } = tree;
  return workspace.memo(`secret ids ${tree.path}`, tree.namesVersion, () => {
    const suspects = secretPatterns(workspace).flatMap((pattern) => [...names.matching(pattern)]);
    return new Set(suspects.filter((id) => !isHarmlessName(names.texts[id])));
  });
}

/** Below a rule file that could not be read, no verdict is known. */
export function isInDoubt({ unreadable }: Subject, path: string): boolean {
  return unreadable.some(({ base }) => contains(base, path));
}

/** A chart's templates make secrets, and as a rule hold none. */
export function isChartTemplate({ tree }: Subject, path: string): boolean {
  const folders = ancestors(dirname(path)).filter((folder) => basename(folder) === 'templates');
  return /\.ya?ml$/.test(path) && folders.some((folder) => tree.kindAt(join(dirname(folder), 'Chart.yaml')) === 'file');
}

export async function findSecrets(subject: Subject, pace: Pace): Promise<Found[]> {
  // The names remember their matches, so the slow part of the search can be done in slices first.
  for (const pattern of secretPatterns(subject.workspace)) {
    subject.tree.names.matching(pattern);
    if (pace.due) await pace.breathe();
  }
  const secret = secretNameIds(subject);
  if (!secret.size) return [];
  const [verdictOf, paths, index] = [verdicts(subject), new Paths(subject.tree), await trackedOf(subject)];
  const found: Found[] = [];
  await walk({ ...surveyOf(subject), focus: secretPatterns(subject.workspace) }, pace, (group, folder, name, node) => {
    if (node || !secret.has(name)) return;
    const path = paths.ofFile(folder, name);
    found.push({ path, verdict: verdictOf(group), tracked: !!index?.has(path) });
  });
  const known = found.filter(({ path, tracked }) => tracked || !isInDoubt(subject, path));
  return known.sort((a, b) => a.path.length - b.path.length);
}

/** Those that a line of the subject's own file decides. */
export async function findTrackedButIgnored(subject: Subject, pace: Pace): Promise<Found[]> {
  const index = await trackedOf(subject);
  if (!index) return [];
  const [verdictOf, paths] = [verdicts(subject), new Paths(subject.tree)];
  const found: Found[] = [];
  const exclusions = subject.entries.filter(({ ownLine, rule }) => ownLine && !rule.negated);
  await walk(surveyAbout(subject, exclusions), pace, (group, folder, name) => {
    const verdict = verdictOf(group);
    if (
      verdict.ignored &&
      verdict.by?.entry.ownLine &&
      index.hasIn(paths.ofFolder(folder), subject.tree.names.texts[name])
    )
      found.push({ path: paths.ofFile(folder, name), verdict, tracked: true });
  });
  return found.filter(({ path }) => !isInDoubt(subject, path));
}

/** Whether any file below the subject's folder has such a name. The project is searched once for all its runs. */
export function holdsSecret(subject: Subject): boolean {
  const { workspace, tree, request } = subject;
  const own = tree.pathOf(subject.folder);
  const searched = request.project !== undefined && contains(request.project, own) ? request.project : own;
  const secrets = workspace.memo(`secrets ${searched}`, String(tree.revision), () =>
    tree.locate(
      tree.nearest(searched).folder,
      [...secretNameIds(subject)],
      ({ name }) => !DEPENDENCY_FOLDERS.includes(tree.names.texts[name]),
    ),
  );
  return secrets.some((path) => contains(own, path));
}
