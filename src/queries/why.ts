// Answers why a path is ignored or kept, for git and for each other tool that sees the path.
import { Refusal } from '../core/engine/limits';
import { PathJudge, prefixAt } from '../core/engine/path-steps';
import type { Verdict } from '../core/engine/rule';
import { newFileIn } from '../core/lines/synthetic-paths';
import { dirname, join, relative } from '../core/text/paths';
import { GIT } from '../tools/git/index';
import { reachOf, variantsOf } from '../tools/registry';
import { orNothing } from '../workspace/disk/file-system';
import { type Request, requestOf, type Scope } from '../workspace/sources/place';
import { openSubject, type Subject } from '../workspace/sources/subject';
import type { Workspace } from '../workspace/workspace';
import type { Answer } from './answer-words';
import { isApproximate } from './doubts';
import { placeOfRule } from './explain-line';
import { trackedOf } from './files';
import { runsOver, topFor } from './runs-of';
import { TrackingReader } from './tracking';

export async function isFolder({ options }: Workspace, path: string): Promise<boolean> {
  return (await orNothing(() => options.fs.stat(path, false)))?.kind === 'folder';
}

/** Most tools judge files only, so for them a folder gets the verdict that a new file in it would get. */
export function judgeOf({ entries, decider }: Subject): (path: string, asFolder: boolean) => Verdict {
  const judge = new PathJudge(entries, decider);
  return (path, asFolder) =>
    asFolder && !decider.prunes ? judge.verdict(newFileIn(path)) : judge.verdict(path, asFolder);
}

export function gitRequest(scope: Scope, top: string): Request {
  return { ...scope, file: join(top, GIT.names[0]), format: GIT.id, optional: true };
}

async function answerOf(subject: Subject, path: string, asFolder: boolean): Promise<Answer> {
  const { format, entries, decider, file, run, workspace } = subject;
  const { ignored, by, heldAt } = judgeOf(subject)(path, asFolder);
  const tracked = !!(await trackedOf(subject))?.has(path);
  const below = heldAt
    ? new PathJudge(entries, decider).steps(path, asFolder).filter(({ depth }) => depth > heldAt.depth)
    : [];
  const blocked = below
    .flatMap(({ hits }) => hits)
    .findLast(({ entry, test }) => entry.rule.negated && entry.file && !test.steers);
  const reach = ignored || asFolder ? undefined : reachOf(run, workspace.reader)?.of(path);
  return {
    format: format.id,
    tool: format.tool,
    file,
    name: run?.name,
    folder: run?.folder ?? subject.root,
    guessed: !!run?.guessed,
    obsolete: subject.obsolete,
    caveat: ignored && by?.entry.file !== file ? format.caveatOfOtherRules : undefined,
    ships: format.ships,
    shipsTo: format.shipsTo,
    isAssistant: !!format.isAssistant,
    notTaken: reach?.isTaken === 'no' ? reach.inWords('it', subject.root) : undefined,
    approximate: isApproximate(format, subject.unmodelled),
    // A submodule is a folder on disk, and one entry to git.
    isFolder: asFolder && !tracked,
    isCovered: ignored,
    ignored: ignored && !tracked,
    tracked,
    rule: by && { ...placeOfRule(by.entry), negated: by.entry.rule.negated, allowList: by.entry.allowList },
    excludedParent: heldAt && prefixAt(newFileIn(path), heldAt),
    blockedNegation: blocked && placeOfRule(blocked.entry),
  };
}

/** A run's rules, and the same rules as the other releases that the project may be using read them. */
interface RulesOfRun {
  readonly subject: Subject;
  readonly variants: readonly Subject[];
}

async function answerOfRun({ subject, variants }: RulesOfRun, path: string, asFolder: boolean): Promise<Answer> {
  const answer = await answerOf(subject, path, asFolder);
  const opposite = variants.find((each) => judgeOf(each)(path, asFolder).ignored !== answer.ignored);
  return opposite ? { ...answer, oppositeUnder: opposite.run?.tool } : answer;
}

/**
 * For each path, git's verdict and then that of each other run that sees it. The paths in `folders` are taken as
 * folders even if they do not exist.
 */
export async function why(
  workspace: Workspace,
  scope: Scope,
  paths: readonly string[],
  folders: readonly string[] = [],
): Promise<Answer[][]> {
  const known = new Map<string, RulesOfRun[]>();
  const reader = new TrackingReader(workspace);
  const answers: Answer[][] = [];
  for (const path of paths) {
    const top = await topFor(workspace, path, scope.project);
    if (relative(top, path).split('/').includes('.git')) throw new Refusal('Git never looks at what is in .git.');
    // The files of one folder have the same rule files above them.
    const ruleSets = known.get(dirname(path)) ?? (await rulesOver(workspace, scope, top, path));
    known.set(dirname(path), ruleSets);
    const asFolder = folders.includes(path) || (await isFolder(workspace, path));
    const [git, ...others] = await Promise.all(ruleSets.map((rules) => answerOfRun(rules, path, asFolder)));
    const tracking = await reader.of(path, git.isFolder, git.isCovered);
    answers.push([{ ...git, tracking }, ...others]);
  }
  return answers;
}

async function rulesOver(workspace: Workspace, scope: Scope, top: string, path: string): Promise<RulesOfRun[]> {
  const open = (request: Request): Promise<Subject> => openSubject(workspace, request, { paths: [path] });
  const ruleSets: RulesOfRun[] = [{ subject: await open(gitRequest(scope, top)), variants: [] }];
  for (const run of await runsOver(workspace, scope, path)) {
    const request = { ...requestOf(run, scope), skipsUnreadable: false };
    const subject = await open(request);
    ruleSets.push({
      subject,
      variants: await Promise.all(variantsOf(run).map((each) => open({ ...request, run: each }))),
    });
  }
  return ruleSets;
}
