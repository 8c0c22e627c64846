// Entries that the tool passes over, or applies to less than they seem to.
import { coveringEntry } from '../../core/engine/counts';
import { type Item, type Listing, wrapped } from '../../core/formats/config';
import { bodyOf, literalPath } from '../../core/lines/spelling';
import { plural, quote } from '../../core/text/display';
import { fieldAt, textsAt } from '../../core/text/fields/field';
import { indentAt, lineEndOf, withEntryEdits } from '../../core/text/fields/list-edits';
import { basename } from '../../core/text/paths';
import { isStockName } from '../../paths/likely-names';
import { INCLUDE_WINS } from '../../tools/cargo/config';
import { UNCONSULTED } from '../../tools/claude/config';
import { FOR_ITS_BLOCK } from '../../tools/eslint/config';
import type { Fix } from '../fix';
import type { Inspection, Line, Problem } from '../problem';
import { typicalFile } from './entries';

/** It is usual, and right, to keep one block's rules away from these. */
const HAS_RULES_OF_ITS_OWN = /test|spec|e2e|mock|script|stories|example|bench|fixture/i;

type Finding = Pick<Problem, 'severity' | 'message' | 'fixes'> | undefined;

/** The files that the entry would decide otherwise, if it were in force. */
function filesAtStake({ groups, prefixes }: Inspection, { line, counts }: Line): number {
  const atStake = groups.filter(
    ({ steps }) => coveringEntry(steps, line) && prefixes.verdict(steps, Infinity).ignored === counts?.negated,
  );
  return atStake.reduce((sum, { files }) => sum + files, 0);
}

function isIgnoredAnyway(inspection: Inspection, line: Line): boolean {
  const typical = typicalFile(inspection, line);
  return !filesAtStake(inspection, line) && (!typical || inspection.judge.verdict(typical).ignored);
}

function withGlobalBlock({ text }: Listing, { list: { owner }, span, text: pattern }: Item): Fix[] {
  if (!owner?.span) return [];
  const { start } = owner.span;
  const indent = indentAt(text, start);
  const block = `{ ignores: [${text.slice(span.start, span.end)}] },${indent === undefined ? ' ' : lineEndOf(text) + indent}`;
  const content = text.slice(0, start) + block + text.slice(start);
  return [
    { title: `Ignore ${quote(pattern)} in a block of its own`, aim: { ignores: [pattern] }, isGuess: true, content },
  ];
}

/** Only a whole folder is likely to be meant for all of ESLint. */
function ofOneBlock(inspection: Inspection, listing: Listing, line: Line, item: Item): Finding {
  const folder = literalPath(item.text.replace(/^\*\*\/|(?:\/\*+)+$/g, ''));
  if (folder === undefined || line.counts?.negated || isIgnoredAnyway(inspection, line)) return undefined;
  const isOutput = isStockName(basename(folder));
  const bites = !fieldAt(item.list.owner, 'files') && filesAtStake(inspection, line) > 0;
  const isWholeFolder = /\/\**$/.test(item.text) || !basename(folder).includes('.');
  if (!isOutput && !(bites && isWholeFolder && !HAS_RULES_OF_ITS_OWN.test(folder))) return undefined;
  const other =
    [...(item.list.owner?.entries?.keys() ?? [])].findLast((key) => key !== 'ignores' && key !== 'name') ?? '';
  return {
    severity: isOutput && bites && !inspection.isApproximate ? 'warning' : 'info',
    message: `Beside ${quote(other)}, "ignores" only keeps this one block away from ${quote(item.text)}. ESLint still lints it.`,
    fixes: withGlobalBlock(listing, item),
  };
}

function unconsulted(
  inspection: Inspection,
  listing: Listing,
  line: Line,
  { text, span, wrapper, list }: Item,
  tool: string,
): Finding {
  const isTwin = (entry: string): boolean =>
    entry.startsWith(`${tool}(`) && bodyOf(entry.slice(tool.length + 1, -1)) === bodyOf(text);
  // A rule against reading keeps Claude Code from writing too.
  const isRead =
    listing.items.some((other) => !other.idle && other.text === text) ||
    (!/^[~/]\//.test(text) && isIgnoredAnyway(inspection, line));
  if (isRead || textsAt(list.field).some((entry) => isTwin(entry) || entry === tool)) return undefined;
  const right = wrapped(text, tool);
  const content = withEntryEdits(listing.text, [{ span, instead: [right] }]);
  return {
    severity: 'warning',
    message: `Claude Code does not look at the path in a ${wrapper} rule, so this one denies nothing. Use ${quote(right)}.`,
    fixes: [
      { title: `Change to ${quote(right)}`, aim: tool === 'Read' ? { ignores: [text] } : {}, isGuess: true, content },
    ],
  };
}

function movedToInclude(listing: Listing, { text, span }: Item): Fix[] {
  const [last, entry] = [listing.items.findLast(({ list }) => list.allows), `!${text}`];
  if (!last || text.startsWith('!')) return [];
  const content = withEntryEdits(listing.text, [
    { span: last.span, after: [entry] },
    { span, instead: [] },
  ]);
  return [{ title: `Move it to "include", as ${quote(entry)}`, aim: { ignores: [entry] }, isGuess: true, content }];
}

function cancelled(inspection: Inspection, listing: Listing, line: Line, item: Item): Finding {
  const { format, lines } = inspection;
  const { list, idle = '' } = item;
  const [, rival] = /^(".*") cancels it$/.exec(idle) ?? [];
  if (!rival) return undefined;
  const cause = `${format.title} does not read ${quote(list.name)} where there is ${rival}`;
  const siblings = lines.filter((each) => each.item?.list === list);
  const files = filesAtStake(inspection, line);
  if (!files) {
    const speaksForList = siblings[0].item === item && !siblings.some((each) => filesAtStake(inspection, each));
    return speaksForList && idle === INCLUDE_WINS ? { severity: 'info', message: `${cause}.` } : undefined;
  }
  return {
    severity: 'warning',
    message: `${cause}, and so ${line.counts?.negated ? 'leaves out' : 'ships'} ${plural(files, 'file')} that ${quote(item.text)} matches.`,
    fixes: idle === INCLUDE_WINS ? movedToInclude(listing, item) : [],
  };
}

function findingFor(inspection: Inspection, listing: Listing, line: Line, item: Item): Finding {
  const tool = UNCONSULTED.get(item.wrapper ?? '');
  if (tool) return unconsulted(inspection, listing, line, item, tool);
  return item.idle === FOR_ITS_BLOCK
    ? ofOneBlock(inspection, listing, line, item)
    : cancelled(inspection, listing, line, item);
}

export function idleEntries(inspection: Inspection): Problem[] {
  const { listing, lines } = inspection;
  const problems: Problem[] = [];
  for (const line of lines) {
    const finding = listing && line.item?.idle && line.counts && findingFor(inspection, listing, line, line.item);
    if (finding) problems.push({ ...finding, line: line.line, code: 'idle-entry' });
  }
  return problems;
}
