import { type Entry, floats, type Step } from '../core/engine/rule';
import { plural, quotedPath } from '../core/text/display';
import { addTo } from '../core/text/lists';
import { basename } from '../core/text/paths';
import { isSecretName, isSuspectName } from '../paths/secrets/names';
import { isMeantOutput, originalFinder, type Standing, standingOf } from './forced';
import type { Found, Inspection, Problem } from './problem';

/** No one writes so many fixtures into one ignored folder: that is an install, or a build. */
const MOST_FIXTURES = 300;

/** Whether a `!` line names the path, or a folder above it, below the excluded folder. */
function isAskedFor({ judge }: Inspection, path: string, excluded: Step): boolean {
  const names = ({ rule }: Entry): boolean => rule.negated && !floats(rule);
  const below = judge.steps(path, false).filter(({ depth }) => depth > excluded.depth);
  return below.some(({ hits }) => hits.some(({ entry }) => names(entry)));
}

function finalStanding(inspection: Inspection, found: Found, hasOriginal: (path: string) => boolean): Standing {
  const { path, verdict } = found;
  const standing = standingOf(inspection, path, verdict.by?.entry.text ?? '');
  const isSlip = standing === 'stray' || standing === 'personal';
  // A `!` line asks for the file, and fails. That line is the fault, and has its own problem.
  if (isSlip && verdict.heldAt && isAskedFor(inspection, path, verdict.heldAt)) return 'doubtful';
  // It has been read, and is no secret, so its name shows nothing.
  if (standing === 'personal' && isSuspectName(basename(path))) return 'doubtful';
  if (standing === 'derived') return hasOriginal(path) ? 'stray' : 'doubtful';
  return standing;
}

async function trackedOnLine(
  inspection: Inspection,
  line: number,
  found: readonly Found[],
  secrets: ReadonlySet<string>,
): Promise<Problem[]> {
  const byStanding = new Map<Standing, string[]>();
  const hasOriginal = originalFinder(inspection.namesIn);
  // A secret is one finding, unless the check that makes it is off.
  const isToldElsewhere = inspection.policy.severities['secret-committed'] !== 'off';
  for (const each of found) {
    if (isToldElsewhere && secrets.has(each.path)) continue;
    addTo(byStanding, secrets.has(each.path) ? 'personal' : finalStanding(inspection, each, hasOriginal), each.path);
    await inspection.yield();
  }
  const withStanding = (standing: Standing): string[] => byStanding.get(standing) ?? [];
  const strays = [...withStanding('personal'), ...withStanding('stray')];
  const installed = withStanding('installed in a fixture');
  const mistakes = installed.length > MOST_FIXTURES ? [...strays, ...installed] : strays;
  const paths = [...mistakes, ...withStanding('doubtful')];
  if (!paths.length) return [];

  const first = quotedPath(inspection.root, paths[0]);
  const what = paths.length === 1 ? first : `${plural(paths.length, 'file')} that this line matches, such as ${first}`;
  const isMistake = mistakes.length > 0 && (byStanding.has('personal') || !isMeantOutput(inspection, mistakes));
  // Where the rule covers a secret, or a file that may come to hold one, a `!` line could let that be committed.
  const mayBringBack = !isMistake && !found.some(({ path }) => secrets.has(path) || isSecretName(basename(path)));
  const advice = mayBringBack
    ? ' If that is on purpose, add a "!" line, so that new files of the kind are not missed.'
    : '';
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
  const { policy } = inspection;
  const files = await inspection.trackedButIgnored();
  const secrets = await inspection.secretsAmong(files);
  const byLine = new Map<number, Found[]>();
  for (const found of files) {
    const line = found.verdict.by?.entry.ownLine;
    if (line && !policy.accepts('tracked', found.path)) addTo(byLine, line, found);
  }
  const problems: Problem[] = [];
  for (const [line, found] of byLine) problems.push(...(await trackedOnLine(inspection, line, found, secrets)));
  return problems;
}
