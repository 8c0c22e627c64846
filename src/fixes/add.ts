// Plans an exact rule for each selected file or folder, in the ignore file that the user has chosen.
import { nameOf } from '../checks/shared/wording';
import { Refusal } from '../core/engine/limits';
import { ruleForName, ruleForPath } from '../core/lines/spelling';
import { newFileIn } from '../core/lines/synthetic-paths';
import { quote } from '../core/text/display';
import { appendTo, applyEdits, linesOf, withoutBom } from '../core/text/line-edits';
import { basename, isBelow, relative } from '../core/text/paths';
import { probeOf } from '../queries/count';
import { topFor, withRun } from '../queries/runs-of';
import { isFolder, judgeOf } from '../queries/why';
import { GIT } from '../tools/git/index';
import { isPersonal, type Texts } from '../workspace/sources/place';
import { openSubject, type Subject } from '../workspace/sources/subject';
import type { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import { type Destination, fileFor } from './destinations';
import { type Plan, PlanBuilder } from './plan';
import { groupBy, outermost, type Resource } from './resources';

interface NewRule {
  readonly path: string;
  readonly asFolder: boolean;
  readonly line: string;
}

/** Plans, for each resource, a rule that matches the resource and nothing else. */
export async function planAdd(
  workspace: Workspace,
  resources: readonly Resource[],
  destination: Destination,
  unsaved: Texts,
  task: Task,
): Promise<Plan> {
  const builder = new PlanBuilder(workspace, unsaved, task);
  const [done, notes, covered]: string[][] = [[], [], []];
  if (destination === 'global') await requireRepositories(workspace, resources);
  const keyOf = async (resource: Resource): Promise<string> =>
    `${await fileFor(workspace, resource, destination)}\0${await topFor(workspace, resource.path, resource.project)}`;
  for (const [key, group] of await groupBy(outermost(resources), keyOf)) {
    const [file, top] = key.split('\0');
    const paths = group.map(({ path }) => path);
    const format = typeof destination === 'string' ? GIT.id : undefined;
    const request = await withRun(workspace, { file, project: top, optional: true, format });
    const openWith = (text: string): Promise<Subject> =>
      openSubject(workspace, { ...request, text, texts: builder.texts }, { paths });
    const copied =
      typeof destination !== 'string' && destination.copyOf ? await builder.text(destination.copyOf) : undefined;
    const subject = await openWith((await builder.text(file)) ?? copied ?? '');

    const { rules, alreadyIgnored } = await newRulesFor(subject, paths, notes);
    const appended = (chosen: readonly NewRule[]): string =>
      applyEdits(subject.text, [appendTo(subject.text, ...new Set(chosen.map(({ line }) => line)))]);
    const effective = effectiveAmong(rules, await openWith(appended(rules)), notes);
    const aim = {
      ignores: effective.map(({ line }) => line),
      outcomes: effective.map(({ path, asFolder }) => ({ path, isFolder: asFolder, ignored: true })),
      isChosen: true,
    };
    const isWritten =
      effective.length > 0 && (await builder.propose(request, { texts: { [file]: appended(effective) }, aim }));
    if (effective.length && !isWritten) notes.push(`A rule in ${basename(file)} would have no effect.`);
    if (isWritten) for (const { path } of effective) done.push(path);
    for (const path of alreadyIgnored) covered.push(path);
  }
  const tracked = await builder.trackedWith(typeof destination === 'string' ? [...done, ...covered] : []);
  return builder.build({ done, notes, tracked });
}

/** Git reads the global file only for what is in a repository. */
async function requireRepositories(workspace: Workspace, resources: readonly Resource[]): Promise<void> {
  for (const { path } of resources)
    if (!(await workspace.repositoryOf(path)))
      throw new Refusal(`${quote(basename(path))} is not in a git repository.`);
}

/** The new rules that no other rule overrules, once all of them are in the file. */
function effectiveAmong(rules: readonly NewRule[], subject: Subject, notes: string[]): NewRule[] {
  const verdictOf = judgeOf(subject);
  return rules.filter(({ path, asFolder }) => {
    const { ignored, by } = verdictOf(asFolder ? newFileIn(path) : path, false);
    const cause =
      subject.unread ?? (by ? `${nameOf(by.entry, subject)} wins over it` : 'the tool does not read the file');
    if (!ignored)
      notes.push(`A rule for ${quote(basename(path))} in ${basename(subject.file)} would have no effect: ${cause}.`);
    return ignored;
  });
}

async function newRulesFor(
  subject: Subject,
  paths: readonly string[],
  notes: string[],
): Promise<{ rules: NewRule[]; alreadyIgnored: string[] }> {
  const { file, root, format, personal, workspace } = subject;
  const [probe, verdictOf] = [probeOf(subject, modeAtEnd(subject)), judgeOf(subject)];
  const written = new Set(linesOf(withoutBom(subject.text)));
  const rules: NewRule[] = [];
  const alreadyIgnored: string[] = [];
  for (const path of paths) {
    const name = quote(basename(path));
    if (!isBelow(root, path)) {
      notes.push(`${name} is not inside the folder that ${basename(file)} governs.`);
      continue;
    }
    const asFolder = await isFolder(workspace, path);
    const spelling =
      personal === 'global'
        ? ruleForName(probe, basename(path), asFolder)
        : ruleForPath(probe, relative(root, path), asFolder);
    const { ignored, by } = verdictOf(path, asFolder);
    // A personal rule does nothing for teammates, and a project's rule nothing for other projects.
    const suffices = by && (by.entry.file === file || (!personal && !isPersonal(subject, by.entry.file)));
    if (ignored && by && (suffices || written.has(spelling?.line ?? '\n'))) {
      notes.push(`${name} is already ignored by ${nameOf(by.entry, subject)}.`);
      alreadyIgnored.push(path);
    } else if (!spelling) notes.push(`${format.title} has no way to name ${name} in ${basename(file)}.`);
    else rules.push({ path, asFolder, line: spelling.line });
    if (spelling?.exact === false) notes.push(`For ${format.tool}, ${quote(spelling.line)} may match other files too.`);
  }
  return { rules, alreadyIgnored };
}

function modeAtEnd({ lines, context }: Subject): string {
  const last = lines.at(-1);
  return last && 'mode' in last.reading ? last.reading.mode : (last?.mode ?? context.mode);
}
