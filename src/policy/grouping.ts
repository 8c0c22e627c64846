// Joins findings for display: repeats become one problem, and so do the secrets that are shown in one place. The policy has
// been applied to each finding before.
import { isGraver } from '../checks/shared/codes';
import { type FileProblem, type Related, WHOLE_FILE } from '../checks/shared/problem';
import { listInWords } from '../checks/shared/wording';
import { plural } from '../core/text/display';
import { addTo } from '../core/text/lists';

/** How many of a run's secrets get a problem each. Infos, such as the keys of a test suite, are all joined if there are more. */
const MOST_ALONE = { warnings: 50, infos: 3 } as const;

/** A committed secret is reported once, for git. That finding names the other runs that ship the secret. */
function withShippers(problem: FileProblem, repeats: readonly FileProblem[]): FileProblem {
  const { secret, message } = problem;
  const others = repeats.filter((each) => each !== problem && each.severity !== 'info');
  const shippers = [...new Set(others.flatMap((each) => each.secret?.shipper ?? []))].filter(
    (each) => each !== secret?.shipper,
  );
  if (!secret || !shippers.length) return problem;
  const also = (them: string): string =>
    ` ${listInWords(shippers)} ${shippers.length > 1 ? 'ship' : 'ships'} ${them} too.`;
  const [before, after] = secret.ofSeveral;
  return {
    ...problem,
    message: message + also('it'),
    secret: { ...secret, ofSeveral: [before, after + also('them')] },
  };
}

/** Of the problems with the same `duplicateKey`, keeps the first of the gravest. */
export function withoutRepeats(problems: readonly FileProblem[]): FileProblem[] {
  const alike = new Map<string | undefined, FileProblem[]>();
  for (const problem of problems) addTo(alike, problem.duplicateKey, problem);
  const gravest = new Set(
    [...alike.values()].map((all) =>
      all.reduce((best, each) => (isGraver(each.severity, best.severity) ? each : best)),
    ),
  );
  return problems.flatMap((problem) => {
    if (problem.duplicateKey === undefined) return problem;
    return gravest.has(problem) ? withShippers(problem, alike.get(problem.duplicateKey) ?? []) : [];
  });
}

function movedTo(file: string, problem: FileProblem): FileProblem {
  const { line, columns, isOfWholeFile, secret, related = [] } = problem;
  // A secret's own file is linked in any case.
  const isLinked = isOfWholeFile && secret;
  const origin = { file: problem.file, ...(!isOfWholeFile && { line, columns }), message: 'The cause is here.' };
  return { ...problem, file, ...WHOLE_FILE, columns: undefined, related: isLinked ? related : [origin, ...related] };
}

/** Moves the problems whose `home` is this open rule file into it, each with a link to where it would otherwise be shown. */
export function movedHome(file: string, problems: readonly FileProblem[]): FileProblem[] {
  return problems.map((problem) =>
    problem.home?.file === file && problem.file !== file ? movedTo(file, problem) : problem,
  );
}

/** A folder of a thousand keys is not worth a thousand problems. The gravest keep a problem each, and the rest move to one file. */
function withOverflowTogether(problems: readonly FileProblem[]): FileProblem[] {
  const byRun = new Map<string, FileProblem[]>();
  for (const problem of problems)
    if (problem.secret && problem.paths?.includes(problem.file)) addTo(byRun, problem.secret.run, problem);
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

function linkToSecret({ secret, paths = [] }: FileProblem): Related[] {
  return secret ? paths.map((file) => ({ file, message: `${secret.name} ${secret.says}.` })) : [];
}

function asOne(members: readonly FileProblem[]): FileProblem {
  const [first] = members;
  const { secret, file, remedy, untrack } = first;
  if (!secret) return first;
  const related = [...members.flatMap(linkToSecret).filter((link) => link.file !== file), ...(first.related ?? [])];
  if (members.length === 1) return { ...first, related };
  const paths = members.flatMap((member) => member.paths ?? []);
  const names = listInWords(members.flatMap((member) => member.secret?.name ?? []));
  const [before, after] = secret.ofSeveral;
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
function keyOf({ secret, severity, file, line, columns, home, related }: FileProblem): string | undefined {
  return secret && JSON.stringify([secret.run, secret.ofSeveral, severity, file, line, columns, home?.file, related]);
}

export function grouped(problems: readonly FileProblem[]): FileProblem[] {
  const groups = new Map<string | number, FileProblem[]>();
  for (const [index, problem] of withOverflowTogether(problems).entries())
    addTo(groups, keyOf(problem) ?? index, problem);
  return [...groups.values()].map(asOne);
}
