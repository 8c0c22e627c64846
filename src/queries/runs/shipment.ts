// Compares what a run keeps with what git hides.
import type { Verdict } from '../../engine/rule';
import type { Folder, Tree } from '../../engine/tree';
import { GIT } from '../../formats/formats';
import { DEPENDENCY_FOLDERS } from '../../problems/names';
import type { Policy } from '../../problems/policy/policy';
import type { Found } from '../../problems/problem';
import type { Bulk, Shipment, ShippedSecret } from '../../problems/runs/leaks';
import { contains, join, relative, segments } from '../../text/paths';
import { orNothing } from '../../workspace/disk/file-system';
import type { Pace } from '../../workspace/pace';
import { isPersonal } from '../../workspace/sources/place';
import { openSubject, type Subject } from '../../workspace/sources/subject';
import { trackedOf } from '../files';
import { comparison, Paths, perGroup, walk } from '../walks';
import { leakTest } from './committed';
import { isChartTemplate, isInDoubt, secretNameIds } from './exposure';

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

function isDependencyFolder(tree: Tree): (folder: Folder) => boolean {
  return ({ name }) => DEPENDENCY_FOLDERS.includes(tree.names.texts[name]);
}

/** Nothing for a file that is tracked with no rule against it, or may be: the team may mean it. */
function stateInGit(
  git: Subject,
  { ignored, by }: Verdict,
  isTracked: boolean | undefined,
): ShippedSecret['inGit'] | undefined {
  if (!ignored) return isTracked === false ? 'untracked' : undefined;
  if (isTracked) return 'tracked against a rule';
  return isPersonal(git, by?.entry.file) ? 'ignored by a personal file' : 'ignored';
}

/** A build's output is ignored by git and shipped on purpose: a rule brings it in, or a need lies in its folder. */
function onPurposeTest({ run }: Subject): (path: string, own: Verdict) => boolean {
  const needed = new Set(run?.needs.map(({ path }) => join(run.folder, segments(relative(run.folder, path))[0] ?? '')));
  const folders = [...needed].filter((folder) => folder !== run?.folder);
  return (path, { by }) => !!(by?.entry.rule.negated && by.entry.file) || folders.some((each) => contains(each, path));
}

export async function shipmentOf(subject: Subject, git: Subject, policy: Policy, pace: Pace): Promise<Shipment> {
  const { tree, folder: root, workspace, run, format } = subject;
  const { survey, firstOf, secondOf } = comparison(subject, git);
  const verdictsOf = perGroup(({ steps }) => ({ own: firstOf(steps), ofGit: secondOf(steps) }));
  const [secretNames, paths, index] = [secretNameIds(subject), new Paths(tree), await trackedOf(git)];
  const knowsIndex = !(await workspace.whyNotTracked(git.repository));
  const dependencyOf = outermostFinder(root, isDependencyFolder(tree));
  const repositoryOf = outermostFinder(root, ({ isRepository }) => isRepository);
  const isOnPurpose = onPurposeTest(subject);
  const secrets: ShippedSecret[] = [];
  const forced: Found[] = [];
  const ignoredByGit = { files: 0, samples: [] as string[] };
  const bulk = new Map<Folder, Bulk>();
  const toMeasure: [Bulk, string][] = [];

  await walk(survey, pace, (group, folder, name, node) => {
    const { own, ofGit } = verdictsOf(group);
    if (own.ignored) return;
    const [dependency, text] = [dependencyOf(folder), tree.names.texts[name]];
    const isSecret = !dependency && secretNames.has(name) && (!node || format.dialect.view.links === 'follow');
    if (!dependency && !isSecret && !ofGit.ignored) return;
    const folderPath = paths.ofFolder(folder);
    const isTracked = !!index?.hasIn(folderPath, text);
    if (isInDoubt(subject, folderPath) || isInDoubt(git, folderPath)) return;
    const isGitFolder = !!dependency && tree.names.texts[dependency.name] === '.git';
    // A `vendor` folder that git does not hide is part of the source.
    const isInstalled = !!dependency && (ofGit.ignored || tree.names.texts[dependency.name] !== 'vendor');
    if (run?.copies && dependency && isInstalled && !isTracked) {
      const known = bulk.get(dependency) ?? { path: tree.pathOf(dependency), files: 0, bytes: 0, measured: 0 };
      bulk.set(dependency, known);
      if (known.files++ < MOST_MEASURED) toMeasure.push([known, join(folderPath, text)]);
    } else if (isSecret) {
      // What a nested repository tracks is not known here.
      const inGit = stateInGit(git, ofGit, knowsIndex && !repositoryOf(folder) ? isTracked : undefined);
      if (inGit === 'tracked against a rule')
        forced.push({ path: join(folderPath, text), verdict: ofGit, tracked: true });
      if (inGit) secrets.push({ path: join(folderPath, text), keptBy: own.by?.entry, inGit });
    } else if (ofGit.ignored && !isTracked && !isGitFolder) {
      const path = join(folderPath, text);
      if (isOnPurpose(path, own) || policy.accepts('ignored-shipped', path)) return;
      if (ignoredByGit.files++ < SAMPLES) ignoredByGit.samples.push(path);
    }
  });

  for (const [each, path] of toMeasure) {
    each.bytes += (await orNothing(() => workspace.options.fs.stat(path, false)))?.size ?? 0;
    each.measured++;
    if (pace.due) await pace.breathe();
  }
  const isLeaked = leakTest(git, policy);
  const harmless = new Set<string>();
  for (const found of forced) if (!(await isLeaked(found))) harmless.add(found.path);
  const isTemplate = ({ path, inGit }: ShippedSecret): boolean =>
    inGit === 'untracked' && isChartTemplate(subject, path);
  return {
    secrets: secrets
      .filter(
        (secret) => !isTemplate(secret) && !harmless.has(secret.path) && !policy.accepts('secret-shipped', secret.path),
      )
      .sort((a, b) => a.path.length - b.path.length),
    bulk: [...bulk.values()].sort((a, b) => b.bytes - a.bytes),
    ignoredByGit,
  };
}
