// Runs the checks of a file or a run, phase by phase.
import type { Item, Listing } from '../../core/formats/config';
import { editedListing } from '../../core/lines/listing-edits';
import { GENERAL_CHECKS } from '../registry';
import { type Check, LINE_PHASES, type LineCheck, RUN_PHASES } from './check';
import type { Code, CodeInfo } from './codes';
import { isOfAllowList } from './entries';
import type { Fix } from './fix';
import type { Inspection, Line } from './inspection';
import { weighedIfUnread, withNeedlessAsInfo } from './leniency';
import { fixesOf, type Problem } from './problem';
import type { RunContext } from './run-context';

/** With one of these faults, the tool does not read the lines that an editor shows. */
export const GARBLED: readonly Code[] = codesWith(GENERAL_CHECKS, 'garblesFile');

function codesWith(checks: readonly Check[], flag: keyof CodeInfo): Code[] {
  return checks.flatMap(({ codes }) => codes.filter((info) => info[flag]).map(({ code }) => code));
}

/** Runs the checks one after the other. */
export async function problemsFrom<Context>(
  checks: readonly { run(context: Context): Promise<Problem[]> | Problem[] }[],
  context: Context,
): Promise<Problem[]> {
  const found: Problem[][] = [];
  for (const check of checks) found.push(await check.run(context));
  return found.flat();
}

export function findRunProblems(checks: readonly Check[], context: RunContext): Promise<Problem[]> {
  const ofRuns = checks.filter((check) => check.on === 'run');
  return problemsFrom(
    RUN_PHASES.flatMap((phase) => ofRuns.filter((check) => check.phase === phase)),
    context,
  );
}

function isNearMiss(phase: LineCheck['phase']): boolean {
  return phase === 'near miss' || phase === 'slip';
}

/** The lines that a phase is given. Nothing if the phase is skipped. */
function linesFor(
  phase: LineCheck['phase'],
  { lines, listing, unread, complete }: Inspection,
): readonly Line[] | undefined {
  const needsVerdicts = phase === 'effect' || isNearMiss(phase);
  if (isNearMiss(phase) && !complete) return undefined;
  if (!listing) return needsVerdicts && unread ? undefined : lines;
  if (phase === 'idle' || phase === 'order' || phase === 'allow-list') return lines;
  const inForce = lines.filter(({ item, counts }) => counts && !item?.idle);
  // The checks of effects and near misses take a `!` to bring files back, and in an allow-list it leaves files out.
  return needsVerdicts ? inForce.filter((line) => !isOfAllowList(line)) : inForce;
}

/** Each line's first finding. The lines in `explained` have one already. */
async function lineProblems(
  checks: readonly LineCheck[],
  inspection: Inspection,
  explained: Set<number>,
): Promise<Problem[]> {
  const { severities } = inspection.policy;
  const problems: Problem[] = [];
  const fatalLines = new Set(
    inspection.lines.filter(({ rules }) => rules.some(({ invalid }) => invalid?.fatal)).map(({ line }) => line),
  );
  for (const phase of LINE_PHASES) {
    const given = linesFor(phase, inspection);
    if (!given) continue;
    for (const check of checks.filter((each) => each.phase === phase)) {
      // A near miss is looked for line by line, at some cost, so lines that are explained already are spared.
      const lines = explained.size && isNearMiss(phase) ? given.filter(({ line }) => !explained.has(line)) : given;
      for (const problem of await check.run(lines === inspection.lines ? inspection : { ...inspection, lines })) {
        if (explained.has(problem.line) || severities[problem.code] === 'off') continue;
        for (const line of [problem.line, ...(problem.otherLines ?? [])]) explained.add(line);
        problems.push(fatalLines.has(problem.line) ? { ...problem, severity: 'error' } : problem);
      }
      await inspection.yield();
    }
  }
  return problems;
}

/** The problems of an ignore file or a config. A caller that has no use for infos sets `sparesSlips`, and may still get some. */
export async function findProblems(
  checks: readonly Check[],
  inspection: Inspection,
  sparesSlips = false,
): Promise<Problem[]> {
  const { listing, format } = inspection;
  const kind = listing ? 'configs' : 'ignore files';
  const applicable = checks
    .filter((check) => check.on === 'line' || check.on === 'file')
    .filter(({ only = kind }) => only === kind);
  const ofWholeFile = (phase: 'before lines' | 'after lines'): Promise<Problem[]> =>
    problemsFrom(
      applicable.filter((check) => check.phase === phase),
      inspection,
    );

  const before = await ofWholeFile('before lines');
  if (before.some(({ code }) => GARBLED.includes(code))) return before;
  const explaining = codesWith(applicable, 'explainsLine');
  const explained = new Set(before.filter(({ code }) => explaining.includes(code)).map(({ line }) => line));
  const lineChecks = applicable
    .filter((check) => check.on === 'line')
    .filter(({ phase }) => phase !== 'slip' || !sparesSlips || listing);
  const found = await lineProblems(lineChecks, inspection, explained);
  const ofLines = listing
    ? found.map((problem) => atEntry(listing, format.id, problem))
    : await withNeedlessAsInfo(inspection, found, codesWith(lineChecks, 'mayBeNeedless'));
  return [
    ...before.map((problem) => weighedIfUnread(inspection, problem)),
    ...ofLines,
    ...(await ofWholeFile('after lines')),
  ];
}

/** What can be said of a file without showing or changing any of its lines. */
export async function findWithoutQuoting(checks: readonly Check[], inspection: Inspection): Promise<Problem[]> {
  const discreet = checks.filter((check) => check.on === 'file').filter(({ quotesFile }) => !quotesFile);
  return (await problemsFrom(discreet, inspection)).map((problem) => ({ ...problem, fixes: undefined }));
}

/** The line checks, and the fixes that they share with commands, word their messages for the lines of an ignore file. */
function rewordedForEntries(text: string): string {
  return text
    .replace(/\b([Tt])his line\b/g, '$1his entry')
    .replace(/\b(\d+) lines\b/, '$1 entries')
    .replace('the later line', 'the later one');
}

function asTextFix(listing: Listing, item: Item, format: string, fix: Fix): Fix {
  const { title, aim, isGuess } = fix;
  const content = 'edits' in fix ? editedListing(listing, fix.edits, item) : fix.content;
  return { title: rewordedForEntries(title), aim, isGuess, content, format };
}

/**
 * The checks number a config's entries as if they were lines. This moves a problem to its entry's place in the text.
 * `format` is the id of the format that the file was checked as. No problem of an entry is graver than a warning.
 */
function atEntry(listing: Listing, format: string, problem: Problem): Problem {
  const item = listing.items[problem.line - 1];
  const { code, severity, message, fixes } = problem;
  return {
    ...problem,
    line: item.line,
    columns: item.columns,
    severity: severity === 'error' ? 'warning' : severity,
    message: rewordedForEntries(message),
    fixes: fixes && (() => fixesOf(problem).map((fix) => asTextFix(listing, item, format, fix))),
    // Two targets may read one list.
    duplicateKey: `${code} ${listing.file} ${item.span.start}`,
  };
}
