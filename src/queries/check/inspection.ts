import type { Inspection, Line } from '../../checks/problem';
import { countLines, Prefixes } from '../../core/engine/counts';
import type { Group, Survey } from '../../core/engine/grouping';
import { NearNames } from '../../core/engine/near-names';
import { PathJudge } from '../../core/engine/path-steps';
import type { Folder } from '../../core/engine/tree';
import { rulesOf } from '../../core/lines/reader';
import { lazily } from '../../core/text/lazily';
import { linesOf } from '../../core/text/line-edits';
import { addTo } from '../../core/text/lists';
import { folderDoubtOf } from '../../fixes/gate/folder-doubt';
import type { Policy } from '../../policy/policy';
import { decidesCommits } from '../../workspace/sources/place';
import { finalOf, openSubject, type Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import { isForeign } from '../../workspace/writing/boundary';
import { factsOf, probeOf, startsElsewhere } from '../count';
import { Paths, perGroup, surveyOf, walk } from '../walks';
import { gitRequest, judgeOf } from '../why';
import { committedAmong } from './committed';
import { coverageOf } from './coverage';
import { categoriesUnder, findTrackedButIgnored } from './exposure';
import { differencesByEntry } from './other-release';

/** The entries of a package's `files` do nothing in a folder that the packer never enters, such as node_modules. */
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
  // The walk holds on to all its scopes, so nothing that outlives this function may name it.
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
    async secretsAmong(files) {
      const { secrets } = await committedAmong(subject, policy.root, files, task);
      return new Set(secrets.map(({ path }) => path));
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
    underOtherRelease: () => differencesByEntry(subject, task),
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
  const paths = new Paths(subject.tree);
  const found: string[] = [];
  await walk(
    surveyOf(subject),
    task,
    (group, folder, name) => found.length < most && isWanted(group) && found.push(paths.ofFile(folder, name)),
  );
  return found;
}
