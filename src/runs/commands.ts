// The commands that a project has written down for itself.
import { objectOf } from '../tools/manifests';
import { fieldAt } from '../core/text/fields/field';
import { addTo } from '../core/text/lists';
import { join } from '../core/text/paths';
import type { Project } from './project';
import { MAKEFILE, recipesIn } from './makefile';
import { type Command, commandsIn, type Script } from './shell';
import { otherCiScripts, workflowSteps } from './workflows';

async function packageScripts(project: Project, mentions: RegExp): Promise<Script[]> {
  const scripts: Script[] = [];
  for (const folder of project.foldersWith('package.json')) {
    const file = join(folder, 'package.json');
    for (const [name, text] of Object.entries(objectOf((await project.packageIn(folder))?.scripts))) {
      if (typeof text !== 'string' || !mentions.test(text)) continue;
      scripts.push({
        text,
        folder,
        file,
        line: fieldAt(await project.parsed(file, 'strict JSON'), 'scripts', name)?.line,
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

/** The commands of each CI script that has a word which `mentions` looks for. The others are not even parsed. */
export function ciCommands(project: Project, mentions: RegExp): Promise<Command[]> {
  return project.once(`CI commands ${mentions}`, async () => {
    const ofWorkflows = (await workflowSteps(project, mentions)).flatMap(({ script }) => script ?? []);
    return commandsOf(project, [...ofWorkflows, ...(await otherCiScripts(project, mentions))], mentions);
  });
}

/** The same from package.json, Makefiles and CI together. */
export function allCommands(project: Project, mentions: RegExp): Promise<Command[]> {
  return project.once(`commands ${mentions}`, async () => {
    const local = [...(await packageScripts(project, mentions)), ...(await recipes(project, mentions))];
    return [...(await commandsOf(project, local, mentions)), ...(await ciCommands(project, mentions))];
  });
}
