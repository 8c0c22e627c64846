// The checks that hold for every run: what leaks, what is missing, and what could not be seen.
import { unseenParts } from '../../checks/incomplete';
import type { Problem } from '../../checks/problem';
import { committedSecret } from '../../checks/runs/committed';
import { unreadSuspects } from '../../checks/runs/leaks';
import { hiddenFromClone, missingNeeds, strippedGitignore, type Unmet } from '../../checks/runs/missing';
import { PathJudge } from '../../core/engine/path-steps';
import { dirname, isBelow, join } from '../../core/text/paths';
import { isFixture } from '../../paths/fixtures';
import type { Policy } from '../../policy/policy';
import { withLineOfField } from '../../runs/package-json';
import type { Location, Run } from '../../runs/run';
import { GIT } from '../../tools/git/index';
import { isTemplate } from '../../tools/misnamed';
import { fileParser } from '../../workspace/sources/extras';
import { decidesCommits, type Request, type RunRequest } from '../../workspace/sources/place';
import type { ProjectRuns } from '../../workspace/sources/project';
import { openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { isBlankPackage } from './blank-package';
import { hiddenNeeds } from './clone';
import { findCommitted } from './committed';
import { LeakChecks } from './leak-checks';
import { unmetNeeds } from './needs';
import { runFactsOf } from './run-facts';
import { unreadRuleFiles, unseenOf } from './unseen';

/** Checks the runs of one project. */
export class RunChecks {
  readonly leaks: LeakChecks;

  constructor(
    private readonly workspace: Workspace,
    private readonly found: ProjectRuns,
    private readonly policy: Policy,
    private readonly task: Task,
  ) {
    this.leaks = new LeakChecks(workspace, found, policy, task);
  }

  /** Each problem names its file. */
  async of(request: RunRequest): Promise<Problem[]> {
    if (this.isExcluded(request)) return [];
    const isBlank = await isBlankPackage(this.workspace, request);
    if (isBlank && (await this.leaks.suspectsOf(request, request.run))?.length === 0) return [];
    return this.problemsOf(await this.open(request), request.run);
  }

  /** Those that stand in a file of another tool, which the run may read, or that this file answers for. */
  async standingIn(file: string, request: RunRequest): Promise<Problem[]> {
    if (this.isExcluded(request)) return [];
    const subject = await this.open(request);
    const isRead =
      subject.entries.some((entry) => entry.file === file) || subject.sources.some(({ path }) => path === file);
    const problems = isRead ? await this.problemsOf(subject, request.run) : [];
    return problems.filter((problem) => problem.file === file || problem.home?.file === file);
  }

  private isExcluded({ run }: RunRequest): boolean {
    return this.policy.isExcluded(`${run.folder}/`);
  }

  private async problemsOf(subject: Subject, run: Run): Promise<Problem[]> {
    const { format, personal } = subject;
    const isGits = decidesCommits(subject);
    const unseen = await unseenOf(subject, isGits);
    const found: Problem[] = [];
    if (isGits && !personal) found.push(...(await this.ofGit(subject, run)));
    if (format.ships) {
      const git = await this.leaks.gitFor(subject, run);
      unseen.push(...(git ? unreadRuleFiles(git) : []));
      found.push(...(await this.ofShipper(subject, run, git)));
    }
    const home = unseen.length ? await this.homeOf(subject, run) : run.evidence;
    const wanted = unseen.filter(
      (each) => each.cause !== 'folder' || !this.policy.accepts('incomplete', `${each.path}/`),
    );
    return [...unseenParts(subject, wanted, home), ...found];
  }

  private open(request: Request): Promise<Subject> {
    return openSubject(this.workspace, { ...request, isolated: false, skipsUnreadable: true }, 'final');
  }

  /** Where a finding about the run as a whole stands. */
  private async homeOf({ exists, file }: Subject, { evidence }: Run): Promise<Location> {
    if (exists) return { file };
    const head = join(evidence.file, 'HEAD');
    return (await this.workspace.inputs.stat(head))?.kind === 'file' ? { file: head } : evidence;
  }

  private async ofGit(subject: Subject, run: Run): Promise<Problem[]> {
    const commitsNothing = !subject.repository && !subject.sources.some(({ base, path }) => dirname(path) === base);
    if (commitsNothing) return [];
    const { secrets, unread } = await findCommitted(subject, this.policy, this.task);
    const hidden = await hiddenNeeds(subject, this.found, this.task);
    if (!secrets.length && !unread.length && !hidden.length) return [];
    const facts = await runFactsOf(subject, run, this.policy);
    const governed = secrets.filter(({ path }) => subject.repository || facts.homeOf(path));
    return [
      ...governed.map((secret) => committedSecret(facts, secret)),
      ...unreadSuspects(
        facts,
        [...new Set(unread.map(dirname))],
        'that git tracks or would commit',
        'Untrack and ignore what is not needed.',
      ),
      ...hiddenFromClone(facts, hidden),
    ];
  }

  private async ofShipper(subject: Subject, run: Run, git: Subject | undefined): Promise<Problem[]> {
    const unmet = await unmetNeeds(subject, run.needs, this.task);
    const stripped = run.release ? await this.strippedFiles(subject, run) : [];
    if (!git && !unmet.length && !stripped.length) return [];
    const facts = await runFactsOf(subject, run, this.policy);
    const placed: Unmet[] = [];
    for (const each of unmet)
      placed.push({
        ...each,
        need: await withLineOfField(fileParser(this.workspace, subject.request.texts), each.need),
      });
    return [
      ...(git ? await this.leaks.problemsOf(subject, facts, git) : []),
      ...missingNeeds(facts, placed),
      ...stripped.map((file) => strippedGitignore(facts, file)),
    ];
  }

  /** The .gitignore files of templates that are published without them. */
  private async strippedFiles({ entries, decider }: Subject, run: Run): Promise<string[]> {
    const { project } = this.found;
    const nested = project.filesNamed(GIT.names[0]).filter((file) => isBelow(run.folder, dirname(file)));
    if (!nested.length || run.isDoubtful) return [];
    const judge = new PathJudge(entries, decider);
    const stripped: string[] = [];
    for (const file of nested) {
      const folder = dirname(file);
      if (isFixture(run.folder, folder) || !(await isTemplate(project, folder))) continue;
      const isPublished = project.disk.namesIn(folder).some((name) => !judge.verdict(join(folder, name)).ignored);
      if (isPublished && judge.verdict(file).ignored) stripped.push(file);
    }
    return stripped;
  }
}
