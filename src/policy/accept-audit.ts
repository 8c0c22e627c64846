// Finds out which entries of `accept` still accept something.
import type { Code } from '../checks/shared/codes';
import type { FileProblem, Problem } from '../checks/shared/problem';
import { dirname } from '../core/text/paths';
import type { Policy } from './policy';
import type { Acceptance } from './project-file';

/** With one of these codes off, a gap in the check would go unseen. */
const NEEDED: readonly Code[] = ['unused-accept', 'incomplete', 'cannot-count'];
/** A finding of this code may sum up files without listing them, so any entry may have taken one off. */
const UNLISTED: Code = 'ignored-shipped';

/** Each check of a whole project has its own audit. */
export class AcceptAudit {
  private readonly used = new Set<string>();
  private hasGap = false;

  /**
   * Gives what `check` finds under the policy. A check passes over accepted paths before it knows whether they are at fault.
   * So `check` first runs as if nothing were accepted, and again only if some entry would have made a difference.
   */
  async watch(policy: Policy, check: (policy: Policy) => Promise<FileProblem[]>): Promise<FileProblem[]> {
    const { acceptList, isExcluded } = policy;
    if (!isAudited(policy)) return check(policy);
    let differs = false;
    const unfiltered = await check({
      ...policy,
      accepts: (code, path) => {
        differs ||= acceptList.forPath(code, path).length > 0;
        return isExcluded(path);
      },
      acceptsPlace: async (problem, linesOf) => {
        const ofPaths = (problem.paths ?? []).flatMap((path) => acceptList.forPath(problem.code, path));
        const entries = [...ofPaths, ...(await acceptList.forPlace(problem, linesOf))];
        for (const entry of entries) this.used.add(keyOf(policy, entry));
        differs ||= entries.length > 0;
        return false;
      },
    });
    this.hasGap ||= unfiltered.some(isGapInCheck);
    if (unfiltered.some(({ code, paths }) => code === UNLISTED && !paths))
      for (const entry of policy.projectFile.accept) if (entry.code === UNLISTED) this.used.add(keyOf(policy, entry));
    return differs ? check(policy) : unfiltered;
  }

  /** To be asked once all of the policy's project has been watched. */
  unusedIn(policy: Policy): Acceptance[] {
    const { root, projectFile, severities } = policy;
    // An editor may have only a part of the project open.
    if (this.hasGap || !isAudited(policy) || root !== dirname(projectFile.file)) return [];
    const isUnused = (entry: Acceptance): boolean =>
      !this.used.has(keyOf(policy, entry)) &&
      severities[entry.code] !== 'off' &&
      entry.code !== 'unused-accept' &&
      !entry.path.startsWith('!');
    return projectFile.accept.filter(isUnused);
  }
}

function isAudited({ projectFile, severities }: Policy): boolean {
  return projectFile.accept.length > 0 && NEEDED.every((code) => severities[code] !== 'off');
}

/** The editor may read the project file anew in the midst of a check. */
function keyOf({ projectFile }: Policy, entry: Acceptance): string {
  return JSON.stringify([projectFile.file, entry]);
}

/** Whether any other problem may lie behind this one. An `incomplete` about one named folder, link or manifest is no such gap. */
export function isGapInCheck({ isCutShort }: Problem): boolean {
  return !!isCutShort;
}
