// Writes the registries' formats and problem codes into package.json and the schema of .ignorelens.json.
import jsonc from 'jsonc-parser';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { loadSource } from './lib/load-source.mjs';

/** VS Code gives these the language `ignore` itself. */
const BUILT_IN = ['.gitignore', '.gitignore_global', '.npmignore', '.vscodeignore'];

/** `changesOf` gives pairs of a path in the JSON and its new value. */
async function update(name, changesOf) {
  const filepath = fileURLToPath(new URL(`../${name}`, import.meta.url));
  let text = readFileSync(filepath, 'utf8');
  for (const [path, value] of changesOf(JSON.parse(text)))
    text = jsonc.applyEdits(text, jsonc.modify(text, path, value, {}));
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

const { ALL_FORMATS, FORMATS } = await loadSource('src/tools/registry.ts');
const { CODES } = await loadSource('src/policy/registry.ts');
const ids = ALL_FORMATS.map(({ id }) => id);

/** The names of ignore files that a language does not claim yet. As an extension, a name also fits with text before it. */
function withNewNames({ id, extensions = [], filenames = [] }, index) {
  const names = FORMATS.filter(({ language = 'ignore' }) => language === id).flatMap((each) => each.names);
  const known = [...BUILT_IN, ...extensions, ...filenames];
  const added = [...new Set(names.map((name) => name.replace('*', '')))].filter((name) => !known.includes(name));
  return Object.entries({ extensions, filenames }).flatMap(([key, listed]) => {
    const own = added.filter((name) => name.startsWith('.') === (key === 'extensions'));
    return own.length
      ? [
          [
            ['contributes', 'languages', index, key],
            [...listed, ...own],
          ],
        ]
      : [];
  });
}

const setting = (id, ...keys) => ['contributes', 'configuration', 'properties', `ignorelens.${id}`, ...keys];
await update('package.json', ({ contributes }) => [
  [setting('associations', 'additionalProperties', 'enum'), ids],
  [setting('problems', 'propertyNames', 'enum'), CODES],
  ...contributes.languages.flatMap(withNewNames),
]);
await update('schemas/ignorelens.schema.json', () => [
  [['definitions', 'format', 'enum'], ids],
  [['definitions', 'code', 'enum'], CODES],
]);
