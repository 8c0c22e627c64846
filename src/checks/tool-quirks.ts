// Lines that the tool's own way of deciding turns against their author.
import { coveringEntry } from '../core/engine/counts';
import type { Group } from '../core/engine/grouping';
import { type Entry, floats } from '../core/engine/rule';
import { literalPath } from '../core/lines/spelling';
import { plural, quote } from '../core/text/display';
import { insertBefore, replaceLine } from '../core/text/line-edits';
import { defineCheck } from './shared/check';
import { INVERTED_NEGATION, OVERRULED } from './shared/codes';
import type { Fix } from './shared/fix';
import type { Inspection, Line } from './shared/inspection';
import type { Problem } from './shared/problem';
import { guess, respelt } from './shared/rewrites';
import { nameOf, shortNameOf } from './shared/wording';

const FILES_TO_PROVE = 1000;

const sizeOf = (groups: readonly Group[]): number => groups.reduce((sum, { files }) => sum + files, 0);

/** Fixes that exclude a folder's contents instead of the folder, so that the files of these groups are left out. */
async function excludingContents(
  inspection: Inspection,
  folderRule: Entry | undefined,
  groups: readonly Group[],
): Promise<Fix[]> {
  if (folderRule?.file !== inspection.file || folderRule.text.trim().endsWith('*')) return [];
  const anywhere = floats(folderRule.rule) && !folderRule.text.startsWith('**/');
  const text = `${anywhere ? '**/' : ''}${folderRule.text.trim().replace(/\/$/, '')}/**`;
  const shapes = new Set(groups.map(shapeOf));
  const paths = await inspection.pathsWhere((group) => shapes.has(shapeOf(group)), FILES_TO_PROVE);
  const outcomes = paths.map((path) => ({ path, isFolder: false, ignored: true }));
  const [line, name] = [folderRule.ownLine, shortNameOf(folderRule)];
  const common = { aim: { ignores: [text], outcomes }, isGuess: false };
  return [
    { ...common, title: `Change ${name} to ${quote(text)}`, edits: [replaceLine(line, text)] },
    // The old rule may match files of that name too, and then the rule has to stay.
    { ...common, title: `Add ${quote(text)} after ${name}`, edits: [insertBefore(line + 1, text)] },
  ];
}

/** Each walk makes new Group objects, so a group is recognised by its hits. */
function shapeOf({ steps }: Group): string {
  return steps.map(({ hits, depth }) => `${depth}:${hits.map(({ order }) => order).join()}`).join(' ');
}

async function negationQuirk(
  inspection: Inspection,
  line: Line,
): Promise<Problem<'reopens-folder' | 'inverted-negation'> | undefined> {
  const { prefixes, groups, format } = inspection;
  const tool = format.title;
  if (line.counts?.added && line.rules.some(({ meaning }) => meaning)) {
    const message = `For ${format.tool}, a "!" line ignores everything that does not match it. This one ignores ${plural(line.counts.added, 'more file')} and brings none back.`;
    return {
      line: line.line,
      code: 'inverted-negation',
      severity: 'warning',
      message,
      fixes: [guess(respelt(line))],
    };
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
    fixes: await excludingContents(inspection, folderRule, strays),
  };
}

async function overruled(inspection: Inspection, line: Line): Promise<Problem<'overruled'> | undefined> {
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
  const narrowed = counts.negated ? [] : await excludingContents(inspection, own, covered);
  return {
    line: line.line,
    code: 'overruled',
    // A config often names a file that its tool ships anyway, and no harm comes of that.
    severity: line.item && winner.role === 'forced' ? 'info' : 'warning',
    message,
    fixes: narrowed.map((each) => guess(each)),
  };
}

export const toolQuirks = defineCheck({
  on: 'line',
  phase: 'effect',
  codes: [
    {
      code: 'reopens-folder',
      severity: 'warning',
      fix: 'safe',
      summary:
        'To bring back the path on a `!` line, npm reopens the whole excluded folder, and publishes its other files too.',
    },
    INVERTED_NEGATION,
    OVERRULED,
  ],
  async run(inspection) {
    const problems: Problem<'reopens-folder' | 'inverted-negation' | 'overruled'>[] = [];
    for (const line of inspection.lines) {
      const { counts } = line;
      const quirk = counts?.negated ? await negationQuirk(inspection, line) : undefined;
      const problem =
        quirk ?? (counts?.blocked && !counts.added && !counts.removed ? await overruled(inspection, line) : undefined);
      if (problem) problems.push(problem);
      await inspection.yield();
    }
    return problems;
  },
});
