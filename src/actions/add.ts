import { GIT } from '../dialects/formats';
import { ruleForName, ruleForPath } from '../dialects/spelling';
import { nameOf } from '../problems/places';
import { tryoutOf } from '../queries/count';
import { isFolder, judgeOf, topFor } from '../queries/why';
import { capitalised, quote } from '../text/display';
import { appendTo, applyEdits, linesOf, withoutBom } from '../text/line-edits';
import { basename, relative } from '../text/paths';
import { openSubject, type Subject } from '../workspace/subject';
import type { Workspace } from '../workspace/workspace';
import { Draft, groupBy, isBelow, outermost, type Plan, type Resource } from './plan';
import { fileFor, type Target } from './targets';

interface Addition {
  readonly path: string;
  readonly asFolder: boolean;
  readonly line: string;
}

/** Plans a rule for each resource that matches it and nothing else. */
export async function planAdd(
  workspace: Workspace,
  resources: readonly Resource[],
  target: Target,
  unsaved: Readonly<Record<string, string>>,
): Promise<Plan> {
  const draft = new Draft(workspace, unsaved);
  const [done, notes]: string[][] = [[], []];
  const keyOf = async (resource: Resource): Promise<string> =>
    `${await fileFor(workspace, resource, target)}\0${await topFor(workspace, resource.path, resource.project)}`;
  for (const [key, group] of await groupBy(outermost(resources), keyOf)) {
    const [file, top] = key.split('\0');
    const paths = group.map(({ path }) => path);
    const request = { file, project: top, optional: true, format: typeof target === 'string' ? GIT.id : undefined };
    const open = (texts: Record<string, string>): Promise<Subject> =>
      openSubject(workspace, { ...request, texts }, { paths });
    const subject = await open(draft.texts);
    const additions = await additionsFor(subject, paths, notes);
    const appended = (text: string, chosen: readonly Addition[]): string =>
      applyEdits(text, [appendTo(text, ...new Set(chosen.map(({ line }) => line)))]);
    const verdictOf = judgeOf(await open({ ...draft.texts, [file]: appended(subject.text, additions) }));
    const effective = additions.filter(({ path, asFolder }) => {
      const { ignored, by } = asFolder ? verdictOf(`${path}/x0`, false) : verdictOf(path, false);
      const cause =
        subject.unread ?? (by ? `${nameOf(by.entry, subject)} wins over it` : 'the tool does not read the file');
      if (!ignored)
        notes.push(`A rule for ${quote(basename(path))} in ${basename(file)} would have no effect: ${cause}.`);
      return ignored;
    });
    if (effective.length) await draft.edit(file, (text) => appended(text, effective));
    for (const { path } of effective) done.push(path);
  }
  return { changes: draft.changes, done, notes };
}

async function additionsFor(subject: Subject, paths: readonly string[], notes: string[]): Promise<Addition[]> {
  const { file, root, format, personal, workspace } = subject;
  const [tryout, verdictOf] = [tryoutOf(subject, modeAtEnd(subject)), judgeOf(subject)];
  const written = new Set(linesOf(withoutBom(subject.text)));
  const personalFiles = [subject.settings.globalFile, subject.repository?.excludeFile];
  const additions: Addition[] = [];
  for (const path of paths) {
    const name = quote(basename(path));
    if (!isBelow(root, path)) {
      notes.push(`${name} is not inside the folder that ${basename(file)} governs.`);
      continue;
    }
    const asFolder = await isFolder(workspace, path);
    const spelling =
      personal === 'global'
        ? ruleForName(tryout, basename(path), asFolder)
        : ruleForPath(tryout, relative(root, path), asFolder);
    const { ignored, by } = verdictOf(path, asFolder);
    // A personal rule does nothing for teammates, and a project's rule nothing for other projects.
    const suffices = by && (by.entry.file === file || (!personal && !personalFiles.includes(by.entry.file ?? '')));
    if (ignored && by && (suffices || written.has(spelling?.line ?? '\n')))
      notes.push(`${name} is already ignored by ${nameOf(by.entry, subject)}.`);
    else if (!spelling) notes.push(`${capitalised(format.tool)} has no way to name ${name} in ${basename(file)}.`);
    else additions.push({ path, asFolder, line: spelling.line });
    if (spelling?.exact === false) notes.push(`For ${format.tool}, ${quote(spelling.line)} may match other files too.`);
  }
  return additions;
}

export function modeAtEnd({ lines, context }: Subject): string {
  const last = lines.at(-1);
  return last && 'mode' in last.reading ? last.reading.mode : (last?.mode ?? context.mode);
}
