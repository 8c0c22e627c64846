// Claude Code, whose rules stand in its settings.
import { wrapped } from '../../core/formats/config';
import { configNameOf, folderOfFile } from '../../core/formats/format';
import { textsAt } from '../../core/text/fields/field';
import { dirname } from '../../core/text/paths';
import { Project } from '../../runs/project';
import { plainRun, type Run, type UnreadFile } from '../../runs/run';
import { assistantRun } from '../assistants/index';
import { configRow } from '../rows';
import type { Tool } from '../tool';
import { claudeChecks } from './checks';
import { claude, CLAUDE_SETTINGS, claudeConfig, claudePatternsIn, DENY } from './config';

const CLAUDE = configRow('claude', 'Claude Code', claudeConfig, claude, 'approximate', { isAssistant: true });

const TRACES = [...CLAUDE_SETTINGS, 'CLAUDE.md', '.claude', '.claudeignore'];

/** Claude Code's settings can take such rules. Once they hold them all, the file does no harm. */
export async function withPlaceInSettings(project: Project, unread: UnreadFile): Promise<UnreadFile> {
  const folder = dirname(unread.file);
  const run = plainRun(CLAUDE, project.root, folder, { file: unread.file });
  const denied = new Set(textsAt(await project.jsonWithComments(run.ruleFile), ...DENY));
  const patterns = claudePatternsIn((await project.text(unread.file)) ?? '');
  if (patterns.some((pattern) => !denied.has(wrapped(pattern, 'Read'))))
    return { ...unread, move: { to: run.ruleFile, run, rebases: false } };
  const message =
    'Claude Code does not read ".claudeignore". Its settings hold all of these rules, so the file can go.';
  return patterns.length ? { ...unread, message, isSure: false } : unread;
}

export const claudeTool: Tool = {
  formats: [CLAUDE],
  checks: claudeChecks,
  async findRuns(project) {
    const settings = project.disk.files.filter((file) => configNameOf(CLAUDE, file));
    const runs: Run[] = [];
    for (const folder of new Set([project.root, ...settings.map((file) => folderOfFile(CLAUDE, file))]))
      runs.push(...(await assistantRun(project, CLAUDE, folder, TRACES)));
    return { runs };
  },
};
