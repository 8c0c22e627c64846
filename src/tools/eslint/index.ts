// ESLint's flat config. The older .eslintignore is a simple format.
import { join } from '../../core/text/paths';
import { Project } from '../../runs/project';
import { type FoundRuns, plainRun, type Run } from '../../runs/run';
import { configRow } from '../rows';
import type { Tool } from '../tool';
import { eslintChecks } from './checks';
import { eslintConfig, eslintConfigFile } from './config';

const ESLINT = configRow('eslint-config', 'ESLint', eslintConfigFile, eslintConfig, 'checked', {
  defaults: ['**/node_modules/', '.git/'],
  release: '10.17',
});

async function eslintRuns(project: Project): Promise<FoundRuns> {
  const runs: Run[] = [];
  for (const folder of new Set(ESLINT.names.flatMap((name) => project.foldersWith(name)))) {
    const file = await project.firstFile(ESLINT.names.map((name) => join(folder, name)));
    if (file && (await project.parsed(file, 'JavaScript')))
      runs.push(plainRun(ESLINT, project.root, folder, { file }, { ruleFile: file }));
  }
  return { runs };
}

export const eslintTool: Tool = { formats: [ESLINT], findRuns: eslintRuns, checks: eslintChecks };
