// The general checks. A tool adds its own through `Tool.checks`.
import { cancelledEntries, earlyExclusions, shallowExclusions, unanchoredEntries } from './allow-lists';
import { deadNegations } from './dead-negations';
import { duplicates } from './duplicates';
import { wholeFile } from './file-faults';
import { foreignSyntax, leadingHashes, literalBrackets } from './foreign-syntax';
import { skippedFiles, unseenParts } from './incomplete';
import { invalidLines } from './invalid-lines';
import { committedSecrets, shippedDespiteGit, shippedSecrets } from './leaks';
import { hiddenFromClone, neededFiles } from './missing-files';
import { gluedRules, renamedFolders, repeatedPaths, typos, wrongCase } from './misspellings';
import { codeFences, conflictMarkers, machinePaths } from './pasted';
import { accidentalAnchors, folderContents, notFolders } from './reach';
import { badComments, badConfig, unusedAccepts } from './settings';
import type { Check } from './shared/check';
import { backslashes, pathStarts } from './slashes';
import { falseComments, strayText, trailingComments } from './stray-text';
import { toolQuirks } from './tool-quirks';
import { trackedFiles } from './tracked';
import { unparsedBuildFiles, unreadRuleFiles } from './unread-files';

/** Within a phase, the checks run in this order. */
export const GENERAL_CHECKS: readonly Check[] = [
  // Lines
  cancelledEntries,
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
  earlyExclusions,
  shallowExclusions,
  unanchoredEntries,
  deadNegations,
  toolQuirks,
  folderContents,
  notFolders,
  wrongCase,
  repeatedPaths,
  accidentalAnchors,
  typos,
  renamedFolders,
  gluedRules,
  duplicates,
  // Files
  wholeFile,
  badComments,
  trackedFiles,
  skippedFiles,
  // Runs
  unseenParts,
  committedSecrets,
  shippedSecrets,
  shippedDespiteGit,
  neededFiles,
  hiddenFromClone,
  // The project
  badConfig,
  unreadRuleFiles,
  unparsedBuildFiles,
  unusedAccepts,
];
