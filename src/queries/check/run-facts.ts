// Works out where a run's findings are shown, and how they are worded.
import type { RunContext } from '../../checks/shared/run-context';
import { quotedPath } from '../../core/text/display';
import { contains } from '../../core/text/paths';
import type { Location, Run } from '../../runs/run';
import { GIT } from '../../tools/git/index';
import { toolOf } from '../../tools/registry';
import { isPersonal } from '../../workspace/sources/place';
import type { Subject } from '../../workspace/sources/subject';
import { isForeign } from '../../workspace/writing/boundary';

/** The existing rule file that takes a rule for this path: the subject's own, or else the nearest that the run reads. */
export function ruleFileFor(subject: Subject, path: string): string | undefined {
  const { exists, file, sources, tree, folder, format } = subject;
  if (exists && contains(subject.root, path) && (format === GIT || !subject.unread)) return file;
  const inFolder = sources.filter(
    (source) => contains(tree.pathOf(folder), source.path) && !isPersonal(subject, source.path),
  );
  return inFolder.findLast(({ base }) => contains(base, path))?.path;
}

/** The config's list that does the job of a rule file. Where it has none yet, the line that names the tool. */
function locationOfListing({ listing, isConfig }: Subject, run: Run): Location | undefined {
  const list = listing?.lists.find(({ idle, readBy }) => !idle && !readBy);
  if (listing && list) return { file: listing.file, line: list.field.line };
  return isConfig ? run.evidence : undefined;
}

/** The part of a run's context that needs no walk. */
type RunFacts = Pick<
  RunContext,
  'run' | 'format' | 'root' | 'ruleFolder' | 'ownRules' | 'reach' | 'caveat' | 'whyShipsIgnored' | 'homeOf' | 'mayQuote'
>;

export async function runFactsOf(subject: Subject, run: Run): Promise<RunFacts> {
  const { format, request, entries } = subject;
  const foreign = new Set<string>();
  for (const file of new Set(entries.flatMap((entry) => entry.file ?? []))) {
    // An editor that shows a file has shown its lines already.
    const isShown = file === request.file && request.text !== undefined;
    if (!isShown && (isPersonal(subject, file) || (await isForeign(subject, file)))) foreign.add(file);
  }
  const listing = locationOfListing(subject, run);
  const { project = run.folder } = request;
  const root = format !== GIT && contains(project, run.folder) ? project : subject.root;
  const ownRules = subject.isConfig ? listing : { file: subject.file };
  const tool = toolOf(format.id);
  return {
    run,
    format,
    root,
    ruleFolder: subject.root,
    ownRules: subject.exists && !subject.unread ? ownRules : undefined,
    reach: tool.reach?.(run, subject.workspace.reader),
    caveat: tool.reservation?.(run, run.folder === root ? "the project's top folder" : quotedPath(root, run.folder)),
    whyShipsIgnored: (keptBy) => tool.whyShipsIgnored?.(keptBy),
    homeOf(path) {
      const file = ruleFileFor(subject, path);
      return listing ?? (file ? { file } : undefined);
    },
    mayQuote: (file) => !foreign.has(file),
  };
}
