// The traps of a list that names what goes in.
import { coveringEntry } from '../../core/engine/counts';
import { withAddedEntries } from '../../core/lines/listing-edits';
import { bodyOf } from '../../core/lines/spelling';
import { plural, quote } from '../../core/text/display';
import { insertBefore, replaceLine } from '../../core/text/line-edits';
import { nameOf } from '../places';
import type { Inspection, Line, Problem } from '../problem';
import { confirmed, guess, respelt, widened } from '../rewrites';
import { entriesInForce, typicalFile } from './entries';

/** The later entries that ship what this `!` is against, although it never got to leave that out. */
function laterShippers(inspection: Inspection, line: Line): Line[] {
  const { groups, prefixes, judge, lines } = inspection;
  const typical = typicalFile(inspection, line);
  const tried = [...groups.map(({ steps }) => steps), ...(typical ? [judge.steps(typical, false)] : [])];
  const undone = tried.filter(
    (steps) => coveringEntry(steps, line.line) && prefixes.effect(steps, line.line).effect !== 'added',
  );
  const winners = new Set(
    undone
      .map((steps) => prefixes.verdict(steps, Infinity))
      .flatMap(({ ignored, by }) => (ignored ? [] : [by?.entry.ownLine])),
  );
  return lines.filter((each) => each.line > line.line && winners.has(each.line) && each.item?.list === line.item?.list);
}

/** In `!docs`, `docs/api` the second entry is an exception that is meant. */
function isExceptionTo(inspection: Inspection, exclusion: Line, later: Line): boolean {
  const typical = typicalFile(inspection, later);
  return !!typical && !!coveringEntry(inspection.judge.steps(typical, false), exclusion.line);
}

export function earlyExclusions(inspection: Inspection): Problem[] {
  return entriesInForce(inspection, false).flatMap((line): Problem[] => {
    const isException = (later: Line): boolean => isExceptionTo(inspection, line, later);
    const winner = laterShippers(inspection, line).findLast((later) => !isException(later));
    if (!winner) return [];
    const passed = entriesInForce(inspection, true).filter((each) => each.line > line.line && each.line < winner.line);
    const move = {
      title: `Move it after ${quote(winner.text)}`,
      edits: [replaceLine(line.line), insertBefore(winner.line + 1, line.text)],
      aim: { ignores: [line.text] },
      isGuess: passed.some(isException),
    };
    const message = `${quote(line.text)} comes before ${quote(winner.text)}, which ships those files all the same. A "!" entry leaves out only what the entries before it list.`;
    return [{ line: line.line, code: 'negation-order', severity: 'warning', message, fixes: [move] }];
  });
}

/** vsce puts a `!` of its own before each entry, and two make a pattern for all other files. */
export function invertedExclusions(inspection: Inspection): Problem[] {
  return entriesInForce(inspection, true)
    .filter(({ text, counts }) => text.startsWith('!') && counts?.removed)
    .map((line) => ({
      line: line.line,
      code: 'inverted-negation',
      severity: 'warning',
      message: `For ${inspection.format.tool}, a "!" entry ships everything that does not match it. This one adds ${plural(line.counts?.removed ?? 0, 'file')} and leaves none out.`,
      fixes: [guess(respelt(line))],
    }));
}

const atAnyDepth = ({ text }: Line): string => `!**/${text.slice(1)}`;
const isBareExclusion = ({ text }: Line): boolean => /^![^/]+\/?$/.test(text);

export async function releaseDifferences(inspection: Inspection): Promise<Problem[]> {
  const differences = await inspection.underOtherRelease();
  return inspection.lines.flatMap((line): Problem[] => {
    const difference = differences.get(line.line);
    if (!difference) return [];
    const { tool, files, sample, isShipped } = difference;
    const message = `${tool} reads ${quote(line.text)} differently from npm 11, and ${isShipped ? 'ships' : 'leaves out'} ${plural(files, 'more file')}, such as ${quote(sample)}. The project does not say which npm it uses.`;
    return [
      {
        line: line.line,
        code: 'npm-release',
        severity: 'info',
        message,
        fixes: isShipped && isBareExclusion(line) ? [widened(line, atAnyDepth(line))] : [],
      },
    ];
  });
}

export async function shallowExclusions(inspection: Inspection): Promise<Problem[]> {
  const suspects = entriesInForce(inspection, false).filter(
    (line) => isBareExclusion(line) && !line.probe.covers('!a', 'b/a'),
  );
  const found = await confirmed(
    inspection,
    suspects.map((line) => ({ line, text: atAnyDepth(line) })),
  );
  return found.map(({ line, text, news, sample }) => ({
    line: line.line,
    code: 'accidental-anchor',
    severity: 'info',
    message: `For ${inspection.format.tool} this entry acts in this folder only, so ${plural(news, 'file')} further down, such as ${quote(sample)}, will ship.`,
    fixes: [widened(line, text)],
  }));
}

/** Hatch takes nothing that .gitignore covers, unless it is an artifact. */
export async function entriesHiddenByGit(inspection: Inspection): Promise<Problem[]> {
  const { listing, format, groups, prefixes, judge } = inspection;
  const slot = listing?.config.slots(listing.root).find(({ keys }) => keys.at(-1) === 'artifacts');
  const problems: Problem[] = [];
  for (const line of listing && slot ? entriesInForce(inspection, true) : []) {
    const typical = typicalFile(inspection, line);
    const onDisk = groups.map(({ steps }) => steps).filter((steps) => coveringEntry(steps, line.line));
    const tried = onDisk.length || !typical ? onDisk : [judge.steps(typical, false)];
    const verdicts = tried.map((steps) => prefixes.verdict(steps, Infinity));
    const culprit = verdicts.find(({ by }) => by?.entry.file?.endsWith('/.gitignore'))?.by?.entry;
    if (!listing || !slot || !culprit || verdicts.some(({ ignored }) => !ignored)) continue;
    const pattern = line.item?.list.name === 'include' ? line.text : `/${bodyOf(line.text)}`;
    const content = await withAddedEntries(listing, slot, [pattern]);
    problems.push({
      line: line.line,
      code: 'overruled',
      severity: inspection.isApproximate ? 'info' : 'warning',
      message: `${format.title} ships nothing of ${quote(line.text)}, because ${nameOf(culprit, inspection)} wins over it. Files that git ignores belong under "artifacts".`,
      fixes: content
        ? [{ title: `Add ${quote(pattern)} to "artifacts"`, aim: { frees: [pattern] }, isGuess: true, content }]
        : [],
    });
  }
  return problems;
}
