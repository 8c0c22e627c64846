// Compares the verdicts on what was moved: at the old path by the old rules, and at the new path by the new ones. The
// paths differ and nothing is scanned, so `VerdictChanges` cannot do this.
import type { FileOrFolder } from '../../checks/shared/fix';
import { basename, dirname, isBelow, join } from '../../core/text/paths';
import { isSecretName, isSuspectName } from '../../paths/secrets/names';
import type { VerdictChange } from '../../queries/changes';
import { secretsAmong } from '../../queries/secret-content';
import { GIT } from '../../tools/git/index';
import { formatWithId } from '../../tools/registry';
import { orNothing } from '../../workspace/disk/file-system';
import type { RenameContext } from './context';
import type { Move } from './moves';
import type { RuleReader } from './readers';
import { isGitsFile } from './rule-files';
import type { RunRules } from './run-rules';

/** A file that was ignored and no longer is, or a folder that was ignored whole. */
export interface Leak extends FileOrFolder, Pick<VerdictChange, 'before' | 'after'> {
  readonly move: Move;
}

export interface MovedVerdicts {
  readonly leaks: Leak[];
  /** What was not ignored and now is. */
  readonly hidden: string[];
  /** The files that stay kept, among those for which the rules differ between the two places. */
  readonly kept: string[];
}

class MoveComparison {
  constructor(
    private readonly context: RenameContext,
    private readonly move: Move,
    private readonly before: RunRules,
    private readonly after: RunRules,
  ) {}

  /** Enters only the folders in which the rules differ, so an ordinary rename lists no folder. */
  async visit(item: FileOrFolder, changes: MovedVerdicts): Promise<void> {
    const { path, isFolder } = item;
    const oldPath = this.context.moves.former(path);
    const [old, now] = [await this.before.in(dirname(oldPath)), await this.after.in(dirname(path))];
    const [before, after] = [old.verdict(oldPath, isFolder), now.verdict(path, isFolder)];
    const wasIgnored = isFolder ? old.ignoresAllIn(oldPath) : before.ignored;
    if (isFolder ? now.ignoresAllIn(path) : after.ignored) {
      if (!wasIgnored) changes.hidden.push(path);
    } else if (wasIgnored) {
      if (await this.holdsLeak(item)) changes.leaks.push({ ...item, move: this.move, before, after });
    } else if (!isFolder) changes.kept.push(path);
    else if (!areSame(old.signature(oldPath), now.signature(path)))
      for (const child of (await this.itemsIn(path)) ?? []) await this.visit(child, changes);
    await this.context.task.yield();
  }

  private async holdsLeak({ path, isFolder }: FileOrFolder): Promise<boolean> {
    const rules = await this.after.in(dirname(path));
    if (isFolder ? rules.ignoresAllIn(path) : rules.verdict(path, false).ignored) return false;
    const children = isFolder ? await this.itemsIn(path) : undefined;
    if (!children) return this.matters(path);
    for (const child of children) if (await this.holdsLeak(child)) return true;
    await this.context.task.yield();
    return false;
  }

  /** Whether the user should be told that this file, which was ignored, is now kept. */
  private async matters(path: string): Promise<boolean> {
    const { context, move, before, after } = this;
    const oldPath = context.moves.former(path);
    const isSecret = [oldPath, path].some((each) => isSecretName(basename(each))) || (await this.carriesSecret(path));
    const isFromOutside = before.request.format !== after.request.format;
    if (!isSecret && (move.isReturn || isFromOutside)) return false;
    if (after.request.format === GIT.id) return !(await context.isTracked(oldPath)) && !(await context.isTracked(path));

    const old = await before.in(dirname(oldPath));
    const ruleFile = old.verdict(oldPath, false).by?.entry.file;
    const isByGit = !!ruleFile && isGitsFile(old.subject, ruleFile);
    // Moving committed source into a folder that is listed as shipping is a deliberate way to ship that source.
    const isInvited = !isSecret && (!ruleFile || !!(await after.verdict(path, false)).by);
    return !((isByGit || isInvited) && (await context.isTracked(oldPath)));
  }

  /** Only a file with a name such as `.npmrc` is read, as a whole tree may have been moved. */
  private async carriesSecret(path: string): Promise<boolean> {
    if (!isSuspectName(basename(path))) return false;
    const { subject } = await this.after.in(dirname(path));
    return (await secretsAmong(subject, [path], this.context.task)).secrets.length > 0;
  }

  /**
   * The folder's children, less those that have a move of their own. Nothing for a repository that the tool takes as
   * one entry, nor for a junction, which may lead in a circle.
   */
  private async itemsIn(folder: string): Promise<FileOrFolder[] | undefined> {
    const { present, moves } = this.context;
    const { view } = (await this.after.in(folder)).subject.format.dialect;
    if (await present.inputs.isLinkOrJunction(folder)) return undefined;
    const { files = [], folders = [], links = [] } = (await orNothing(() => present.options.fs.list(folder))) ?? {};
    if (view.repositoriesAreEntries && [...files, ...folders].includes('.git')) return undefined;
    const itemsOf = (names: readonly string[], isFolder: boolean): FileOrFolder[] =>
      names.filter((name) => !view.unseen.includes(name)).map((name) => ({ path: join(folder, name), isFolder }));
    return [
      ...itemsOf(files, false),
      ...itemsOf(view.links === 'skip' ? [] : links, false),
      ...itemsOf(folders, true),
    ].filter(({ path }) => !moves.isTarget(path));
  }
}

function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((mark, index) => mark === b[index]);
}

/**
 * The rules that judged the old path. For a move from outside the run, they are those of another run of the same tool,
 * or else git's if the tool ships files.
 */
async function oldRulesFor(
  context: RenameContext,
  move: Move,
  { run }: RunRules['request'],
  readers: readonly RuleReader[],
): Promise<RunRules | undefined> {
  if (run.format === GIT.id) return context.oldGitRules(move);
  const sameTool = [run, ...readers.map((reader) => reader.run)].find(
    ({ format, folder }) => format === run.format && isBelow(folder, context.vacated(move)),
  );
  if (sameTool) return context.oldRulesOf(sameTool);
  return formatWithId(run.format).ships ? context.oldGitRules(move) : undefined;
}

export async function compareMoved(
  context: RenameContext,
  rules: RunRules,
  readers: readonly RuleReader[],
): Promise<MovedVerdicts> {
  const changes: MovedVerdicts = { leaks: [], hidden: [], kept: [] };
  for (const move of context.moves.all) {
    const isSeen = await context.sees(rules.request.run, move.to);
    const before = isSeen ? await oldRulesFor(context, move, rules.request, readers) : undefined;
    if (before)
      await new MoveComparison(context, move, before, rules).visit({ path: move.to, isFolder: move.isFolder }, changes);
  }
  return changes;
}
