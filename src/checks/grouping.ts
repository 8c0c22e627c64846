// Tells several findings about one thing, or of one kind in one place, as one problem. The policy has weighed each of them before.
import { plural } from '../core/text/display';
import { addTo } from '../core/text/lists';
import { isGraver } from './codes';
import { type FileProblem, type Related, WHOLE_FILE } from './problem';
import { listInWords } from './runs/words';

/** Of a run's secrets, so many get a problem each. Mere infos, such as the keys of a test suite, do only if they are few. */
const MOST_ALONE = { warnings: 50, infos: 3 } as const;

/** A committed secret is git's finding, which then says what else ships it. */
function withShippers(problem: FileProblem, repeats: readonly FileProblem[]): FileProblem {
  const { kin, message } = problem;
  const others = repeats.filter((each) => each !== problem && each.severity !== 'info');
  const shippers = [...new Set(others.flatMap((each) => each.kin?.shipper ?? []))].filter(
    (each) => each !== kin?.shipper,
  );
  if (!kin || !shippers.length) return problem;
  const also = (them: string): string =>
    ` ${listInWords(shippers)} ${shippers.length > 1 ? 'ship' : 'ships'} ${them} too.`;
  const [before, after] = kin.ofSeveral;
  return { ...problem, message: message + also('it'), kin: { ...kin, ofSeveral: [before, after + also('them')] } };
}

/** Of the problems that are about the same, keeps the first of the gravest. */
export function withoutRepeats(problems: readonly FileProblem[]): FileProblem[] {
  const alike = new Map<string | undefined, FileProblem[]>();
  for (const problem of problems) addTo(alike, problem.about, problem);
  const gravest = new Set(
    [...alike.values()].map((all) =>
      all.reduce((best, each) => (isGraver(each.severity, best.severity) ? each : best)),
    ),
  );
  return problems.flatMap((problem) => {
    if (problem.about === undefined) return problem;
    return gravest.has(problem) ? withShippers(problem, alike.get(problem.about) ?? []) : [];
  });
}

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
    const [infos, warnings] = [true, false].map((isInfo) =>
      alone.filter(({ severity }) => (severity === 'info') === isInfo),
    );
    const rest = [...warnings.slice(MOST_ALONE.warnings), ...(infos.length > MOST_ALONE.infos ? infos : [])];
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
