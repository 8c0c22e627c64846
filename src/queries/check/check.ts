// The entry points for checking one ignore file, or a whole project.
import type { SkippedFile } from '../../checks/shared/check';
import type { Severities } from '../../checks/shared/codes';
import { asInFixture } from '../../checks/shared/leniency';
import { at, type FileProblem, type Problem } from '../../checks/shared/problem';
import { findProblems, findWithoutQuoting, GARBLED, problemsFrom } from '../../checks/shared/runner';
import { Refusal, unlessRefused } from '../../core/engine/limits';
import { quote } from '../../core/text/display';
import { addTo } from '../../core/text/lists';
import { dirname, isBelow, join, relative } from '../../core/text/paths';
import { Categories } from '../../paths/category';
import { isFixtureRuleFile } from '../../paths/fixtures';
import { AcceptAudit } from '../../policy/accept-audit';
import { grouped, movedHome, withoutRepeats } from '../../policy/grouping';
import type { Policy } from '../../policy/policy';
import { ALL_CHECKS, checksFor } from '../../policy/registry';
import { plainRun, type Run } from '../../runs/run';
import { fileParser } from '../../workspace/sources/extras';
import {
  type Place,
  placeOf,
  type ProjectScope,
  type Request,
  requestOf,
  type Scope,
  workingFolder,
} from '../../workspace/sources/place';
import { runsOfProject } from '../../workspace/sources/project';
import { openAt, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import { leadsOutOfProject } from '../../workspace/writing/boundary';
import { projectsIn } from '../project-files';
import { openSibling, siblingFormats } from '../siblings';
import { RunChecks } from './check-run';
import { inspect } from './inspection';
import { policyFor, reported } from './policy';
import { settingsProblems, strayFileProblems } from './project';

function skipped(file: string, cause: SkippedFile['cause']): Promise<Problem[]> {
  return problemsFrom(
    ALL_CHECKS.filter((check) => check.on === 'skipped file'),
    { file, cause },
  );
}

/** A file that is refused has that as its one problem. */
function unlessOverLimit(file: string, find: () => Promise<Problem[]>): Promise<Problem[]> {
  return find().catch((error: unknown) => {
    if (error instanceof Refusal) return skipped(file, error);
    throw error;
  });
}

/** A request that is resolved once for all its checks. */
interface CheckedFile {
  readonly request: Request;
  /** A Refusal says why the file cannot be checked. */
  readonly place: Place | Refusal;
  readonly policy: Policy;
}

async function checkedFile(workspace: Workspace, request: Request, severities: Severities): Promise<CheckedFile> {
  const place = await placeOf(workspace, request, true).catch((error: unknown) => {
    if (error instanceof Refusal) return error;
    throw error;
  });
  // A personal file lies outside the project that it is checked against.
  const folder = !(place instanceof Refusal) && place.personal ? place.root : dirname(request.file);
  return { request, place, policy: await policyFor(workspace, request, folder, severities) };
}

function withOwnText(request: Request): Scope {
  const { file, text, texts } = request;
  return text === undefined ? request : { ...request, texts: { ...texts, [file]: text } };
}

/** The next update of a dependency would undo any repair. A file directly in `vendor` is the team's own. */
function isFixtureOrCopy({ personal, file, tree }: Subject, { root }: Policy): boolean {
  if (personal || !isBelow(root, file)) return false;
  const made = new Categories(tree, root).toolFolderAround(file);
  const isCopy = made?.category === 'dependency' && (made.isCopy || made.path !== dirname(file));
  return isCopy || isFixtureRuleFile(relative(root, file));
}

/** Points a problem to the manifest, where the tool fails on the manifest or a list in it switches the ignore file off. */
async function tracedToManifest(subject: Subject, problem: Problem): Promise<Problem> {
  const { workspace, request, format, malformed } = subject;
  const { code, message } = problem;
  if (!format.config || (code !== 'tool-fails' && code !== 'unread-file')) return problem;
  if (code === 'tool-fails' && malformed)
    return {
      ...problem,
      isOfWholeFile: false,
      ...at(malformed),
      home: { file: subject.file },
      duplicateKey: `${malformed.file} ${message}`,
    };
  const file = join(workingFolder(subject), format.config.names[0]);
  const root = await fileParser(workspace, request.texts).parsed(file, format.config.syntax);
  const list = root && format.config.lists(root).at(0);
  if (!list) return problem;
  return { ...problem, related: [{ file, line: list.field.line, message: `The ${quote(list.name)} field is here.` }] };
}

async function faultsOfLines(place: Place, policy: Policy, task: Task): Promise<Problem[]> {
  const { file, text } = place.request;
  const checks = checksFor(place.format.id);
  const open = (): Promise<Subject> => openAt(place, 'counts', { skipsUnreadable: true });
  // A link may lead to any file of the machine, and a message would print its lines. An editor that shows it has done so.
  if (text === undefined && (await leadsOutOfProject(place, file))) {
    const inspected = await unlessRefused(open());
    const found = inspected ? await findWithoutQuoting(checks, await inspect(inspected, policy, task)) : [];
    return found.some(({ code }) => code === 'unread-file')
      ? found
      : [...(await skipped(file, 'leads out of the project')), ...found];
  }
  const subject = await open();
  const isFixture = isFixtureOrCopy(subject, policy);
  const problems: Problem[] = [];
  for (const problem of await findProblems(checks, await inspect(subject, policy, task), isFixture))
    problems.push(await tracedToManifest(subject, problem));
  for (const format of siblingFormats(subject))
    problems.push(
      ...(await findProblems(
        checksFor(format),
        await inspect(await openSibling(subject, format, 'counts'), policy, task),
      )),
    );
  return isFixture ? problems.flatMap(asInFixture) : problems;
}

async function reportedFaults(
  workspace: Workspace,
  { request, place, policy }: CheckedFile,
  task: Task,
): Promise<FileProblem[]> {
  const { file } = request;
  if (policy.isExcluded(file)) return [];
  const problems =
    place instanceof Refusal
      ? await skipped(file, place)
      : await unlessOverLimit(file, () => faultsOfLines(place, policy, task));
  return reported(workspace, withOwnText(request), policy, file, problems);
}

/** The faults of a file's own lines and bytes. Only these faults have repairs that `--fix` may make. */
export async function checkLines(
  workspace: Workspace,
  request: Request,
  severities: Severities,
  task: Task,
): Promise<FileProblem[]> {
  return reportedFaults(workspace, await checkedFile(workspace, request, severities), task);
}

/** The runs of the file's own tool. A file that is read as another format, or that no known run reads, gets a plain run. */
async function ownRuns(place: Place): Promise<Run[]> {
  const { request, file, format } = place;
  const { own, idle, unread } = await place.readers();
  const isMeant = (run: Run): boolean => run.format === format.id || !!request.run || place.isConfig;
  const readers = place.personal ? [] : own.filter(isMeant);
  // Of the packages around a nested file, the nearest is the one that it is written for.
  if (readers.length)
    return format.packageFile ? readers.filter(({ folder }) => folder === workingFolder(place)) : readers;
  if (idle.some(isMeant) || unread) return [];
  const { root } = (await place.projectRuns()).project;
  return [request.run ?? plainRun(format, root, workingFolder(place), { file }, { ruleFile: file })];
}

/** The lists of a package that is never published can do no harm. */
async function isNeverUsed({ isConfig, readers }: Place): Promise<boolean> {
  if (!isConfig) return false;
  const { own, idle } = await readers();
  return idle.length > 0 && !own.length;
}

/** The findings of the file's lines, all findings of its own tool's runs, and those of other runs that are shown in the file. */
async function findingsOfFile(workspace: Workspace, checked: CheckedFile, task: Task): Promise<FileProblem[]> {
  const { request, place, policy } = checked;
  const { file } = request;
  const scope = withOwnText(request);
  if (place instanceof Refusal) return reportedFaults(workspace, checked, task);
  if (policy.isExcluded(file) || (await isNeverUsed(place))) return [];
  const ofLines = await reportedFaults(workspace, checked, task);
  const isGarbled = ofLines.some(({ code }) => GARBLED.includes(code) || code === 'cannot-count');
  const ofRuns = await unlessOverLimit(file, async () => {
    const project = await place.projectRuns();
    const found = [
      ...(await settingsProblems(workspace, request, project, task)),
      ...(await strayFileProblems(workspace, request, project, task, file)),
    ];
    if (isGarbled) return found;
    const checks = new RunChecks(workspace, project, policy, task);
    for (const run of await ownRuns(place))
      found.push(
        ...(await checks.of(place.isConfig ? requestOf(run, scope) : { ...request, format: run.format, run })),
      );
    for (const run of (await place.readers()).others)
      found.push(...(await checks.shownIn(file, requestOf(run, scope))));
    return found;
  });
  return [...ofLines, ...(await reported(workspace, scope, policy, file, ofRuns))];
}

export async function checkFiles(
  workspace: Workspace,
  requests: readonly Request[],
  severities: Severities,
  task: Task,
): Promise<FileProblem[]> {
  const found: FileProblem[][] = [];
  for (const request of requests)
    found.push(await findingsOfFile(workspace, await checkedFile(workspace, request, severities), task));
  return inOrder(grouped(withoutRepeats(found.flat())));
}

/** For a file that is open in the editor: each problem whose `home` is the file is shown in it. */
export async function checkFile(
  workspace: Workspace,
  request: Request,
  severities: Severities,
  task: Task,
): Promise<FileProblem[]> {
  const found = withoutRepeats(
    await findingsOfFile(workspace, await checkedFile(workspace, request, severities), task),
  );
  return inOrder(grouped(movedHome(request.file, found)));
}

/** What the runs of a project leak and miss, and the files that none of them reads. */
async function checkRuns(
  workspace: Workspace,
  scope: ProjectScope,
  policy: Policy,
  task: Task,
): Promise<FileProblem[]> {
  const project = await runsOfProject(workspace, scope);
  const checks = new RunChecks(workspace, project, policy, task);
  const report = async (home: string, find: () => Promise<Problem[]>): Promise<FileProblem[]> =>
    reported(workspace, scope, policy, home, await unlessOverLimit(home, find));
  const found: FileProblem[][] = [];
  for (const run of project.runs) {
    const problems = await report(run.evidence.file, () => checks.of(requestOf(run, scope)));
    checks.leaks.noteReported(run, problems);
    found.push(problems);
  }
  const ofFiles = async (): Promise<Problem[]> => [
    ...(await settingsProblems(workspace, scope, project, task)),
    ...(await strayFileProblems(workspace, scope, project, task)),
  ];
  return [...found.flat(), ...(await report(scope.project, ofFiles))];
}

/** `requests` are the project's ignore files. */
export async function checkProject(
  workspace: Workspace,
  scope: ProjectScope,
  requests: readonly Request[],
  severities: Severities,
  task: Task,
): Promise<FileProblem[]> {
  const found: FileProblem[][] = [];
  const audit = new AcceptAudit();
  for (const request of requests) {
    // No finder knows a file that has its format from an association, so that file is checked with a run of its own.
    const check = request.format !== undefined && !request.run ? findingsOfFile : reportedFaults;
    const checked = await checkedFile(workspace, request, severities);
    found.push(await audit.watch(checked.policy, (policy) => check(workspace, { ...checked, policy }, task)));
  }
  // What a garbled file leaks follows from the garbling, and is not reported apart.
  const garbled = new Set(
    found
      .flat()
      .filter(({ code }) => GARBLED.includes(code))
      .map(({ file }) => file),
  );
  for (const project of await projectsIn(workspace, scope)) {
    const policy = await policyFor(workspace, { ...scope, project }, project, severities);
    const ofRuns = await audit.watch(policy, (each) => checkRuns(workspace, { ...scope, project }, each, task));
    found.push(ofRuns.filter(({ file, home }) => !garbled.has(home?.file ?? file) && !garbled.has(file)));
    // An isolated check disregards some rules, and so misses what an entry may be there for.
    if (scope.isolated) continue;
    const unused = await problemsFrom(
      ALL_CHECKS.filter((check) => check.on === 'audit'),
      { file: policy.projectFile.file, unused: audit.unusedIn(policy) },
    );
    found.push(await reported(workspace, scope, policy, project, unused));
  }
  return inOrder(grouped(withoutRepeats(found.flat())));
}

/** By line, with each file's problems together. */
function inOrder(problems: readonly FileProblem[]): FileProblem[] {
  const files = new Map<string, FileProblem[]>();
  for (const problem of problems) addTo(files, problem.file, problem);
  return [...files.values()].flatMap((ofFile) =>
    ofFile.sort((a, b) => a.line - b.line || (a.columns?.[0] ?? 0) - (b.columns?.[0] ?? 0)),
  );
}
