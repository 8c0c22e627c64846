// The wording of counts: totals, and the effects of a line.
import { type Effect, EFFECTS } from '../core/engine/counts';
import { number, plural } from '../core/text/display';
import type { CountReport, ReportLine } from './count';

/** The total, as a status line shows it. */
export function totalInWords({ tool, approximate, isShipping, files, ignored }: CountReport): string {
  const total = isShipping
    ? `${number(files - ignored)} of ${plural(files, 'file')} shipped`
    : `${number(ignored)} of ${plural(files, 'file')} ignored`;
  return `${tool}${approximate ? ' (approximate)' : ''}: ${total}`;
}

/** What the words for a line's effects depend on. */
interface Direction {
  readonly negated: boolean;
  readonly isShipping: boolean;
}

const IGNORING: Readonly<Record<Effect, string>> = {
  added: 'newly ignored',
  removed: 'brought back',
  already: 'already ignored',
  notInSet: 'not ignored anyway',
  blocked: 'cannot be ignored',
};
const BRINGING_BACK = { ...IGNORING, already: 'still ignored', blocked: 'cannot be brought back' };
const DROPPING: Readonly<Record<Effect, string>> = {
  added: 'taken out of the package',
  removed: 'added to the package',
  already: 'already left out',
  notInSet: 'already in the package',
  blocked: 'cannot be left out',
};
/** For an entry that names what goes into the package, which is a negation to the engine. */
const SHIPPING = { ...DROPPING, already: 'still left out', blocked: 'cannot be added' };

/** The words that follow a number of files, as in "3 files newly ignored". */
export function effectInWords(effect: Effect, { negated, isShipping }: Direction): string {
  if (isShipping) return (negated ? SHIPPING : DROPPING)[effect];
  return (negated ? BRINGING_BACK : IGNORING)[effect];
}

export function effectWithFiles(effect: Effect, files: number, direction: Direction): string {
  return `${plural(files, 'file')} ${effectInWords(effect, direction)}`;
}

/** Empty if the line has no effect of any kind. */
export function effectsInWords(effects: Readonly<Record<Effect, number>>, direction: Direction): string {
  return EFFECTS.filter((effect) => effects[effect])
    .map((effect) => effectWithFiles(effect, effects[effect], direction))
    .join(', ');
}

export function runningTotalInWords(files: number, isShipping: boolean): string {
  return `${plural(files, 'file')} ${isShipping ? 'in the package' : 'ignored'} so far`;
}

export function directionOf({ negated, shipped }: ReportLine): Direction {
  return { negated, isShipping: shipped !== undefined };
}

/** All that a line's label shows, for a screen reader. */
export function labelInWords(row: ReportLine): string {
  const { state, aside, warning, shipped, total } = row;
  if (aside) return `not counted: ${aside}`;
  if (state === 'invalid' && warning) return warning;
  const direction = directionOf(row);
  const nothing = state === 'empty' ? 'matches only empty folders' : 'matches nothing';
  const parts = [
    effectsInWords(row, direction) || nothing,
    runningTotalInWords(shipped ?? total, direction.isShipping),
  ];
  return [...parts, ...(warning ? [warning] : [])].join(', ');
}
