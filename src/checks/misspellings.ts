// Lines that match nothing, where a path very like theirs is on disk: a misspelt name, or a folder that was renamed or repeated.
import { newRule, patternsOf } from '../core/engine/rule';
import { bodyOf, hasWildcard } from '../core/lines/spelling';
import { quote } from '../core/text/display';
import { basename, join, relative, segments } from '../core/text/paths';
import { isLitter, isStockName } from '../paths/likely-names';
import { isSecretName } from '../paths/secrets/names';
import { defineCheck } from './shared/check';
import {
  confirmed,
  type Coverage,
  deadRules,
  type Guess,
  type Inspection,
  type Line,
  meantFile,
} from './shared/inspection';
import type { Problem } from './shared/problem';
import { anchored, exchanged, guess, respelt } from './shared/rewrites';

const PLAIN_NAME = /(?<=^!?|\/)[\w.-]{4,40}(?=\/|$)/g;

/** Gives each run of plain text in the pattern the case that it has in the path. */
function recased(text: string, path: string): string {
  return text.replace(/\[[^\]]*\]|[^*?[\]\\!/]+/g, (run) => {
    const at = path.includes(run) ? -1 : path.toLowerCase().lastIndexOf(run.toLowerCase());
    return at < 0 ? run : path.slice(at, at + run.length);
  });
}

export const wrongCase = defineCheck({
  on: 'line',
  phase: 'near miss',
  codes: [
    { code: 'wrong-case', severity: 'info', summary: 'The line matches nothing, but would in another letter case.' },
  ],
  async run(inspection) {
    const guesses: Guess[] = [];
    for (const line of deadRules(inspection)) {
      await inspection.yield();
      if (!patternsOf(line.rules).some((pattern) => inspection.nearNames.mayMissByCase(pattern))) continue;
      const rules = line.rules.map((rule) =>
        newRule({
          ...rule,
          tests: rule.tests.map((test) => ({ ...test, pattern: test.pattern.inAnyCase() })),
        }),
      );
      guesses.push({ line, text: line.text, rules });
    }
    return (await confirmed(inspection, guesses)).flatMap((found): Problem<'wrong-case'>[] => {
      const { line } = found;
      // Other tools than git leave out tracked files on purpose.
      const sample = inspection.decidesCommits ? meantFile(found, segments(line.text)) : found.sample;
      if (!sample) return [];
      const fixed = recased(line.text, sample);
      const message = `This line matches nothing. It misses ${quote(sample)} only by upper or lower case.`;
      return [
        {
          line: line.line,
          code: 'wrong-case',
          severity: 'info',
          message,
          fixes: line.probe.covers(fixed, sample) ? [exchanged(line, fixed)] : undefined,
        },
      ];
    });
  },
});

/** With another first or last letter, a name is as a rule another word: `gradlew`, `workerd`, `_site`. */
function differsInside(name: string, slip: string): boolean {
  const [a, b] = [name, slip].map((each) => each.replace(/^\.|(?<=.)\.\w+$/g, ''));
  const isSwap = [...name].sort().join() === [...slip].sort().join();
  return isSwap || (a[0] === b[0] && a.at(-1) === b.at(-1));
}

export const typos = defineCheck({
  on: 'line',
  phase: 'slip',
  codes: [{ code: 'typo', severity: 'info', summary: 'The line matches nothing, but would with one letter changed.' }],
  async run(inspection) {
    const guesses: (Guess & { slip: string })[] = [];
    for (const line of deadRules(inspection)) {
      for (const { 0: name, index } of line.text.matchAll(PLAIN_NAME)) {
        if (inspection.hasName(name) || isStockName(name)) continue;
        for (const slip of inspection.nearNames.typosOf(name)) {
          if (isLitter(slip) || differsInside(name, slip))
            guesses.push({ line, slip, text: line.text.slice(0, index) + slip + line.text.slice(index + name.length) });
        }
      }
      await inspection.yield();
    }
    return (await confirmed(inspection, guesses)).flatMap((found): Problem<'typo'>[] => {
      const { line, text, slip } = found;
      const sample = inspection.decidesCommits ? meantFile(found, [slip]) : found.sample;
      if (!sample) return [];
      const message = `This line matches nothing. Did you mean ${quote(text)}? That would match ${quote(sample)}.`;
      return [{ line: line.line, code: 'typo', severity: 'info', message, fixes: [exchanged(line, text)] }];
    });
  },
});

/** `deeproot` is one word, though `deep` and `root` may both be on disk. A second rule shows by its start, or by its name. */
function hasSeam([first, second]: readonly string[]): boolean {
  return /^[.*/]/.test(second) || [first, second].every((half) => isStockName(bodyOf(half)));
}

/** Such as `build.gradle` and `test.env`, which a project may get one day. */
function isKnownName(text: string): boolean {
  const name = bodyOf(text);
  const startsAsLitter = isLitter(name.replace(/(?<=.)\..*/, ''));
  return (
    isStockName(name) || name.endsWith('.gradle') || (isSecretName(name) && !startsAsLitter) || name.startsWith('.env.')
  );
}

export const gluedRules = defineCheck({
  on: 'line',
  phase: 'slip',
  codes: [{ code: 'glued-rules', severity: 'info', summary: 'Two rules have run together, as in `node_modules.env`.' }],
  async run(inspection) {
    const isOnDisk = (name: string): boolean => !name || inspection.hasName(name);
    const isPlausible = (half: string): boolean =>
      /^\*\.\w+$/.test(half) || (isOnDisk(basename(half)) && half.split('/').every(isOnDisk));
    const splits: { line: Line; halves: string[] }[] = [];
    for (const line of deadRules(inspection).filter(({ text }) => text.length < 100)) {
      for (let at = 3; at <= line.text.length - 3; at++) {
        const halves = [line.text.slice(0, at), line.text.slice(at)];
        // A single slash between two names is just a path.
        if (halves[0].endsWith('/') !== halves[1].startsWith('/') || !isPlausible(halves[0])) continue;
        if (hasSeam(halves) && isPlausible(halves[1]) && !isKnownName(line.text)) splits.push({ line, halves });
      }
      await inspection.yield();
    }
    const coverage = await inspection.coverage(
      splits.flatMap(({ line, halves }) => halves.map((half) => line.probe.rules(half))),
    );
    return splits.flatMap(({ line, halves }, index): Problem<'glued-rules'>[] => {
      const both = coverage.slice(2 * index, 2 * index + 2);
      const isMeant = (half: Coverage, at: number): boolean =>
        !half.changed || !inspection.decidesCommits || !!meantFile(half, segments(halves[at]));
      if (!both.every(({ files }) => files) || !both.some(({ changed }) => changed) || !both.every(isMeant)) return [];
      const message = `This line matches nothing, but looks like two rules run together: ${halves.map(quote).join(' and ')}.`;
      return [
        { line: line.line, code: 'glued-rules', severity: 'info', message, fixes: [guess(respelt(line, ...halves))] },
      ];
    });
  },
});

/** Each guess has to be followed into every folder. */
const MOST_GUESSES = 500;

/** The names in a pattern that has a folder in it. The last name keeps its closing slash. */
function namesOf({ text }: Line): string[] {
  const names =
    text
      .trim()
      .replace(/^!?\/?/, '')
      .match(/[^/]+(?:\/$)?/g) ?? [];
  return names.length > 1 ? names : [];
}

export const repeatedPaths = defineCheck({
  on: 'line',
  phase: 'near miss',
  codes: [
    {
      code: 'repeated-path',
      severity: 'warning',
      fix: 'unsafe',
      summary: "A rule in a nested ignore file repeats the file's own folder, as `web/dist` does in `web/.gitignore`.",
    },
  ],
  async run(inspection) {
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
    // A line that repeats the folder is right for a tool that runs further up.
    if (doubt === 'elsewhere') return [];
    const coverage = await inspection.coverage(suspects.map(({ line, text }) => line.probe.rules(text)));
    return suspects.flatMap(({ line, repeated, text }, index): Problem<'repeated-path'>[] => {
      const { changed, sample } = coverage[index];
      // Unless the line misses a file, `build/tmp` in a folder `build` may be for a folder that is yet to be made.
      if (!changed && isStockName(repeated)) return [];
      const miss = changed ? `, and misses ${quote(sample)}` : '';
      return [
        {
          line: line.line,
          code: 'repeated-path',
          severity: changed ? 'warning' : 'info',
          message: `Patterns start from this file's folder, so this line looks for another ${quote(repeated)} inside it${miss}.`,
          fixes: [guess(respelt(line, text), !changed || !!doubt)],
        },
      ];
    });
  },
});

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

export const renamedFolders = defineCheck({
  on: 'line',
  phase: 'slip',
  codes: [
    {
      code: 'renamed-folder',
      severity: 'info',
      summary:
        'The line names a folder that is gone, and the rest of its path now lies in another folder, where no rule covers it.',
    },
  ],
  async run(inspection) {
    const lost = deadRules(inspection).flatMap((line) => (!line.counts?.negated && lostFolder(inspection, line)) || []);
    const guesses = lost.flatMap(({ line, gone, rest }) => {
      if (!inspection.hasName(rest[0].replace(/\/$/, ''))) return [];
      const [above, name] = [gone.slice(0, -1), gone[gone.length - 1]];
      const renamed = anchored(line, [...above, '*', ...rest].join('/'));
      const moved = ['**', name, ...rest].join('/');
      return [renamed, ...(inspection.hasName(name) ? [moved] : [])].map((text) => ({ line, text, gone, rest }));
    });
    return (await confirmed(inspection, guesses.slice(0, MOST_GUESSES))).flatMap(
      (found): Problem<'renamed-folder'>[] => {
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
      },
    );
  },
});
