// Checks runs: opens the rules of each, and gives the run checks their context.
import type { Problem } from '../../checks/shared/problem';
import type { RunContext, UnmetNeed, Unseen } from '../../checks/shared/run-context';
import { findRunProblems } from '../../checks/shared/runner';
import { PathJudge } from '../../core/engine/path-steps';
import { lazily } from '../../core/text/calls';
import { ancestors, dirname, join } from '../../core/text/paths';
import type { Policy } from '../../policy/policy';
import { checksFor } from '../../policy/registry';
import { withLineOfField } from '../../runs/package-json';
import type { Location, Run } from '../../runs/run';
import { GIT } from '../../tools/git/index';
import { isTemplate } from '../../tools/look-alikes';
import { formatWithId } from '../../tools/registry';
import { orNothing } from '../../workspace/disk/file-system';
import { gitDirOf } from '../../workspace/git/git-dir';
import { fileParser } from '../../workspace/sources/extras';
import { decidesCommits, type Request, type RunRequest } from '../../workspace/sources/place';
import { idsInAnyCase } from '../../workspace/sources/precedence';
import type { ProjectRuns } from '../../workspace/sources/project';
import { gapsOf, openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { trackedOf } from '../files';
import { PathCache, surveyOf, verdicts, walk } from '../walks';
import { judgeOf } from '../why';
import { hiddenNeeds } from './clone';
import { findCommitted } from './committed';
import { unmetNeeds } from './needs';
import { runFactsOf } from './run-facts';
import { LeakSearch } from './shipment';

/** Checks the runs of one project. */
export class RunChecks {
  readonly leaks: LeakSearch;

  constructor(
    private readonly workspace: Workspace,
    private readonly found: ProjectRuns,
    private readonly policy: Policy,
    private readonly task: Task,
  ) {
    this.leaks = new LeakSearch(workspace, found, policy, task);
  }

  /** Each problem names its file. */
  async of(request: RunRequest): Promise<Problem[]> {
    if (this.isExcluded(request)) return [];
    const isBlank = await isBlankPackage(this.workspace, request);
    if (isBlank && (await this.leaks.suspectsOf(request, request.run))?.length === 0) return [];
    return this.problemsOf(await this.open(request), request.run);
  }

  /** The run's problems that are shown in another tool's file, or have their `home` there, if the run reads that file. */
  async shownIn(file: string, request: RunRequest): Promise<Problem[]> {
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
    return findRunProblems(checksFor(subject.format.id), await this.contextOf(subject, run));
  }

  private async contextOf(subject: Subject, run: Run): Promise<RunContext> {
    const { found, policy, task, leaks } = this;
    const { format, entries, decider, repository, sources } = subject;
    const facts = await runFactsOf(subject, run);
    const isGits = decidesCommits(subject);
    const isGoverned = !!repository || sources.some(({ base, path }) => dirname(path) === base);
    const commits = isGits && !subject.personal && isGoverned;
    const judge = lazily(() => new PathJudge(entries, decider));
    const gitView = lazily(async () => (format.ships ? leaks.gitFor(subject, run) : undefined));
    return {
      ...facts,
      policy,
      project: found.project,
      verdict: (path, isFolder) => judge().verdict(path, isFolder),
      keptFiles: (isWanted) => keptFiles(subject, isWanted, task),
      isTemplate: (folder) => isTemplate(found.project, folder),
      location: lazily(() => this.locationOf(subject, run)),
      unseen: lazily(async () => {
        const [own, git] = [await unseenOf(subject, isGits), await gitView()];
        return git ? [...own, ...unreadableRules(git)] : own;
      }),
      committed: lazily(async () => {
        if (!commits) return { secrets: [], unread: [] };
        const { secrets, unread } = await findCommitted(subject, policy, task);
        // Outside a repository, only a folder with a .gitignore is taken to be meant for git.
        return { secrets: secrets.filter(({ path }) => repository || facts.homeOf(path)), unread };
      }),
      hiddenNeeds: lazily(async () => (commits ? hiddenNeeds(subject, found, task) : [])),
      shipment: lazily(async () => {
        const git = await gitView();
        return git && leaks.shipment(subject, run, git);
      }),
      variantShipment: lazily(async () => {
        const git = await gitView();
        const variant = git && (await leaks.variantOf(subject, run));
        return variant && { run: variant[1], shipment: await leaks.shipment(...variant, git) };
      }),
      unmetNeeds: lazily(async () => (format.ships ? this.unmetNeedsOf(subject, run) : [])),
      reportedBefore: (path) => leaks.reportedBefore(run, path),
    };
  }

  private open(request: Request): Promise<Subject> {
    return openSubject(this.workspace, { ...request, isolated: false, skipsUnreadable: true }, 'final');
  }

  private async locationOf({ exists, file }: Subject, { evidence }: Run): Promise<Location> {
    if (exists) return { file };
    const head = join(evidence.file, 'HEAD');
    return (await this.workspace.inputs.stat(head))?.kind === 'file' ? { file: head } : evidence;
  }

  /** Each with the line that asks for it. */
  private async unmetNeedsOf(subject: Subject, run: Run): Promise<UnmetNeed[]> {
    const unmet: UnmetNeed[] = [];
    for (const each of await unmetNeeds(subject, run.needs, this.task))
      unmet.push({
        ...each,
        need: await withLineOfField(fileParser(this.workspace, subject.request.texts), each.need),
      });
    return unmet;
  }
}

/**
 * A package that points to no file, and holds no rule file and nothing unseen, can have no finding but a secret. A project's
 * fixtures may be such packages by the hundred, and their rules are then not even opened.
 */
async function isBlankPackage(workspace: Workspace, { run, texts }: RunRequest): Promise<boolean> {
  const { packageFile, reads = [], dialect } = formatWithId(run.format);
  if (!packageFile || !run.isDoubtful || run.needs.length || run.inherits || texts) return false;
  const scanner = workspace.scannerFor(run.folder);
  const [folder, { tree }] = [await scanner.ensure(run.folder, dialect.view), scanner];
  const ruleFiles = reads.flatMap(({ names }) => idsInAnyCase(workspace, tree, names));
  const [gap] = scanner.gapsBelow(run.folder, dialect.view);
  return !gap && !tree.locate(folder, ruleFiles, () => true).length;
}

async function keptFiles(subject: Subject, isWanted: (name: string) => boolean, task: Task): Promise<string[]> {
  const { tree } = subject;
  const [verdictOf, paths] = [verdicts(subject), new PathCache(tree)];
  const kept: string[] = [];
  await walk(surveyOf(subject), task, (group, folder, name) => {
    if (!verdictOf(group).ignored && isWanted(tree.names.texts[name])) kept.push(paths.ofFile(folder, name));
  });
  return kept;
}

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

function unreadableRules({ unreadable }: Subject): Unseen[] {
  return unreadable.map(({ path, cause, refusedAt }) => ({ cause: 'rules', path, detail: cause, refusedAt }));
}

/** What the checks cannot see. The subject must hold all that the tool reads. `needsIndex` is for a file that git itself reads. */
async function unseenOf(subject: Subject, needsIndex: boolean): Promise<Unseen[]> {
  const { format, unknownSettings } = subject;

  return [
    ...(await unscanned(subject)),
    ...(format === GIT && needsIndex ? await unknownIndex(subject) : []),
    ...unreadableRules(subject),
    ...(unknownSettings
      ? [{ cause: 'manifest', path: unknownSettings.path, detail: unknownSettings.cause } as const]
      : []),
  ];
}
