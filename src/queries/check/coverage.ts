// What other spellings of a file's lines would cover on disk.
import type { Coverage } from '../../checks/problem';
import type { Group } from '../../core/engine/grouping';
import type { Rule } from '../../core/engine/rule';
import type { Folder } from '../../core/engine/tree';
import { looseEntry } from '../../core/lines/probe';
import { relative } from '../../core/text/paths';
import type { Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import { Paths, perGroup, surveyAbout, verdicts, walk } from '../walks';

/** Where git cannot be asked, every file is taken as untracked. */
async function untrackedTest({
  workspace,
  repository,
  tree,
}: Subject): Promise<(folder: Folder, name: number) => boolean> {
  const index = await workspace.tracked(repository);
  const paths = new Paths(tree);
  return (folder, name) => !index?.hasIn(paths.ofFolder(folder), tree.names.texts[name]);
}

export async function coverageOf(
  subject: Subject,
  candidates: readonly (readonly Rule[])[],
  task: Task,
): Promise<Coverage[]> {
  const results = candidates.map((): Coverage => ({ files: 0, news: 0, sample: '', sampleIsLink: false }));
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
  const paths = new Paths(subject.tree);
  const shown = (folder: Folder, name: number): string => relative(subject.root, paths.ofFile(folder, name));
  for (const group of groups) {
    const hits = group.steps.flatMap((step) => step.hits.filter(({ order, test }) => order >= offset && !test.steers));
    for (const index of new Set(hits.map(({ order }) => owners[order - offset]))) {
      const known = results[index];
      const verdict = verdictOf(group);
      const first = firstFiles.get(group);
      const isNews = candidates[index][0].negated
        ? verdict.ignored && !verdict.heldAt
        : !verdict.ignored && (!verdict.by || !!verdict.by.entry.allowList);
      const sample =
        isNews && !known.news && first ? { sample: shown(first[0], first[1]), sampleIsLink: !!first[2] } : {};
      const untracked = isNews ? firstUntracked.get(group) : undefined;
      results[index] = {
        ...known,
        ...sample,
        untracked: known.untracked ?? (untracked && shown(...untracked)),
        files: known.files + group.files,
        news: known.news + (isNews ? group.files : 0),
      };
    }
  }
  return results;
}
