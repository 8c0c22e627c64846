// The ways to make a run leave paths out, or keep them. The plainest come first.
import type { Aim, Outcome } from '../../checks/shared/fix';
import type { PathJudge } from '../../core/engine/path-steps';
import { type Entry, floats } from '../../core/engine/rule';
import { fallbackNameOf } from '../../core/formats/format';
import {
  allContents,
  directContents,
  excludedFolderAbove,
  folderPattern,
  openingLine,
} from '../../core/lines/reinclude';
import { literalPath, ruleForPath } from '../../core/lines/spelling';
import { newFileIn } from '../../core/lines/synthetic-paths';
import { quote } from '../../core/text/display';
import { applyEdits, replaceLine } from '../../core/text/line-edits';
import { basename, contains, dirname, join, relative } from '../../core/text/paths';
import { ruleFileFor } from '../../queries/check/run-facts';
import { probeOf } from '../../queries/count';
import { GIT } from '../../tools/git/index';
import type { Subject } from '../../workspace/sources/subject';
import type { MultiFileFix, Titled } from '../plan';
import { appending, fixesInLists, type RemedyPath, shownName, textOf } from './edits';

const outcomesOf = (targets: readonly RemedyPath[], ignored: boolean): Outcome[] =>
  targets.map(({ path, isFolder, sample }) => ({ path: sample ?? path, isFolder, ignored }));

function baseOf(subject: Subject, file: string): string {
  return file === subject.file ? subject.root : dirname(file);
}

function rulesFor(subject: Subject, file: string, targets: readonly RemedyPath[]): string[] {
  const base = baseOf(subject, file);
  const lines = targets.map(({ path, isFolder, sample }) =>
    sample ? relative(base, path) : ruleForPath(probeOf(subject), relative(base, path), isFolder)?.line,
  );
  return [...new Set(lines.flatMap((line) => line ?? []))];
}

export async function* excluding(
  subject: Subject,
  judge: PathJudge,
  targets: readonly RemedyPath[],
): AsyncGenerator<Titled<MultiFileFix>> {
  const [{ path, isFolder }] = targets;
  const outcomes = outcomesOf(targets, true);
  const keptBy = judge.verdict(isFolder ? newFileIn(path) : path).by?.entry;
  const { listing, isConfig } = subject;
  if (listing) yield* fixesInLists(subject, listing, { targets, toIgnore: true, blamed: keptBy, aim: { outcomes } });
  if (isConfig) return;
  const inFolder = keptBy?.file && !keptBy.columns && contains(subject.root, keptBy.file) ? [keptBy.file] : [];
  for (const file of new Set([ruleFileFor(subject, path) ?? (listing ? [] : subject.file), inFolder].flat())) {
    const lines = rulesFor(subject, file, targets);
    if (lines.length) yield appending(subject, file, lines, { ignores: lines, outcomes });
  }
  // Creating the run's own rule file would switch off the rules that the run inherits.
  if (subject.run?.inherits?.onlyWithoutRuleFile && !subject.exists) {
    const file = join(subject.root, GIT.names[0]);
    yield appending(subject, file, rulesFor(subject, file, targets), { outcomes });
  }
  // For some tools a negation wins wherever it stands.
  if (keptBy?.file === subject.file) yield rewriting(subject, [keptBy], subject.file, [], { outcomes });
}

/**
 * Takes the file in which `rules` stand, replaces the first of them by `lines`, removes the others, and writes the
 * result to `file`.
 */
async function rewriting(
  subject: Subject,
  rules: readonly Entry[],
  file: string,
  lines: readonly string[],
  aim: Aim,
): Promise<Titled<MultiFileFix>> {
  const [{ file: from = file, text: first }] = rules;
  const edits = rules.map(({ line }, index) => replaceLine(line, ...(index ? [] : lines)));
  const [quoted, name] = [rules.map(({ text }) => quote(text.trim())).join(', '), shownName(subject, file)];
  let title = lines.length
    ? `Change ${quote(first.trim())} to ${quote(lines[0])} in ${name}`
    : `Remove ${quoted} from ${name}`;
  if (from !== file) title = `Create ${name} from ${basename(from)}, without ${quoted}`;
  return { title, aim, texts: { [file]: applyEdits((await textOf(subject, from)) ?? '', edits) } };
}

export async function* including(
  subject: Subject,
  judge: PathJudge,
  targets: readonly RemedyPath[],
): AsyncGenerator<Titled<MultiFileFix>> {
  const { format, root } = subject;
  const examples = targets.flatMap(({ path, isFolder, sample, holds = [] }) => [
    ...holds,
    sample ?? (isFolder ? newFileIn(path) : path),
  ]);
  const verdicts = examples.map((example) => judge.verdict(example));
  const blamed = verdicts.flatMap(({ ignored, by }) => (ignored && by ? [by.entry] : []));
  const rules = [...new Set(blamed)].filter(({ file }) => file === blamed[0].file);
  if (!rules.length) return;
  const [{ file: from, rule, text, base }] = rules;
  const aim = {
    outcomes: outcomesOf([...targets, ...examples.map((path) => ({ path, isFolder: false }))], false),
    isChosen: true,
  };
  const { listing, isConfig } = subject;
  if (listing && (isConfig || from === undefined || from === listing.file))
    return yield* fixesInLists(subject, listing, { targets, toIgnore: false, blamed: rules[0], aim });

  // Git's own rules stay as they are: a packer gets a file of its own beside them.
  const isGits = !!from && basename(from) === GIT.names[0];
  const isReplaced = isGits && !!fallbackNameOf(format) && contains(root, from);
  let file = from && !isGits && contains(root, from) ? from : subject.file;
  if (isReplaced) file = join(dirname(from), format.names[0]);
  const isEditable = isReplaced || file === from;
  const isForTargets = rules.every((each) =>
    targets.some(({ path }) => join(base, literalPath(each.text) ?? '') === path),
  );
  if (isEditable && isForTargets) yield rewriting(subject, rules, file, [], aim);

  const negations = rulesFor(subject, file, targets).map((line) => `!${line}`);
  if (negations.length) yield appending(subject, file, negations, aim);
  // A rule such as `*` hits the files of a folder too.
  const withContents = negations.flatMap((line) =>
    line.endsWith('/') ? [line, allContents(line.slice(0, -1))] : [line],
  );
  if (withContents.length > negations.length) yield appending(subject, file, withContents, aim);
  // Where nothing comes back below an excluded folder, the folder is opened and the rest of its contents excluded
  // again.
  const [parent] = examples.flatMap((example) => excludedFolderAbove(judge, example) ?? []);
  const pattern = parent ? folderPattern(probeOf(subject), baseOf(subject, file), parent) : undefined;
  if (pattern !== undefined)
    yield appending(subject, file, [openingLine(pattern, 'without slash'), directContents(pattern), ...negations], aim);
  if (file === from && rules.length === 1 && floats(rule))
    yield rewriting(subject, rules, file, [`/${text.trim()}`], aim);
  if (isEditable && !isForTargets) yield rewriting(subject, rules, file, [], aim);
}
