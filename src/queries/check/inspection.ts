// Builds the context of the line and file checks, with the walks that answer their questions.
import type { Coverage, Inspection, Line, VariantDifference } from '../../checks/shared/inspection';
import { countLines, Prefixes } from '../../core/engine/counts';
import type { Group, Survey } from '../../core/engine/grouping';
import { NearNames } from '../../core/engine/near-names';
import { PathJudge } from '../../core/engine/path-steps';
import type { Rule, Step } from '../../core/engine/rule';
import type { Folder } from '../../core/engine/tree';
import { looseEntry } from '../../core/lines/probe';
import { rulesOf } from '../../core/lines/reader';
import { lazily } from '../../core/text/calls';
import { linesOf } from '../../core/text/line-edits';
import { addTo } from '../../core/text/lists';
import { relative } from '../../core/text/paths';
import type { Policy } from '../../policy/policy';
import { variantsOf } from '../../tools/registry';
import { decidesCommits } from '../../workspace/sources/place';
import { finalOf, openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import { isForeign } from '../../workspace/writing/boundary';
import { factsOf, probeOf, startsElsewhere } from '../count';
import { folderDoubtOf } from '../folder-doubt';
import { comparison, PathCache, perGroup, surveyAbout, surveyOf, verdicts, walk } from '../walks';
import { gitRequest, judgeOf } from '../why';
import { committedAmong } from './committed';
import { categoriesUnder, findTrackedButIgnored } from './exposure';

/** The entries of a package's list do nothing in a folder that the tool never enters, so the walk can skip that folder. */
function outOfSightTest({ isConfig, format, decider }: Subject, prefixes: Prefixes): Survey['keepsOutOf'] {
  if (!isConfig || !format.config?.isAnchored || !decider.prunes || prefixes.sweepingLines.length) return undefined;
  return (steps) => {
    const { ignored, by } = prefixes.verdict(steps, Infinity);
    return ignored && !by?.entry.file && !steps.some(({ hits }) => hits.some(({ entry }) => entry.ownLine));
  };
}

export async function inspect(subject: Subject, policy: Policy, task: Task): Promise<Inspection> {
  const { entries, decider, tree, text } = subject;
  const prefixes = new Prefixes(entries, decider);
  const grouping = await walk({ ...surveyOf(subject), keepsOutOf: outOfSightTest(subject, prefixes) }, task);
  // The walk holds on to all its scopes, so no closure that outlives this function may refer to `grouping`.
  const { groups } = grouping;
  const counts = new Map(countLines(entries, grouping, decider).lines.map((row) => [row.line, row]));
  const usualProbe = probeOf(subject);
  const lines = subject.lines.map(({ line, text: written, mode, reading, item }): Line => {
    const probe = mode === subject.context.mode ? usualProbe : probeOf(subject, mode);
    const row = counts.get(line);
    const rules =
      'include' in reading
        ? entries
            .filter((entry) => entry.ownLine === line)
            .slice(0, 1)
            .map(({ rule }) => rule)
        : rulesOf(reading);
    const isJudgedElsewhere = 'include' in reading || (!!item && startsElsewhere(subject, item));
    const dead = row?.state === 'invalid' || (row?.state === 'unmatched' && !isJudgedElsewhere);
    const isRegex =
      'include' in reading ||
      /^!*(?:re|regexp|relre|RE):/.test(written) ||
      (probe.readsRegex && !/^\w*glob:/.test(written));
    return { line, item, text: written, rules, counts: row, probe, dead, isRegex };
  });
  // Git's other files can take a verdict away from a line of this one, but can give it none.
  const isIgnoredUnderOwnLine = ({ steps }: Group): boolean =>
    steps.some(({ hits }) => hits.some(({ entry }) => entry.ownLine && !entry.rule.negated)) &&
    prefixes.verdict(steps, Infinity).ignored;
  const foreign = new Set<string>();
  for (const file of new Set(entries.map((entry) => entry.file)))
    if (file !== undefined && file !== subject.file && (await isForeign(subject, file))) foreign.add(file);

  return {
    ...factsOf(subject),
    file: subject.file,
    root: subject.root,
    policy,
    decidesCommits: decidesCommits(subject),
    lines,
    entries,
    listing: subject.isConfig ? subject.listing : undefined,
    isApproximate: subject.unmodelled.length > 0,
    endLine: (subject.isConfig ? lines : linesOf(text)).length + 1,
    complete: !subject.gap,
    groups,
    prefixes,
    judge: new PathJudge(entries, decider),
    hasName: (name) => tree.names.idOf(name) !== undefined,
    nearNames: subject.workspace.memo(`near names ${tree.path}`, tree.namesVersion, () => new NearNames(tree.names)),
    isFurtherDown: furtherDownTest(subject),
    categories: categoriesUnder(subject, policy.root),
    async searchForSecrets(files) {
      const { secrets, unread } = await committedAmong(subject, policy.root, files, task);
      return { secrets: new Set(secrets.map(({ path }) => path)), unread: new Set(unread) };
    },
    mayQuote: (file) => !foreign.has(file),
    kindAt: (path) => tree.kindAt(path),
    yield: () => task.yield(),
    coverage: (candidates) => coverageOf(subject, candidates, task),
    pathsWhere: (wanted, most) => pathsWhere(subject, wanted, most, task),
    async isIgnoredByGit(path) {
      const request = gitRequest(
        { project: subject.request.project, confined: subject.request.confined },
        subject.root,
      );
      const ofGit = await openSubject(subject.workspace, { ...request, skipsUnreadable: true }, { paths: [path] });
      return judgeOf(ofGit)(path, false).ignored;
    },
    variantDifferences: () => differencesByEntry(subject, task),
    folderDoubt: () => folderDoubtOf(subject),
    namesIn: (folder) => tree.namesIn(folder),
    isTracked: async (path) => !!(await subject.workspace.tracked(subject.repository))?.has(path),
    async trackedButIgnored() {
      const mayDecide = decidesCommits(subject) && groups.some(isIgnoredUnderOwnLine);
      return mayDecide ? findTrackedButIgnored(await finalOf(subject), task, ({ ownLine }) => !!ownLine) : [];
    },
  };
}

function furtherDownTest({ tree, folder: root }: Subject): Inspection['isFurtherDown'] {
  const nameOf = ({ name }: Folder): string => tree.names.texts[name].toLowerCase();
  const byName = lazily(() => {
    const found = new Map<string, Folder[]>();
    tree.forEachFolder(root, (each) => addTo(found, nameOf(each), each));
    return found;
  });
  // The last name is the rarest as a rule, so the search goes up from there.
  const endsRun = (last: Folder, names: readonly string[]): boolean => {
    let at: Folder | undefined = last;
    for (let index = names.length - 1; index >= 0; index--, at = at.parent)
      if (!at || at === root || nameOf(at) !== names[index].toLowerCase()) return false;
    return at !== root;
  };
  return (names) =>
    !!byName()
      .get(names[names.length - 1].toLowerCase())
      ?.some((last) => endsRun(last, names));
}

async function pathsWhere(
  subject: Subject,
  wanted: (group: Group) => boolean,
  most: number,
  task: Task,
): Promise<string[]> {
  const isWanted = perGroup(wanted);
  const paths = new PathCache(subject.tree);
  const found: string[] = [];
  await walk(
    surveyOf(subject),
    task,
    (group, folder, name) => found.length < most && isWanted(group) && found.push(paths.ofFile(folder, name)),
  );
  return found;
}

/** Where git cannot be asked, every file is taken as untracked. */
async function untrackedTest({
  workspace,
  repository,
  tree,
}: Subject): Promise<(folder: Folder, name: number) => boolean> {
  const index = await workspace.tracked(repository);
  const paths = new PathCache(tree);
  return (folder, name) => !index?.hasIn(paths.ofFolder(folder), tree.names.texts[name]);
}

async function coverageOf(subject: Subject, candidates: readonly (readonly Rule[])[], task: Task): Promise<Coverage[]> {
  const results = candidates.map((): Coverage => ({ files: 0, changed: 0, sample: '', sampleIsLink: false }));
  const owners = candidates.flatMap((rules, index) => rules.map(() => index));
  if (!owners.length) return results;
  const extra = candidates.flat().map((rule) => looseEntry(rule, '', subject.root));
  for (const { rule } of extra) {
    // Matching new patterns against all names is the slow part, and the walk would do it in one go.
    for (const { pattern } of rule.tests) if (pattern.byName) subject.tree.names.matching(pattern);
    await task.yield();
  }
  const firstFiles = new Map<Group, [Folder, number, Folder | undefined]>();
  const firstUntracked = new Map<Group, [Folder, number]>();
  const isUntracked = await untrackedTest(subject);
  const offset = subject.entries.length;
  const isTried = perGroup(({ steps }) => steps.some(({ hits }) => hits.some(({ order }) => order >= offset)));
  const { groups } = await walk(
    surveyAbout(subject, extra, [...subject.entries, ...extra]),
    task,
    (group, folder, name, node) => {
      if (group.files === 1) firstFiles.set(group, [folder, name, node]);
      if (isTried(group) && !firstUntracked.has(group) && isUntracked(folder, name))
        firstUntracked.set(group, [folder, name]);
    },
  );
  const verdictOf = verdicts(subject);
  const paths = new PathCache(subject.tree);
  const shown = (folder: Folder, name: number): string => relative(subject.root, paths.ofFile(folder, name));
  for (const group of groups) {
    const hits = group.steps.flatMap((step) => step.hits.filter(({ order, test }) => order >= offset && !test.steers));
    for (const index of new Set(hits.map(({ order }) => owners[order - offset]))) {
      const known = results[index];
      const verdict = verdictOf(group);
      const first = firstFiles.get(group);
      const wouldChange = candidates[index][0].negated
        ? verdict.ignored && !verdict.heldAt
        : !verdict.ignored && (!verdict.by || !!verdict.by.entry.allowList);
      const sample =
        wouldChange && !known.changed && first ? { sample: shown(first[0], first[1]), sampleIsLink: !!first[2] } : {};
      const untracked = wouldChange ? firstUntracked.get(group) : undefined;
      results[index] = {
        ...known,
        ...sample,
        untracked: known.untracked ?? (untracked && shown(...untracked)),
        files: known.files + group.files,
        changed: known.changed + (wouldChange ? group.files : 0),
      };
    }
  }
  return results;
}

/** What a config's entries would do under the tool's other release. Of the two entries that decide a file, the later is blamed. */
async function differencesByEntry(subject: Subject, task: Task): Promise<Map<number, VariantDifference>> {
  const { workspace, request, text, tree, root } = subject;
  const found = new Map<number, VariantDifference>();
  const run = subject.isConfig && subject.run && variantsOf(subject.run).at(0);
  if (!run) return found;
  const { survey, firstOf, secondOf } = comparison(subject, await openSubject(workspace, { ...request, text, run }));
  const flipOf = perGroup(({ steps }) => {
    const [own, other] = [firstOf(steps), secondOf(steps)];
    const isFixed = [own, other].some(({ by }) => by?.entry.role === 'forced');
    const line = Math.max(own.by?.entry.ownLine ?? 0, other.by?.entry.ownLine ?? 0);
    return own.ignored !== other.ignored && line && !isFixed ? { line, isShipped: own.ignored } : undefined;
  });
  const paths = new PathCache(tree);
  // Only a forced rule reaches into a folder that is left out, and no entry is blamed for a forced rule.
  const keepsOutOf = (steps: readonly Step[]): boolean => firstOf(steps).ignored && secondOf(steps).ignored;
  await walk({ ...survey, keepsOutOf }, task, (group, folder, name) => {
    const flip = flipOf(group);
    if (!flip) return;
    const { line, isShipped } = flip;
    const known = found.get(line) ?? {
      tool: run.tool,
      isShipped,
      files: 0,
      sample: relative(root, paths.ofFile(folder, name)),
    };
    if (known.isShipped === isShipped) found.set(line, { ...known, files: known.files + 1 });
  });
  return found;
}
