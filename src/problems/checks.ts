import type { Code, Severities } from './codes';
import { deadNegations } from './dead-negations';
import { duplicates } from './duplicates';
import { fileFaults } from './file-faults';
import { foreignSyntax } from './foreign-syntax';
import { invalidLines } from './invalid-lines';
import { renamedFolders, repeatedPaths } from './misplaced';
import { gluedRules, typos, wrongCase } from './misspellings';
import { codeFences, conflictMarkers, machinePaths } from './pasted';
import { commentsIn } from './policy/comments';
import type { Check, Inspection, Problem } from './problem';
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
const NEAR_MISSES: readonly Check[] = [
  folderContents,
  notFolders,
  wrongCase,
  repeatedPaths,
  accidentalAnchors,
  typos,
  renamedFolders,
  gluedRules,
];
/** With one of these faults, the tool does not read the lines that an editor shows. */
export const GARBLED: readonly Code[] = ['utf16', 'binary', 'line-ends'];

export async function findProblems(inspection: Inspection): Promise<Problem[]> {
  const { severities } = inspection.policy;
  const problems = fileFaults(inspection);
  const garbled = problems.some(({ code }) => GARBLED.includes(code));
  const lineChecks = [
    ...SYNTAX,
    ...(inspection.unread ? [] : EFFECT),
    ...(inspection.complete && !inspection.unread ? NEAR_MISSES : []),
    duplicates,
  ];
  const explained = new Set(
    problems.filter(({ code }) => code === 'bom' || code === 'encoding').map(({ line }) => line),
  );
  const fatalLines = new Set(
    inspection.lines.filter(({ rules }) => rules.some(({ invalid }) => invalid?.fatal)).map(({ line }) => line),
  );
  for (const check of garbled ? [] : lineChecks) {
    // A near miss is looked for line by line, at some cost, so lines that are explained already are spared.
    const lines = NEAR_MISSES.includes(check)
      ? inspection.lines.filter(({ line }) => !explained.has(line))
      : inspection.lines;
    for (const problem of await check({ ...inspection, lines })) {
      if (explained.has(problem.line) || severities[problem.code] === 'off') continue;
      for (const line of [problem.line, ...(problem.alsoExplains ?? [])]) explained.add(line);
      problems.push(fatalLines.has(problem.line) ? { ...problem, severity: 'error' } : problem);
    }
    await inspection.breathe();
  }
  return garbled ? problems : [...problems, ...commentsIn(inspection.text).faults, ...(await trackedFiles(inspection))];
}

/** What can be said of a file without showing or changing any of its lines. */
export async function findWithoutQuoting(inspection: Inspection): Promise<Problem[]> {
  const problems = [...fileFaults(inspection), ...(await trackedFiles(inspection))];
  return problems.map((problem) => ({ ...problem, repairs: undefined }));
}

export function withSeverities(problems: readonly Problem[], severities: Severities): Problem[] {
  return problems.flatMap((problem) => {
    const severity = severities[problem.code] ?? problem.severity;
    if (severity === 'off') return [];
    return severity === problem.severity ? problem : { ...problem, severity };
  });
}
