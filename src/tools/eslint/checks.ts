// The checks of ESLint's config.
import type { Check } from '../../checks/shared/check';
import { filesAtStake, idleEntryCheck, type IdleFinding, isIgnoredAnyway } from '../../checks/shared/entries';
import type { Fix } from '../../checks/shared/fix';
import type { Inspection, Line } from '../../checks/shared/inspection';
import type { Item, Listing } from '../../core/formats/config';
import { literalPath } from '../../core/lines/spelling';
import { quote } from '../../core/text/display';
import { fieldAt } from '../../core/text/fields/field';
import { indentAt, lineEndOf } from '../../core/text/fields/list-edits';
import { basename } from '../../core/text/paths';
import { isStockName } from '../../paths/likely-names';

/** It is usual, and right, to keep one block's rules away from folders with such names. */
const HAS_RULES_OF_ITS_OWN = /test|spec|e2e|mock|script|stories|example|bench|fixture/i;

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

/** Beside another key, `ignores` applies to its own block alone. Only a whole folder is likely to be meant for all of ESLint. */
function blockOnlyIgnore(inspection: Inspection, listing: Listing, line: Line, item: Item): IdleFinding | undefined {
  const folder = literalPath(item.text.replace(/^\*\*\/|(?:\/\*+)+$/g, ''));
  if (folder === undefined || line.counts?.negated || isIgnoredAnyway(inspection, line)) return undefined;
  const isOutput = isStockName(basename(folder));
  const doesHarm = !fieldAt(item.list.owner, 'files') && filesAtStake(inspection, line) > 0;
  const isWholeFolder = /\/\**$/.test(item.text) || !basename(folder).includes('.');
  if (!isOutput && !(doesHarm && isWholeFolder && !HAS_RULES_OF_ITS_OWN.test(folder))) return undefined;
  const other =
    [...(item.list.owner?.entries?.keys() ?? [])].findLast((key) => key !== 'ignores' && key !== 'name') ?? '';
  return {
    severity: isOutput && doesHarm && !inspection.isApproximate ? 'warning' : 'info',
    message: `Beside ${quote(other)}, "ignores" only keeps this one block away from ${quote(item.text)}. ESLint still lints it.`,
    fixes: withGlobalBlock(listing, item),
  };
}

export const eslintChecks: readonly Check[] = [idleEntryCheck(blockOnlyIgnore)];
