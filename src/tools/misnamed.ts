// Finds the files of a project that are meant as ignore files, but have a name that no tool looks for.
import { quote } from '../core/text/display';
import { stringOf } from '../core/text/json';
import { ancestors, basename, dirname, folded, join, relative } from '../core/text/paths';
import { packageIn } from '../runs/package-json';
import type { Project } from '../runs/project';
import { plainRun, type Run, type UnreadFile } from '../runs/run';
import { type Misspelling, misspellingIn, mythCalled } from './look-alikes';

const TEMPLATE_FOLDER =
  /(?:^|\/)[^/]*(?:template|starter|boilerplate|scaffold|skeleton|blueprint|generator|stubs?\b)[^/]*(?:\/|$)|\{\{/i;

/** Whether a folder holds files that are copied into new projects. */
export async function isTemplate(project: Project, folder: string): Promise<boolean> {
  if (TEMPLATE_FOLDER.test(relative(project.root, folder))) return true;
  for (const above of ancestors(folder, project.root).slice(1)) {
    const name = stringOf((await packageIn(project, above))?.name);
    if (/(?:^|\/)(?:create(?:-|$)|generator-)|template|scaffold/.test(name)) return true;
  }
  return false;
}

/** `_gitignore` and `gitignore` are named so on purpose in a template, among dotfiles, and beside the real file. */
async function isMeantDisguise(project: Project, file: string, to: string, hasRun: boolean): Promise<boolean> {
  const folder = dirname(file);
  if ((await project.has(to)) || project.disk.namesIn(folder).some((name) => /^[._]?gitconfig$/.test(name)))
    return true;
  if (folder === project.root || hasRun) return false;
  for (const above of ancestors(folder, project.root).slice(1)) if ((await packageIn(project, above))?.bin) return true;
  return !basename(file).startsWith('_');
}

async function isFoundInOtherCase(project: Project, file: string, rightName: string): Promise<boolean> {
  if (folded(file) !== folded(rightName) || project.disk.files.includes(rightName)) return false;
  return (await project.disk.startOf(rightName)) !== '';
}

async function misspelt(
  project: Project,
  file: string,
  { format, isDisguise }: Misspelling,
  runs: readonly Run[],
): Promise<UnreadFile[]> {
  const folder = dirname(file);
  const to = join(folder, format.names[0]);
  const reader = runs.find((run) => run.format === format.id && run.folder === folder);
  if (await isTemplate(project, folder)) return [];
  if (isDisguise && (await isMeantDisguise(project, file, to, !!reader))) return [];
  if (await isFoundInOtherCase(project, file, to)) {
    const message = `${quote(basename(file))} is read on this disk, which ignores case, but not on Linux. The name that ${format.tool} looks for is ${quote(format.names[0])}.`;
    return [{ file, message, isSure: true }];
  }
  const run = reader ?? plainRun(format, project.root, folder, { file });
  const message = `Nothing reads ${quote(basename(file))}. The name that ${format.tool} looks for is ${quote(format.names[0])}.`;
  return [{ file, message, isSure: true, move: { to, run: { ...run, ruleFile: to }, rebases: false } }];
}

/** The files whose name no tool looks for. */
export async function misnamedFiles(project: Project, runs: readonly Run[]): Promise<UnreadFile[]> {
  const unread: UnreadFile[] = [];
  for (const file of project.disk.files) {
    const [myth, misspelling] = [mythCalled(basename(file)), misspellingIn(basename(file))];
    const start = myth || misspelling ? await project.disk.startOf(file) : '';
    if (!start.trim() || start.startsWith('#!/')) continue;
    if (misspelling) unread.push(...(await misspelt(project, file, misspelling, runs)));
    if (!myth) continue;
    const message = `${myth.tool} does not read ${quote(basename(file))}, so it hides none of these files. ${myth.instead}`;
    const found = { file, message, isSure: myth.isSure };
    unread.push((await myth.withMove?.(project, found)) ?? found);
  }
  return unread;
}
