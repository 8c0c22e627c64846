// Rules that reach less far than they seem to.
import { bodyOf, literalPath } from '../core/lines/spelling';
import { plural, quote } from '../core/text/display';
import { basename, segments } from '../core/text/paths';
import { looksLikeFile } from '../paths/likely-names';
import { defineCheck } from './shared/check';
import { ACCIDENTAL_ANCHOR } from './shared/codes';
import { confirmed, type Coverage, type Inspection, type Line, meantFile } from './shared/inspection';
import type { Problem } from './shared/problem';
import { guess, respelt, widened } from './shared/rewrites';

function plainRules({ lines }: Inspection): Line[] {
  return lines.filter(
    ({ counts, isRegex, text }) =>
      counts && !counts.negated && counts.state !== 'invalid' && !isRegex && !/^\w+:|^\s*[#!]/.test(text),
  );
}

export const notFolders = defineCheck({
  on: 'line',
  phase: 'near miss',
  codes: [
    {
      code: 'not-a-folder',
      severity: 'info',
      summary: 'A rule such as `name/` matches only folders, and the thing on disk is a link or a file.',
    },
  ],
  async run(inspection) {
    const named = plainRules(inspection).filter(
      ({ text }) => text.trim().endsWith('/') && inspection.hasName(literalPath(text)?.split('/').at(-1) ?? '/'),
    );
    const found = await confirmed(
      inspection,
      named.map((line) => ({ line, text: line.text.trim().slice(0, -1) })),
    );
    // `build/` is not meant for a committed script named build.
    const isMeant = ({ line, sample, untracked }: Coverage & { line: Line }): boolean =>
      line.dead && (!!untracked || looksLikeFile(basename(sample)));
    return found
      .filter((each) => (each.sampleIsLink || isMeant(each)) && !each.line.probe.covers(each.line.text, each.sample))
      .map(({ line, text, sample, sampleIsLink }) => {
        const message = `A trailing slash matches only folders, and ${quote(sample)} is a ${sampleIsLink ? 'link' : 'file'}.`;
        return { line: line.line, code: 'not-a-folder', severity: 'info', message, fixes: [widened(line, text)] };
      });
  },
});

export const folderContents = defineCheck({
  on: 'line',
  phase: 'near miss',
  codes: [
    {
      code: 'folder-contents',
      severity: 'warning',
      fix: 'safe',
      summary: 'The line names a folder, but this tool does not apply it to the files inside.',
    },
  ],
  async run(inspection) {
    const idle = plainRules(inspection).filter(({ counts, text, probe }) => {
      const shape = (/\*\/?$/.test(text) ? 'a*' : 'a') + (text.endsWith('/') ? '/' : '');
      return !counts?.added && !counts?.already && !/\/\*+$/.test(text) && !probe.ignores(shape, 'a/b');
    });
    const guesses = idle.flatMap((line) => {
      const end = ['/', '/**', '/*'].find((each) => line.probe.ignores(`a${each}`, 'a/b/c'));
      return end ? [{ line, text: line.text.trim().replace(/\/$/, '') + end }] : [];
    });
    return (await confirmed(inspection, guesses)).map(({ line, text, sample }) => {
      const message = `${inspection.format.title} does not apply this line to what is inside a folder, such as ${quote(sample)}.`;
      const certain = literalPath(line.text) !== undefined;
      return {
        line: line.line,
        code: 'folder-contents',
        severity: certain ? 'warning' : 'info',
        message,
        fixes: [guess(respelt(line, text), !certain)],
      };
    });
  },
});

/** A rule for any depth is costly to try, and pointless if the folders that it starts with are nowhere further down. */
function mayRecur({ isFurtherDown }: Inspection, text: string): boolean {
  const leadingFolders = /^(?:[\w.-]+\/)+(?=.)/.exec(text.trim())?.[0];
  return leadingFolders === undefined || isFurtherDown(segments(leadingFolders));
}

/** A config's `*.test.js` is seldom meant for its own folder alone, whereas `*.config.js` is. */
function isForKindOfFile({ item, text }: Line): boolean {
  return !!item && text.startsWith('*.') && !text.startsWith('*.config.');
}

export const accidentalAnchors = defineCheck({
  on: 'line',
  phase: 'slip',
  codes: [ACCIDENTAL_ANCHOR],
  async run(inspection) {
    const suspects = plainRules(inspection).filter(({ text, rules, probe }) => {
      const anchored = rules.every(({ tests }) => tests.length && tests.every(({ pattern }) => !pattern.floats));
      // Where every pattern is anchored, a path is meant as one, and only a bare name may mislead.
      const misleads = bodyOf(text).includes('/') === probe.covers('a', 'b/a');
      return (
        anchored &&
        misleads &&
        mayRecur(inspection, text) &&
        !/^\.?\/|^\*+(?:\/|$)/.test(text) &&
        probe.covers('**/a/b', 'c/a/b') &&
        probe.covers('**/a', 'a')
      );
    });
    const found = await confirmed(
      inspection,
      suspects.map((line) => ({ line, text: `**/${line.text.trim()}` })),
    );
    return found.flatMap((each): Problem<'accidental-anchor'>[] => {
      const { line, text, changed } = each;
      const sample = isForKindOfFile(line) ? each.sample : meantFile(each, segments(line.text));
      if (!sample) return [];
      const cause = bodyOf(line.text).includes('/')
        ? 'A pattern with a slash in the middle matches from this folder only'
        : `For ${inspection.format.tool} this pattern matches in this folder only`;
      const message = `${cause}, so it misses ${plural(changed, 'file')} further down, such as ${quote(sample)}.`;
      return [
        {
          line: line.line,
          code: 'accidental-anchor',
          severity: 'info',
          message,
          fixes: [widened(line, text)],
        },
      ];
    });
  },
});
