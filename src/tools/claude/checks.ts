// The checks of Claude Code's settings.
import { type Check, defineCheck } from '../../checks/shared/check';
import { MACHINE_PATH } from '../../checks/shared/codes';
import { idleEntryCheck, type IdleFinding, isIgnoredAnyway } from '../../checks/shared/entries';
import type { Inspection, Line } from '../../checks/shared/inspection';
import type { Problem } from '../../checks/shared/problem';
import { guess, respelt } from '../../checks/shared/rewrites';
import { type Item, type Listing, wrapped } from '../../core/formats/config';
import { bodyOf } from '../../core/lines/spelling';
import { quote } from '../../core/text/display';
import { textsAt } from '../../core/text/fields/field';
import { withEntryEdits } from '../../core/text/fields/list-edits';
import { join, segments } from '../../core/text/paths';
import { UNCONSULTED } from './config';

const SYSTEM_FOLDER = /^\/(?:Users|home|root|etc|usr|proc|mnt|Volumes|Library)\/./;

/** A project may well get a folder of such a name. */
const MAYBE_SYSTEM_FOLDER = /^\/(?:tmp|var|opt|private|run|srv)\/./;

/** Claude Code writes the root of the disk as `//`, so `/etc/passwd` is a path in the project. */
const singleSlashes = defineCheck({
  on: 'line',
  phase: 'idle',
  only: 'configs',
  codes: [MACHINE_PATH],
  run({ lines, root, kindAt, format }) {
    return lines.flatMap((line): Problem<'machine-path'>[] => {
      const { text, dead } = line;
      const isSure = SYSTEM_FOLDER.test(text) || (segments(root).length > 1 && text.startsWith(`${root}/`));
      if (!dead || !(isSure || MAYBE_SYSTEM_FOLDER.test(text)) || kindAt(join(root, segments(text)[0]))) return [];
      const message = `For ${format.tool}, a single "/" starts from the project, so this entry matches nothing. Start with "//" for the root of the disk.`;
      return [
        {
          line: line.line,
          code: 'machine-path',
          severity: isSure ? 'warning' : 'info',
          message,
          fixes: [guess(respelt(line, `/${text}`))],
        },
      ];
    });
  },
});

/** A rule such as `Write(.env)` is accepted, and its path is never looked at. */
function unconsultedRule(
  inspection: Inspection,
  listing: Listing,
  line: Line,
  { text, span, wrapper, list }: Item,
): IdleFinding | undefined {
  const tool = UNCONSULTED.get(wrapper ?? '');
  if (!tool) return undefined;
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

export const claudeChecks: readonly Check[] = [singleSlashes, idleEntryCheck(unconsultedRule)];
