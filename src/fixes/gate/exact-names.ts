// The rule that makes a repair safe: it lets a file out only where a `!` line gives the file's exact name.
import type { Entry, Hit, Step } from '../../core/engine/rule';
import type { Format } from '../../core/formats/format';
import { bodyOf, literalPath } from '../../core/lines/spelling';
import { basename } from '../../core/text/paths';
import { GIT } from '../../tools/git/index';

/** Whether a file that the tool keeps can leave the machine. One that a linter keeps does not. */
export function letsFilesOut(format: Format): boolean {
  return format === GIT || !!format.ships || !!format.isOtherVersionControl || !!format.isAssistant;
}

/** The line has hit the file already, so a difference in case or in Unicode form is one that the tool overlooks. */
function folded(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

function exactNameIn({ text, rule, file, unread }: Entry): string[] {
  if (!rule.negated || file === undefined || unread || text.trim().endsWith('/')) return [];
  const name = literalPath(`/${basename(`/${bodyOf(text.replace(/\\ $/, '\\ /'))}`)}/`);
  return name === undefined ? [] : [folded(name)];
}

/** Tells whether a `!` line of the new rules gives this name, for a file with these hits. */
export function exactNameTest(steps: readonly Step[], isNew: (hit: Hit) => boolean): (name: string) => boolean {
  const onFile = steps.at(-1)?.hits.filter(isNew) ?? [];
  const names = onFile.flatMap(({ entry }) => exactNameIn(entry));
  return (name) => names.length > 0 && names.includes(folded(name));
}
