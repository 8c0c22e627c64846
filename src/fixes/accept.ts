// Accepts problems: one by a comment above its line, or any number by entries in the project file.
import { type Code, isLeak } from '../checks/shared/codes';
import { fileComment, nextLineComment } from '../checks/shared/comments';
import type { Fix } from '../checks/shared/fix';
import type { FileProblem } from '../checks/shared/problem';
import { GARBLED } from '../checks/shared/runner';
import { LIMITS, Refusal } from '../core/engine/limits';
import { Probe } from '../core/lines/probe';
import { ruleForPath } from '../core/lines/spelling';
import { encode, hasStrayBytes } from '../core/text/bytes';
import { number, plural, quote } from '../core/text/display';
import { appendTo, insertBefore } from '../core/text/line-edits';
import { addTo, distinct } from '../core/text/lists';
import { dirname, isBelow, relative } from '../core/text/paths';
import { isGapInCheck } from '../policy/accept-audit';
import { withAccepted } from '../policy/add-entries';
import { type Accepted, PROJECT_FILE, type ProjectFile } from '../policy/project-file';
import { type LinesOf, quoteOf } from '../policy/quote';
import { lineReader } from '../queries/check/policy';
import { probeOf } from '../queries/count';
import { likeGit } from '../tools/git/dialect';
import type { Scope } from '../workspace/sources/place';
import { projectAround, projectFileOf } from '../workspace/sources/project-file';
import type { Subject } from '../workspace/sources/subject';
import type { Workspace } from '../workspace/workspace';
import type { FileChange, Plan, Titled } from './plan';

/** A problem with more paths than this is better accepted by one comment on its line. */
const MOST_LISTED = 5;
/**
 * An entry for one of these codes is matched by its message: the code has several causes, or may be reported on a line
 * that is no rule and must not be copied.
 */
const KNOWN_BY_MESSAGE: readonly Code[] = ['incomplete', 'cannot-count', 'tool-fails', 'bad-config', 'unused-accept'];
/**
 * A file has at most one problem of each code. Its line is never quoted, as the file may be a link to any file of the
 * machine.
 */
const FAULTS_OF_BYTES: readonly Code[] = [...GARBLED, 'bom', 'encoding'];

export type ProblemToAccept = Pick<
  FileProblem,
  'file' | 'line' | 'columns' | 'code' | 'message' | 'paths' | 'isOfWholeFile' | 'home'
>;

interface ChangeWithEntries extends FileChange {
  readonly added: readonly Accepted[];
}

/**
 * The fix that accepts a problem by a comment. Nothing where the format has no comments, or the project file is the
 * better place.
 */
export function acceptingComment(subject: Subject, problem: ProblemToAccept): Fix | undefined {
  if (subject.isConfig) return undefined;
  const { line, code, paths = [], isOfWholeFile } = problem;
  const hashed = isOfWholeFile ? fileComment(code) : nextLineComment(code);
  const comment = [hashed, hashed.replace('#', '//')].find((each) => !probeOf(subject).rules(each).length);
  const isFaultOfBytes = FAULTS_OF_BYTES.includes(code) || hasStrayBytes(subject.text);
  const fitsProjectFile = isOfWholeFile || (paths.length > 0 && paths.length <= MOST_LISTED);
  // A problem in a personal file does not belong in the team's project file.
  if (isFaultOfBytes || (fitsProjectFile && !subject.personal) || !comment) return undefined;
  return {
    title: `Accept ${quote(code)} ${isOfWholeFile ? 'in this file' : 'on this line'}, with a comment`,
    aim: {},
    isGuess: true,
    edits: [isOfWholeFile ? appendTo(subject.text, comment) : insertBefore(line, comment)],
  };
}

/** The project file of the project whose check found the problem. A personal file lies outside that project. */
async function projectFileFor(
  workspace: Workspace,
  scope: Scope,
  { file, home }: ProblemToAccept,
): Promise<ProjectFile> {
  const place = home?.file ?? file;
  const folder = scope.project !== undefined && !isBelow(scope.project, place) ? scope.project : dirname(place);
  return projectFileOf(workspace, scope, await projectAround(workspace, scope, folder));
}

/** The fields that keep an entry from accepting any other problem than this one. */
async function narrowingOf(problem: ProblemToAccept, linesOf: LinesOf): Promise<Omit<Accepted, 'code' | 'path'>> {
  const { code, file, paths, message, isOfWholeFile } = problem;
  if (isLeak(code)) return {};
  if (paths?.length) return { exact: true };
  if (KNOWN_BY_MESSAGE.includes(code)) return { message };
  if (isOfWholeFile || FAULTS_OF_BYTES.includes(code)) return { exact: true };
  const quoted = quoteOf(problem, await linesOf(file));
  return quoted
    ? { text: quoted.text, occurrence: quoted.occurrence > 1 ? quoted.occurrence : undefined }
    : { message };
}

function pathsOf({ paths, file }: ProblemToAccept): readonly string[] {
  return paths?.length ? paths : [file];
}

/** Makes the project file's `accept` entries for problems. */
class EntryMaker {
  private readonly probe: Probe;
  private readonly linesOf: LinesOf;

  constructor(workspace: Workspace, scope: Scope) {
    this.probe = new Probe(workspace.reader, likeGit, { mode: '' });
    this.linesOf = lineReader(workspace, scope);
  }

  /** An entry for each of the problem's paths, but none for a path that the project file cannot name. */
  async entriesFor(problem: ProblemToAccept, { file }: ProjectFile): Promise<Accepted[]> {
    const [base, narrowing] = [dirname(file), await narrowingOf(problem, this.linesOf)];
    return pathsOf(problem).flatMap((path) => {
      const bare = path.replace(/\/$/, '');
      const spelling = isBelow(base, bare) ? ruleForPath(this.probe, relative(base, bare), bare !== path) : undefined;
      return spelling ? [{ code: problem.code, path: spelling.line, ...narrowing }] : [];
    });
  }
}

/** The project file with these entries added. No ignore rule changes, so there is nothing for the gate to judge. */
async function changeWith(
  workspace: Workspace,
  scope: Scope,
  { file, faults }: ProjectFile,
  entries: readonly Accepted[],
): Promise<FileChange> {
  const mendFirst = new Refusal(`Mend ${PROJECT_FILE} first.`);
  if (faults.some(({ severity }) => severity === 'error')) throw mendFirst;
  const before = scope.texts?.[file] ?? (await workspace.inputs.text(file));
  const after = await withAccepted(before ?? '', entries);
  if (after === undefined) throw mendFirst;
  if (encode(after).length > LIMITS.buildFileBytes) {
    throw new Refusal(
      `${number(entries.length)} more entries would take ${PROJECT_FILE} over the limit of ${number(LIMITS.buildFileBytes)} bytes. Mend the problems with the most files first, or accept their folders by hand.`,
    );
  }
  return { file, before, after };
}

export async function planAccept(workspace: Workspace, scope: Scope, problem: ProblemToAccept): Promise<Titled<Plan>> {
  const projectFile = await projectFileFor(workspace, scope, problem);
  const [paths, entries] = [pathsOf(problem), await new EntryMaker(workspace, scope).entriesFor(problem, projectFile)];
  const what = paths.length > 1 ? plural(paths.length, 'path') : quote(relative(dirname(projectFile.file), paths[0]));
  if (entries.length < paths.length) throw new Refusal(`${what} cannot be named in ${PROJECT_FILE}.`);
  return {
    title: `Accept ${quote(problem.code)} for ${what}, in ${PROJECT_FILE}`,
    changes: [await changeWith(workspace, scope, projectFile, entries)],
    gateResults: [],
    done: paths,
    notes: [],
  };
}

function keyOf({ code, path, exact, text, occurrence, message }: Accepted): string {
  return JSON.stringify([code, path, exact, text, occurrence, message]);
}

/**
 * Accepts the errors and warnings. A gap in the check is never accepted, as that would hide every later problem in the
 * unchecked part.
 */
export async function planAcceptAll(
  workspace: Workspace,
  scope: Scope,
  problems: readonly FileProblem[],
): Promise<ChangeWithEntries[]> {
  const maker = new EntryMaker(workspace, scope);
  const [projectFiles, wanted] = [new Map<string, ProjectFile>(), new Map<string, Accepted[]>()];
  for (const problem of problems.filter((each) => each.severity !== 'info' && !isGapInCheck(each))) {
    const projectFile = await projectFileFor(workspace, scope, problem);
    projectFiles.set(projectFile.file, projectFile);
    for (const entry of await maker.entriesFor(problem, projectFile)) addTo(wanted, projectFile.file, entry);
  }
  const changes: ChangeWithEntries[] = [];
  for (const [file, projectFile] of projectFiles) {
    const known = new Set(projectFile.accept.map(keyOf));
    const added = distinct(wanted.get(file) ?? []).filter((entry) => !known.has(keyOf(entry)));
    if (added.length) changes.push({ ...(await changeWith(workspace, scope, projectFile, added)), added });
  }
  return changes;
}
