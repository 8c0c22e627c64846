// The commands that a project has written down for itself.
import { objectOf } from '../../formats/manifests';
import { fieldAt } from '../../text/fields/field';
import { addTo } from '../../text/lists';
import { join } from '../../text/paths';
import type { Clues } from './clues';
import { MAKEFILE, recipesIn } from './makefile';
import { type Command, commandsIn, type Script } from './shell';
import { otherCiScripts, workflowSteps } from './workflows';

async function packageScripts(clues: Clues, mentions: RegExp): Promise<Script[]> {
  const scripts: Script[] = [];
  for (const folder of clues.foldersWith('package.json')) {
    const file = join(folder, 'package.json');
    for (const [name, text] of Object.entries(objectOf((await clues.packageIn(folder))?.scripts))) {
      if (typeof text !== 'string' || !mentions.test(text)) continue;
      scripts.push({
        text,
        folder,
        file,
        line: fieldAt(await clues.parsed(file, 'strict JSON'), 'scripts', name)?.line,
      });
    }
  }
  return scripts;
}

async function recipes(clues: Clues, mentions: RegExp): Promise<Script[]> {
  const scripts: Script[][] = [];
  for (const file of clues.filesNamed(MAKEFILE)) {
    const text = (await clues.text(file)) ?? '';
    if (!mentions.test(text)) continue;
    const read = (): Promise<Script[] | undefined> =>
      clues.within(file, (budget) => budget.watch(text.length, () => recipesIn(file, text, budget)));
    scripts.push((await clues.once(`recipes ${file}`, read)) ?? []);
  }
  return scripts.flat();
}

async function commandsOf(clues: Clues, scripts: readonly Script[], mentions: RegExp): Promise<Command[]> {
  const byFile = new Map<string, Script[]>();
  for (const script of scripts) if (mentions.test(script.text)) addTo(byFile, script.file, script);
  const commands: Command[][] = [];
  for (const [file, own] of byFile)
    commands.push((await clues.within(file, (budget) => commandsIn(own, budget))) ?? []);
  return commands.flat();
}

/** The commands of each CI script that has a word which `mentions` looks for. The others are not even parsed. */
export function ciCommands(clues: Clues, mentions: RegExp): Promise<Command[]> {
  return clues.once(`CI commands ${mentions}`, async () => {
    const ofWorkflows = (await workflowSteps(clues, mentions)).flatMap(({ script }) => script ?? []);
    return commandsOf(clues, [...ofWorkflows, ...(await otherCiScripts(clues, mentions))], mentions);
  });
}

/** The same from package.json, Makefiles and CI together. */
export function allCommands(clues: Clues, mentions: RegExp): Promise<Command[]> {
  return clues.once(`commands ${mentions}`, async () => {
    const local = [...(await packageScripts(clues, mentions)), ...(await recipes(clues, mentions))];
    return [...(await commandsOf(clues, local, mentions)), ...(await ciCommands(clues, mentions))];
  });
}
