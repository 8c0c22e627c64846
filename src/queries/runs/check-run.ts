// The checks that hold for every run: what leaks, what is missing, and what could not be seen.
import { PathJudge } from '../../engine/path-steps';
import type { Folder } from '../../engine/tree';
import { GIT } from '../../formats/formats';
import { isFixture } from '../../paths/fixtures';
import { unseenParts } from '../../problems/incomplete';
import type { Policy } from '../../problems/policy/policy';
import type { Problem } from '../../problems/problem';
import { committedSecret } from '../../problems/runs/committed';
import type { RunFacts } from '../../problems/runs/facts';
import {
  bulkyContext,
  type Shipment,
  shippedDespiteGit,
  shippedSecret,
  unreadSuspects,
} from '../../problems/runs/leaks';
import { hiddenFromClone, missingNeeds, strippedGitignore, type Unmet } from '../../problems/runs/missing';
import { gitRun } from '../../runs/find';
import { isTemplate } from '../../runs/misnamed';
import { keyOfRules, type Run, type Spot, underOtherPacker } from '../../runs/run';
import { contains, dirname, isBelow, join } from '../../text/paths';
import type { Pace } from '../../workspace/pace';
import { decidesCommits, type Request, requestOf, type RunRequest } from '../../workspace/sources/place';
import type { ProjectRuns } from '../../workspace/sources/project';
import { openSubject, type Subject } from '../../workspace/sources/subject';
import type { Workspace } from '../../workspace/workspace';
import { withLineOfField } from '../manifest-lines';
import { isBlankPackage } from './blank-package';
import { hiddenNeeds } from './clone';
import { findCommitted } from './committed';
import { foldersWithSuspects } from './exposure';
import { unmetNeeds } from './needs';
import { reachOf } from './reach';
import { runFactsOf } from './run-facts';
import { gitBeside, shipmentOf } from './shipment';
import { unreadRuleFiles, unseenOf } from './unseen';

/** Checks the runs of one project. Those that keep the same files share one walk. */
export class RunChecks {
  private readonly shipments = new Map<string, Shipment>();
  private readonly gitViews = new Map<Folder, Subject>();
  private withSuspects: Promise<ReadonlySet<Folder>> | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly project: ProjectRuns,
    private readonly policy: Policy,
    private readonly pace: Pace,
  ) {}

  /** Each problem names its file. */
  async of(request: RunRequest): Promise<Problem[]> {
    if (this.isExcluded(request)) return [];
    if ((await isBlankPackage(this.workspace, request)) && !(await this.holdsSuspect(request, request.run))) return [];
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
      const git = (await this.needsShipment(subject, run)) ? await this.gitBeside(subject) : undefined;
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
  private async homeOf({ exists, file }: Subject, { evidence }: Run): Promise<Spot> {
    if (exists) return { file };
    const head = join(evidence.file, 'HEAD');
    return (await this.workspace.inputs.stat(head))?.kind === 'file' ? { file: head } : evidence;
  }

  private async ofGit(subject: Subject, run: Run): Promise<Problem[]> {
    const commitsNothing = !subject.repository && !subject.sources.some(({ base, path }) => dirname(path) === base);
    if (commitsNothing) return [];
    const { secrets, unread } = await findCommitted(subject, this.policy, this.pace);
    const hidden = await hiddenNeeds(subject, this.project, this.pace);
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

  private async needsShipment(subject: Subject, run: Run): Promise<boolean> {
    const { format, exists, unread, request, unknownManifest } = subject;
    if (format.shipsCommits || unknownManifest) return false;
    // Where Cargo reads git's ignore files at all, it ships nothing that they hide.
    const startsFromGit = !!format.obeysGitSettings && subject.sources.length > 0;
    return (exists && !unread && !startsFromGit) || !!run.copies?.length || this.holdsSuspect(request, run);
  }

  /** The project is searched once for all its runs, so that a package with nothing to read costs no walk of its own. */
  private async holdsSuspect({ confined, texts }: Request, { folder }: Run): Promise<boolean> {
    const { workspace, pace, project } = this;
    const { root } = project.clues;
    const search = async (): Promise<ReadonlySet<Folder>> => {
      const request = { ...requestOf(gitRun(root), { project: root, confined, texts }), skipsUnreadable: true };
      const git = await openSubject(workspace, request, { paths: project.clues.filesNamed(GIT.names[0]) });
      return foldersWithSuspects(git, root, pace);
    };
    const node = workspace.scannerFor(folder).tree.folderAt(folder);
    return !node || !contains(root, folder) || (await (this.withSuspects ??= search())).has(node);
  }

  private async gitBeside(subject: Subject): Promise<Subject> {
    const git = this.gitViews.get(subject.folder) ?? (await gitBeside(subject));
    this.gitViews.set(subject.folder, git);
    return git;
  }

  private async shipment(subject: Subject, run: Run, git: Subject): Promise<Shipment> {
    const shipment = this.shipments.get(keyOfRules(run)) ?? (await shipmentOf(subject, git, this.policy, this.pace));
    this.shipments.set(keyOfRules(run), shipment);
    return shipment;
  }

  private async ofShipper(subject: Subject, run: Run, git: Subject | undefined): Promise<Problem[]> {
    const unmet = await unmetNeeds(subject, run.needs, this.pace);
    const stripped = run.packer ? await this.strippedFiles(subject, run) : [];
    if (!git && !unmet.length && !stripped.length) return [];
    const facts = await runFactsOf(subject, run, this.policy);
    const placed: Unmet[] = [];
    for (const each of unmet) placed.push({ ...each, need: await withLineOfField(subject, each.need) });
    return [
      ...(git ? await this.leaks(subject, facts, git) : []),
      ...missingNeeds(facts, placed),
      ...stripped.map((file) => strippedGitignore(facts, file)),
    ];
  }

  private async leaks(subject: Subject, facts: RunFacts, git: Subject): Promise<Problem[]> {
    const { run } = facts;
    const { reader } = this.workspace;
    const { secrets, unreadFolders, bulk, ignoredByGit } = await this.shipment(subject, run, git);
    const shipped = secrets.map((secret) => shippedSecret(facts, secret, reachOf(reader, run, secret.path)));
    const other = underOtherPacker(run);
    if (other && (await this.holdsSuspect(subject.request, run))) {
      const under = await this.open({ ...subject.request, run: other });
      for (const secret of (await this.shipment(under, other, git)).secrets)
        if (!secrets.some(({ path }) => path === secret.path))
          shipped.push(shippedSecret({ ...facts, run: other }, secret, undefined, other.tool));
    }
    const unread = unreadFolders.filter(
      (folder) =>
        !run.copies ||
        reachOf(reader, run, folder, true)?.copy.isBuilt ||
        run.needs.some(({ path }) => contains(folder, dirname(path))),
    );
    // A folder that the Dockerfile asks for by name is there on purpose.
    const unasked = bulk.filter(
      ({ path }) => run.copies?.length && !run.needs.some((need) => contains(path, need.path)),
    );
    return [
      ...shipped,
      ...unreadSuspects(
        facts,
        unread,
        `that git hides and ${run.tool} ${facts.format.ships}`,
        'Leave out what is not needed.',
      ),
      ...bulkyContext(facts, unasked, (path) => reachOf(reader, run, path, true)),
      ...(subject.exists && !subject.unread
        ? shippedDespiteGit(
            facts,
            subject.isConfig ? (facts.homeOf(run.folder) ?? run.evidence) : { file: subject.file },
            ignoredByGit,
          )
        : []),
    ];
  }

  /** The .gitignore files of templates that are published without them. */
  private async strippedFiles({ entries, decider }: Subject, run: Run): Promise<string[]> {
    const { clues } = this.project;
    const nested = clues.filesNamed(GIT.names[0]).filter((file) => isBelow(run.folder, dirname(file)));
    if (!nested.length || run.isDoubtful) return [];
    const judge = new PathJudge(entries, decider);
    const stripped: string[] = [];
    for (const file of nested) {
      const folder = dirname(file);
      if (isFixture(run.folder, folder) || !(await isTemplate(clues, folder))) continue;
      const isPublished = clues.project.namesIn(folder).some((name) => !judge.verdict(join(folder, name)).ignored);
      if (isPublished && judge.verdict(file).ignored) stripped.push(file);
    }
    return stripped;
  }
}
