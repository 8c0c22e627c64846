// Takes the rules of a file that nothing reads to where they are read.
import { floats } from '../../engine/rule';
import { claudePatternsIn } from '../../formats/configs/claude';
import { withAddedEntries } from '../../lines/listing-edits';
import { canMatch } from '../../lines/made-up';
import { escapedName } from '../../lines/spelling';
import type { Tryout } from '../../lines/tryout';
import type { MoveRemedy } from '../../problems/remedy';
import type { Aim } from '../../problems/repair';
import { asRead } from '../../problems/rewrites';
import { tryoutOf } from '../../queries/count';
import { appendTo, applyEdits, linesOf, withoutBom } from '../../text/line-edits';
import { dirname, relative, segments } from '../../text/paths';
import { recoveredText, utf16Mark } from '../../text/utf16';
import { stampOf } from '../../workspace/disk/file-system';
import type { Subject } from '../../workspace/sources/subject';
import { type Attempt, nameFor, textOf } from './attempt';

/** The line as it must stand further up, to mean the same for its old folder. */
function rebased(tryout: Tryout, line: string, folder: string): string {
  const rules = tryout.rules(line);
  if (!rules.length) return line;
  const [, mark, body] = /^\s*(!?)(?:\.?\/)?(.*)$/s.exec(line) ?? [];
  const start = segments(folder).map((name, index) => escapedName(tryout, name, !index));
  return mark + [...start, ...(rules.some(floats) && !body.startsWith('**') ? ['**'] : []), body].join('/');
}

function aimOf(tryout: Tryout, lines: readonly string[]): Aim {
  const matching = lines.filter((line) => tryout.rules(line).some(canMatch));
  return asRead(tryout, matching);
}

/** JSON has no place for comments, so a file that has some is left for its author to delete. */
async function* intoSettings(subject: Subject, file: string, source: string): AsyncGenerator<Attempt> {
  const { listing, unknownManifest } = subject;
  if (!listing || unknownManifest) return;
  const all = claudePatternsIn(source);
  const present = new Set(listing.items.filter(({ idle }) => !idle).map(({ text }) => text));
  const patterns = all.some((each) => each.startsWith('!')) ? all : all.filter((each) => !present.has(each));
  const text = await withAddedEntries(listing, listing.config.slots(listing.root)[0], patterns);
  const tryout = tryoutOf(subject);
  const aim = aimOf(tryout, patterns);
  const hasComments = /^\s*#/m.test(source);
  const title = `${hasComments ? 'Copy' : 'Move'} its rules to ${nameFor(subject, listing.file)}`;
  if (text && patterns.length)
    yield { title, aim, texts: { [listing.file]: text }, removes: hasComments ? undefined : file };
}

/** A disk that ignores case finds `.GitIgnore` as `.gitignore`, and the removal of the one would take the other with it. */
async function isOneFile({ workspace: { inputs } }: Subject, file: string, other: string): Promise<boolean> {
  return stampOf(await inputs.stat(file)) === stampOf(await inputs.stat(other));
}

export async function* moving(subject: Subject, { file, to, rebases }: MoveRemedy): AsyncGenerator<Attempt> {
  // A link's content may come from anywhere.
  const written = (await subject.workspace.inputs.isLink(file)) ? undefined : await textOf(subject, file);
  const source = written && utf16Mark(written) ? recoveredText(written) : written;
  if (source === undefined || (await isOneFile(subject, file, to))) return;
  if (subject.isConfig) return yield* intoSettings(subject, file, source);
  const tryout = tryoutOf(subject);
  const folder = relative(subject.root, dirname(file));
  const lines = linesOf(withoutBom(source)).map((line) => (rebases ? rebased(tryout, line, folder) : line));
  const aim = aimOf(tryout, lines);
  const [old, name] = [await textOf(subject, to), nameFor(subject, to)];
  if (old === undefined && !rebases)
    return yield { title: `Rename to ${name}`, aim, texts: { [to]: source }, removes: file };

  const present = new Set(lines.some((line) => line.startsWith('!')) ? [] : linesOf(old ?? ''));
  const text = applyEdits(old ?? '', [appendTo(old ?? '', ...lines.filter((line) => !present.has(line)))]);
  yield { title: `Move its rules to ${name}`, aim, texts: { [to]: text }, removes: file };
}
