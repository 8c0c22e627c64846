// Compares what a run keeps with what git hides.
import type { Severity } from '../../checks/shared/codes';
import type { Problem } from '../../checks/shared/problem';
import type { Bulk, Shipment, ShippedSecret, StateInGit } from '../../checks/shared/run-context';
import { severityOfSecret, type Suspect } from '../../checks/shared/secret-severity';
import { LIMITS } from '../../core/engine/limits';
import { PathJudge } from '../../core/engine/path-steps';
import type { Verdict } from '../../core/engine/rule';
import type { Folder, Tree } from '../../core/engine/tree';
import { lazily } from '../../core/text/calls';
import { contains, dirname, join, relative, segments } from '../../core/text/paths';
import type { Policy } from '../../policy/policy';
import { keyOfRules, type Run } from '../../runs/run';
import { GIT, gitRun } from '../../tools/git/index';
import { reachOf, variantsOf } from '../../tools/registry';
import { orNothing } from '../../workspace/disk/file-system';
import { isPersonal, type Request, requestOf } from '../../workspace/sources/place';
import type { ProjectRuns } from '../../workspace/sources/project';
import { openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { trackedOf } from '../files';
import { readSuspects } from '../secret-content';
import { comparison, PathCache, perGroup, walk } from '../walks';
import { isInDoubt, suspectNameIds, suspectsByFolder, Suspicion } from './exposure';

const SAMPLES = 3;
/** Measuring a file costs a call to the disk. */
const MOST_MEASURED = 20_000;

/** Git's view of the folder that another tool works in. */
export function gitBeside({ workspace, request, tree, folder }: Subject): Promise<Subject> {
  const { project, confined, texts } = request;
  const file = join(tree.pathOf(folder), GIT.names[0]);
  return openSubject(workspace, { project, confined, texts, file, optional: true, skipsUnreadable: true }, 'final');
}

/** For each folder, the outermost one below `root` that it lies in and that fits. */
function outermostFinder(root: Folder, fits: (folder: Folder) => boolean): (folder: Folder) => Folder | undefined {
  let last: { folder: Folder; found: Folder | undefined } | undefined;
  return (folder) => {
    if (last?.folder === folder) return last.found;
    let found: Folder | undefined;
    for (let at: Folder | undefined = folder; at && at !== root; at = at.parent) if (fits(at)) found = at;
    last = { folder, found };
    return found;
  };
}

/** `isTracked` is not known in a nested repository, or where git cannot be asked. */
function stateInGit(git: Subject, { ignored, by }: Verdict, isTracked: boolean | undefined): StateInGit {
  if (isTracked) return 'tracked';
  if (!ignored) return isTracked === false ? 'untracked' : 'unknown';
  return isPersonal(git, by?.entry.file) ? 'ignored by a personal file' : 'ignored';
}

/** The address of a remote may hold a password, and CI leaves its token there. A submodule's config lies further down. */
function isGitConfig({ names }: Tree, gitFolder: Folder, folder: Folder, name: string): boolean {
  return name === 'config' && (folder === gitFolder || folder.files.some((id) => names.texts[id] === 'HEAD'));
}

/** A build's output is ignored by git and shipped on purpose: a rule brings it in, or a need lies in its folder. */
function onPurposeTest({ run }: Subject): (path: string, own: Verdict) => boolean {
  const needed = new Set(run?.needs.map(({ path }) => join(run.folder, segments(relative(run.folder, path))[0] ?? '')));
  const folders = [...needed].filter((folder) => folder !== run?.folder);
  return (path, { by }) => !!(by?.entry.rule.negated && by.entry.file) || folders.some((each) => contains(each, path));
}

/** A kept file that is to be read. */
interface KeptFile extends Pick<ShippedSecret, 'path' | 'keptBy' | 'inGit'> {
  /** The file counts for `ignored-shipped` if it turns out to be no secret. */
  readonly isStray: boolean;
}

function asSecret(policy: Policy, candidate: KeptFile & Suspect): ShippedSecret | undefined {
  const { path, inGit } = candidate;
  const mayBeTracked = inGit === 'tracked' || inGit === 'unknown';
  const severity = severityOfSecret(policy.root, candidate, mayBeTracked ? 'tracked' : 'hidden');
  // Git's own finding says all that there is to say of a tracked file that is no warning.
  if (!severity || (mayBeTracked && severity === 'info')) return undefined;
  return policy.accepts('secret-shipped', path) ? undefined : { ...candidate, severity };
}

async function measure({ workspace }: Subject, files: readonly (readonly [Bulk, string])[], task: Task): Promise<void> {
  for (const [bulk, path] of files) {
    bulk.bytes += (await orNothing(() => workspace.options.fs.stat(path, false)))?.size ?? 0;
    bulk.measured++;
    if (task.shouldYield) await task.yield();
  }
}

export async function shipmentOf(subject: Subject, git: Subject, policy: Policy, task: Task): Promise<Shipment> {
  const { tree, folder: root, workspace, run, format } = subject;
  const isBuild = !!reachOf(run, workspace.reader);
  const { survey, firstOf, secondOf } = comparison(subject, git);
  const verdictsOf = perGroup(({ steps }) => ({ own: firstOf(steps), ofGit: secondOf(steps) }));
  const [suspectNames, paths, index] = [suspectNameIds(subject), new PathCache(tree), await trackedOf(git)];
  const knowsIndex = !(await workspace.whyNotTracked(git.repository));
  // A run may work inside a folder of output, and that says nothing of what is in it.
  const suspicion = new Suspicion(git, tree.pathOf(root));
  const gitFolderOf = outermostFinder(root, ({ name }) => tree.names.texts[name] === '.git');
  const repositoryOf = outermostFinder(root, ({ isRepository }) => isRepository);
  const isOnPurpose = onPurposeTest(subject);
  const [candidates, unreadFolders]: [KeptFile[], Set<string>] = [[], new Set()];
  const ignoredByGit = { files: 0, samples: [] as string[] };
  const noteStray = (path: string): void => {
    if (!policy.accepts('ignored-shipped', path) && ignoredByGit.files++ < SAMPLES) ignoredByGit.samples.push(path);
  };
  const bulk = new Map<Folder, Bulk>();
  const toMeasure: [Bulk, string][] = [];

  await walk(survey, task, (group, folder, id, node) => {
    const { own, ofGit } = verdictsOf(group);
    if (own.ignored) return;
    const [gitFolder, made] = [gitFolderOf(folder), suspicion.categories.toolFolderAt(folder)];
    const bulkFolder = made?.category === 'dependency' ? made.folder : gitFolder;
    if (!bulkFolder && !suspectNames.has(id) && !ofGit.ignored) return;
    const [folderPath, name] = [paths.ofFolder(folder), tree.names.texts[id]];
    if (isInDoubt(subject, folderPath) || isInDoubt(git, folderPath)) return;
    const [path, isTracked] = [join(folderPath, name), !!index?.hasIn(folderPath, name)];

    const isBulk = isBuild && !!bulkFolder && !isTracked;
    if (isBulk) {
      const known = bulk.get(bulkFolder) ?? { path: tree.pathOf(bulkFolder), files: 0, bytes: 0, measured: 0 };
      bulk.set(bulkFolder, known);
      if (known.files++ < MOST_MEASURED) toMeasure.push([known, path]);
    }
    const isStray = !isBulk && !gitFolder && ofGit.ignored && !isTracked && !isOnPurpose(path, own);
    const isRead = gitFolder
      ? isGitConfig(tree, gitFolder, folder, name)
      : (!node || format.dialect.view.links === 'follow') && suspicion.reads(folder, name, ofGit.ignored, isTracked);
    const isWanted = isRead && !policy.isExcluded(path);
    if (isWanted && (candidates.length < LIMITS.suspects || gitFolder || suspectNames.has(id))) {
      const isKnown = knowsIndex && !repositoryOf(folder);
      const inGit = gitFolder ? "git's own" : stateInGit(git, ofGit, isKnown ? isTracked : undefined);
      candidates.push({ path, keptBy: own.by?.entry, inGit, isStray });
      return;
    }
    if (isWanted) unreadFolders.add(folderPath);
    if (isStray) noteStray(path);
  });

  await measure(subject, toMeasure, task);
  const { suspects, unread } = await readSuspects(workspace, candidates, task);
  const secrets = suspects.flatMap((suspect) => asSecret(policy, suspect) ?? []);
  const isSecret = new Set(
    suspects.filter((each) => severityOfSecret(policy.root, each, 'hidden')).map(({ path }) => path),
  );
  for (const { path, isStray } of candidates) if (isStray && !isSecret.has(path)) noteStray(path);
  for (const { path } of unread) unreadFolders.add(dirname(path));
  return {
    secrets,
    unreadFolders: [...new Set([...unreadFolders].map((folder) => suspicion.hiddenWith(folder)))],
    bulk: [...bulk.values()].sort((a, b) => b.bytes - a.bytes),
    ignoredByGit,
  };
}

/** For more paths than this, one walk is quicker than judging each path. */
const MOST_JUDGED_ALONE = 200;

/** The runs of a project share their searches, as a thousand builds may have one context. */
export class LeakSearch {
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

  /** Remembers the secrets that a run has reported, for `reportedBefore`. */
  noteReported(run: Run, problems: readonly Problem[]): void {
    const known = this.reported.get(keyOfRules(run)) ?? new Map<string, Severity>();
    this.reported.set(keyOfRules(run), known);
    for (const { code, severity, paths = [] } of problems)
      if (code === 'secret-shipped') for (const path of paths) known.set(path, severity);
  }

  reportedBefore(run: Run, path: string): Severity | undefined {
    return this.reported.get(keyOfRules(run))?.get(path);
  }

  /** The run under another release of its tool that the project may use, if that may keep a suspect. */
  async variantOf({ request }: Subject, own: Run): Promise<[Subject, Run] | undefined> {
    const [run] = variantsOf(own);
    if (!run || (await this.suspectsOf(request, run))?.length === 0) return undefined;
    const subject = await openSubject(this.workspace, { ...request, run }, 'final');
    return (await this.mayKeepSuspect(subject, run)) ? [subject, run] : undefined;
  }

  private async mayLeak(subject: Subject, run: Run): Promise<boolean> {
    const { format, exists, unread, sources, unknownSettings } = subject;
    if (format.shipsCommits || unknownSettings) return false;
    // A tool that obeys git's settings ships nothing that git's ignore files hide, provided that it reads any.
    const startsFromGit = !!format.obeysGitSettings && sources.length > 0;
    if ((exists && !unread && !startsFromGit) || reachOf(run, this.workspace.reader)?.first) return true;
    return (await this.mayKeepSuspect(subject, run)) || !!(await this.variantOf(subject, run));
  }

  async shipment(subject: Subject, run: Run, git: Subject): Promise<Shipment> {
    const shipment = this.shipments.get(keyOfRules(run)) ?? (await shipmentOf(subject, git, this.policy, this.task));
    this.shipments.set(keyOfRules(run), shipment);
    return shipment;
  }
}
