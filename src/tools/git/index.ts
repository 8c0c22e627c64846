// Git. Every other tool is compared with it, so code anywhere may import from this folder.
import { join } from '../../core/text/paths';
import { plainRun, type Run } from '../../runs/run';
import { nested, row } from '../rows';
import type { Tool } from '../tool';
import { git } from './dialect';

export const GIT = row('git', 'Git', '.gitignore *.gitignore .gitignore_global', git, 'checked', {
  release: '2.39.5',
  reads: [nested('.gitignore')],
  readsPersonal: true,
});

/** The places where git's personal files usually are. */
export function isPersonalPath(path: string): boolean {
  return /\.git\/(?:.+\/)?info\/exclude$|\/git\/ignore$|\/\.gitignore_global$/.test(path);
}

export function gitRun(top: string): Run {
  return plainRun(GIT, top, top, { file: join(top, '.git') });
}

export const gitTool: Tool = {
  formats: [GIT],
  async findRuns(project) {
    const run = gitRun(project.root);
    return { runs: [(await project.has(run.evidence.file)) ? run : { ...run, evidence: { file: project.root } }] };
  },
};
