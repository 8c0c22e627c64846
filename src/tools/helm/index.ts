// Helm, which packs a chart.
import { STEPS } from '../../core/engine/limits';
import { type Field, fieldAt, textAt } from '../../core/text/fields/field';
import { dirname, join } from '../../core/text/paths';
import type { Project } from '../../runs/project';
import { type FoundRuns, type Need, plainRun, type Run } from '../../runs/run';
import { row } from '../rows';
import type { Tool } from '../tool';
import { helm } from './dialect';

const HELM = row('helm', 'Helm', '.helmignore', helm, 'checked', {
  release: '3.21.4',
  last: ['templates/.?*'],
  ships: 'packs',
});

const CHART = 'Chart.yaml';

/** Helm takes a dependency from `charts/`, as a folder or as an archive. It downloads one that has a repository. */
function whereStored(
  { disk }: Project,
  charts: string,
  name: string,
  dependency: Field,
): Pick<Need, 'path' | 'kind' | 'orElse'> {
  const isItsArchive = (each: string): boolean =>
    each.startsWith(`${name}-`) && /^v?\d.*\.tgz$/.test(each.slice(name.length + 1));
  const [archive, ...orElse] = disk
    .namesIn(charts)
    .filter(isItsArchive)
    .map((each) => join(charts, each));
  const unpacked = { kind: 'file', path: join(charts, `${name}/Chart.yaml`) } as const;
  if (disk.namesIn(join(charts, name)).length) return unpacked;
  if (archive) return { kind: 'file', path: archive, orElse };
  if (!textAt(dependency, 'repository')) return unpacked;
  const version = /^\d+\.\d+\.\d+[\w.+-]*$/.exec(textAt(dependency, 'version') ?? '')?.[0];
  return { kind: version ? 'file' : 'glob', path: join(charts, `${name}-${version ?? '*'}.tgz`) };
}

function dependencyNeed(project: Project, file: string, dependency: Field): Need[] {
  const name = textAt(dependency, 'name');
  if (!name || !/^[\w.-]+$/.test(name)) return [];
  const place = whereStored(project, join(dirname(file), 'charts'), name, dependency);
  return [{ ...place, by: 'the dependency', at: { file, line: dependency.line }, isSure: true }];
}

async function helmRuns(project: Project): Promise<FoundRuns> {
  const runs: Run[] = [];
  for (const chart of project.filesNamed(CHART)) {
    const folder = dirname(chart);
    const needs: Need[] = [{ path: chart, kind: 'file', by: 'Helm', at: { file: chart }, isSure: true }];
    for (const file of [chart, join(folder, 'requirements.yaml')]) {
      const manifest = (await project.text(file))?.includes('dependencies') ? await project.yaml(file) : undefined;
      await project.within(file, (budget) => {
        for (const each of fieldAt(manifest, 'dependencies')?.items ?? []) {
          budget.spend(STEPS.pattern);
          budget.spendOnText(`${textAt(each, 'name')}${textAt(each, 'version')}`);
          needs.push(...dependencyNeed(project, file, each));
        }
      });
    }
    runs.push(plainRun(HELM, project.root, folder, { file: chart }, { needs }));
  }
  return { runs };
}

export const helmTool: Tool = { formats: [HELM], markers: [CHART], findRuns: helmRuns };
