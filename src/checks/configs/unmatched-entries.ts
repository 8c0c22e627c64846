// Entries of an allow-list that match nothing, and that no build will make.
import { EFFECTS } from '../../core/engine/counts';
import { bodyOf, hasWildcard, literalPath } from '../../core/lines/spelling';
import { quote } from '../../core/text/display';
import { entriesAt, fieldAt } from '../../core/text/fields/field';
import { join, segments } from '../../core/text/paths';
import { nearestWord } from '../../core/text/suggest';
import { mayBeBuiltInto } from '../../paths/folder-names';
import type { Fix } from '../fix';
import type { Inspection, Line, Problem } from '../problem';
import { exchanged } from '../rewrites';
import { entriesInForce, typicalFile } from './entries';

/** A release script often copies these into a package. */
const PAPERWORK = /^(?:readme|licen[cs]e|copying|copyright|notice|change|history|authors|third)/i;
/** A package's build makes these among its source, so no name shows them to be output. */
const OFTEN_BUILT =
  /^(?:libs?|types?|typings|typesversions|prebuilds|bundles?|index\..*|.*\.d\.[cm]?ts|.*\.(?:map|node|wasm))$/i;
const BUILD_SCRIPT = /build|compile|bundle|prepack|prepare|prepublish|dist/i;

async function mayComeLater(inspection: Inspection, line: Line): Promise<boolean> {
  const names = segments(bodyOf(line.text));
  const isOutput = (name: string): boolean => mayBeBuiltInto(name) || OFTEN_BUILT.test(name);
  const hasBuild = entriesAt(inspection.listing?.root, 'scripts').some(([name]) => BUILD_SCRIPT.test(name));
  if (line.item?.list.name === 'artifacts' || PAPERWORK.test(names[0] ?? '') || (hasBuild && names.some(isOutput)))
    return true;
  // A scaffold lists `bin` for the day that the package has a program.
  if (names.join() === 'bin' && !fieldAt(inspection.listing?.root, 'bin')) return true;
  const path = typicalFile(inspection, line);
  return path !== undefined && inspection.isIgnoredByGit(path);
}

/** The same entry, with the first name that is not there spelt as a near one that is. */
function nearestSpelling({ root, namesIn }: Inspection, text: string): string | undefined {
  const names = text.split('/');
  for (const [at, name] of names.entries()) {
    const present = hasWildcard(name)
      ? []
      : namesIn(join(root, segments(bodyOf(names.slice(0, at).join('/'))).join('/')));
    if (!name || name === '.' || present.includes(name)) continue;
    const near =
      present.find((each) => each.toLowerCase() === name.toLowerCase()) ??
      (name.length > 3 ? nearestWord(name, present) : undefined);
    return near && [...names.slice(0, at), near, ...names.slice(at + 1)].join('/');
  }
  return undefined;
}

/** The author has chosen what the entry names, and with it whatever is put there later. */
function withSpelling({ root, kindAt }: Inspection, line: Line, text: string): Fix {
  const fix = exchanged(line, text);
  const path = join(root, literalPath(text) ?? '');
  if (path === root || !kindAt(path)) return fix;
  const outcomes = [{ path, isFolder: kindAt(path) === 'folder', ignored: false }];
  return { ...fix, aim: { ...fix.aim, outcomes, isChosen: true } };
}

/** An empty folder is no news to its author. Nor is a pattern for files to come, as most of Cargo's and Hatch's are. */
function isKnownToBeEmpty({ root, kindAt, format }: Inspection, { text }: Line): boolean {
  const path = literalPath(text);
  return path === undefined ? text.startsWith('**') || !format.config?.isAnchored : !!kindAt(join(root, path));
}

export async function unmatchedEntries(inspection: Inspection): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const line of inspection.complete ? entriesInForce(inspection, true) : []) {
    const matchesFiles = EFFECTS.some((effect) => line.counts?.[effect]);
    if (matchesFiles || isKnownToBeEmpty(inspection, line) || (await mayComeLater(inspection, line))) continue;
    const near = nearestSpelling(inspection, line.text);
    problems.push({
      line: line.line,
      code: 'unmatched-entry',
      severity: 'info',
      message: `${quote(line.text)} matches nothing, and does not look like the output of a build, since git does not ignore it.${near ? ` Did you mean ${quote(near)}?` : ''}`,
      fixes: [near ? withSpelling(inspection, line, near) : exchanged(line)],
    });
  }
  return problems;
}
