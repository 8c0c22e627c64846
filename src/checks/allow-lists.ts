// The traps of a config's lists, above all of an allow-list, which names the files that ship.
import { coveringEntry } from '../core/engine/counts';
import { floats } from '../core/engine/rule';
import { literalPath } from '../core/lines/spelling';
import { plural, quote } from '../core/text/display';
import { insertBefore, replaceLine } from '../core/text/line-edits';
import { contains, join, relative } from '../core/text/paths';
import { isLitter } from '../paths/likely-names';
import { defineCheck } from './shared/check';
import { ACCIDENTAL_ANCHOR, NEGATION_ORDER } from './shared/codes';
import {
  atAnyDepth,
  cancelledEntry,
  entriesInForce,
  idleEntryCheck,
  isBareExclusion,
  typicalFile,
} from './shared/entries';
import { confirmed, type Inspection, type Line } from './shared/inspection';
import type { Problem } from './shared/problem';
import { anchored, exchanged, widened } from './shared/rewrites';

export const cancelledEntries = idleEntryCheck((inspection, _listing, line, item) =>
  cancelledEntry(inspection, line, item),
);

/** The later entries that ship files which this `!` entry matches, and never got to leave out. */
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

export const earlyExclusions = defineCheck({
  on: 'line',
  phase: 'order',
  only: 'configs',
  codes: [NEGATION_ORDER],
  run(inspection) {
    return entriesInForce(inspection, false).flatMap((line): Problem<'negation-order'>[] => {
      const isException = (later: Line): boolean => isExceptionTo(inspection, line, later);
      const winner = laterShippers(inspection, line).findLast((later) => !isException(later));
      if (!winner) return [];
      const passed = entriesInForce(inspection, true).filter(
        (each) => each.line > line.line && each.line < winner.line,
      );
      const move = {
        title: `Move it after ${quote(winner.text)}`,
        edits: [replaceLine(line.line), insertBefore(winner.line + 1, line.text)],
        aim: { ignores: [line.text] },
        isGuess: passed.some(isException),
      };
      const message = `${quote(line.text)} comes before ${quote(winner.text)}, which ships those files all the same. A "!" entry leaves out only what the entries before it list.`;
      return [{ line: line.line, code: 'negation-order', severity: 'warning', message, fixes: [move] }];
    });
  },
});

export const shallowExclusions = defineCheck({
  on: 'line',
  phase: 'allow-list',
  only: 'configs',
  codes: [ACCIDENTAL_ANCHOR],
  async run(inspection) {
    const suspects = entriesInForce(inspection, false).filter(
      (line) => isBareExclusion(line) && !line.probe.covers('!a', 'b/a'),
    );
    const found = await confirmed(
      inspection,
      suspects.map((line) => ({ line, text: atAnyDepth(line) })),
    );
    return found.map(({ line, text, changed, sample }) => ({
      line: line.line,
      code: 'accidental-anchor',
      severity: 'info',
      message: `For ${inspection.format.tool} this entry acts in this folder only, so ${plural(changed, 'file')} further down, such as ${quote(sample)}, will ship.`,
      fixes: [widened(line, text)],
    }));
  },
});

const MOST_FILES_READ = 5000;
/** A name that is written for the folder beside the manifest, and also matches that name further down. */
export const unanchoredEntries = defineCheck({
  on: 'line',
  phase: 'allow-list',
  only: 'configs',
  codes: [
    {
      code: 'unanchored',
      severity: 'warning',
      summary: 'For Cargo or Hatch, a name that is written for the top folder also matches files further down.',
    },
  ],
  async run(inspection) {
    const { lines, root, kindAt, prefixes, format } = inspection;
    const problems: Problem<'unanchored'>[] = [];

    for (const line of format.ships && !format.config?.isAnchored ? lines : []) {
      const name = literalPath(line.text);
      const isSuspect =
        name && !/^[.!]/.test(line.text) && !isLitter(name) && line.rules.some(floats) && kindAt(join(root, name));
      if (!isSuspect || !line.counts || line.item?.idle) continue;
      const { negated } = line.counts;
      const changed = await inspection.pathsWhere(({ steps }) => {
        const isLasting = prefixes.verdict(steps, Infinity).ignored !== negated;
        return isLasting && prefixes.effect(steps, line.line).effect === (negated ? 'removed' : 'added');
      }, MOST_FILES_READ);
      const strays = changed.filter((path) => !contains(join(root, name), path)).map((path) => relative(root, path));
      const inSource = strays.find((path) => path.startsWith('src/') && !/test|bench|example/.test(name));
      if (!strays.length) continue;
      problems.push({
        line: line.line,
        code: 'unanchored',
        severity: inSource && !negated ? 'warning' : 'info',
        message: `${format.title} matches ${quote(line.text)} at any depth, so it also ${negated ? 'ships' : 'leaves out'} ${plural(strays.length, 'file')} further down, such as ${quote(inSource ?? strays[0])}.`,
        fixes: [exchanged(line, anchored(line, line.text))],
      });
    }
    return problems;
  },
});
