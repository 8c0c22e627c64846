// Offers patterns for the selected paths, previews what a pattern would do, and plans to add it.
import { asRead } from '../checks/shared/rewrites';
import { Refusal } from '../core/engine/limits';
import { faultOf } from '../core/lines/meaning';
import { escapedName, ruleForName, ruleForPath } from '../core/lines/spelling';
import { quote } from '../core/text/display';
import { appendTo, applyEdits, linesOf, withoutBom } from '../core/text/line-edits';
import { basename, isBelow, relative } from '../core/text/paths';
import { differenceWith } from '../queries/changes';
import { probeOf } from '../queries/count';
import { isFolder, judgeOf } from '../queries/why';
import type { Request } from '../workspace/sources/place';
import { openSubject } from '../workspace/sources/subject';
import type { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import { describeDifference } from './gate/result';
import { type Plan, PlanBuilder } from './plan';

export interface PatternChoice {
  readonly kind: 'path' | 'name' | 'extension';
  readonly lines: readonly string[];
}

export async function patternChoices(
  workspace: Workspace,
  request: Request,
  paths: readonly string[],
): Promise<PatternChoice[]> {
  const subject = await openSubject(workspace, request, { paths: [] });
  const probe = probeOf(subject);
  const lines = { path: new Set<string>(), name: new Set<string>(), extension: new Set<string>() };
  for (const path of paths.filter((each) => isBelow(subject.root, each))) {
    const [asFolder, name] = [await isFolder(workspace, path), basename(path)];
    const dot = asFolder ? -1 : name.lastIndexOf('.');
    lines.path.add(ruleForPath(probe, relative(subject.root, path), asFolder)?.line ?? '');
    lines.name.add(ruleForName(probe, name, asFolder)?.line ?? '');
    if (dot > 0) lines.extension.add(`*${escapedName(probe, name.slice(dot), false)}`);
  }
  return (['path', 'name', 'extension'] as const)
    .map((kind) => ({ kind, lines: [...lines[kind]].filter(Boolean) }))
    .filter((choice) => choice.lines.length);
}

const withLines = (text: string, lines: readonly string[]): string => applyEdits(text, [appendTo(text, ...lines)]);

/** What adding these lines would do, in words. */
export async function previewPattern(
  workspace: Workspace,
  request: Request,
  lines: readonly string[],
  task: Task,
): Promise<string> {
  const subject = await openSubject(workspace, request, 'final');
  const probe = probeOf(subject);
  const fault = lines.flatMap((line) => probe.rules(line)).find(({ invalid }) => invalid);
  return (
    (fault && faultOf(subject.format, fault)) ??
    describeDifference(await differenceWith(subject, withLines(subject.text, lines), task))
  );
}

/** `chosen` holds the paths that the patterns were offered for. */
export async function planPattern(
  workspace: Workspace,
  request: Request,
  lines: readonly string[],
  chosen: readonly string[],
  task: Task,
): Promise<Plan> {
  if (lines.some((line) => /[\r\n\0]/.test(line))) throw new Refusal('A pattern is one line.');
  const builder = new PlanBuilder(workspace, request.texts ?? {}, task);
  const subject = await openSubject(workspace, request, { paths: chosen });
  const name = basename(request.file);
  const written = new Set(linesOf(withoutBom(subject.text)).map((line) => line.trimEnd()));
  const fresh = lines.filter((line) => !written.has(line.trimEnd()));
  const notes = lines.filter((line) => !fresh.includes(line)).map((line) => `${quote(line)} is in ${name} already.`);
  const texts = { [request.file]: withLines(subject.text, fresh) };
  const isWritten =
    fresh.length > 0 && (await builder.propose(request, { texts, aim: asRead(probeOf(subject), fresh) }));
  if (fresh.length && !isWritten)
    notes.push(`${quote(fresh[0])} would have no effect in ${name}, so it was not added.`);

  const verdictOf = judgeOf(await openSubject(workspace, { ...request, texts: builder.texts }, { paths: chosen }));
  const covered: string[] = [];
  for (const path of chosen) if (verdictOf(path, await isFolder(workspace, path)).ignored) covered.push(path);
  const tracked = await builder.trackedWith(covered);
  return builder.build({ done: isWritten ? fresh : [], notes, tracked });
}
