// Rules whose path was right for another place: for the project's root, or for a folder that has since been renamed.
import { hasWildcard } from '../core/lines/spelling';
import { quote } from '../core/text/display';
import { join, relative, segments } from '../core/text/paths';
import { isStockName } from '../paths/likely-names';
import { deadRules, meantFile } from './near-misses';
import type { Inspection, Line, Problem } from './problem';
import { anchored, confirmed, exchanged, guess, respelt } from './rewrites';

/** Each guess has to be followed into every folder. */
const MOST_GUESSES = 500;

/** The names in a pattern that has a folder in it. The last one keeps its closing slash. */
function namesOf({ text }: Line): string[] {
  const names =
    text
      .trim()
      .replace(/^!?\/?/, '')
      .match(/[^/]+(?:\/$)?/g) ?? [];
  return names.length > 1 ? names : [];
}

export async function repeatedPaths(inspection: Inspection): Promise<Problem[]> {
  const { root, policy, kindAt } = inspection;
  const place = segments(relative(policy.root, root));
  const suspects = deadRules(inspection).flatMap((line) => {
    const names = namesOf(line);
    const ends = place.map((_, from) => place.slice(from));
    const repeated = ends.find((end) => end.length < names.length && end.every((name, at) => name === names[at]));
    // A package often holds a folder of its own name.
    if (!repeated || kindAt(join(root, repeated[0]))) return [];
    return [{ line, repeated: repeated.join('/'), text: anchored(line, names.slice(repeated.length).join('/')) }];
  });
  const doubt = suspects.length ? await inspection.folderDoubt() : undefined;
  // Such a line is right for a tool that runs further up.
  if (doubt === 'elsewhere') return [];
  const coverage = await inspection.coverage(suspects.map(({ line, text }) => line.probe.rules(text)));
  return suspects.flatMap(({ line, repeated, text }, index): Problem[] => {
    const { news, sample } = coverage[index];
    // Without a file that it misses, `build/tmp` in a folder `build` may be for a folder that is yet to be made.
    if (!news && isStockName(repeated)) return [];
    const miss = news ? `, and misses ${quote(sample)}` : '';
    return [
      {
        line: line.line,
        code: 'repeated-path',
        severity: news ? 'warning' : 'info',
        message: `Patterns start from this file's folder, so this line looks for another ${quote(repeated)} inside it${miss}.`,
        fixes: [guess(respelt(line, text), !news || !!doubt)],
      },
    ];
  });
}

interface Lost {
  readonly line: Line;
  /** The path up to and with the folder that is not there. */
  readonly gone: readonly string[];
  readonly rest: readonly string[];
}

function lostFolder({ root, kindAt }: Inspection, line: Line): Lost | undefined {
  const names = namesOf(line);
  const at = names.findIndex((_, index) => !kindAt(join(root, names.slice(0, index + 1).join('/'))));
  const [gone, rest] = [names.slice(0, at + 1), names.slice(at + 1)];
  // Output and tools' folders come and go, and a rest such as `*` would fit any folder.
  const isForTool = gone.some((name) => isStockName(name) || name.startsWith('.') || hasWildcard(name));
  return at < 0 || isForTool || !rest.length || hasWildcard(rest[0]) ? undefined : { line, gone, rest };
}

export async function renamedFolders(inspection: Inspection): Promise<Problem[]> {
  const lost = deadRules(inspection).flatMap((line) => (!line.counts?.negated && lostFolder(inspection, line)) || []);
  const guesses = lost.flatMap(({ line, gone, rest }) => {
    if (!inspection.hasName(rest[0].replace(/\/$/, ''))) return [];
    const [above, name] = [gone.slice(0, -1), gone[gone.length - 1]];
    const renamed = anchored(line, [...above, '*', ...rest].join('/'));
    const moved = ['**', name, ...rest].join('/');
    return [renamed, ...(inspection.hasName(name) ? [moved] : [])].map((text) => ({ line, text, gone, rest }));
  });
  return (await confirmed(inspection, guesses.slice(0, MOST_GUESSES))).flatMap((found): Problem[] => {
    const { line, gone, rest } = found;
    const missed = meantFile(found, rest);
    const names = segments(missed ?? '');
    const folder = names.slice(0, names.indexOf(rest[0].replace(/\/$/, ''), 1)).join('/');
    if (!missed || !folder || hasWildcard(folder)) return [];
    return [
      {
        line: line.line,
        code: 'renamed-folder',
        severity: 'info',
        message: `There is no folder ${quote(gone.join('/'))}, and nothing covers ${quote(missed)}. The folder may now be ${quote(folder)}.`,
        fixes: [exchanged(line, anchored(line, [folder, ...rest].join('/')))],
      },
    ];
  });
}
