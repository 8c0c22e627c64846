import { commentsIn } from '../policy/comments';
import type { Code, Severities } from './codes';
import {
  earlyExclusions,
  entriesHiddenByGit,
  invertedExclusions,
  releaseDifferences,
  shallowExclusions,
} from './configs/allow-lists';
import { singleSlashes, unanchoredEntries } from './configs/anchors';
import { isOfAllowList } from './configs/entries';
import { idleEntries } from './configs/idle-entries';
import { placed } from './configs/placed';
import { unmatchedEntries } from './configs/unmatched-entries';
import { deadNegations } from './dead-negations';
import { duplicates } from './duplicates';
import { fileFaults } from './file-faults';
import { foreignSyntax } from './foreign-syntax';
import { invalidLines } from './invalid-lines';
import { renamedFolders, repeatedPaths } from './misplaced';
import { gluedRules, typos, wrongCase } from './misspellings';
import { weighedIfUnread, withNeedlessAsInfo } from './needless';
import { codeFences, conflictMarkers, machinePaths } from './pasted';
import type { Check, Inspection, Line, Problem } from './problem';
import { accidentalAnchors, folderContents, notFolders } from './reach';
import { backslashes, pathStarts } from './slashes';
import { falseComments, strayText, trailingComments } from './stray-text';
import { toolQuirks } from './tool-quirks';
import { trackedFiles } from './tracked';
import { leadingHashes, literalBrackets } from './unescaped';

/** A line gets the first of these that finds something, as the later ones would only repeat it less exactly. */
const SYNTAX: readonly Check[] = [
  conflictMarkers,
  codeFences,
  machinePaths,
  strayText,
  trailingComments,
  falseComments,
  foreignSyntax,
  backslashes,
  pathStarts,
  literalBrackets,
  leadingHashes,
  invalidLines,
];
const EFFECT: readonly Check[] = [deadNegations, toolQuirks];
/** They take time, and never give more than an info. */
const MERE_SLIPS: readonly Check[] = [accidentalAnchors, typos, renamedFolders, gluedRules];
const NEAR_MISSES: readonly Check[] = [folderContents, notFolders, wrongCase, repeatedPaths, ...MERE_SLIPS];
/** With one of these faults, the tool does not read the lines that an editor shows. */
export const GARBLED: readonly Code[] = ['utf16', 'binary', 'line-ends'];

/** A check, and the lines that it is for. */
type Step = readonly [check: Check, isFor?: (line: Line) => boolean];

/** A list has no comments, and nothing is pasted between its entries. */
const ONLY_IN_FILES: readonly Check[] = [conflictMarkers, codeFences, trailingComments, falseComments];

function stepsForLines({ unread, complete }: Inspection, sparesSlips: boolean): Step[] {
  const checks = [...SYNTAX, ...(unread ? [] : EFFECT), ...(complete && !unread ? NEAR_MISSES : []), duplicates];
  return checks.filter((check) => !sparesSlips || !MERE_SLIPS.includes(check)).map((check) => [check]);
}

/** The checks of effects and near misses take a `!` to bring files back, and so are not for an allow-list. */
function stepsForEntries({ complete }: Inspection): Step[] {
  const isInForce = ({ item, counts }: Line): boolean => !!counts && !item?.idle;
  const isExclusion = (line: Line): boolean => isInForce(line) && !isOfAllowList(line);
  const all = (checks: readonly Check[], isFor?: Step[1]): Step[] => checks.map((check) => [check, isFor]);
  return [
    ...all([singleSlashes, idleEntries]),
    ...all(
      SYNTAX.filter((check) => !ONLY_IN_FILES.includes(check)),
      isInForce,
    ),
    ...all([
      invertedExclusions,
      earlyExclusions,
      entriesHiddenByGit,
      releaseDifferences,
      shallowExclusions,
      unanchoredEntries,
    ]),
    ...all([...EFFECT, ...(complete ? NEAR_MISSES : [])], isExclusion),
    [duplicates, isInForce],
    [unmatchedEntries],
  ];
}

/** `known` are the faults of the file as a whole. */
async function faultsBySteps(
  inspection: Inspection,
  steps: readonly Step[],
  known: readonly Problem[],
): Promise<Problem[]> {
  const { severities } = inspection.policy;
  const problems: Problem[] = [];
  const explained = new Set(known.filter(({ code }) => code === 'bom' || code === 'encoding').map(({ line }) => line));
  const fatalLines = new Set(
    inspection.lines.filter(({ rules }) => rules.some(({ invalid }) => invalid?.fatal)).map(({ line }) => line),
  );
  for (const [check, isFor] of steps) {
    const meant = isFor ? inspection.lines.filter(isFor) : inspection.lines;
    // A near miss is looked for line by line, at some cost, so lines that are explained already are spared.
    const lines =
      explained.size && NEAR_MISSES.includes(check) ? meant.filter(({ line }) => !explained.has(line)) : meant;
    for (const problem of await check(lines === inspection.lines ? inspection : { ...inspection, lines })) {
      if (explained.has(problem.line) || severities[problem.code] === 'off') continue;
      for (const line of [problem.line, ...(problem.alsoExplains ?? [])]) explained.add(line);
      problems.push(fatalLines.has(problem.line) ? { ...problem, severity: 'error' } : problem);
    }
    await inspection.yield();
  }
  return problems;
}

/** `sparesSlips` is for a caller that has no use for infos. It may still get some. */
export async function findProblems(inspection: Inspection, sparesSlips = false): Promise<Problem[]> {
  const { listing, format } = inspection;
  if (listing) {
    const found = await faultsBySteps(inspection, stepsForEntries(inspection), []);
    return [...found.map((problem) => placed(listing, format.id, problem)), ...commentsIn(listing.text).faults];
  }
  const ofFile = fileFaults(inspection);
  if (ofFile.some(({ code }) => GARBLED.includes(code))) return ofFile;
  const ofLines = await withNeedlessAsInfo(
    inspection,
    await faultsBySteps(inspection, stepsForLines(inspection, sparesSlips), ofFile),
  );
  return [
    ...ofFile.map((problem) => weighedIfUnread(inspection, problem)),
    ...ofLines,
    ...commentsIn(inspection.text).faults,
    ...(await trackedFiles(inspection)),
  ];
}

/** What can be said of a file without showing or changing any of its lines. */
export async function findWithoutQuoting(inspection: Inspection): Promise<Problem[]> {
  const problems = [...fileFaults(inspection), ...(await trackedFiles(inspection))];
  return problems.map((problem) => ({ ...problem, fixes: undefined }));
}

export function withSeverities(problems: readonly Problem[], severities: Severities): Problem[] {
  return problems.flatMap((problem) => {
    const severity = severities[problem.code] ?? problem.severity;
    if (severity === 'off') return [];
    return severity === problem.severity ? problem : { ...problem, severity };
  });
}
