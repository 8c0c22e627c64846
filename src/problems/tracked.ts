import { type Entry, floats, type Step } from '../engine/rule';
import { plural, quotedPath } from '../text/display';
import { addTo } from '../text/lists';
import { basename, relative } from '../text/paths';
import { type Age, AGE_IN_WORDS } from './age';
import { isMeantOutput, isNeverNeeded, originalFinder, type Standing, standingOf } from './forced';
import type { Found, Inspection, Problem } from './problem';
import { isTelling } from './secrets/content';
import { isSecretName } from './secrets/names';

/** No one writes so many fixtures into one ignored folder: that is an install, or a build. */
const MOST_FIXTURES = 300;

/** Whether a `!` line names the path, or a folder above it, below the excluded folder. */
function isAskedFor({ judge }: Inspection, path: string, excluded: Step): boolean {
  const names = ({ rule }: Entry): boolean => rule.negated && !floats(rule);
  const below = judge.steps(path, false).filter(({ depth }) => depth > excluded.depth);
  return below.some(({ hits }) => hits.some(({ entry }) => names(entry)));
}

/** Where the name leaves it open, a password in the file shows that it was not meant to be shared. */
async function finalStanding(
  inspection: Inspection,
  found: Found,
  hasOriginal: (path: string) => boolean,
): Promise<Standing> {
  const { path, verdict } = found;
  const { policy, root } = inspection;
  const standing = standingOf(relative(policy.root, path), verdict.by?.entry.text ?? '', relative(root, path));
  const isSlip = standing === 'stray' || standing === 'personal';
  // A `!` line asks for the file, and fails. That line is the fault, and has its own problem.
  if (isSlip && verdict.heldAt && isAskedFor(inspection, path, verdict.heldAt)) return 'doubtful';
  // A suspected secret has a check of its own, which sees whether it has changed.
  if (standing === 'personal' && isSecretName(basename(path))) return 'stray';
  if (standing === 'derived') return hasOriginal(path) ? 'stray' : 'doubtful';
  if (standing !== 'doubtful' && standing !== 'settings') return standing;
  if (isSecretName(basename(path))) return (await inspection.isLeaked(found)) ? 'leak' : 'doubtful';
  const content = standing === 'settings' ? await inspection.contentAt(path) : 'nothing';
  return isTelling(content) && (await inspection.ageOf(path, content)) !== 'long public' ? 'leak' : 'doubtful';
}

/** That of the first which is not long public, if there is one. */
async function ageOfAll(inspection: Inspection, strays: readonly string[]): Promise<Age> {
  if (strays.some((path) => isNeverNeeded(relative(inspection.policy.root, path)))) return 'maybe new';
  for (const path of strays) {
    const age = await inspection.ageOf(path);
    if (age !== 'long public') return age;
    await inspection.breathe();
  }
  return 'long public';
}

async function trackedOnLine(inspection: Inspection, line: number, found: readonly Found[]): Promise<Problem[]> {
  const byStanding = new Map<Standing, string[]>();
  const hasOriginal = originalFinder(inspection.namesIn);
  for (const each of found) {
    addTo(byStanding, await finalStanding(inspection, each, hasOriginal), each.path);
    await inspection.breathe();
  }
  const withStanding = (standing: Standing): string[] => byStanding.get(standing) ?? [];
  // Age excuses no personal file: it is not read, and someone may just have put a password into it.
  const leaks = [...withStanding('leak'), ...withStanding('personal')];
  const strays = [...leaks, ...withStanding('stray')];
  const installed = withStanding('installed in a fixture');
  const mistakes = installed.length > MOST_FIXTURES ? [...strays, ...installed] : strays;
  const paths = [...mistakes, ...withStanding('doubtful')];
  if (!paths.length) return [];

  const first = quotedPath(inspection.root, paths[0]);
  const what = paths.length === 1 ? first : `${plural(paths.length, 'file')} that this line matches, such as ${first}`;
  const mayBeSlip = mistakes.length > 0 && !isMeantOutput(mistakes);
  const age = mayBeSlip && !leaks.length ? await ageOfAll(inspection, mistakes) : 'maybe new';
  const isMistake = leaks.length > 0 || (mayBeSlip && age !== 'long public');
  const advice = isMistake
    ? AGE_IN_WORDS[age]
    : ' If that is on purpose, add a "!" line, so that new files of the kind are not missed.';
  return [
    {
      line,
      code: 'tracked',
      severity: isMistake ? 'warning' : 'info',
      message: `Git already tracks ${what}, and a rule has no effect on tracked files.${advice}`,
      untrack: paths,
      paths,
    },
  ];
}

export async function trackedFiles(inspection: Inspection): Promise<Problem[]> {
  const byLine = new Map<number, Found[]>();
  for (const found of await inspection.trackedButIgnored()) {
    const line = found.verdict.by?.entry.ownLine;
    if (line && !inspection.policy.accepts('tracked', found.path)) addTo(byLine, line, found);
  }
  const problems: Problem[] = [];
  for (const [line, found] of byLine) problems.push(...(await trackedOnLine(inspection, line, found)));
  return problems;
}
