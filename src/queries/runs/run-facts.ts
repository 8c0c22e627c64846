import { LIMITS } from '../../engine/limits';
import { GIT } from '../../formats/formats';
import type { Policy } from '../../problems/policy/policy';
import type { RunFacts } from '../../problems/runs/facts';
import { fieldAt, jsonFields } from '../../runs/clues/fields';
import type { Run, Spot } from '../../runs/run';
import { withoutBom } from '../../text/line-edits';
import { contains, join } from '../../text/paths';
import { isPersonal } from '../../workspace/sources/place';
import type { Subject } from '../../workspace/sources/subject';
import { leadsOutOfProject } from '../../workspace/writing/boundary';

/** The package.json whose `files` field takes the place of a rule file. */
export function listingManifestOf({ entries, tree, folder }: Subject): string | undefined {
  return entries.some(({ isListed }) => isListed) ? join(tree.pathOf(folder), 'package.json') : undefined;
}

/** The existing rule file that takes a rule for this path: the subject's own, or else the nearest that the run reads. */
export function ruleFileFor(subject: Subject, path: string): string | undefined {
  const { exists, file, sources, tree, folder, format } = subject;
  if (exists && contains(subject.root, path) && (format === GIT || !subject.unread)) return file;
  const inFolder = sources.filter(
    (source) => contains(tree.pathOf(folder), source.path) && !isPersonal(subject, source.path),
  );
  return inFolder.findLast(({ base }) => contains(base, path))?.path;
}

async function spotOfListing({ workspace }: Subject, file: string): Promise<Spot> {
  const text = await workspace.inputs.text(file, LIMITS.buildFileBytes).catch(() => undefined);
  const json = text && (await jsonFields(withoutBom(text)).catch(() => undefined));
  return { file, line: json ? fieldAt(json, 'files')?.line : undefined };
}

export async function runFactsOf(subject: Subject, run: Run, policy: Policy): Promise<RunFacts> {
  const { format, request, entries } = subject;
  const foreign = new Set<string>();
  for (const file of new Set(entries.flatMap((entry) => entry.file ?? []))) {
    // An editor that shows a file has shown its lines already.
    const isShown = file === request.file && request.text !== undefined;
    if (!isShown && (isPersonal(subject, file) || (await leadsOutOfProject(subject, file)))) foreign.add(file);
  }
  const manifest = listingManifestOf(subject);
  const listing = manifest && (await spotOfListing(subject, manifest));
  const { project = run.folder } = request;
  return {
    run,
    format,
    policy,
    root: format !== GIT && contains(project, run.folder) ? project : subject.root,
    homeOf(path) {
      const file = ruleFileFor(subject, path);
      return listing || (file ? { file } : undefined);
    },
    mayQuote: (file) => !foreign.has(file),
  };
}
