import { FORMATS, formatOfName, GIT } from '../dialects/formats';
import { Refusal } from '../engine/limits';
import { PathJudge } from '../engine/path-steps';
import { findProblems, withSeverities } from '../problems/checks';
import type { Severities } from '../problems/codes';
import type { Problem, Repair } from '../problems/problem';
import { applyEdits, type LineEdit } from '../text/line-edits';
import { basename, dirname, join } from '../text/paths';
import type { Pace } from '../workspace/pace';
import { readJson } from '../workspace/packages';
import type { Request } from '../workspace/place';
import { openSubject } from '../workspace/subject';
import type { Workspace } from '../workspace/workspace';
import { inspect } from './inspection';

const MOST_ROUNDS = 200;

export interface FileProblem extends Problem {
  readonly file: string;
}

export async function checkFile(
  workspace: Workspace,
  request: Request,
  severities: Severities,
  pace: Pace,
): Promise<FileProblem[]> {
  const { file, optional } = request;
  let problems: Problem[];
  try {
    problems = await findProblems(await inspect(await openSubject(workspace, request), pace), severities);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    problems = withSeverities(
      [{ line: 1, code: 'cannot-count', severity: 'error', message: error.message }],
      severities,
    );
  }
  // A file that does not exist has no faults, but its absence can let a secret out.
  return problems
    .filter(({ code }) => !optional || code.startsWith('secret-'))
    .map((problem) => ({ ...problem, file }));
}

/** Drops a problem that an earlier file has reported too. */
export function withoutRepeats(problems: readonly FileProblem[]): FileProblem[] {
  const seen = new Set<string>();
  return problems.filter(({ about }) => about === undefined || seen.size < seen.add(about).size);
}

/** Every ignore file of the project that is not inside a folder which git ignores, and those whose absence matters. */
export async function projectIgnoreFiles(
  workspace: Workspace,
  base: Omit<Request, 'file'> & { project: string },
): Promise<Request[]> {
  const { project } = base;
  const top = { ...base, file: join(project, GIT.names[0]), format: GIT.id, optional: true };
  const { tree, folder, entries, decider, repository } = await openSubject(workspace, top, 'final').catch(() =>
    openSubject(workspace, { ...top, text: '' }, 'final'),
  );
  const ids = tree.names.texts.flatMap((name, id) => (formatOfName(name) && !isTemplate(name) ? [id] : []));
  const judge = new PathJudge(entries, decider);
  const enters = (each: typeof folder): boolean =>
    each.kind === 'folder' && !each.isRepository && tree.names.texts[each.name] !== '.git';
  const found = tree
    .locate(folder, ids, enters)
    .filter((path) => dirname(path) === project || !judge.verdict(dirname(path), true).ignored);
  const files = found.sort((a, b) => a.split('/').length - b.split('/').length || (a < b ? -1 : 1));
  if (repository?.top === project && (await workspace.inputs.stat(repository.excludeFile)))
    files.push(repository.excludeFile);

  const absent = repository && !files.includes(top.file) ? [top.file] : [];
  for (const { impliedBy, names } of FORMATS) {
    const witness = impliedBy && join(project, impliedBy[0]);
    if (!witness || files.some((file) => basename(file).endsWith(names[0])) || !(await workspace.inputs.stat(witness)))
      continue;
    if (impliedBy[1]?.((await readJson(workspace.inputs, witness)) ?? {}) ?? true) absent.push(join(project, names[0]));
  }
  return [...files.map((file) => ({ ...base, file })), ...absent.map((file) => ({ ...base, file, optional: true }))];
}

/** Git reads no file such as `Node.gitignore`. */
function isTemplate(name: string): boolean {
  return name !== GIT.names[0] && formatOfName(name) === GIT;
}

export function textAfter(text: string, repair: Repair): string {
  return 'edits' in repair ? applyEdits(text, repair.edits) : 'content' in repair ? repair.content : text;
}

/** Applies every repair that has one clear answer, again and again until none is left. */
export async function repaired(
  workspace: Workspace,
  request: Request & { text: string },
  severities: Severities,
  pace: Pace,
): Promise<{ text: string; fixed: FileProblem[] }> {
  let { text } = request;
  const fixed: FileProblem[] = [];
  const seen = new Set([text]);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const safe = (await checkFile(workspace, { ...request, text }, severities, pace)).filter(
      ({ repair }) => repair?.safe,
    );
    const ownEdits = ({ line, repair }: Problem): readonly LineEdit[] =>
      repair && 'edits' in repair && repair.edits.every((edit) => edit.line === line && edit.remove === 1)
        ? repair.edits
        : [];
    // Repairs that stay on their own line go together. Any other was proved for this text only, and goes alone.
    const local = safe.filter((problem) => ownEdits(problem).length);
    const [first] = safe;
    if (!first?.repair) break;
    const next = local.length ? applyEdits(text, local.flatMap(ownEdits)) : textAfter(text, first.repair);
    if (seen.has(next)) break;
    seen.add((text = next));
    fixed.push(...(local.length ? local : [first]));
  }
  return { text, fixed };
}
