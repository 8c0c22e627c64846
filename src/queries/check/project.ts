// Checks a project as a whole: finds the files that no run reads or that could not be parsed, and runs the project checks.
import type { ProjectContext } from '../../checks/shared/check';
import type { Problem } from '../../checks/shared/problem';
import { problemsFrom } from '../../checks/shared/runner';
import { mayHideLeak, unparsedProblems } from '../../checks/unread-files';
import { unlessRefused } from '../../core/engine/limits';
import { looseEntry } from '../../core/lines/probe';
import { rulesOf } from '../../core/lines/reader';
import { basename, contains, dirname, relative } from '../../core/text/paths';
import { isFixture } from '../../paths/fixtures';
import { ALL_CHECKS } from '../../policy/registry';
import type { Project, UnparsedFile } from '../../runs/project';
import type { Run, UnreadFile } from '../../runs/run';
import { missingPathOf } from '../../tools/declared-runs';
import { isTemplate } from '../../tools/look-alikes';
import { formatOfPath, isRuleFileName, toolOf } from '../../tools/registry';
import { requestOf, type Scope } from '../../workspace/sources/place';
import type { ProjectRuns } from '../../workspace/sources/project';
import { projectFileOf } from '../../workspace/sources/project-file';
import { openSubject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { PathCache, perGroup, surveyOf, verdicts, walk } from '../walks';

/** Whether the run keeps an untracked file that these rules are against, read from their own folder or from the run's. */
async function letsThrough(workspace: Workspace, scope: Scope, run: Run, file: string, task: Task): Promise<boolean> {
  const subject = await openSubject(workspace, requestOf(run, scope), 'final');
  const { tree, format, context, entries } = subject;
  const lines = workspace.reader.file(
    format.dialect,
    (await workspace.inputs.text(file)) ?? '',
    context,
    basename(file),
  );
  const rules = lines.flatMap(({ reading }) => rulesOf(reading)).filter(({ negated }) => !negated);
  const extra = [dirname(file), run.folder].flatMap((base) => rules.map((rule) => looseEntry(rule, '', base)));
  const [verdictOf, paths, index] = [
    verdicts(subject),
    new PathCache(tree),
    await workspace.tracked(subject.repository),
  ];
  const slipsThrough = perGroup(
    (group) =>
      !verdictOf(group).ignored && group.steps.some(({ hits }) => hits.some(({ order }) => order >= entries.length)),
  );
  let isFound = false;
  await walk(surveyOf(subject, [...entries, ...extra]), task, (group, folder, name) => {
    if (isFound || !slipsThrough(group)) return;
    const path = paths.ofFolder(folder);
    isFound = !`${path}/`.includes('/.git/') && !index?.hasIn(path, tree.names.texts[name]);
  });
  return isFound;
}

/** A rule file that cannot be read has a finding of its own. */
function unparsedOf({ root, unparsed }: Project): UnparsedFile[] {
  return unparsed.filter(({ file }) => contains(root, file) && !isRuleFileName(basename(file)));
}

/** The build files and manifests that were refused, for which a run may be missing or wrong. */
function refusalsIn(project: Project): UnparsedFile[] {
  return unparsedOf(project).filter((each) => mayHideLeak(project.root, each));
}

/** For the commands that list runs, and report no problems. */
export function refusalsInWords({ project }: ProjectRuns): string[] {
  const { root } = project;
  return unparsedProblems(root, refusalsIn(project)).map(
    ({ file = root, message }) => `${relative(root, file)}: ${message}`,
  );
}

/** The refusals that may hide a run which reads this rule file. */
export function refusalsBehind(project: Project, ruleFile: string): UnparsedFile[] {
  const format = formatOfPath(ruleFile);
  if (!format?.ships) return [];
  const isAbove = ({ file }: UnparsedFile): boolean => contains(dirname(file), ruleFile);
  return refusalsIn(project).filter((each) => toolOf(format.id).isStatedAnywhere || isAbove(each));
}

/** A fixture or a template may be malformed on purpose. */
async function isWorthSaying(project: Project, { file, kind }: UnparsedFile): Promise<boolean> {
  if (kind === 'refused' || kind === 'crowded out') return true;
  const folder = dirname(file);
  return project.disk.files.includes(file) && !isFixture(project.root, folder) && !(await isTemplate(project, folder));
}

function projectContext(
  workspace: Workspace,
  scope: Scope,
  { project, unread }: ProjectRuns,
  task: Task,
  only: string | undefined,
): ProjectContext {
  return {
    project,
    only,
    projectFile: () => projectFileOf(workspace, scope, project.root),
    missingPathOf: (declared) => missingPathOf(project, declared),
    async unreadFiles() {
      const files: UnreadFile[] = [];
      for (const each of unread.filter(({ file }) => file === (only ?? file))) {
        const { file, meantFor } = each;
        const isSure =
          each.isSure && (!meantFor || !!(await unlessRefused(letsThrough(workspace, scope, meantFor, file, task))));
        files.push({ ...each, isSure });
      }
      return files;
    },
    async unparsedFiles() {
      if (only !== undefined) return refusalsBehind(project, only);
      const files: UnparsedFile[] = [];
      for (const each of unparsedOf(project)) if (await isWorthSaying(project, each)) files.push(each);
      return files;
    },
  };
}

/** What is wrong in a project's .ignorelens.json. */
export function settingsProblems(
  workspace: Workspace,
  scope: Scope,
  runs: ProjectRuns,
  task: Task,
): Promise<Problem[]> {
  const checks = ALL_CHECKS.filter((check) => check.on === 'project').filter(({ phase }) => phase === 'settings');
  return problemsFrom(checks, projectContext(workspace, scope, runs, task, undefined));
}

/** The problems of the files that belong to no run: of all of them, or `only` of one file. */
export function strayFileProblems(
  workspace: Workspace,
  scope: Scope,
  runs: ProjectRuns,
  task: Task,
  only?: string,
): Promise<Problem[]> {
  const checks = ALL_CHECKS.filter((check) => check.on === 'project').filter(({ phase }) => phase === 'files');
  return problemsFrom(checks, projectContext(workspace, scope, runs, task, only));
}
