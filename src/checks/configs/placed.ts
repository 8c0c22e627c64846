// The checks number a config's entries as lines. This puts what they found where it stands in the text.
import type { Item, Listing } from '../../core/formats/config';
import { editedListing } from '../../core/lines/listing-edits';
import type { Fix } from '../fix';
import { fixesOf, type Problem } from '../problem';

function ofEntries(text: string): string {
  return text
    .replace(/\b([Tt])his line\b/g, '$1his entry')
    .replace(/\b(\d+) lines\b/, '$1 entries')
    .replace('the later line', 'the later one');
}

function inText(listing: Listing, item: Item, format: string, fix: Fix): Fix {
  const { title, aim, isGuess } = fix;
  const content = 'edits' in fix ? editedListing(listing, fix.edits, item) : fix.content;
  return { title: ofEntries(title), aim, isGuess, content, format };
}

/** `format` is the id of the one that the file was checked as. Nothing in a config turns red, so nothing is an error. */
export function placed(listing: Listing, format: string, problem: Problem): Problem {
  const item = listing.items[problem.line - 1];
  const { code, severity, message, fixes } = problem;
  return {
    ...problem,
    line: item.line,
    columns: item.columns,
    severity: severity === 'error' ? 'warning' : severity,
    message: ofEntries(message),
    fixes: fixes && (() => fixesOf(problem).map((fix) => inText(listing, item, format, fix))),
    // Two targets may read one list.
    about: `${code} ${listing.file} ${item.span.start}`,
  };
}
