// Files that git tracks although a line covers them.
import { type Entry, floats, type Step } from '../core/engine/rule';
import { plural, quotedPath } from '../core/text/display';
import { addTo } from '../core/text/lists';
import { basename } from '../core/text/paths';
import { isSecretName, isSuspectName } from '../paths/secrets/names';
import { isMeantOutput, kindOfTracked, originalFinder, type TrackedKind } from '../paths/tracked-kinds';
import { defineCheck } from './shared/check';
import type { Inspection, JudgedFile, SecretSearch } from './shared/inspection';
import type { Problem } from './shared/problem';

/** No one writes so many fixtures into one ignored folder: that is an install, or a build. */
const MOST_FIXTURES = 300;

/** Whether a `!` line names the path, or a folder above it, below the excluded folder. */
function isAskedFor({ judge }: Inspection, path: string, excluded: Step): boolean {
  const names = ({ rule }: Entry): boolean => rule.negated && !floats(rule);
  const below = judge.steps(path, false).filter(({ depth }) => depth > excluded.depth);
  return below.some(({ hits }) => hits.some(({ entry }) => names(entry)));
}

function finalKind(
  inspection: Inspection,
  found: JudgedFile,
  wasRead: boolean,
  hasOriginal: (path: string) => boolean,
): TrackedKind {
  const { path, verdict } = found;
  const { categories, policy, root } = inspection;
  const kind = kindOfTracked({ categories, project: policy.root, root }, path, verdict.by?.entry.text ?? '');
  const isSlip = kind === 'stray' || kind === 'personal';
  // A `!` line asks for the file, and fails. That line is the fault, and has its own problem.
  if (isSlip && verdict.heldAt && isAskedFor(inspection, path, verdict.heldAt)) return 'doubtful';
  // A file that has been read and is no secret shows nothing by its name.
  if (kind === 'personal' && wasRead && isSuspectName(basename(path))) return 'doubtful';
  if (kind === 'derived') return hasOriginal(path) ? 'stray' : 'doubtful';
  return kind;
}

async function trackedOnLine(
  inspection: Inspection,
  line: number,
  found: readonly JudgedFile[],
  { secrets, unread }: SecretSearch,
): Promise<Problem<'tracked'>[]> {
  const byKind = new Map<TrackedKind, string[]>();
  const hasOriginal = originalFinder(inspection.namesIn);
  // A secret is left to `secret-committed`, unless that code is off.
  const isToldElsewhere = inspection.policy.severities['secret-committed'] !== 'off';
  for (const each of found) {
    if (isToldElsewhere && secrets.has(each.path)) continue;
    const wasRead = !unread.has(each.path);
    addTo(byKind, secrets.has(each.path) ? 'personal' : finalKind(inspection, each, wasRead, hasOriginal), each.path);
    await inspection.yield();
  }
  const ofKind = (kind: TrackedKind): string[] => byKind.get(kind) ?? [];
  const strays = [...ofKind('personal'), ...ofKind('stray')];
  const installed = ofKind('installed in a fixture');
  const mistakes = installed.length > MOST_FIXTURES ? [...strays, ...installed] : strays;
  const paths = [...mistakes, ...ofKind('doubtful')];
  if (!paths.length) return [];

  const first = quotedPath(inspection.root, paths[0]);
  const what = paths.length === 1 ? first : `${plural(paths.length, 'file')} that this line matches, such as ${first}`;
  const isMistake = mistakes.length > 0 && (byKind.has('personal') || !isMeantOutput(inspection.categories, mistakes));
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

export const trackedFiles = defineCheck({
  on: 'file',
  phase: 'after lines',
  only: 'ignore files',
  codes: [
    {
      code: 'tracked',
      severity: 'warning',
      summary: 'Git tracks files that the line covers, and a rule has no effect on tracked files.',
    },
  ],
  async run(inspection) {
    const { policy } = inspection;
    const files = await inspection.trackedButIgnored();
    const search = await inspection.searchForSecrets(files);
    const byLine = new Map<number, JudgedFile[]>();
    for (const found of files) {
      const line = found.verdict.by?.entry.ownLine;
      if (line && !policy.accepts('tracked', found.path)) addTo(byLine, line, found);
    }
    const problems: Problem<'tracked'>[] = [];
    for (const [line, found] of byLine) problems.push(...(await trackedOnLine(inspection, line, found, search)));
    return problems;
  },
});
