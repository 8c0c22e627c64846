import { countLines, Prefixes } from '../engine/counts';
import type { Group, Survey } from '../engine/grouping';
import { NearNames } from '../engine/near-names';
import { PathJudge } from '../engine/path-steps';
import type { Folder } from '../engine/tree';
import { rulesOf } from '../lines/reader';
import type { Policy } from '../problems/policy/policy';
import type { Inspection, Line } from '../problems/problem';
import { lazily } from '../text/lazily';
import { linesOf } from '../text/line-edits';
import { addTo } from '../text/lists';
import type { Pace } from '../workspace/pace';
import { decidesCommits } from '../workspace/sources/place';
import { finalOf, openSubject, type Subject } from '../workspace/sources/subject';
import { surveyOf } from '../workspace/sources/surveys';
import { isForeign } from '../workspace/writing/boundary';
import { factsOf, startsElsewhere, tryoutOf } from './count';
import { coverageOf } from './coverage';
import { folderDoubtOf } from './gate/folder-doubt';
import { differencesByEntry } from './other-release';
import { committedAmong } from './runs/committed';
import { categoriesUnder, findTrackedButIgnored } from './runs/exposure';
import { Paths, perGroup, walk } from './walks';
import { gitRequest, judgeOf } from './why';

/** The entries of a package's `files` do nothing in a folder that the packer never enters, such as node_modules. */
function outOfSightTest({ isConfig, format, decider }: Subject, prefixes: Prefixes): Survey['keepsOutOf'] {
  if (!isConfig || !format.packs || !decider.prunes || prefixes.sweepingLines.length) return undefined;
  return (steps) => {
    const { ignored, by } = prefixes.verdict(steps, Infinity);
    return ignored && !by?.entry.file && !steps.some(({ hits }) => hits.some(({ entry }) => entry.ownLine));
  };
}

export async function inspect(subject: Subject, policy: Policy, pace: Pace): Promise<Inspection> {
  const { entries, decider, tree, text } = subject;
  const prefixes = new Prefixes(entries, decider);
  const grouping = await walk({ ...surveyOf(subject), keepsOutOf: outOfSightTest(subject, prefixes) }, pace);
  // The walk holds on to all its scopes, so nothing that outlives this function may name it.
  const { groups } = grouping;
  const counts = new Map(countLines(entries, grouping, decider).lines.map((row) => [row.line, row]));
  const usualTryout = tryoutOf(subject);
  const lines = subject.lines.map(({ line, text: written, mode, reading, item }): Line => {
    const tryout = mode === subject.context.mode ? usualTryout : tryoutOf(subject, mode);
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
      (tryout.readsRegex && !/^\w*glob:/.test(written));
    return { line, item, text: written, rules, counts: row, tryout, dead, isRegex };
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
    isApproximate: subject.leftOut.length > 0,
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
      const { secrets } = await committedAmong(subject, policy.root, files, pace);
      return new Set(secrets.map(({ path }) => path));
    },
    mayQuote: (file) => !foreign.has(file),
    kindAt: (path) => tree.kindAt(path),
    breathe: () => pace.breathe(),
    coverage: (candidates) => coverageOf(subject, candidates, pace),
    pathsWhere: (wanted, most) => pathsWhere(subject, wanted, most, pace),
    async isIgnoredByGit(path) {
      const request = gitRequest(
        { project: subject.request.project, confined: subject.request.confined },
        subject.root,
      );
      const ofGit = await openSubject(subject.workspace, { ...request, skipsUnreadable: true }, { paths: [path] });
      return judgeOf(ofGit)(path, false).ignored;
    },
    underOtherRelease: () => differencesByEntry(subject, pace),
    folderDoubt: () => folderDoubtOf(subject),
    namesIn: (folder) => tree.namesIn(folder),
    isTracked: async (path) => !!(await subject.workspace.tracked(subject.repository))?.has(path),
    async trackedButIgnored() {
      const mayDecide = decidesCommits(subject) && groups.some(isIgnoredUnderOwnLine);
      return mayDecide ? findTrackedButIgnored(await finalOf(subject), pace, ({ ownLine }) => !!ownLine) : [];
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
  pace: Pace,
): Promise<string[]> {
  const isWanted = perGroup(wanted);
  const paths = new Paths(subject.tree);
  const found: string[] = [];
  await walk(
    surveyOf(subject),
    pace,
    (group, folder, name) => found.length < most && isWanted(group) && found.push(paths.ofFile(folder, name)),
  );
  return found;
}
