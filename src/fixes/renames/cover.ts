// Adds rules for what leaks although no rule names it, as when a glob no longer matches.
import { patternsInside } from '../../core/lines/reinclude';
import { hasWildcard, ruleForPath } from '../../core/lines/spelling';
import { newFileIn } from '../../core/lines/synthetic-paths';
import { addTo } from '../../core/text/lists';
import { dirname, isBelow, relative } from '../../core/text/paths';
import { probeOf } from '../../queries/count';
import type { Texts } from '../../workspace/sources/place';
import type { Subject } from '../../workspace/sources/subject';
import type { MultiFileFix } from '../plan';
import { appending, fixesInLists } from '../remedies/edits';
import type { Leak, MovedVerdicts } from './compare-moved';
import type { RenameContext } from './context';
import { type EditableFile, fileOfOldRule, nearestRuleFile } from './rule-files';
import type { RunRules } from './run-rules';

/** More new lines than this would bury the file's own. */
const MOST_NEW_LINES = 200;

interface RuleForLeaks {
  readonly subject: Subject;
  readonly file: string;
  readonly line: string;
  readonly leaks: Leak[];
}

/** The fix so far, and what still leaks with it. */
export interface FixSoFar {
  readonly fix: MultiFileFix;
  readonly rules: RunRules;
  readonly changes: MovedVerdicts;
}

type Advance = (fix: MultiFileFix) => Promise<FixSoFar>;
type FileFinder = (subject: Subject, leak: Leak) => EditableFile | undefined;

/** The old rule, restated for the moved folder so that it also holds for files that are made there later. */
function restated(subject: Subject, { base }: EditableFile, leak: Leak, kept: readonly string[]): string | undefined {
  const { move, path, isFolder, before, after } = leak;
  const old = before.by?.entry;
  if (!old?.file || after.by || path === move.to || !hasWildcard(old.text) || !isBelow(base, move.to)) return undefined;
  const probe = probeOf(subject);
  const folder = ruleForPath(probe, relative(base, move.to), true)?.line.replace(/\/\**$/, '');
  const ignores = (line: string, file: string): boolean => probe.ignores(line, relative(base, file));
  return (folder ? patternsInside(probe, old, move.from) : [])
    .map((pattern) => `${folder}/${pattern}`)
    .find((line) => ignores(line, isFolder ? newFileIn(path) : path) && !kept.some((file) => ignores(line, file)));
}

async function additionsFor({ rules, changes }: FixSoFar, findFile: FileFinder): Promise<RuleForLeaks[]> {
  const additions = new Map<string, RuleForLeaks>();
  const wide = new Map<unknown, RuleForLeaks[]>();
  for (const leak of changes.leaks) {
    const { subject } = await rules.in(dirname(leak.path));
    const ruleFile = findFile(subject, leak);
    if (!ruleFile) continue;
    const [probe, path] = [probeOf(subject), relative(ruleFile.base, leak.path)];
    const known = wide.get(leak.move)?.find(({ file, line }) => file === ruleFile.path && probe.ignores(line, path));
    const pattern = known?.line ?? restated(subject, ruleFile, leak, changes.kept);
    const line = pattern ?? ruleForPath(probe, path, leak.isFolder)?.line;
    if (!line) continue;
    const key = `${ruleFile.path}\0${line}`;
    const addition = additions.get(key) ?? { subject, file: ruleFile.path, line, leaks: [] };
    if (pattern && !additions.has(key)) addTo(wide, leak.move, addition);
    additions.set(key, addition);
    addition.leaks.push(leak);
    if (additions.size > MOST_NEW_LINES) return [];
  }
  return [...additions.values()];
}

async function withAdditions(fix: MultiFileFix, additions: readonly RuleForLeaks[]): Promise<MultiFileFix> {
  const byFile = new Map<string, RuleForLeaks[]>();
  for (const addition of additions) addTo(byFile, addition.file, addition);
  let texts: Texts = fix.texts;
  for (const [file, group] of byFile) {
    const lines = group.map(({ line }) => line);
    texts = { ...texts, ...(await appending(group[0].subject, file, lines, {})).texts };
  }
  const ignores = [...(fix.aim.ignores ?? []), ...additions.map(({ line }) => line)];
  return { texts, aim: { ...fix.aim, ignores } };
}

/** A line that another rule would overrule is not written. */
async function byLines(soFar: FixSoFar, findFile: FileFinder, advance: Advance): Promise<FixSoFar> {
  const additions = await additionsFor(soFar, findFile);
  if (!additions.length) return soFar;
  const tried = await advance(await withAdditions(soFar.fix, additions));
  const left = new Set(tried.changes.leaks.map(({ path }) => path));
  const effective = additions.filter(({ leaks }) => leaks.some(({ path }) => !left.has(path)));
  return effective.length === additions.length ? tried : advance(await withAdditions(soFar.fix, effective));
}

async function byConfig(soFar: FixSoFar, advance: Advance): Promise<FixSoFar> {
  const { fix, rules, changes } = soFar;
  const { subject } = await rules.in(rules.request.run.folder);
  if (!subject.listing || !changes.leaks.length || changes.leaks.length > MOST_NEW_LINES) return soFar;
  for await (const { texts } of fixesInLists(subject, subject.listing, {
    targets: changes.leaks,
    toIgnore: true,
    aim: {},
  })) {
    const tried = await advance({ ...fix, texts: { ...fix.texts, ...texts } });
    if (tried.changes.leaks.length < changes.leaks.length) return tried;
  }
  return soFar;
}

/**
 * Covers the leaks: by the file of the old rule, then by the lists of a config file, and then by the nearest rule file.
 */
export async function covering({ moves }: RenameContext, start: FixSoFar, advance: Advance): Promise<FixSoFar> {
  const besideOldRule: FileFinder = (subject, { path, before }) => {
    const oldFile = before.by?.entry.file;
    return fileOfOldRule(subject, path, oldFile && moves.present(oldFile));
  };
  const listed = await byConfig(await byLines(start, besideOldRule, advance), advance);
  return byLines(listed, (subject, { path }) => nearestRuleFile(subject, path), advance);
}
