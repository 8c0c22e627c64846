// Finds the runs of linters. A linter reads the ignore file of the folder that it is started in, and none further down.
import type { Format } from '../../core/formats/format';
import { quotedPath } from '../../core/text/display';
import { ancestors, basename, dirname, join } from '../../core/text/paths';
import { allCommands } from '../../runs/commands';
import type { Project } from '../../runs/project';
import { type FoundRuns, mergeRuns, plainRun, type Run, type UnreadFile } from '../../runs/run';
import { type Command, optionValues, pathFrom } from '../../runs/shell';
import { simpleFormat } from './table';

/** Each is both a format's id and the name of its program. */
const LINTERS = ['prettier', 'eslint', 'stylelint', 'markdownlint', 'textlint', 'secretlint', 'solhint'];
const PACKAGE_RUNNER = /^(?:npm|pnpm|yarn|bun)$/;

function calls({ words }: Command, program: string): boolean {
  return words[0] === program || (PACKAGE_RUNNER.test(words[0]) && words.slice(1, 4).includes(program));
}

function unreadIn(project: Project, file: string, outer: Run, isOwnPackage: boolean): UnreadFile {
  const shown = (path: string): string => quotedPath(project.root, path);
  const place = outer.folder === project.root ? "the project's root" : shown(outer.folder);
  const message = `${outer.tool} runs from ${place}, and does not read a subfolder's file. Its rules belong in ${shown(outer.ruleFile)}.`;
  // An editor, or a script of the whole workspace, may start the linter in a package.
  const isSure = outer.evidence.file !== outer.ruleFile && !isOwnPackage;
  return { file, message, isSure, move: { to: outer.ruleFile, run: outer, rebases: true } };
}

async function runsOf(project: Project, format: Format): Promise<FoundRuns> {
  const files = project.filesNamed(format.names[0]);
  const hasNested = files.some((file) => dirname(file) !== project.root);
  const mentions = hasNested ? await allCommands(project, new RegExp(`\\b${format.id}\\b`)) : [];
  const commands = mentions.filter((command) => calls(command, format.id));
  const named = commands.flatMap(({ words, folder }) =>
    optionValues(words, '--ignore-path').map((path) => pathFrom(folder, path)),
  );
  const firstIn = new Map(commands.map((command) => [command.folder, command] as const).reverse());
  const commandIn = (folder: string): Command | undefined => firstIn.get(folder);
  const runs = new Map<string, Run>();
  const start = (folder: string, file: string): Run => {
    const at = commandIn(folder)?.at;
    const run =
      runs.get(folder) ??
      plainRun(format, project.root, folder, at ?? { file }, { guessed: !at && folder !== project.root });
    runs.set(folder, run);
    return run;
  };

  const unread: UnreadFile[] = [];
  for (const file of files) {
    const folder = dirname(file);
    const outer = ancestors(folder, project.root)
      .slice(1)
      .find((above) => runs.has(above) || (!format.obsolete && commandIn(above)));
    const isPackage = await project.has(join(folder, 'package.json'));
    const hasOwnSettings = project.disk
      .namesIn(folder)
      .some((name) => name !== basename(file) && name.includes(format.id));
    const isStartedHere = !!commandIn(folder) || named.includes(file) || (isPackage && hasOwnSettings);
    if (outer === undefined || isStartedHere || (isPackage && !commandIn(outer))) start(folder, file);
    else unread.push(unreadIn(project, file, start(outer, file), isPackage));
  }
  return { runs: [...runs.values()], unread };
}

export async function linterRuns(project: Project): Promise<FoundRuns> {
  const found: FoundRuns[] = [];
  for (const id of LINTERS) found.push(await runsOf(project, simpleFormat(id)));
  return mergeRuns(found);
}
