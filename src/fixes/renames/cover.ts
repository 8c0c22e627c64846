// Adds rules for what leaks although no rule names it, as when a glob no longer matches.
import { patternsInside } from '../../core/lines/reinclude';
import { hasWildcard, ruleForPath } from '../../core/lines/spelling';
import { newFileIn } from '../../core/lines/synthetic-paths';
import { addTo } from '../../core/text/lists';
import { dirname, isBelow, relative } from '../../core/text/paths';
import { probeOf } from '../../queries/count';
import type { Texts } from '../../workspace/sources/place';
import type { Subject } from '../../workspace/sources/subject';
import { appending } from '../remedies/attempt';
import { byLists } from '../remedies/lists';
import type { Edit } from './edit';
import type { Flips, Leak } from './flips';
import { type Home, homeBeside, nearestHome } from './homes';
import type { RunRules } from './run-rules';
import type { Scene } from './scene';

/** More lines than these would bury the file's own. */
const MOST_NEW_LINES = 200;

interface Addition {
  readonly subject: Subject;
  readonly file: string;
  readonly line: string;
  readonly leaks: Leak[];
}

/** An edit so far, and what still leaks with it. */
export interface Progress {
  readonly edit: Edit;
  readonly rules: RunRules;
  readonly flips: Flips;
}

type Advance = (edit: Edit) => Promise<Progress>;
type HomeOf = (subject: Subject, leak: Leak) => Home | undefined;

/** The old rule said again for the moved folder, so that it holds for the files that are made there later too. */
function restated(subject: Subject, { base }: Home, leak: Leak, kept: readonly string[]): string | undefined {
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

async function additionsFor({ rules, flips }: Progress, homeOf: HomeOf): Promise<Addition[]> {
  const additions = new Map<string, Addition>();
  const wide = new Map<unknown, Addition[]>();
  for (const leak of flips.leaks) {
    const { subject } = await rules.in(dirname(leak.path));
    const home = homeOf(subject, leak);
    if (!home) continue;
    const [probe, path] = [probeOf(subject), relative(home.base, leak.path)];
    const known = wide.get(leak.move)?.find(({ file, line }) => file === home.path && probe.ignores(line, path));
    const pattern = known?.line ?? restated(subject, home, leak, flips.kept);
    const line = pattern ?? ruleForPath(probe, path, leak.isFolder)?.line;
    if (!line) continue;
    const key = `${home.path}\0${line}`;
    const addition = additions.get(key) ?? { subject, file: home.path, line, leaks: [] };
    if (pattern && !additions.has(key)) addTo(wide, leak.move, addition);
    additions.set(key, addition);
    addition.leaks.push(leak);
    if (additions.size > MOST_NEW_LINES) return [];
  }
  return [...additions.values()];
}

async function withAdditions(edit: Edit, additions: readonly Addition[]): Promise<Edit> {
  const byFile = new Map<string, Addition[]>();
  for (const addition of additions) addTo(byFile, addition.file, addition);
  let texts: Texts = edit.texts;
  for (const [file, group] of byFile) {
    const lines = group.map(({ line }) => line);
    texts = { ...texts, ...(await appending(group[0].subject, file, lines, {})).texts };
  }
  return { ...edit, texts, ignores: [...edit.ignores, ...additions.map(({ line }) => line)] };
}

/** A line that another rule would overrule is not written. */
async function byLines(progress: Progress, homeOf: HomeOf, advance: Advance): Promise<Progress> {
  const additions = await additionsFor(progress, homeOf);
  if (!additions.length) return progress;
  const tried = await advance(await withAdditions(progress.edit, additions));
  const left = new Set(tried.flips.leaks.map(({ path }) => path));
  const effective = additions.filter(({ leaks }) => leaks.some(({ path }) => !left.has(path)));
  return effective.length === additions.length ? tried : advance(await withAdditions(progress.edit, effective));
}

async function byConfig(progress: Progress, advance: Advance): Promise<Progress> {
  const { edit, rules, flips } = progress;
  const { subject } = await rules.in(rules.request.run.folder);
  if (!subject.listing || !flips.leaks.length || flips.leaks.length > MOST_NEW_LINES) return progress;
  for await (const { texts } of byLists(subject, subject.listing, { targets: flips.leaks, toIgnore: true, aim: {} })) {
    const tried = await advance({ ...edit, texts: { ...edit.texts, ...texts } });
    if (tried.flips.leaks.length < flips.leaks.length) return tried;
  }
  return progress;
}

/** It tries the file of the old rule, then the lists of a config file, and then the nearest rule file. */
export async function covering({ moves }: Scene, start: Progress, advance: Advance): Promise<Progress> {
  const besideOldRule: HomeOf = (subject, { path, before }) => {
    const oldFile = before.by?.entry.file;
    return homeBeside(subject, path, oldFile && moves.present(oldFile));
  };
  const listed = await byConfig(await byLines(start, besideOldRule, advance), advance);
  return byLines(listed, (subject, { path }) => nearestHome(subject, path), advance);
}
