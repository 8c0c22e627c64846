// A rule for a name at any depth may serve other files than the one that has moved. Only a scan can tell.
import type { Entry } from '../../core/engine/rule';
import { looseEntry } from '../../core/lines/probe';
import { contains } from '../../core/text/paths';
import { probeOf } from '../../queries/count';
import { Paths, perGroup, surveyOf, verdicts, walk } from '../../queries/walks';
import type { Request } from '../../workspace/sources/place';
import { openSubject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import type { Workspace } from '../../workspace/workspace';
import type { Mention } from './named';

export interface Namesakes {
  needOldLine(mention: Mention): boolean;
  /** The line for the new name would match other files too. */
  shareNewName(mention: Mention): boolean;
}

const keyOf = ({ file, line, text }: Entry): string => [file, line, text].join('\0');

export async function namesakesOf(
  workspace: Workspace,
  request: Request,
  mentions: readonly Mention[],
  task: Task,
): Promise<Namesakes> {
  const [inUse, shared] = [new Set<string>(), new Set<Mention>()];
  const namesakes: Namesakes = {
    needOldLine: ({ entry }) => inUse.has(keyOf(entry)),
    shareNewName: (mention) => shared.has(mention),
  };
  const byName = mentions.filter(({ isByName }) => isByName);
  if (!byName.length) return namesakes;

  const subject = await openSubject(workspace, request, 'final');
  const tried = new Map<Entry, Mention>();
  for (const mention of byName) {
    const line = mention.forName() ?? '';
    for (const rule of probeOf(subject, mention.mode).rules(line))
      tried.set(looseEntry(rule, line, mention.entry.base), mention);
  }
  const [verdictOf, paths] = [verdicts(subject), new Paths(subject.tree)];
  const triedOn = perGroup((group) => {
    // What lies in a folder that another rule excludes, as node_modules, has no need of a rule.
    const { by, heldAt } = verdictOf(group);
    const hits = group.steps.flatMap((step) => step.hits.filter(({ test }) => !test.steers));
    const entries = heldAt && by ? [by.entry] : hits.map(({ entry }) => entry);
    for (const entry of entries) inUse.add(keyOf(entry));
    return entries.flatMap((entry) => tried.get(entry) ?? []);
  });
  await walk(surveyOf(subject, [...subject.entries, ...tried.keys()]), task, (group, folder, name) => {
    for (const mention of triedOn(group))
      if (!contains(mention.move.to, paths.ofFile(folder, name))) shared.add(mention);
  });
  return namesakes;
}
