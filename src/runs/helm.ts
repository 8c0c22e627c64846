import { STEPS } from '../engine/limits';
import { formatWithId } from '../formats/formats';
import { type Field, fieldAt, textAt } from '../text/fields/field';
import { dirname, join } from '../text/paths';
import type { Clues } from './clues/clues';
import { plainRun } from './plain-run';
import type { Finds, Need, Run } from './run';

/** Helm takes a dependency from `charts/`, as a folder or as an archive. It downloads one that has a repository. */
function placeOf(
  { project }: Clues,
  charts: string,
  name: string,
  dependency: Field,
): Pick<Need, 'path' | 'kind' | 'orElse'> {
  const isItsArchive = (each: string): boolean =>
    each.startsWith(`${name}-`) && /^v?\d.*\.tgz$/.test(each.slice(name.length + 1));
  const [archive, ...orElse] = project
    .namesIn(charts)
    .filter(isItsArchive)
    .map((each) => join(charts, each));
  const unpacked = { kind: 'file', path: join(charts, `${name}/Chart.yaml`) } as const;
  if (project.namesIn(join(charts, name)).length) return unpacked;
  if (archive) return { kind: 'file', path: archive, orElse };
  if (!textAt(dependency, 'repository')) return unpacked;
  const version = /^\d+\.\d+\.\d+[\w.+-]*$/.exec(textAt(dependency, 'version') ?? '')?.[0];
  return { kind: version ? 'file' : 'glob', path: join(charts, `${name}-${version ?? '*'}.tgz`) };
}

function dependencyNeed(clues: Clues, file: string, dependency: Field): Need[] {
  const name = textAt(dependency, 'name');
  if (!name || !/^[\w.-]+$/.test(name)) return [];
  const place = placeOf(clues, join(dirname(file), 'charts'), name, dependency);
  return [{ ...place, by: 'the dependency', at: { file, line: dependency.line }, isSure: true }];
}

export async function helmRuns(clues: Clues): Promise<Finds> {
  const runs: Run[] = [];
  for (const chart of clues.filesNamed('Chart.yaml')) {
    const folder = dirname(chart);
    const needs: Need[] = [{ path: chart, kind: 'file', by: 'Helm', at: { file: chart }, isSure: true }];
    for (const file of [chart, join(folder, 'requirements.yaml')]) {
      const manifest = (await clues.text(file))?.includes('dependencies') ? await clues.yaml(file) : undefined;
      await clues.within(file, (budget) => {
        for (const each of fieldAt(manifest, 'dependencies')?.items ?? []) {
          budget.spend(STEPS.pattern);
          budget.spendOnText(`${textAt(each, 'name')}${textAt(each, 'version')}`);
          needs.push(...dependencyNeed(clues, file, each));
        }
      });
    }
    runs.push(plainRun(formatWithId('helm'), clues.root, folder, { file: chart }, { needs }));
  }
  return { runs };
}
