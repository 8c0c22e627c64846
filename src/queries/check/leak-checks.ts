// The checks of what a run ships. The runs of a project share their searches, as a thousand builds may have one context.
import type { Severity } from '../../checks/codes';
import type { Problem } from '../../checks/problem';
import type { RunFacts } from '../../checks/runs/facts';
import {
  bulkyContext,
  type Shipment,
  shippedDespiteGit,
  shippedSecret,
  type ShippedSecret,
  unreadSuspects,
} from '../../checks/runs/leaks';
import { PathJudge } from '../../core/engine/path-steps';
import type { Folder } from '../../core/engine/tree';
import { lazily } from '../../core/text/lazily';
import { contains, dirname } from '../../core/text/paths';
import type { Policy } from '../../policy/policy';
import { keyOfRules, type Run } from '../../runs/run';
import { GIT, gitRun } from '../../tools/git/index';
import { reachOf, variantsOf } from '../../tools/registry';
import { type Request, requestOf } from '../../workspace/sources/place';
import type { ProjectRuns } from '../../workspace/sources/project';
import { openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { suspectsByFolder } from './exposure';
import { gitBeside, shipmentOf } from './shipment';

/** For more paths than this, one walk is quicker. */
const MOST_JUDGED_ALONE = 200;

export class LeakChecks {
  private readonly shipments = new Map<string, Shipment>();
  private readonly gitViews = new Map<Folder, Subject>();
  /** For each set of rules, the secrets that have been reported under it. */
  private readonly reported = new Map<string, Map<string, Severity>>();
  private suspects: Promise<ReadonlyMap<Folder, readonly string[]>> | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly found: ProjectRuns,
    private readonly policy: Policy,
    private readonly task: Task,
  ) {}

  /** Git's view of the run's folder. Nothing if the run can have no leak. */
  async gitFor(subject: Subject, run: Run): Promise<Subject | undefined> {
    if (!(await this.mayLeak(subject, run))) return undefined;
    const git = this.gitViews.get(subject.folder) ?? (await gitBeside(subject));
    this.gitViews.set(subject.folder, git);
    return git;
  }

  /**
   * The files in the run's folder that would be read if they shipped, or nothing if they are too many to tell. The project is
   * searched once for all its runs, so that a package with nothing to read costs no walk of its own.
   */
  async suspectsOf({ confined, texts }: Request, { folder }: Run): Promise<readonly string[] | undefined> {
    const { workspace, task, found } = this;
    const { root } = found.project;
    const search = async (): Promise<ReadonlyMap<Folder, readonly string[]>> => {
      const request = { ...requestOf(gitRun(root), { project: root, confined, texts }), skipsUnreadable: true };
      const git = await openSubject(workspace, request, { paths: found.project.filesNamed(GIT.names[0]) });
      return suspectsByFolder(git, root, MOST_JUDGED_ALONE, task);
    };
    const node = workspace.scannerFor(folder).tree.folderAt(folder);
    if (!node || !contains(root, folder)) return undefined;
    const suspects = (await (this.suspects ??= search())).get(node) ?? [];
    return suspects.length < MOST_JUDGED_ALONE ? suspects : undefined;
  }

  private async mayKeepSuspect({ request, entries, decider }: Subject, run: Run): Promise<boolean> {
    const suspects = await this.suspectsOf(request, run);
    const judge = lazily(() => new PathJudge(entries, decider));
    return !suspects || suspects.some((path) => !judge().verdict(path).ignored);
  }

  /** After this, a later run with the same rules tells of one of these secrets only if its finding is graver. */
  noteReported(run: Run, problems: readonly Problem[]): void {
    const known = this.reported.get(keyOfRules(run)) ?? new Map<string, Severity>();
    this.reported.set(keyOfRules(run), known);
    for (const { code, severity, paths = [] } of problems)
      if (code === 'secret-shipped') for (const path of paths) known.set(path, severity);
  }

  async problemsOf(subject: Subject, facts: RunFacts, git: Subject): Promise<Problem[]> {
    const { run, format, reach } = facts;
    const { secrets, unreadFolders, bulk, ignoredByGit } = await this.shipment(subject, run, git);
    const isCopiedFrom = (folder: string): boolean =>
      ['yes', 'maybe'].includes(reach?.of(folder, true).isTaken ?? 'yes') ||
      run.needs.some(({ path }) => contains(folder, dirname(path)));
    const unread = unreadFolders.filter(isCopiedFrom);
    // A folder that the Dockerfile asks for by name is there on purpose.
    const unasked = bulk.filter(({ path }) => reach?.first && !run.needs.some((need) => contains(path, need.path)));
    const rules = subject.isConfig ? (facts.homeOf(run.folder) ?? run.evidence) : { file: subject.file };
    return [
      ...this.secretProblems(facts, secrets),
      ...(await this.secretsOfOtherRelease(subject, facts, git, secrets)),
      ...unreadSuspects(
        facts,
        unread,
        `that git hides and ${run.tool} ${format.ships}`,
        'Leave out what is not needed.',
      ),
      ...bulkyContext(facts, unasked),
      ...(subject.exists && !subject.unread ? shippedDespiteGit(facts, rules, ignoredByGit) : []),
    ];
  }

  private secretProblems(facts: RunFacts, secrets: readonly ShippedSecret[]): Problem[] {
    const known = this.reported.get(keyOfRules(facts.run));
    const chosen = this.policy.severities['secret-shipped'];
    return (chosen === 'off' ? [] : secrets).flatMap((secret) => {
      const before = known?.get(secret.path);
      if (before && (before !== 'info' || secret.severity === 'info' || chosen)) return [];
      const reach = facts.reach?.of(secret.path);
      return before && reach?.isTaken !== 'yes' ? [] : shippedSecret(facts, secret, reach);
    });
  }

  /** The run under another release of its tool that the project may use, if that may keep a suspect. */
  private async otherRelease({ request }: Subject, own: Run): Promise<[Subject, Run] | undefined> {
    const [run] = variantsOf(own);
    if (!run || (await this.suspectsOf(request, run))?.length === 0) return undefined;
    const subject = await openSubject(this.workspace, { ...request, run }, 'final');
    return (await this.mayKeepSuspect(subject, run)) ? [subject, run] : undefined;
  }

  private async secretsOfOtherRelease(
    own: Subject,
    facts: RunFacts,
    git: Subject,
    known: readonly ShippedSecret[],
  ): Promise<Problem[]> {
    const other = await this.otherRelease(own, facts.run);
    if (!other) return [];
    const [subject, run] = other;
    const paths = new Set(known.map(({ path }) => path));
    return (await this.shipment(subject, run, git)).secrets
      .filter(({ path }) => !paths.has(path))
      .map((secret) => shippedSecret({ ...facts, run }, secret, undefined, facts.run));
  }

  private async mayLeak(subject: Subject, run: Run): Promise<boolean> {
    const { format, exists, unread, sources, unknownManifest } = subject;
    if (format.shipsCommits || unknownManifest) return false;
    // Where Cargo reads git's ignore files at all, it ships nothing that they hide.
    const startsFromGit = !!format.obeysGitSettings && sources.length > 0;
    if ((exists && !unread && !startsFromGit) || reachOf(run, this.workspace.reader)?.first) return true;
    return (await this.mayKeepSuspect(subject, run)) || !!(await this.otherRelease(subject, run));
  }

  private async shipment(subject: Subject, run: Run, git: Subject): Promise<Shipment> {
    const shipment = this.shipments.get(keyOfRules(run)) ?? (await shipmentOf(subject, git, this.policy, this.task));
    this.shipments.set(keyOfRules(run), shipment);
    return shipment;
  }
}
