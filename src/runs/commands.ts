// Collects the commands that a project has written down in package.json scripts, Makefiles and CI files.
import { objectOf } from '../core/text/json';
import { addTo } from '../core/text/lists';
import { join } from '../core/text/paths';
import { MAKEFILE, recipesIn } from './makefile';
import { lineInPackage, PACKAGE_JSON, packageIn } from './package-json';
import type { Marker, Project } from './project';
import { type Command, commandsIn, type Script } from './shell';
import { OTHER_CI_FILE, otherCiScripts, workflowSteps } from './workflows';

/** The files that commands are read from. */
export const COMMAND_FILES: readonly Marker[] = [
  PACKAGE_JSON,
  MAKEFILE,
  OTHER_CI_FILE,
  'workflows/*',
  '.circleci/config.yml',
];

async function packageScripts(project: Project, mentions: RegExp): Promise<Script[]> {
  const scripts: Script[] = [];
  for (const folder of project.foldersWith(PACKAGE_JSON)) {
    const file = join(folder, PACKAGE_JSON);
    for (const [name, text] of Object.entries(objectOf((await packageIn(project, folder))?.scripts))) {
      if (typeof text !== 'string' || !mentions.test(text)) continue;
      scripts.push({
        text,
        folder,
        file,
        line: await lineInPackage(project, folder, 'scripts', name),
      });
    }
  }
  return scripts;
}

async function recipes(project: Project, mentions: RegExp): Promise<Script[]> {
  const scripts: Script[][] = [];
  for (const file of project.filesNamed(MAKEFILE)) {
    const text = (await project.text(file)) ?? '';
    if (!mentions.test(text)) continue;
    const read = (): Promise<Script[] | undefined> =>
      project.within(file, (budget) => budget.watch(text.length, () => recipesIn(file, text, budget)));
    scripts.push((await project.once(`recipes ${file}`, read)) ?? []);
  }
  return scripts.flat();
}

async function commandsOf(project: Project, scripts: readonly Script[], mentions: RegExp): Promise<Command[]> {
  const byFile = new Map<string, Script[]>();
  for (const script of scripts) if (mentions.test(script.text)) addTo(byFile, script.file, script);
  const commands: Command[][] = [];
  for (const [file, own] of byFile)
    commands.push((await project.within(file, (budget) => commandsIn(own, budget))) ?? []);
  return commands.flat();
}

/** The commands of the CI scripts that match `mentions`. Other scripts are not even parsed. */
export function ciCommands(project: Project, mentions: RegExp): Promise<Command[]> {
  return project.once(`CI commands ${mentions}`, async () => {
    const ofWorkflows = (await workflowSteps(project, mentions)).flatMap(({ script }) => script ?? []);
    return commandsOf(project, [...ofWorkflows, ...(await otherCiScripts(project, mentions))], mentions);
  });
}

/** The commands of all scripts that match `mentions`: in package.json, in Makefiles and in CI. */
export function allCommands(project: Project, mentions: RegExp): Promise<Command[]> {
  return project.once(`commands ${mentions}`, async () => {
    const local = [...(await packageScripts(project, mentions)), ...(await recipes(project, mentions))];
    return [...(await commandsOf(project, local, mentions)), ...(await ciCommands(project, mentions))];
  });
}
