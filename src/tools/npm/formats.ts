// The formats of npm, Yarn 1 and vsce, which all pack what a package.json describes.
import type { ListedLine } from '../../core/formats/extras';
import type { Format } from '../../core/formats/format';
import { cleanPath } from '../../core/syntax/rules';
import { type Json, objectOf, strings } from '../../core/text/json';
import { words } from '../../core/text/lists';
import { dependencyNames, PACKAGE_JSON } from '../../runs/package-json';
import { nested, row } from '../rows';
import { npm } from './dialect';
import { contentsTwinOf, vsce, yarn } from './keep-list';
import { type PackageRules, readingPackage } from './package-reading';
import { PACKER_READINGS } from './packers';

const VERSION_CONTROL = words('.git .svn .hg CVS');

const NPM_DEFAULTS = [
  ...[...VERSION_CONTROL, ...words('.npmignore .gitignore npm-debug.log .npmrc .*.swp .DS_Store ._* *.orig')].map(
    (name) => `everywhere: ${name}`,
  ),
  ...[...VERSION_CONTROL, '.DS_Store', '._*'].map((name) => `outside: **/${name}/**`),
  ...words('.lock-wscript .wafpickle-* **/archived-packages/').map((name) => `parent: ${name}`),
  'grandparent: **/build/config.gypi',
  '/archived-packages/**',
];

const YARN_DEFAULTS = words(`
  yarn.lock .lock-wscript .wafpickle-[0-9] *.swp ._* npm-debug.log yarn-error.log .npmrc .yarnrc .yarnrc.yml .npmignore
  .gitignore .DS_Store`);

const YARN_UNSCANNED = [...VERSION_CONTROL, 'node_modules'];

const VSCE_DEFAULTS = words(`
  .vscodeignore package-lock.json npm-shrinkwrap.json yarn.lock npm-debug.log yarn-error.log .editorconfig .npmrc .yarnrc
  .gitattributes *.todo tslint.yaml .eslintrc* .babelrc* .prettierrc* .commitlintrc* .cz-config.js webpack.config.js
  ISSUE_TEMPLATE.md PULL_REQUEST_TEMPLATE.md CONTRIBUTING.md CODE_OF_CONDUCT.md .github .travis.yml appveyor.yml
  **/.git **/.git/** **/*.vsix **/*.vsixmanifest **/.DS_Store **/.vscode-test/** **/.vscode-test-web/**`);

function linesOfEntries({ files }: Json, linesOf: (entry: string) => string[]): ListedLine[] {
  const entries = Array.isArray(files) ? strings(files) : [];
  return entries.flatMap((entry, index) => linesOf(entry).map((line) => ({ index, folder: '', line })));
}

const YARN_RULES: PackageRules = {
  read(json) {
    const kept = [
      '/package.json',
      '/readme*',
      '/+(license|licence)*',
      '/+(changes|changelog|history)*',
      ...strings(json.main).map((path) => `/${path}`),
    ];
    const hasFiles = Array.isArray(json.files);
    return {
      withoutDefaults: hasFiles,
      unlisted: hasFiles ? { name: 'files', line: 'nested: *' } : undefined,
      listed: linesOfEntries(json, (entry) => [entry, cleanPath(`${entry}/**`)].map((each) => `nested: !${each}`)),
      last: kept.map((entry) => `nested: !${entry}`),
    };
  },
};

const VSCE_RULES: PackageRules = {
  dependencies: (json) => (objectOf(json.vsce).dependencies === false ? [] : dependencyNames(json)),
  read(json, _, hasRuleFile) {
    const files = strings(json.files);
    const isInForce = Array.isArray(json.files) && !hasRuleFile;
    return {
      unlisted: isInForce ? { name: 'files', line: '**' } : undefined,
      listed: isInForce
        ? linesOfEntries(json, (entry) => [entry, ...contentsTwinOf(entry)].map((each) => `!${each}`))
        : [],
      failure:
        files.length && hasRuleFile ? 'there is both a .vscodeignore and a "files" field in package.json' : undefined,
    };
  },
};

const packed = (names: string): Partial<Format> => ({
  reads: [{ ...nested(names), firstIsFallback: true }],
  packageFile: PACKAGE_JSON,
  ships: 'publishes',
});

export const NPM = row('npm', 'npm', '.npmignore', npm, 'checked', {
  ...packed('.gitignore .npmignore'),
  ...PACKER_READINGS['npm 11'],
  release: 'npm-packlist 10.0.4',
  isCountedByRun: true,
  defaults: NPM_DEFAULTS,
  always: ['*\\**'],
});

export const YARN = row('yarn', 'Yarn 1', '.yarnignore', yarn, 'checked', {
  ...packed('.gitignore .npmignore .yarnignore'),
  ...readingPackage(yarn, YARN_RULES),
  release: '1.22.22',
  defaults: YARN_DEFAULTS,
  always: YARN_UNSCANNED,
});

export const VSCE = row('vsce', 'vsce', '.vscodeignore', vsce, 'checked', {
  ...readingPackage(vsce, VSCE_RULES),
  release: '3.9.2',
  defaults: VSCE_DEFAULTS,
  last: ['!package.json', '!README.md'],
  ships: 'packs',
  takesAlong: ['node_modules'],
});
