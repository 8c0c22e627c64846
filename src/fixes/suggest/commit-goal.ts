// What a .gitignore is to leave out: what the project's tools make, its secrets, and litter.
import { LIMITS, unlessRefused } from '../../core/engine/limits';
import { PathJudge } from '../../core/engine/path-steps';
import type { Entry } from '../../core/engine/rule';
import { NEW_NAME, newFileIn } from '../../core/lines/synthetic-paths';
import { addTo } from '../../core/text/lists';
import { basename, dirname, join, relative } from '../../core/text/paths';
import { isFixture } from '../../paths/fixtures';
import { isSecretContent } from '../../paths/secrets/content';
import { findCommitted } from '../../queries/check/committed';
import { policyFor } from '../../queries/check/policy';
import { trackedOf } from '../../queries/files';
import { startOfFile } from '../../workspace/disk/file-system';
import { fileParser } from '../../workspace/sources/extras';
import type { Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import { isPlaceholder, type ProjectDisk } from './disposable/contents';
import { type Find, findDisposable, LITTER_GROUP, SECRETS_GROUP } from './disposable/find';
import { escapedForGit, gitEntries, type Goal, type Reason } from './goal';
import { siblingPatterns } from './siblings';

/** ELF, and Mach-O for one processor or for several. */
const PROGRAM_STARTS = ['7f454c46', 'cffaedfe', 'cafebabe'];
const LAST_GROUPS = [SECRETS_GROUP, LITTER_GROUP];

function diskOf({ workspace, tree }: Subject, task: Task): ProjectDisk {
  const parser = fileParser(workspace);
  // A link is no file here, so nothing outside the project is read.
  const isFile = (path: string): boolean => tree.kindAt(path) === 'file';
  return {
    tree,
    async text(path) {
      await task.yield();
      return isFile(path) ? unlessRefused(workspace.inputs.text(path, LIMITS.buildFileBytes)) : undefined;
    },
    async parsed(path, syntax) {
      await task.yield();
      return isFile(path) ? parser.parsed(path, syntax) : undefined;
    },
    async isProgram(path) {
      const start = await startOfFile(workspace.options.fs, path, 4);
      return !!start && PROGRAM_STARTS.includes(Buffer.from(start).toString('hex'));
    },
  };
}

/** A file of settings has the same name in every package. Any other secret is named alone, as `*.pem` fits certificates too. */
async function secretFinds(subject: Subject, task: Task): Promise<Find[]> {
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

function globOf({ folder, pattern }: Find, root: string): string {
  const start = folder === root ? '' : `/${escapedForGit(relative(root, folder))}`;
  if ('path' in pattern) return `${start}/${escapedForGit(pattern.path)}`;
  return pattern.glob.startsWith('/') ? start + pattern.glob : pattern.glob;
}

function expectedPath({ folder, pattern, ending = '' }: Find): string {
  const written = 'path' in pattern ? pattern.path : pattern.glob.replace(/^\//, '').replaceAll('*', NEW_NAME);
  return written.endsWith('/') ? newFileIn(join(folder, written.slice(0, -1))) + ending : join(folder, written);
}

/** Each ecosystem's together, and then the secrets and the litter. */
function inGroups(finds: readonly Find[]): Find[] {
  const groups = new Map<string, Find[]>();
  for (const find of finds) addTo(groups, find.group, find);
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
  const finds = inGroups([...(await secretFinds(subject, task)), ...found.finds]);
  const merged = siblingPatterns(tree, root, finds);
  const [reasons, mayBeData, globs] = [new Map<Entry, Reason>(), new Set<Entry>(), new Set<string>()];
  for (const find of finds) {
    const glob = merged.get(find) ?? globOf(find, root);
    if (globs.size === globs.add(glob).size || /[\r\n]/.test(glob)) continue;
    const [entry] = gitEntries(subject, glob);
    reasons.set(entry, {
      group: find.group,
      why: merged.has(find) ? find.holds.replace(/, by .*/s, '') : find.holds,
      globs: [glob],
    });
    if (find.mayBeData) mayBeData.add(entry);
  }
  const index = await trackedOf(subject);
  return {
    subject,
    // Where two cover a file, git takes the later one, and the earlier one is the better reason.
    wanted: [...reasons.keys()].reverse(),
    reasons,
    expected: finds.filter(({ isExpected }) => isExpected).map(expectedPath),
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
