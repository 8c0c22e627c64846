// The AI assistants that a project is set up for. Each has a run even without rules, as it can then read every file.
import { words } from './built-ins';
import { CLAUDE_SETTINGS } from '../claude/config';
import { formatWithId } from '../registry';
import { dirname, join } from '../../core/text/paths';
import type { Project } from '../../runs/project';
import { plainRun } from '../../runs/plain-run';
import type { FoundRuns, Run } from '../../runs/run';

/** For each format's id, what its tool leaves in a project beside its ignore file. */
const TRACES: Readonly<Record<string, readonly string[]>> = {
  aider: words('.aider.conf.yml .aider.chat.history.md'),
  augment: words('.augment .augment-guidelines'),
  claude: [...CLAUDE_SETTINGS, ...words('CLAUDE.md .claude .claudeignore')],
  cline: words('.clinerules'),
  codeium: words('.windsurf .windsurfrules'),
  continue: words('.continue'),
  cursor: words('.cursor .cursorrules'),
  gemini: words('GEMINI.md .gemini/settings.json'),
  qwen: words('QWEN.md .qwen'),
  roo: words('.roo .roomodes .roorules'),
};

export function isClaudeSettings(path: string): boolean {
  return CLAUDE_SETTINGS.some((name) => path.endsWith(`/${name}`));
}

async function runIn(project: Project, id: string, folder: string): Promise<Run[]> {
  const format = formatWithId(id);
  for (const trace of [format.names[0], ...TRACES[id]]) {
    const file = join(folder, trace);
    if (await project.has(file)) return [plainRun(format, project.root, folder, { file })];
  }
  return [];
}

export async function assistantRuns(project: Project): Promise<FoundRuns> {
  const runs: Run[] = [];
  for (const id of Object.keys(TRACES)) runs.push(...(await runIn(project, id, project.root)));
  const nested = project.disk.files.filter(isClaudeSettings).map((file) => dirname(dirname(file)));
  for (const folder of new Set(nested))
    if (folder !== project.root) runs.push(...(await runIn(project, 'claude', folder)));
  return { runs };
}
