// The builds of compose files' services.
import type { Budget } from '../../core/engine/budget';
import { STEPS } from '../../core/engine/limits';
import { entriesAt, type Field, fieldAt, textAt } from '../../core/text/fields/field';
import { distinct } from '../../core/text/lists';
import { dirname } from '../../core/text/paths';
import type { Project } from '../../runs/project';
import { pathFrom } from '../../runs/shell';
import { argumentsOf, assignmentsIn, type Build, defaultDockerfile } from './build';
import { composeFields, composeStacks, type Stack, withDefaults } from './compose-stacks';

const LONGEST_CHAIN = 20;

/**
 * What one file says of a service's build. A layer without `build` stands for an `extends` that could not be followed.
 */
interface Layer {
  readonly build?: Field;
  readonly file: string;
  /** The folder that the layer's paths are relative to. */
  readonly folder: string;
}

/** The service's own layer first, and then those of the services that it extends. */
async function layersOf(project: Project, place: Layer, name: string, budget: Budget, depth = 0): Promise<Layer[]> {
  budget.spend(STEPS.statement);
  const service = fieldAt(await composeFields(project, place.file), 'services', name);
  if (!service) return depth ? [place] : [];
  const [build, parent] = [fieldAt(service, 'build'), fieldAt(service, 'extends')];
  const own = build ? [{ ...place, build }] : [];
  if (!parent) return own;
  if (depth > LONGEST_CHAIN) return [...own, place];
  const written = textAt(parent, 'file');
  const file = written && pathFrom(place.folder, withDefaults(written));
  const parentName = parent.text ?? textAt(parent, 'service') ?? '';
  return [
    ...own,
    ...(await layersOf(project, file ? { file, folder: dirname(file) } : place, parentName, budget, depth + 1)),
  ];
}

function contextIn({ build }: Layer): string | undefined {
  return build?.text ?? textAt(build, 'context');
}

async function serviceBuild(
  project: Project,
  { files, folder }: Stack,
  name: string,
  budget: Budget,
): Promise<Build[]> {
  const layers: Layer[] = [];
  for (const file of files) layers.unshift(...(await layersOf(project, { file, folder }, name, budget)));
  const top = layers.find(({ build }) => build);
  const decisive = layers.find((layer) => contextIn(layer) || !layer.build);
  // A service that could not be followed may hold the context.
  if (!top?.build || (decisive && !decisive.build)) return [];
  const context = decisive ? pathFrom(decisive.folder, withDefaults(contextIn(decisive) ?? '.')) : folder;
  const [written, inline, target] = ['dockerfile', 'dockerfile_inline', 'target'].map((key) =>
    layers.map(({ build }) => textAt(build, key)).find(Boolean),
  );
  const named = written
    ? pathFrom(context, withDefaults(written))
    : await defaultDockerfile(project, 'either', context);
  const args = [...layers].reverse().flatMap(({ build }) => assignmentsIn(fieldAt(build, 'args')));
  // YAML aliases can give the same long texts to any number of services.
  for (const text of [...args, inline ?? '']) budget.spendOnText(text);
  budget.spend(inline ? STEPS.run : STEPS.build);
  return [
    {
      engine: 'either',
      context,
      dockerfile: inline ? top.file : named,
      inline: inline?.replace(/\$\$|\$\{(?:[^$}]|\$\w|\$\{\w+\})*\}|\$\w+/g, (found) =>
        found === '$$' ? '$' : withDefaults(found),
      ),
      target: target && withDefaults(target),
      args: argumentsOf(args.map(withDefaults)),
      name,
      evidence: { file: top.file, line: top.build.line },
    },
  ];
}

async function stackBuilds(project: Project, stack: Stack, budget: Budget): Promise<Build[]> {
  budget.spend(STEPS.statement);
  const names = new Set<string>();
  for (const file of new Set(stack.files))
    for (const [name] of entriesAt(await composeFields(project, file), 'services')) names.add(name);
  const builds: Build[] = [];
  for (const name of names) builds.push(...(await serviceBuild(project, stack, name, budget)));
  return builds;
}

export async function composeBuilds(project: Project): Promise<Build[]> {
  const builds: Build[][] = [];
  for (const stack of await composeStacks(project)) {
    // The work is charged to the last override, as each override has the base file read once more.
    const payer = (await project.firstFile([...stack.files].reverse())) ?? stack.files[0];
    builds.push((await project.within(payer, (budget) => stackBuilds(project, stack, budget))) ?? []);
  }
  // Stacks share files, so builds repeat, and the Dockerfile would be read again for each repeat.
  return distinct(builds.flat(), (build) => [build, [...build.args]]);
}
