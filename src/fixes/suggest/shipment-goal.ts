// What another tool's file is to leave out: `.git`, and what git hides, less what the tool's runs need.
import { PathJudge, prefixAt } from '../../core/engine/path-steps';
import type { Entry } from '../../core/engine/rule';
import { patternsInside } from '../../core/lines/reinclude';
import { examplesOf, NEW_NAME, newFileIn } from '../../core/lines/synthetic-paths';
import { splitNegation, trimUnescapedSpaces } from '../../core/syntax/rules';
import { quote } from '../../core/text/display';
import { objectOf } from '../../core/text/json';
import { basename, contains, dirname, join, relative } from '../../core/text/paths';
import { isSecretName } from '../../paths/secrets/names';
import { unmetNeeds } from '../../queries/check/needs';
import { policyFor } from '../../queries/check/policy';
import { shipmentOf } from '../../queries/check/shipment';
import { trackedOf } from '../../queries/files';
import { packageIn } from '../../runs/package-json';
import type { Need } from '../../runs/run';
import { GIT } from '../../tools/git/index';
import type { TrackedFiles } from '../../workspace/git/tracked';
import { isPersonal } from '../../workspace/sources/place';
import type { Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import { runsReading } from '../readers';
import { SECRETS_GROUP } from './disposable/find';
import { escapedForGit, gitEntries, gitProbe, type Goal, type Reason } from './goal';

/** Git's view of the same folder, with the rules that git's own files lack. */
export interface GitSide {
  readonly subject: Subject;
  readonly lacking: ReadonlyMap<Entry, Reason>;
  readonly expected: readonly string[];
}

/** The rule as it must be written in `root` to mean the same there. */
function globsFrom(subject: Subject, entry: Entry): string[] {
  const { root } = subject;
  const { body } = splitNegation(trimUnescapedSpaces(entry.text));
  if (contains(entry.base, root))
    return patternsInside(gitProbe(subject), entry, root).map((glob) => (glob.startsWith('**/') ? glob : `/${glob}`));
  const start = `/${escapedForGit(relative(root, entry.base))}/`;
  const isAnchored = body.slice(0, -1).includes('/') || body === '*';
  return [start + (isAnchored ? body.replace(/^\//, '') : `**/${body}`)];
}

function reasonFor(subject: Subject, git: Subject, entry: Entry): Reason {
  const { file = '', line, text } = entry;
  const where = isPersonal(git, file) ? 'your own git rules' : `${relative(subject.root, file)}:${line}`;
  return { group: 'What git hides', why: `${quote(text.trim())} in ${where}`, globs: globsFrom(subject, entry) };
}

async function needsOf(subject: Subject): Promise<Need[]> {
  const { format, file, root } = subject;
  const runs = (await runsReading(subject, file)).filter((run) => run.format === format.id && run.folder === root);
  const manifest = await packageIn((await subject.projectRuns()).project, root);
  const hasNoDependencies = !Object.keys(objectOf(manifest?.dependencies)).length;
  const takenAlong = (format.takesAlong ?? []).filter((name) => name !== 'node_modules' || !hasNoDependencies);
  const along = takenAlong.map((name): Need => {
    const kind = name.includes('*') ? 'glob' : 'fileOrFolder';
    return { path: join(root, name), kind, by: format.tool, at: { file }, isSure: false };
  });
  return [...new Set([...runs, subject.run].flatMap((run) => run?.needs ?? [])), ...along];
}

/**
 * An entry point seldom works without the files that were built with it. So a hidden folder that holds one is needed whole,
 * and a rule that hides one by its own name, as `*.js` may, is not taken over.
 */
function aroundEntryPoints(judge: PathJudge, needs: readonly Need[]): { needs: Need[]; dropped: Set<Entry> } {
  const dropped = new Set<Entry>();
  const widened = needs.flatMap((need): Need[] => {
    if (!need.entryField) return [need];
    return [need.path, ...(need.orElse ?? [])].flatMap((written, index): Need[] => {
      const path = written.replace(/\*+/g, NEW_NAME);
      const { ignored, by, heldAt } = judge.verdict(path);
      if (ignored && heldAt) return [{ ...need, kind: 'fileOrFolder', path: prefixAt(path, heldAt), orElse: [] }];
      if (ignored && by) dropped.add(by.entry);
      return index ? [] : [need];
    });
  });
  return { needs: widened, dropped };
}

/** A rule that hides nothing today is worth taking over if it is for secrets. `all` takes every rule. */
function examplesFor(git: Subject, all: boolean): string[] {
  return git.entries
    .filter(({ rule, file }) => !rule.negated && !isPersonal(git, file))
    .flatMap(({ rule, base }) => {
      const from = contains(base, git.root) ? [base, git.root] : [base];
      return examplesOf(rule)
        .filter(({ path, on }) => all || (on !== 'folder' && isSecretName(basename(path))))
        .flatMap(({ path, on }) => from.map((folder) => join(folder, on === 'folder' ? newFileIn(path) : path)));
    });
}

async function indexesIn(git: Subject, judge: PathJudge): Promise<TrackedFiles[]> {
  const { workspace, tree, folder: root } = git;
  const nested: string[] = [];
  tree.forEachFolder(root, (folder) => {
    if (folder !== root && folder.isRepository) nested.push(tree.pathOf(folder));
  });
  const indexes = [await trackedOf(git)];
  for (const path of nested.filter((each) => indexes[0]?.has(each) || !judge.verdict(each, true).ignored))
    indexes.push(await workspace.tracked(await workspace.repositoryOf(path)));
  return indexes.flatMap((index) => index ?? []);
}

async function secretsShippedBy(subject: Subject, git: Subject, task: Task): Promise<Set<string>> {
  const { workspace, request, root, format } = subject;
  if (!format.ships) return new Set();
  const { secrets } = await shipmentOf(subject, git, await policyFor(workspace, request, root, {}), task);
  return new Set(secrets.filter(({ severity }) => severity === 'warning').map(({ path }) => path));
}

/** A rule for each shipped secret that none of git's rules covers, which is usually because git tracks the file. */
function rulesForSecrets(subject: Subject, secrets: ReadonlySet<string>, judge: PathJudge): Map<Entry, Reason> {
  const globs = [...secrets]
    .filter((path) => !judge.verdict(path).ignored && !/[\r\n]/.test(path))
    .map((path) => `/${escapedForGit(relative(subject.root, path))}`);
  return new Map(
    globs.map((glob) => [gitEntries(subject, glob)[0], { group: SECRETS_GROUP, why: 'holds a secret', globs: [glob] }]),
  );
}

/** `replacesGitignore` says that the tool reads git's rules until this file is made, so that none of them may be lost. */
export async function shipmentGoal(
  subject: Subject,
  side: GitSide,
  replacesGitignore: boolean,
  task: Task,
): Promise<Goal> {
  const { root, tree } = subject;
  const { subject: git, lacking } = side;
  const { decider } = GIT.dialect;
  // The folder of a build may itself be ignored by git, which says nothing about the files in it.
  const onRoot = new PathJudge(git.entries, decider)
    .steps(root, true)
    .flatMap(({ hits }) => hits.map(({ entry }) => entry));
  const inForce = git.entries.filter((entry) => !entry.unread && !onRoot.includes(entry));
  const judge = new PathJudge([...inForce, ...lacking.keys()], decider);
  const { needs, dropped } = aroundEntryPoints(judge, await needsOf(subject));

  const [history] = gitEntries(subject, '.git');
  const reasons = new Map<Entry, Reason>([
    [history, { group: "Git's own folder", why: 'the whole history', globs: ['.git'] }],
  ]);
  for (const entry of inForce) if (!entry.rule.negated) reasons.set(entry, reasonFor(subject, git, entry));
  for (const [entry, reason] of lacking) reasons.set(entry, reason);
  const ofGit = [...inForce, ...lacking.keys(), history].filter((entry) => !dropped.has(entry));
  const secrets = await secretsShippedBy(subject, git, task);
  const ofSecrets = rulesForSecrets(subject, secrets, new PathJudge(ofGit, decider));
  for (const [entry, reason] of ofSecrets) reasons.set(entry, reason);
  const wanted = [...ofGit, ...ofSecrets.keys()];
  const unmet = await unmetNeeds({ ...subject, entries: wanted, decider }, needs, task);
  const indexes = replacesGitignore ? [] : await indexesIn(git, judge);
  const futureHistory = git.repository ? [] : [newFileIn(join(root, '.git'))];
  return {
    subject,
    wanted,
    reasons,
    expected: [...futureHistory, ...side.expected, ...examplesFor(git, replacesGitignore)].filter(
      (path) => contains(root, dirname(path)) && !tree.kindAt(path),
    ),
    needs,
    hiddenNeeds: new Set(unmet.map(({ need }) => need)),
    secrets,
    spares: (folder, name) =>
      indexes.some((index) => index.hasIn(folder, name)) && !secrets.has(join(folder, name)) ? 'tracked' : undefined,
    notes: [],
  };
}
