// Lines that the tool's own way of deciding turns against their author.
import { literalPath } from '../dialects/spelling';
import { coveringEntry } from '../engine/counts';
import type { Group } from '../engine/grouping';
import type { Entry } from '../engine/rule';
import { capitalised, plural, quote } from '../text/display';
import { replaceLine } from '../text/line-edits';
import { nameOf } from './places';
import type { Inspection, Line, Problem, Repair } from './problem';
import { rewrite } from './rewrites';

const sizeOf = (groups: readonly Group[]): number => groups.reduce((sum, { files }) => sum + files, 0);

/** Excludes what is in the folder and not the folder, if that shuts these files out again and brings none back. */
async function excludingContents(
  inspection: Inspection,
  folderRule: Entry | undefined,
  strays: readonly Group[],
): Promise<Repair | undefined> {
  if (folderRule?.file !== inspection.file || folderRule.text.trim().endsWith('*')) return undefined;
  const anywhere = folderRule.rule.tests.some(({ pattern }) => pattern.floats) && !folderRule.text.startsWith('**/');
  const text = `${anywhere ? '**/' : ''}${folderRule.text.trim().replace(/\/$/, '')}/**`;
  const edits = [replaceLine(folderRule.line, text)];
  const changes = await inspection.changesAfter(edits);
  if (!changes.length || changes.some(({ nowIgnored }) => !nowIgnored)) return undefined;
  return {
    title: `Change line ${folderRule.line} to ${quote(text)}`,
    edits,
    safe: sizeOf(changes.map(({ group }) => group)) === sizeOf(strays),
  };
}

async function negationQuirk(inspection: Inspection, line: Line): Promise<Problem | undefined> {
  const { prefixes, groups, format } = inspection;
  const tool = capitalised(format.tool);
  if (line.counts?.added && line.rules.some(({ meaning }) => meaning)) {
    const message = `For ${format.tool} a ! line ignores all that does not match it: this one adds ${plural(line.counts.added, 'file')} and brings none back.`;
    return { line: line.line, code: 'inverted-negation', severity: 'warning', message, repair: rewrite(line, false) };
  }
  if (!line.counts?.removed || !line.rules.some(({ tests }) => tests.some(({ steers }) => steers))) return undefined;
  const strays = groups.filter(({ steps }) => {
    const freed = !coveringEntry(steps, line.line) && prefixes.effect(steps, line.line).effect === 'removed';
    return freed && !prefixes.verdict(steps, Infinity).ignored;
  });
  if (!strays.length) return undefined;
  const folderRule = prefixes.verdict(strays[0].steps, line.line - 1).by?.entry;
  const message = `To reach this path, ${tool} reopens the whole excluded folder above it, and so keeps ${plural(sizeOf(strays), 'other file')} too.`;
  return {
    line: line.line,
    code: 'reopens-folder',
    severity: 'warning',
    message,
    repair: await excludingContents(inspection, folderRule, strays),
  };
}

async function overruled(inspection: Inspection, line: Line): Promise<Problem | undefined> {
  const { prefixes, groups, format } = inspection;
  const { counts } = line;
  if (!counts || counts.state === 'invalid' || line.rules.some(({ meaning }) => meaning)) return undefined;
  const covered = groups.filter(({ steps }) => coveringEntry(steps, line.line));
  const winners = covered.map(({ steps }) => prefixes.verdict(steps, line.line));
  const winner = winners[0]?.by?.entry;
  if (!winner || winner.ownLine === line.line || winners.some(({ ignored }) => ignored !== counts.negated))
    return undefined;
  const isOverruled = counts.negated ? winner.role === 'forced' || winners[0].overruled : winner.rule.negated;
  // A broad rule that so far meets only protected files is no mistake, unless a line of this file protects all that it could meet.
  const isAimed =
    literalPath(line.text) !== undefined
      ? !counts.negated || covered.some(({ steps }) => steps.length <= 2)
      : winner.role === 'own' && !winner.text.endsWith(line.text.slice(-3)) && literalPath(winner.text) === undefined;
  if (!isOverruled || !isAimed) return undefined;
  const message = `This line has no effect: for ${format.tool}, ${nameOf(winner, inspection)} wins over it.`;
  const own = inspection.entries.find(({ ownLine }) => ownLine === line.line);
  const repair = counts.negated ? undefined : await excludingContents(inspection, own, []);
  return { line: line.line, code: 'overruled', severity: 'warning', message, repair };
}

export async function toolQuirks(inspection: Inspection): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const line of inspection.lines) {
    const { counts } = line;
    const quirk = counts?.negated ? await negationQuirk(inspection, line) : undefined;
    const problem =
      quirk ?? (counts?.blocked && !counts.added && !counts.removed ? await overruled(inspection, line) : undefined);
    if (problem) problems.push(problem);
    await inspection.breathe();
  }
  return problems;
}
