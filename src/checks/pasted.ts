// Lines that came from a merge, from a web page or from one person's computer, and are no rules.
import { bodyOf, hasWildcard } from '../core/lines/spelling';
import { replaceLine } from '../core/text/line-edits';
import { join, segments } from '../core/text/paths';
import { defineCheck } from './shared/check';
import { MACHINE_PATH } from './shared/codes';
import type { Inspection, Line } from './shared/inspection';
import type { Problem } from './shared/problem';
import { anchored, guess, respelt } from './shared/rewrites';

const CONFLICT_MARKER = /^(?:[<>|]{7}(?: |$)|={7}\s*$)/;
const CODE_FENCE = /^\s*(?:`{3,}|~{3,})\s*[\w.+-]*\s*$/;
const HOME_OR_DRIVE =
  /^(?:~[\\/].|\$\{?(?:HOME|PWD)\}?[\\/].|%[A-Z]+%[\\/]|\$env:|\/?[a-z]:[\\/]|file:\/\/|\\\\[\w.-]+\\\w)/i;
const HOME_FOLDER = /^\/(?:Users|home|Volumes|var\/www|(?:mnt|cygdrive)\/[a-z]|[a-z]\/Users)\/[^/*]+\/./;

/** Each conflict's markers. A row of `=` alone may be an ornament, so it counts only beside the others. */
function conflictsIn(lines: readonly Line[]): Line[][] {
  const conflicts: Line[][] = [[]];
  for (const line of lines.filter(({ text }) => CONFLICT_MARKER.test(text))) {
    if (line.text.startsWith('<')) conflicts.push([]);
    conflicts[conflicts.length - 1].push(line);
    if (line.text.startsWith('>')) conflicts.push([]);
  }
  return conflicts.filter((markers) => markers.some(({ text }) => /^[<>]/.test(text)));
}

export const conflictMarkers = defineCheck({
  on: 'line',
  phase: 'syntax',
  only: 'ignore files',
  codes: [
    { code: 'conflict-marker', severity: 'warning', summary: 'The markers of a merge conflict were left in the file.' },
  ],
  run({ lines, format }) {
    return conflictsIn(lines).map((markers) => ({
      line: markers[0].line,
      otherLines: markers.map(({ line }) => line),
      code: 'conflict-marker',
      severity: 'warning',
      message: `A merge conflict was left here. ${format.title} reads its markers as patterns, and applies both sides.`,
      fixes: [
        {
          title: 'Keep both sides, and remove the markers',
          aim: { misread: markers.map(({ text }) => text) },
          isGuess: true,
          edits: markers.map(({ line }) => replaceLine(line)),
        },
      ],
    }));
  },
});

export const codeFences = defineCheck({
  on: 'line',
  phase: 'syntax',
  only: 'ignore files',
  codes: [
    {
      code: 'code-fence',
      severity: 'warning',
      fix: 'safe',
      summary: 'The fence of a Markdown code block was pasted with the rules.',
    },
  ],
  run({ lines, format }) {
    return lines
      .filter(({ text, dead }) => dead && CODE_FENCE.test(text))
      .map((line) => ({
        line: line.line,
        code: 'code-fence',
        severity: 'warning',
        message: `This is the fence of a Markdown code block, pasted with the rules. ${format.title} reads it as a pattern.`,
        fixes: [respelt(line)],
      }));
  },
});

export function startsOnMachine(line: string): boolean {
  return HOME_OR_DRIVE.test(line.replace(/^!/, ''));
}

function isMachinePath({ root, kindAt }: Inspection, pattern: string): boolean {
  if (startsOnMachine(pattern)) return true;
  // A short root, such as `/app` in a container, may as well be a folder of the project.
  const startsAtRoot = segments(root).length > 1 && pattern.startsWith(`${root}/`);
  return (startsAtRoot || HOME_FOLDER.test(pattern)) && !kindAt(join(root, segments(pattern)[0]));
}

/** The longest end of the path that starts with something in the rule file's folder. */
function partInProject({ root, kindAt }: Inspection, pattern: string): string | undefined {
  const slashed = pattern.replace(/\\+/g, '/');
  if (slashed.startsWith(`${root}/`)) return slashed.slice(root.length + 1);
  const names = slashed.split('/');
  const tails = names.map((_, from) => names.slice(from).join('/')).slice(1);
  return tails.find((tail) => {
    const parts = segments(bodyOf(tail));
    const firstWild = parts.findIndex(hasWildcard);
    const plain = firstWild < 0 ? parts : parts.slice(0, firstWild);
    return plain.length > 0 && !!kindAt(join(root, plain.join('/')));
  });
}

export const machinePaths = defineCheck({
  on: 'line',
  phase: 'syntax',
  codes: [MACHINE_PATH],
  run(inspection) {
    return inspection.lines.flatMap((line): Problem<'machine-path'>[] => {
      // Windows' "Copy as path" puts quotes around it.
      const pattern = line.text.trim().replace(/^!?["']?|["']$/g, '');
      if (!line.dead || !isMachinePath(inspection, pattern)) return [];
      const inside = partInProject(inspection, pattern);
      return [
        {
          line: line.line,
          code: 'machine-path',
          severity: 'warning',
          message: `This looks like a full path on someone's computer. ${inspection.format.title} does not expand a home folder, variable or drive here: patterns start from this file's folder.`,
          fixes: inside ? [guess(respelt(line, anchored(line, inside)))] : [],
        },
      ];
    });
  },
});
