// Negations that cannot work: below an excluded folder, or before the rule that undoes them.
import { coveringEntry } from '../core/engine/counts';
import type { Group } from '../core/engine/grouping';
import { prefixAt } from '../core/engine/path-steps';
import { floats, type Verdict } from '../core/engine/rule';
import { literalPath } from '../core/lines/spelling';
import { type Example, examplesOf, inNewFolder, isSynthetic, newFileIn } from '../core/lines/synthetic-paths';
import { quotedPath } from '../core/text/display';
import { join, relative } from '../core/text/paths';
import { defineCheck } from './shared/check';
import { NEGATION_ORDER } from './shared/codes';
import { commentsIn } from './shared/comments';
import type { Inspection, Line } from './shared/inspection';
import { type DeadNegation, repairsOfNegations } from './shared/negation-repairs';
import { nameOf } from './shared/wording';

const MOST_FILES_READ = 1000;
const EDITOR_FOLDER = /\.(?:vscode|idea)\//;

/** In some formats a `!` has another meaning, which tool-quirks.ts checks. */
function isOrdinaryNegation({ counts, rules }: Line): boolean {
  return !!counts?.negated && counts.state !== 'invalid' && !counts.added && !rules.some(({ meaning }) => meaning);
}

/** The path stays ignored for a reason that the file's author can mend: an excluded folder, or a later line. */
function defeats({ ignored, by, heldAt, overruled }: Verdict, line: Line): boolean {
  if (!ignored || !by || overruled || by.entry.role === 'forced') return false;
  return !!heldAt || by.entry.ownLine > line.line;
}

function deadNegation(line: Line, path: string, verdict: Verdict, filesOnDisk?: string[]): DeadNegation | undefined {
  const excludedFolder = verdict.heldAt && prefixAt(path, verdict.heldAt);
  return verdict.by && { line, culprit: verdict.by.entry, excludedFolder, filesOnDisk };
}

/** The line fails for a typical path that it names, whatever is on disk. */
function deadForAnyFile({ root, judge, format, kindAt }: Inspection, line: Line): DeadNegation | undefined {
  const example = line.probe.exampleOf(line.rules);
  if (!example) return undefined;
  const path = join(root, example.path);
  const isFolder = example.on === 'folder' || kindAt(path) === 'folder';
  const judgesFolders = !!format.dialect.decider.prunes;
  const asked = (at: string): string => (isFolder && !judgesFolders ? newFileIn(at) : at);
  const verdictAt = (at: string): Verdict => judge.verdict(asked(at), isFolder && judgesFolders);

  const verdict = verdictAt(path);
  if (!defeats(verdict, line)) return undefined;
  const worksFurtherDown = line.rules.some(floats) && !defeats(verdictAt(join(root, inNewFolder(example.path))), line);
  if (worksFurtherDown) return undefined;
  // `!src/**/build/` may fail for `src/build` alone.
  const worksElsewhere = (other: Example): boolean => !verdictAt(join(root, other.path)).ignored;
  if (line.dead && line.text.includes('/**/') && line.rules.flatMap(examplesOf).some(worksElsewhere)) return undefined;
  const dead = deadNegation(line, asked(path), verdict);
  // A folder that exists only in the example proves nothing: other lines may reopen the real ones.
  return dead?.excludedFolder && isSynthetic(relative(root, dead.excludedFolder)) ? undefined : dead;
}

/** Whether the line names the group's files themselves, and an excluded folder above them keeps the line from working. */
function isOutOfReach({ prefixes }: Inspection, line: Line, { steps }: Group): boolean {
  if (!coveringEntry(steps, line.line)) return false;
  const verdict = prefixes.verdict(steps, Infinity);
  const onFile = steps[steps.length - 1].hits.map(({ entry }) => entry);
  const namesFile = onFile.some(({ ownLine }) => ownLine === line.line);
  // `!.env.example` after `.env*` has its purpose, whatever lies in node_modules.
  const answersAnotherRule =
    line.rules.some(floats) && onFile.some((entry) => !entry.rule.negated && entry !== verdict.by?.entry);
  return !!verdict.heldAt && defeats(verdict, line) && namesFile && !answersAnotherRule;
}

/** `!README.md` is written for the README.md beside the rule file, whatever others lie further down. */
function servesTopFile({ root, judge, kindAt }: Inspection, { text }: Line): boolean {
  const path = join(root, literalPath(text) ?? '');
  return kindAt(path) === 'file' && !judge.verdict(path).ignored;
}

/** The line could work somewhere, but not for the files that it meets here. */
async function deadOnDisk(inspection: Inspection, line: Line): Promise<DeadNegation | undefined> {
  const { judge, categories, groups } = inspection;
  const isStuck = (group: Group): boolean => isOutOfReach(inspection, line, group);
  if (!line.counts?.blocked || servesTopFile(inspection, line) || !groups.some(isStuck)) return undefined;
  const stuck = await inspection.pathsWhere(isStuck, MOST_FILES_READ);
  const files = stuck.filter((path) => categories.ofFile(path) !== 'dependency');
  // After `*`, a negation that works in the top folder alone lacks its `!*/`. Otherwise a negation that works for some file is not reported.
  const isAllowList = files.some((path) => judge.verdict(path).by?.entry.text.trim() === '*');
  if (!files.length || (line.counts.removed > 0 && !isAllowList)) return undefined;
  return deadNegation(line, files[0], judge.verdict(files[0]), files);
}

function messageOf(inspection: Inspection, { culprit, excludedFolder }: DeadNegation): string {
  const rule = nameOf(culprit, inspection);
  if (!excludedFolder) return `This line is undone by ${rule}, because the later line wins.`;
  const folder = quotedPath(inspection.root, excludedFolder);
  return `${inspection.format.title} never looks inside ${folder}, because ${rule} excludes it. So this line cannot bring back anything there.`;
}

/**
 * Whether the dead negation does harm.
 * Nothing is lost where git tracks the one file that the line names. Nor, with no file on disk, where the line is overridden
 * on purpose: by an outer file, by a rule for the editor's whole folder, by the same pattern again, or by a later line that
 * gives up the whole folder.
 */
async function doesHarm(inspection: Inspection, dead: DeadNegation): Promise<boolean> {
  const { line, culprit, excludedFolder, filesOnDisk } = dead;
  if (filesOnDisk) return false;
  if (!inspection.decidesCommits) return true;
  const path = literalPath(line.text);
  if (path !== undefined && (await inspection.isTracked(join(inspection.root, path)))) return false;
  if (!line.dead) return true;
  const isTakenBack = `!${culprit.text.trim()}` === line.text.trim();
  const isGivenUp = !!excludedFolder && culprit.ownLine > line.line;
  return culprit.file === inspection.file && !isTakenBack && !isGivenUp && !EDITOR_FOLDER.test(line.text);
}

export const deadNegations = defineCheck({
  on: 'line',
  phase: 'effect',
  codes: [
    {
      code: 'blocked-negation',
      severity: 'warning',
      fix: 'safe',
      summary: 'A `!` line cannot bring a path back, because a folder above it is excluded.',
    },
    NEGATION_ORDER,
  ],
  async run(inspection) {
    const comments = commentsIn(inspection.text);
    const found: DeadNegation[] = [];
    for (const line of inspection.lines.filter(isOrdinaryNegation)) {
      const dead = deadForAnyFile(inspection, line) ?? (await deadOnDisk(inspection, line));
      // An accepted line must stay as it is under either code, since repairing its neighbour may turn one fault into the other.
      const isAccepted =
        comments.silences('blocked-negation', line.line) || comments.silences('negation-order', line.line);
      if (dead && !isAccepted) found.push(dead);
      await inspection.yield();
    }
    const repairsOf = repairsOfNegations(inspection, found);
    const harmful = new Set<DeadNegation>();
    for (const dead of found) if (await doesHarm(inspection, dead)) harmful.add(dead);
    return found.map((dead) => ({
      line: dead.line.line,
      code: dead.excludedFolder ? 'blocked-negation' : 'negation-order',
      severity: harmful.has(dead) ? 'warning' : 'info',
      message: messageOf(inspection, dead),
      fixes: () => repairsOf(dead),
    }));
  },
});
