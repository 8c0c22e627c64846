// Takes the rules of a file that nothing reads to where they are read.
import type { Aim } from '../../checks/shared/fix';
import type { MoveRemedy } from '../../checks/shared/remedy';
import { asRead } from '../../checks/shared/rewrites';
import { floats } from '../../core/engine/rule';
import { withAddedEntries } from '../../core/lines/listing-edits';
import type { Probe } from '../../core/lines/probe';
import { escapedName } from '../../core/lines/spelling';
import { canMatch } from '../../core/lines/synthetic-paths';
import { recoveredText, utf16Mark } from '../../core/text/bytes';
import { appendTo, applyEdits, linesOf, withoutBom } from '../../core/text/line-edits';
import { dirname, relative, segments } from '../../core/text/paths';
import { probeOf } from '../../queries/count';
import { stampOf } from '../../workspace/disk/file-system';
import type { Subject } from '../../workspace/sources/subject';
import type { MultiFileFix, Titled } from '../plan';
import { shownName, textOf } from './edits';

/** The line as it must be written in a rule file further up, to mean the same for its old folder. */
function rebased(probe: Probe, line: string, folder: string): string {
  const rules = probe.rules(line);
  if (!rules.length) return line;
  const [, mark, body] = /^\s*(!?)(?:\.?\/)?(.*)$/s.exec(line) ?? [];
  const start = segments(folder).map((name, index) => escapedName(probe, name, !index));
  return mark + [...start, ...(rules.some(floats) && !body.startsWith('**') ? ['**'] : []), body].join('/');
}

function aimOf(probe: Probe, lines: readonly string[]): Aim {
  const matching = lines.filter((line) => probe.rules(line).some(canMatch));
  return asRead(probe, matching);
}

/** JSON has no place for comments, so a rule file with comments is copied, and left for its author to delete. */
async function* intoSettings(subject: Subject, file: string, source: string): AsyncGenerator<Titled<MultiFileFix>> {
  const { listing, unknownSettings } = subject;
  if (!listing || unknownSettings) return;
  const all = listing.config.patternsFrom?.(source) ?? [];
  const present = new Set(listing.items.filter(({ idle }) => !idle).map(({ text }) => text));
  const patterns = all.some((each) => each.startsWith('!')) ? all : all.filter((each) => !present.has(each));
  const text = await withAddedEntries(listing, listing.config.slots(listing.root)[0], patterns);
  const probe = probeOf(subject);
  const aim = aimOf(probe, patterns);
  const hasComments = /^\s*#/m.test(source);
  const title = `${hasComments ? 'Copy' : 'Move'} its rules to ${shownName(subject, listing.file)}`;
  if (text && patterns.length)
    yield { title, aim, texts: { [listing.file]: text }, removes: hasComments ? undefined : file };
}

/**
 * A disk that ignores case takes `.GitIgnore` and `.gitignore` for one file, so removing the old name would remove
 * both.
 */
async function isOneFile({ workspace: { inputs } }: Subject, file: string, other: string): Promise<boolean> {
  return stampOf(await inputs.stat(file)) === stampOf(await inputs.stat(other));
}

export async function* moving(
  subject: Subject,
  { file, to, rebases }: MoveRemedy,
): AsyncGenerator<Titled<MultiFileFix>> {
  // A link is not read, as its content may come from outside the project.
  const written = (await subject.workspace.inputs.isLink(file)) ? undefined : await textOf(subject, file);
  const source = written && utf16Mark(written) ? recoveredText(written) : written;
  if (source === undefined || (await isOneFile(subject, file, to))) return;
  if (subject.isConfig) return yield* intoSettings(subject, file, source);
  const probe = probeOf(subject);
  const folder = relative(subject.root, dirname(file));
  const lines = linesOf(withoutBom(source)).map((line) => (rebases ? rebased(probe, line, folder) : line));
  const aim = aimOf(probe, lines);
  const [old, name] = [await textOf(subject, to), shownName(subject, to)];
  if (old === undefined && !rebases)
    return yield { title: `Rename to ${name}`, aim, texts: { [to]: source }, removes: file };

  const present = new Set(lines.some((line) => line.startsWith('!')) ? [] : linesOf(old ?? ''));
  const text = applyEdits(old ?? '', [appendTo(old ?? '', ...lines.filter((line) => !present.has(line)))]);
  yield { title: `Move its rules to ${name}`, aim, texts: { [to]: text }, removes: file };
}
