import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CONFIDENCE, isConfigOnly, LIMITS, number } from '../doors/core';
import { ALL_FORMATS, FORMATS } from '../doors/knowledge';
import { cli, read, ROOT } from '../support/project';

const { contributes } = JSON.parse(read(ROOT, 'package.json'));
const schema = JSON.parse(read(ROOT, contributes.jsonValidation[0].url));
const settings = contributes.configuration.properties;
const rowsOf = (page: string) =>
  read(ROOT, page)
    .split('\n')
    .filter((line) => line.startsWith('| `'))
    .map((line) => line.replace(/\s+\|$/, '').split(/\s+\|\s+/));
const firstCells = (page: string) => rowsOf(page).map(([cell]) => cell.split('`')[1]);
/** VS Code gives these the language `ignore` itself. */
const BUILT_IN = ['.gitignore', '.gitignore_global', '.npmignore', '.vscodeignore'];

describe('the manifest and the docs', () => {
  it('describe every setting, command and colour, and no others', () => {
    const ids = [
      ...Object.keys(settings),
      ...new Set(contributes.commands.map(({ command }) => command.replace('.folder.', '.'))),
      ...contributes.colors.map(({ id }) => id),
    ];
    assert.deepEqual(
      firstCells('docs/reference.md')
        .filter((id) => id.startsWith('ignorelens.'))
        .sort(),
      ids.sort(),
    );
    for (const [id, setting] of Object.entries(settings)) {
      assert.equal(
        rowsOf('docs/reference.md').find(([cell]) => cell.includes(`\`${id}\``))[1],
        `\`${JSON.stringify(setting.default)}\``,
      );
    }
  });

  it('put only declared commands in menus', () => {
    const inMenus = Object.values(contributes.menus)
      .flat()
      .flatMap(({ command }) => command ?? []);
    assert.deepEqual(
      inMenus.filter((id) => !contributes.commands.some(({ command }) => command === id)),
      [],
    );
  });

  it('let every setting differ between folders, but those of the one scan and the one log', () => {
    assert.deepEqual(
      Object.keys(settings).filter((id) => settings[id].scope !== 'resource'),
      ['ignorelens.scanDebounceMs', 'ignorelens.maxFiles', 'ignorelens.debug'],
    );
  });

  it('know every format, with its language and its confidence', () => {
    assert.deepEqual(
      settings['ignorelens.associations'].additionalProperties.enum,
      ALL_FORMATS.map(({ id }) => id),
      'The manifest lacks a format. Run "npm run sync".',
    );
    assert.deepEqual(schema.definitions.format.enum, settings['ignorelens.associations'].additionalProperties.enum);
    const ownLanguages = contributes.languages.filter(({ id }) => id.startsWith('ignore'));
    const claimed = ownLanguages.flatMap(({ id, extensions, filenames = [] }) =>
      [...extensions, ...filenames].map((name) => `${name} ${id}`),
    );
    const names = FORMATS.flatMap(({ names: own, language = 'ignore' }) =>
      own.map((name) => [name.replace('*', ''), language]),
    );
    assert.deepEqual(
      new Set(claimed),
      new Set(names.filter(([name]) => !BUILT_IN.includes(name)).map((pair) => pair.join(' '))),
    );
    const expected = FORMATS.map(({ names: [name], id, tool, confidence, release = '–' }) => [
      `| \`${name}\``,
      `\`${id}\``,
      tool,
      CONFIDENCE[confidence],
      release,
    ]);
    assert.deepEqual(rowsOf('docs/formats.md').sort(), expected.sort());
  });

  it('know every config file, with its confidence and its release', () => {
    const rows = rowsOf('docs/config-files.md').map(([name, , ...rest]) =>
      [name, ...rest].join(' ').replace(/[|`]/g, '').replace(/\s+/g, ' ').trim(),
    );
    for (const {
      names: [name],
      id,
      confidence,
      release = '–',
    } of ALL_FORMATS.filter(isConfigOnly))
      assert.ok(rows.includes(`${name} ${id} ${CONFIDENCE[confidence]} ${release}`), id);
  });

  it('state every limit and flag', () => {
    for (const limit of Object.values(LIMITS))
      assert.match(read(ROOT, 'docs/reference.md'), new RegExp(`\\| ${number(limit)} `));
    for (const [flag] of cli(ROOT, ['--help']).stdout.matchAll(/--[a-z-]+/g))
      assert.ok(read(ROOT, 'docs/command-line.md').includes(flag), flag);
  });

  it('name only source files that exist', () => {
    const named = [...read(ROOT, 'docs/architecture.md').matchAll(/`([a-z]+\/[a-z/-]+(?:\.ts)?)`/g)].map(
      ([, path]) => path,
    );
    assert.ok(named.length > 20);
    assert.deepEqual(
      named.filter((path) => !['.', 'src'].some((start) => existsSync(join(ROOT, start, path)))),
      [],
    );
  });

  it('link only to files that exist', () => {
    for (const page of ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]) {
      for (const [, target] of read(ROOT, page).matchAll(/\]\((?!https?:|#)([^)#]+)/g))
        assert.ok(existsSync(join(ROOT, dirname(page), target)), `${page}: ${target}`);
    }
  });
});
