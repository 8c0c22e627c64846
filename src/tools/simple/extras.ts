// What a few of the simple formats take from the files around them.
import { type Extras, faultOfFile, type Surroundings } from '../../core/formats/extras';
import { objectOf, strings } from '../../core/text/json';
import { ancestors, join } from '../../core/text/paths';
import { packageIn } from '../../runs/package-json';

/** Reads a list of patterns from the tool's JSON settings. The ignore file continues that list. */
export async function patternsIn(around: Surroundings, name: string, key: string): Promise<Extras> {
  const file = join(around.folder, name);
  const json = objectOf(await around.parsed(file, 'plain JSON'));
  // These settings files may have comments, which JSON forbids, so a malformed file is not reported as a failure.
  const { unknown } = await faultOfFile(around, file);
  return { defaults: strings(json[key]), unknown };
}

/** The major release of a package that the nearest package.json pins. */
async function installedMajor(around: Surroundings, name: string): Promise<number | undefined> {
  for (const folder of ancestors(around.folder, around.top)) {
    const json = await packageIn(around, folder);
    const range = objectOf(json?.devDependencies)[name] ?? objectOf(json?.dependencies)[name];
    const major = typeof range === 'string' ? /^[\^~=v]?(\d+)(?:\.[\w.*-]+)?$/.exec(range)?.[1] : undefined;
    if (major) return Number(major);
  }
  return undefined;
}

/** The nearest ESLint settings show whether flat config is in use. Without any settings, ESLint's release decides. */
async function readsEslintIgnore(around: Surroundings): Promise<boolean> {
  for (const folder of ancestors(around.folder, around.top)) {
    const names = await around.filesIn(folder);
    if (names.some((name) => /^eslint\.config\.[cm]?[jt]s$/.test(name))) return false;
    if (names.some((name) => /^\.eslintrc(?:\.|$)/.test(name)) || (await packageIn(around, folder))?.eslintConfig)
      return true;
  }
  return ((await installedMajor(around, 'eslint')) ?? Infinity) <= 8;
}

export async function eslintIgnoreExtras(around: Surroundings): Promise<Extras> {
  return {
    ...(await patternsIn(around, '.eslintrc.json', 'ignorePatterns')),
    isStillRead: await readsEslintIgnore(around),
  };
}

export async function nodemonExtras(around: Surroundings): Promise<Extras> {
  return { isStillRead: ((await installedMajor(around, 'nodemon')) ?? Infinity) <= 2 };
}

export async function vercelExtras({ folder, file, kindAt, text }: Surroundings): Promise<Extras> {
  const hasTwoFiles = (await text(join(folder, '.nowignore')))?.trim() && (await text(file))?.trim();
  return {
    defaults: (await kindAt(join(folder, 'Cargo.toml'))) ? ['/target'] : [],
    failure: hasTwoFiles ? '.nowignore has rules too' : undefined,
  };
}
