// What a .gitignore is to leave out: what the project's tools make, its secrets, and litter.
import { LIMITS, unlessRefused } from '../../core/engine/limits';
import { PathJudge } from '../../core/engine/path-steps';
import type { Entry } from '../../core/engine/rule';
import type { Tree } from '../../core/engine/tree';
import { NEW_NAME, newFileIn } from '../../core/lines/synthetic-paths';
import { addTo } from '../../core/text/lists';
import { basename, dirname, isBelow, join, relative } from '../../core/text/paths';
import { isFixture } from '../../paths/fixtures';
import { isUsualOutput } from '../../paths/folder-names';
import { isPlaceholder } from '../../paths/likely-names';
import { isSecretContent } from '../../paths/secrets/content';
import { findCommitted } from '../../queries/check/committed';
import { policyFor } from '../../queries/check/policy';
import { trackedOf } from '../../queries/files';
import { startOfFile } from '../../workspace/disk/file-system';
import { fileParser } from '../../workspace/sources/extras';
import type { Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { SearchedProject } from './disposable/contents';
import { type Disposable, findDisposable, LITTER_GROUP, SECRETS_GROUP } from './disposable/find';
import { escapedForGit, gitEntries, type Goal, type Reason } from './goal';

/** ELF, and Mach-O for one processor or for several. */
const PROGRAM_STARTS = ['7f454c46', 'cffaedfe', 'cafebabe'];
const LAST_GROUPS = [SECRETS_GROUP, LITTER_GROUP];

function diskOf({ workspace, tree }: Subject, task: Task): SearchedProject {
  const parser = fileParser(workspace);
  const text = async (path: string): Promise<string | undefined> => {
    await task.yield();
    // A link is no file here, so nothing outside the project is read.
    const isFile = tree.kindAt(path) === 'file';
    return isFile ? unlessRefused(workspace.inputs.text(path, LIMITS.buildFileBytes)) : undefined;
  };
  return {
    tree,
    text,
    parsed: async (path, syntax) => ((await text(path)) === undefined ? undefined : parser.parsed(path, syntax)),
    async isProgram(path) {
      const start = await startOfFile(workspace.options.fs, path, 4);
      return !!start && PROGRAM_STARTS.includes(Buffer.from(start).toString('hex'));
    },
  };
}

/**
 * A `.env` file has the same name in every package. Any other secret is ignored by its path, as `*.pem` fits
 * certificates too.
 */
async function secretsToIgnore(subject: Subject, task: Task): Promise<Disposable[]> {
  const { workspace, request, root } = subject;
  const policy = await policyFor(workspace, request, root, {});
  const { secrets } = await findCommitted(subject, policy, task);
  return secrets
    .filter(({ tracked, severity }) => !tracked && severity === 'warning')
    .map(({ path, content }) => {
      const isSettings = /^\.env(?:[.-][\w.-]+)?$/.test(basename(path)) && !isFixture(policy.root, dirname(path));
      const pattern = isSettings ? { glob: basename(path) } : { path: relative(root, path) };
      const holds = isSecretContent(content) ? 'holds a secret' : 'named like a secret';
      return { group: SECRETS_GROUP, holds, folder: root, pattern, isExpected: false, mayBeData: isSettings };
    });
}

const FEWEST_MERGED = 3;

/** A merged rule also holds for packages that come later, and those may well keep source in a `lib` or an `out`. */
function isMergeable(name: string): boolean {
  return name.startsWith('.') || (isUsualOutput(name) && name !== 'out');
}

function folderOf({ folder, pattern }: Disposable): string | undefined {
  return 'path' in pattern && pattern.path.endsWith('/') ? join(folder, pattern.path.slice(0, -1)) : undefined;
}

interface Member {
  readonly disposable: Disposable;
  /** The package's folder. */
  readonly owner: string;
}

/** Whether `start*` in the parent folder can stand for these packages. */
function isFamily(tree: Tree, root: string, members: readonly Member[], start: string, name: string): boolean {
  const parent = dirname(members[0].owner);
  const owners = new Set(members.map(({ owner }) => owner));
  const others = tree
    .namesIn(parent)
    .filter((each) => each.startsWith(start))
    .map((each) => join(parent, each))
    .filter((path) => !owners.has(path) && tree.kindAt(path) === 'folder');
  if (owners.size < FEWEST_MERGED || others.some((path) => tree.kindAt(join(path, name)))) return false;
  // At the top, packages lie among folders such as `scripts`, whose `bin` or `build` would be source.
  if (parent === root && !start) return others.every((path) => basename(path).startsWith('.'));
  return others.length <= owners.size;
}

/**
 * Forty packages that each have a `dist` need one rule, not forty. Gives a pattern with a `*` for the package's name,
 * or for its end, for each folder that such a pattern can stand for.
 */
function siblingPatterns(tree: Tree, root: string, disposables: readonly Disposable[]): Map<Disposable, string> {
  const families = new Map<string, Member[]>();
  for (const disposable of disposables) {
    const path = folderOf(disposable);
    if (!path || !isMergeable(basename(path)) || !isBelow(root, dirname(path))) continue;
    const owner = dirname(path);
    const [firstWord = ''] = /^\w+[-.]/.exec(basename(owner)) ?? [];
    for (const start of new Set(['', firstWord]))
      addTo(families, [dirname(owner), start, basename(path)].join('\0'), { disposable, owner });
  }
  const patterns = new Map<Disposable, string>();
  for (const [key, members] of families) {
    const [parent, start, name] = key.split('\0');
    if (!isFamily(tree, root, members, start, name)) continue;
    const lead = parent === root ? '/' : `/${escapedForGit(relative(root, parent))}/`;
    for (const { disposable } of members)
      if (!patterns.has(disposable)) patterns.set(disposable, `${lead}${start}*/${escapedForGit(name)}/`);
  }
  return patterns;
}

function globOf({ folder, pattern }: Disposable, root: string): string {
  const start = folder === root ? '' : `/${escapedForGit(relative(root, folder))}`;
  if ('path' in pattern) return `${start}/${escapedForGit(pattern.path)}`;
  return pattern.glob.startsWith('/') ? start + pattern.glob : pattern.glob;
}

function expectedPath({ folder, pattern, ending = '' }: Disposable): string {
  const written = 'path' in pattern ? pattern.path : pattern.glob.replace(/^\//, '').replaceAll('*', NEW_NAME);
  return written.endsWith('/') ? newFileIn(join(folder, written.slice(0, -1))) + ending : join(folder, written);
}

/** Sorts by group: each ecosystem, and then the secrets and the litter. */
function inGroups(disposables: readonly Disposable[]): Disposable[] {
  const groups = new Map<string, Disposable[]>();
  for (const disposable of disposables) addTo(groups, disposable.group, disposable);
  return [...groups].sort(([a], [b]) => LAST_GROUPS.indexOf(a) - LAST_GROUPS.indexOf(b)).flatMap(([, all]) => all);
}

export async function commitGoal(subject: Subject, task: Task): Promise<Goal> {
  const { root, tree, request } = subject;
  const judge = new PathJudge(subject.entries, subject.decider);
  const found = await findDisposable(
    diskOf(subject, task),
    subject.folder,
    (path) => judge.verdict(path, true).ignored,
  );
  const disposables = inGroups([...(await secretsToIgnore(subject, task)), ...found.disposables]);
  const merged = siblingPatterns(tree, root, disposables);
  const [reasons, mayBeData, globs] = [new Map<Entry, Reason>(), new Set<Entry>(), new Set<string>()];
  for (const disposable of disposables) {
    const glob = merged.get(disposable) ?? globOf(disposable, root);
    if (globs.size === globs.add(glob).size || /[\r\n]/.test(glob)) continue;
    const [entry] = gitEntries(subject, glob);
    reasons.set(entry, {
      group: disposable.group,
      why: merged.has(disposable) ? disposable.holds.replace(/, by .*/s, '') : disposable.holds,
      globs: [glob],
    });
    if (disposable.mayBeData) mayBeData.add(entry);
  }
  const index = await trackedOf(subject);
  return {
    subject,
    // Where two rules cover a file, git takes the later one, and the earlier one is the better reason.
    wanted: [...reasons.keys()].reverse(),
    reasons,
    expected: disposables.filter(({ isExpected }) => isExpected).map(expectedPath),
    needs: [],
    hiddenNeeds: new Set(),
    secrets: new Set(),
    spares(folder, name, rule) {
      const isInItsFolder = rule.text.endsWith('/*') && dirname(join(root, rule.text.slice(1))) === folder;
      if (isInItsFolder && isPlaceholder(name)) return 'placeholder';
      if (index?.hasIn(folder, name)) return 'tracked';
      return mayBeData.has(rule) && isFixture(request.project ?? root, folder) ? 'data' : undefined;
    },
    notes: found.notes,
  };
}
