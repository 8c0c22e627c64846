// Negations that cannot work: below an excluded folder, or before the rule that undoes them.
import { bodyOf, literalPath, ruleForPath, witnessOf } from '../dialects/spelling';
import { coveringEntry } from '../engine/counts';
import type { Group } from '../engine/grouping';
import { prefixAt } from '../engine/path-steps';
import type { Entry, Verdict } from '../engine/rule';
import { capitalised, quote } from '../text/display';
import { appendTo, insertBefore, type LineEdit, replaceLine } from '../text/line-edits';
import { ancestors, contains, dirname, join, relative } from '../text/paths';
import { isDependency } from './names';
import { nameOf } from './places';
import type { Inspection, Line, Problem, Repair } from './problem';

/** Each repair is proved by a walk over the tree, so a file full of such lines gets them a few at a time. */
const MOST_REPAIRS = 25;
const MOST_FOLDERS = 50;

interface Stuck {
  readonly line: Line;
  /** Files that the negation covers and that stay ignored. A made-up one stands in where the disk has none. */
  readonly paths: readonly string[];
  readonly verdict: Verdict;
  readonly certain: boolean;
}

const floats = ({ rules }: Line): boolean => rules.some(({ tests }) => tests.some(({ pattern }) => pattern.floats));

function isDefeat(verdict: Verdict, line: Line): boolean {
  const entry = verdict.by?.entry;
  return (
    verdict.ignored &&
    !!entry &&
    !verdict.overruled &&
    entry.role !== 'forced' &&
    (!!verdict.heldAt || entry.ownLine > line.line)
  );
}

/** The line fails for any file that it could name, whatever is on disk. */
function provenStuck({ root, judge, format, kindAt }: Inspection, line: Line): Stuck | undefined {
  const path = join(root, witnessOf(line.text));
  const isFolder = line.text.trim().endsWith('/') || kindAt(path) === 'folder';
  const sample = isFolder ? `${path}/x0` : path;
  if (!line.tryout.covers(line.text, relative(root, sample))) return undefined;
  const verdictAt = (at: string): Verdict =>
    isFolder && format.dialect.decider.prunes ? judge.verdict(at, true) : judge.verdict(isFolder ? `${at}/x0` : at);
  const verdict = verdictAt(path);
  const elsewhere = floats(line) ? verdictAt(join(root, `x0/${witnessOf(line.text)}`)) : verdict;
  const madeUpFolder = verdict.heldAt && /q0q/.test(prefixAt(path, verdict.heldAt));
  const certain = isDefeat(verdict, line) && isDefeat(elsewhere, line) && !madeUpFolder;
  return certain ? { line, paths: [isFolder && !verdict.heldAt ? sample : path], verdict, certain } : undefined;
}

async function stuckOnDisk(inspection: Inspection, line: Line): Promise<Stuck | undefined> {
  const { prefixes, judge, root } = inspection;
  if (!line.counts?.blocked) return undefined;
  const isHeld = ({ steps }: Group): boolean => {
    const verdict = coveringEntry(steps, line.line) && prefixes.verdict(steps, Infinity);
    // A negation that undoes a rule on the file itself has its purpose, whatever lies in excluded folders.
    const hasPurpose = steps.at(-1)?.hits.some(({ entry }) => !entry.rule.negated && entry !== verdict?.by?.entry);
    const namesFile = steps.at(-1)?.hits.some(({ entry }) => entry.ownLine === line.line);
    return !!(verdict?.heldAt && isDefeat(verdict, line) && namesFile && !(hasPurpose && floats(line)));
  };
  if (!inspection.groups.some(isHeld)) return undefined;
  const paths = (await inspection.pathsWhere(isHeld, 1000)).filter((path) => !isDependency(relative(root, path)));
  const worksElsewhere =
    line.counts.removed > 0 && !paths.some((path) => judge.verdict(path).by?.entry.text.trim() === '*');
  return paths.length && !worksElsewhere
    ? { line, paths, verdict: judge.verdict(paths[0]), certain: false }
    : undefined;
}

/** Reopens each excluded folder on the way to the paths, and at once excludes all that is in it again. */
function reopening({ root, judge }: Inspection, { line, paths }: Stuck): string[] | undefined {
  const folders = new Set<string>();
  for (const path of paths) {
    const { heldAt } = judge.verdict(path);
    if (heldAt) for (const folder of ancestors(dirname(path), prefixAt(path, heldAt)).reverse()) folders.add(folder);
  }
  const usable = [...folders].every((folder) => folder !== root && contains(root, folder) && !folder.includes('q0q'));
  const rules = [...folders].sort().map((folder) => ruleForPath(line.tryout, relative(root, folder), true)?.line ?? '');
  if (!usable || folders.size > MOST_FOLDERS || !rules.every((rule) => rule.endsWith('/'))) return undefined;
  // A walker that tests folders without their slash is reopened only by a line without one.
  const bare = line.tryout.dialect.asksWithoutSlash;
  return rules.flatMap((rule) => [`!${bare ? rule.slice(0, -1) : rule}`, `${rule}*`]);
}

function* candidates(
  inspection: Inspection,
  stuck: Stuck,
  culprit: Entry,
): Generator<[title: string, edits: LineEdit[]]> {
  const { line, paths, verdict } = stuck;
  const moved = [replaceLine(line.line), insertBefore(culprit.ownLine + 1, line.text)];
  if (!verdict.heldAt) yield [`Move it below line ${culprit.ownLine}`, moved];
  const folder = verdict.heldAt && prefixAt(paths[0], verdict.heldAt);
  const isOwnLine = culprit.file === inspection.file && literalPath(culprit.text) !== undefined;
  if (isOwnLine && paths.every((path) => dirname(path) === folder)) {
    const anywhere = culprit.rule.tests.some(({ pattern }) => pattern.floats) && !culprit.text.startsWith('**/');
    const contents = `${anywhere ? '**/' : ''}${culprit.text.trim().replace(/\/$/, '')}/*`;
    yield [
      `Change line ${culprit.line} to ${quote(contents)}`,
      [replaceLine(culprit.line, contents), ...(culprit.line > line.line ? moved : [])],
    ];
  }
  const lines = reopening(inspection, stuck);
  const title = 'Reopen the folders above it, for this path alone';
  if (lines?.length) yield [title, [insertBefore(line.line, ...lines)]];
  if (lines)
    yield [
      lines.length ? title : 'Move it to the end',
      [replaceLine(line.line), appendTo(inspection.text, ...lines, line.text)],
    ];
}

/** The first repair that brings back the stuck files and no others. */
async function repairOf(inspection: Inspection, stuck: Stuck, culprit: Entry): Promise<Repair | undefined> {
  const isCovered = ({ steps }: Group): boolean => !!coveringEntry(steps, stuck.line.line);
  const isFolder = stuck.line.text.trim().endsWith('/') && !!stuck.verdict.heldAt && stuck.certain;
  for (const [title, edits] of candidates(inspection, stuck, culprit)) {
    const judge = await inspection.judgeAfter(edits);
    if (stuck.paths.some((path) => judge.verdict(path, isFolder).ignored)) continue;
    if ((await inspection.changesAfter(edits)).some(({ group, nowIgnored }) => nowIgnored || !isCovered(group)))
      continue;
    // Where a later line names the very same thing, either of the two may be the mistake.
    return { title, edits, safe: stuck.certain && bodyOf(culprit.text) !== bodyOf(stuck.line.text) };
  }
  return undefined;
}

export async function deadNegations(inspection: Inspection): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const line of inspection.lines) {
    if (
      !line.counts?.negated ||
      line.counts.state === 'invalid' ||
      line.counts.added ||
      line.rules.some(({ meaning }) => meaning)
    )
      continue;
    await inspection.breathe();
    const stuck = provenStuck(inspection, line) ?? (await stuckOnDisk(inspection, line));
    const culprit = stuck?.verdict.by?.entry;
    if (!stuck || !culprit) continue;
    const { heldAt } = stuck.verdict;
    const blocker = heldAt && quote(relative(inspection.root, prefixAt(stuck.paths[0], heldAt)) || '.');
    const message = blocker
      ? `${capitalised(inspection.format.tool)} never looks inside ${blocker}, which ${nameOf(culprit, inspection)} excludes, so this line cannot bring anything in it back.`
      : `This line is undone by ${nameOf(culprit, inspection)}, because the later line wins.`;
    const repair = problems.length < MOST_REPAIRS ? await repairOf(inspection, stuck, culprit) : undefined;
    problems.push({
      line: line.line,
      code: blocker ? 'blocked-negation' : 'negation-order',
      severity: stuck.certain ? 'warning' : 'info',
      message,
      repair,
    });
  }
  return problems;
}
