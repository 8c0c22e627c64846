// Builds the fixes that add rules for a run: at the end of a rule file, or in a list of the run's config file.
import type { Aim, FileOrFolder } from '../../checks/shared/fix';
import type { Entry } from '../../core/engine/rule';
import type { Listing, Slot } from '../../core/formats/config';
import { fallbackNameOf } from '../../core/formats/format';
import { editedListing, withAddedEntries } from '../../core/lines/listing-edits';
import { bodyOf, ruleForPath } from '../../core/lines/spelling';
import { quote } from '../../core/text/display';
import { appendTo, applyEdits, replaceLine } from '../../core/text/line-edits';
import { basename, dirname, join, relative } from '../../core/text/paths';
import { probeOf } from '../../queries/count';
import { listingOf, parseConfig } from '../../workspace/sources/listing';
import type { Subject } from '../../workspace/sources/subject';
import type { MultiFileFix, Titled } from '../plan';

/** A path that a run must leave out, or keep. */
export interface RemedyPath extends FileOrFolder {
  /** Where `path` is a glob, as the source of a COPY may be: a file that the glob matches. */
  readonly sample?: string;
  /** For a folder, the files in it for which the folder is wanted. */
  readonly holds?: readonly string[];
}

export async function textOf({ request, workspace }: Subject, file: string): Promise<string | undefined> {
  return request.texts?.[file] ?? workspace.inputs.text(file);
}

export function shownName({ request }: Subject, file: string): string {
  return relative(request.project ?? dirname(file), file);
}

/** A new rule file starts with the rules that the tool uses while the file is missing, so that nothing else changes. */
async function startingText(subject: Subject, file: string): Promise<string> {
  const { run, format } = subject;
  const fallback = fallbackNameOf(format);
  if (fallback && basename(file) !== fallback) return (await textOf(subject, join(dirname(file), fallback))) ?? '';
  return (file === run?.ruleFile && run.defaultRules?.map((line) => `${line}\n`).join('')) || '';
}

export async function appending(
  subject: Subject,
  file: string,
  lines: readonly string[],
  aim: Aim,
): Promise<Titled<MultiFileFix>> {
  const old = await textOf(subject, file);
  const text = old ?? (await startingText(subject, file));
  const [quoted, name] = [
    lines.slice(0, 3).map(quote).join(', ') + (lines.length > 3 ? ', …' : ''),
    shownName(subject, file),
  ];
  const title = old === undefined ? `Create ${name} with ${quoted}` : `Add ${quoted} to ${name}`;
  return { title, aim, texts: { [file]: applyEdits(text, [appendTo(text, ...lines)]) } };
}

function entriesFor(subject: Subject, slot: Slot, targets: readonly RemedyPath[], toIgnore: boolean): string[] {
  // Only a list of exclusions can be tried on a path. An allow-list has the same syntax.
  const probe = probeOf(subject, slot.allows ? '' : slot.mode);
  const rules = targets.flatMap(({ path, isFolder, sample }) =>
    sample ? relative(subject.root, path) : (ruleForPath(probe, relative(subject.root, path), isFolder)?.line ?? []),
  );
  const isNegated = !!slot.allows === toIgnore;
  return [...new Set(rules)].map(
    (rule) => subject.format.config?.spell?.(rule, isNegated) ?? (isNegated ? '!' : '') + rule,
  );
}

/**
 * The ways to make a run leave paths out, or keep them, by the lists in its config file. `blamed` is the rule that
 * gives the first target the wrong verdict.
 */
export async function* fixesInLists(
  subject: Subject,
  listing: Listing,
  { targets, toIgnore, blamed, aim }: { targets: readonly RemedyPath[]; toIgnore: boolean; blamed?: Entry; aim: Aim },
): AsyncGenerator<Titled<MultiFileFix>> {
  const { file, config, items, root } = listing;
  const name = shownName(subject, file);
  const fix = (title: string, text: string): Titled<MultiFileFix> => ({ title, aim, texts: { [file]: text } });
  const index = items.findIndex(
    ({ line, columns }) => blamed?.file === file && line === blamed.line && columns[0] === blamed.columns?.[0],
  );
  const removal = index < 0 ? undefined : editedListing(listing, [replaceLine(index + 1)]);
  const old = index < 0 ? '' : `${quote(items[index].text)} from ${quote(items[index].list.name)} in ${name}`;
  const isForTarget =
    index >= 0 && bodyOf(items[index].text.replace(/\/\*\*$/, '')) === relative(subject.root, targets[0].path);
  if (removal && isForTarget) yield fix(`Remove ${old}`, removal);

  // A plain entry reads better than a `!`.
  const isPlain = (slot: Slot): number => Number(!!slot.allows !== toIgnore);
  for (const slot of config.slots(root).sort((a, b) => isPlain(b) - isPlain(a))) {
    const entries = entriesFor(subject, slot, targets, toIgnore);
    const added = `${entries.map(quote).join(', ')} to ${quote(slot.keys[slot.keys.length - 1])}`;
    const text = entries.length ? await withAddedEntries(listing, slot, entries) : undefined;
    if (text) yield fix(`Add ${added} in ${name}`, text);
    if (!text || !removal || !isForTarget) continue;
    const without = listingOf(config, await parseConfig(subject.workspace, config, file, removal));
    const replaced = await withAddedEntries(without, slot, entries);
    if (replaced) yield fix(`Remove ${old}, and add ${added}`, replaced);
  }
}
