// Compares what a run keeps with what git hides.
import type { Bulk, Shipment, ShippedSecret, StateInGit } from '../../checks/runs/leaks';
import { severityOfSecret, type Suspect } from '../../checks/secret-severity';
import { LIMITS } from '../../core/engine/limits';
import type { Verdict } from '../../core/engine/rule';
import type { Folder, Tree } from '../../core/engine/tree';
import { contains, dirname, join, relative, segments } from '../../core/text/paths';
import type { Policy } from '../../policy/policy';
import { GIT } from '../../tools/git/index';
import { reachOf } from '../../tools/registry';
import { orNothing } from '../../workspace/disk/file-system';
import { isPersonal } from '../../workspace/sources/place';
import { openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import { trackedOf } from '../files';
import { readSuspects } from '../secret-content';
import { comparison, Paths, perGroup, walk } from '../walks';
import { isInDoubt, suspectNameIds, Suspicion } from './exposure';

const SAMPLES = 3;
/** Each costs a call to the disk. */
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

/** The address of a remote may hold a password, and CI leaves its token there. A submodule's lies further down. */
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
interface Candidate extends Pick<ShippedSecret, 'path' | 'keptBy' | 'inGit'> {
  /** If it is no secret, it is one of the other files that git ignores. */
  readonly isStray: boolean;
}

function asSecret(policy: Policy, candidate: Candidate & Suspect): ShippedSecret | undefined {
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
  const [suspectNames, paths, index] = [suspectNameIds(subject), new Paths(tree), await trackedOf(git)];
  const knowsIndex = !(await workspace.whyNotTracked(git.repository));
  // A run may work inside a folder of output, and that says nothing of what is in it.
  const suspicion = new Suspicion(git, tree.pathOf(root));
  const gitFolderOf = outermostFinder(root, ({ name }) => tree.names.texts[name] === '.git');
  const repositoryOf = outermostFinder(root, ({ isRepository }) => isRepository);
  const isOnPurpose = onPurposeTest(subject);
  const [candidates, unreadFolders]: [Candidate[], Set<string>] = [[], new Set()];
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
