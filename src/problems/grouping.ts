// Tells several findings of one kind in one place as one problem. The policy has weighed each of them before.
import { plural } from '../text/display';
import { addTo } from '../text/lists';
import { type FileProblem, type Related, WHOLE_FILE } from './problem';
import { listInWords } from './runs/words';

/** Of a run's secrets, so many get a problem each. */
const MOST_ALONE = 50;

function movedTo(file: string, problem: FileProblem): FileProblem {
  const { line, columns, isOfWholeFile, kin, related = [] } = problem;
  // A secret's own file is linked in any case.
  const isLinked = isOfWholeFile && kin;
  const origin = { file: problem.file, ...(!isOfWholeFile && { line, columns }), message: 'The cause is here.' };
  return { ...problem, file, ...WHOLE_FILE, columns: undefined, related: isLinked ? related : [origin, ...related] };
}

/** Someone who has a rule file open is shown there all that it answers for, with links to where each finding stands. */
export function broughtHome(file: string, problems: readonly FileProblem[]): FileProblem[] {
  return problems.map((problem) =>
    problem.home?.file === file && problem.file !== file ? movedTo(file, problem) : problem,
  );
}

/** A folder of a thousand keys is not worth a thousand problems. The gravest keep their own, and the rest meet in one place. */
function withOverflowTogether(problems: readonly FileProblem[]): FileProblem[] {
  const byRun = new Map<string, FileProblem[]>();
  for (const problem of problems)
    if (problem.kin && problem.paths?.includes(problem.file)) addTo(byRun, problem.kin.run, problem);
  const moved = new Map<FileProblem, FileProblem>();
  for (const alone of byRun.values()) {
    const rest = alone.sort((a, b) => Number(a.severity === 'info') - Number(b.severity === 'info')).slice(MOST_ALONE);
    for (const problem of rest) moved.set(problem, movedTo(problem.home?.file ?? rest[0].file, problem));
  }
  return problems.map((problem) => moved.get(problem) ?? problem);
}

function linkToSecret({ kin, paths = [] }: FileProblem): Related[] {
  return kin ? paths.map((file) => ({ file, message: `${kin.name} ${kin.says}.` })) : [];
}

function asOne(members: readonly FileProblem[]): FileProblem {
  const [first] = members;
  const { kin, file, remedy, untrack } = first;
  if (!kin) return first;
  const related = [...members.flatMap(linkToSecret).filter((link) => link.file !== file), ...(first.related ?? [])];
  if (members.length === 1) return { ...first, related };
  const paths = members.flatMap((member) => member.paths ?? []);
  const names = listInWords(members.flatMap((member) => member.kin?.name ?? []));
  const [before, after] = kin.ofSeveral;
  return {
    ...first,
    message: `${plural(members.length, 'file')} ${before}: ${names}.${after}`,
    paths,
    related,
    ...(untrack && { untrack: paths }),
    ...(remedy && 'paths' in remedy && { remedy: { ...remedy, paths } }),
  };
}

/** Findings are joined only where one sentence is true of them all, and one repair mends them all. */
function keyOf({ kin, severity, file, line, columns, home, related }: FileProblem): string | undefined {
  return kin && JSON.stringify([kin.run, kin.ofSeveral, severity, file, line, columns, home?.file, related]);
}

export function grouped(problems: readonly FileProblem[]): FileProblem[] {
  const groups = new Map<string | number, FileProblem[]>();
  for (const [index, problem] of withOverflowTogether(problems).entries())
    addTo(groups, keyOf(problem) ?? index, problem);
  return [...groups.values()].map(asOne);
}
