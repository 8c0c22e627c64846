// Entries that start from another folder than their author thinks.
import { floats } from '../../core/engine/rule';
import { literalPath } from '../../core/lines/spelling';
import { plural, quote } from '../../core/text/display';
import { contains, join, relative, segments } from '../../core/text/paths';
import { isLitter } from '../../paths/likely-names';
import type { Inspection, Problem } from '../problem';
import { anchored, exchanged, guess, respelt } from '../rewrites';

const MOST_FILES_READ = 5000;
const SYSTEM_FOLDER = /^\/(?:Users|home|root|etc|usr|proc|mnt|Volumes|Library)\/./;
/** A project may well get a folder of such a name. */
const MAYBE_SYSTEM_FOLDER = /^\/(?:tmp|var|opt|private|run|srv)\/./;

/** A name that is written for the folder beside the manifest, and also takes its namesakes further down. */
export async function unanchoredEntries(inspection: Inspection): Promise<Problem[]> {
  const { lines, root, kindAt, prefixes, format } = inspection;
  const problems: Problem[] = [];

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
}

/** Where the disk's root is written with two slashes. */
export function singleSlashes({ lines, root, kindAt, format, listing }: Inspection): Problem[] {
  if (!listing?.config.baseOf) return [];
  return lines.flatMap((line): Problem[] => {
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
}
