// Lines that match nothing, where something very like them is on disk.
import { patternsOf } from '../core/engine/rule';
import { newRule } from '../core/engine/shapes';
import { bodyOf } from '../core/lines/spelling';
import { quote } from '../core/text/display';
import { basename, segments } from '../core/text/paths';
import { isLitter, isStockName } from '../paths/likely-names';
import { isSecretName } from '../paths/secrets/names';
import { deadRules, meantFile } from './near-misses';
import type { Coverage, Inspection, Line, Problem } from './problem';
import { confirmed, exchanged, guess, type Guess, respelt } from './rewrites';

const PLAIN_NAME = /(?<=^!?|\/)[\w.-]{4,40}(?=\/|$)/g;

/** Gives each run of plain text in the pattern the case that it has in the path. */
function recased(text: string, path: string): string {
  return text.replace(/\[[^\]]*\]|[^*?[\]\\!/]+/g, (run) => {
    const at = path.includes(run) ? -1 : path.toLowerCase().lastIndexOf(run.toLowerCase());
    return at < 0 ? run : path.slice(at, at + run.length);
  });
}

export async function wrongCase(inspection: Inspection): Promise<Problem[]> {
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
  return (await confirmed(inspection, guesses)).flatMap((found): Problem[] => {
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
}

/** With another first or last letter, a name is as a rule another word: `gradlew`, `workerd`, `_site`. */
function differsInside(name: string, slip: string): boolean {
  const [a, b] = [name, slip].map((each) => each.replace(/^\.|(?<=.)\.\w+$/g, ''));
  const isSwap = [...name].sort().join() === [...slip].sort().join();
  return isSwap || (a[0] === b[0] && a.at(-1) === b.at(-1));
}

export async function typos(inspection: Inspection): Promise<Problem[]> {
  const guesses: (Guess & { slip: string })[] = [];
  for (const line of deadRules(inspection)) {
    for (const { 0: name, index } of line.text.matchAll(PLAIN_NAME)) {
      if (inspection.hasName(name) || isStockName(name)) continue;
      for (const slip of inspection.nearNames.slipsOf(name)) {
        if (isLitter(slip) || differsInside(name, slip))
          guesses.push({ line, slip, text: line.text.slice(0, index) + slip + line.text.slice(index + name.length) });
      }
    }
    await inspection.yield();
  }
  return (await confirmed(inspection, guesses)).flatMap((found): Problem[] => {
    const { line, text, slip } = found;
    const sample = inspection.decidesCommits ? meantFile(found, [slip]) : found.sample;
    if (!sample) return [];
    const message = `This line matches nothing. Did you mean ${quote(text)}? That would match ${quote(sample)}.`;
    return [{ line: line.line, code: 'typo', severity: 'info', message, fixes: [exchanged(line, text)] }];
  });
}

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

export async function gluedRules(inspection: Inspection): Promise<Problem[]> {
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
  return splits.flatMap(({ line, halves }, index): Problem[] => {
    const both = coverage.slice(2 * index, 2 * index + 2);
    const isMeant = (half: Coverage, at: number): boolean =>
      !half.news || !inspection.decidesCommits || !!meantFile(half, segments(halves[at]));
    if (!both.every(({ files }) => files) || !both.some(({ news }) => news) || !both.every(isMeant)) return [];
    const message = `This line matches nothing, but looks like two rules run together: ${halves.map(quote).join(' and ')}.`;
    return [
      { line: line.line, code: 'glued-rules', severity: 'info', message, fixes: [guess(respelt(line, ...halves))] },
    ];
  });
}
