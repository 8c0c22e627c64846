// Entries of an allow-list that match nothing, and that no build will make.
import { EFFECTS } from '../core/engine/counts';
import { bodyOf, hasWildcard, literalPath } from '../core/lines/spelling';
import { quote } from '../core/text/display';
import type { Field } from '../core/text/fields/field';
import { join, segments } from '../core/text/paths';
import { nearestWord } from '../core/text/suggest';
import { type Check, defineCheck } from './shared/check';
import type { CodeInfo } from './shared/codes';
import { entriesInForce, typicalFile } from './shared/entries';
import type { Fix } from './shared/fix';
import type { Inspection, Line } from './shared/inspection';
import type { Problem } from './shared/problem';
import { exchanged } from './shared/rewrites';

const UNMATCHED_ENTRY: CodeInfo<'unmatched-entry'> = {
  code: 'unmatched-entry',
  severity: 'info',
  summary: 'An entry in a list of what ships matches nothing.',
};

/** A release script often copies such files into a package. */
const PAPERWORK = /^(?:readme|licen[cs]e|copying|copyright|notice|change|history|authors|third)/i;
/** A scaffold lists `bin` for the day that the package has a program. */
export function namesBinFolder({ text }: Line): boolean {
  return segments(bodyOf(text)).join() === 'bin';
}

async function mayComeLater(inspection: Inspection, line: Line): Promise<boolean> {
  if (PAPERWORK.test(segments(bodyOf(line.text))[0] ?? '')) return true;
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

/** The author knows that a listed folder is empty. And where entries match at any depth, most patterns are for files to come. */
function isKnownToBeEmpty({ root, kindAt, format }: Inspection, { text }: Line): boolean {
  const path = literalPath(text);
  return path === undefined ? text.startsWith('**') || !format.config?.isAnchored : !!kindAt(join(root, path));
}

/** Each tool with an allow-list registers this check, and tells which entries name what its own builds make. */
export function unmatchedEntries(isMadeLater: (line: Line, manifest: Field | undefined) => boolean): Check {
  return defineCheck({
    on: 'line',
    phase: 'no effect',
    only: 'configs',
    codes: [UNMATCHED_ENTRY],
    async run(inspection) {
      const problems: Problem<'unmatched-entry'>[] = [];
      for (const line of inspection.complete ? entriesInForce(inspection, true) : []) {
        const matchesFiles = EFFECTS.some((effect) => line.counts?.[effect]);
        if (matchesFiles || isKnownToBeEmpty(inspection, line)) continue;
        if (isMadeLater(line, inspection.listing?.root) || (await mayComeLater(inspection, line))) continue;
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
    },
  });
}
