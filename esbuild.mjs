// Bundles the extension, its worker and the command line into dist/.
// --debug keeps the code readable. --tests also builds the tests and the benchmark into out/.
import { build } from 'esbuild';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

const loader = { '.md': 'text' };
const common = { bundle: true, platform: 'node', target: 'node18', external: ['vscode'], loader, logLevel: 'warning' };
const debug = process.argv.includes('--debug');
// The main file of this package loads its parts in a way that a bundler cannot follow.
const alias = { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' };
const product = {
  ...common,
  alias,
  outdir: 'dist',
  minify: !debug,
  sourcemap: debug,
  metafile: true,
};
const LIBRARIES = [
  '@babel/parser',
  'diff',
  'dockerfile-ast',
  'jsonc-parser',
  'proper-lockfile',
  'toml-eslint-parser',
  'yaml',
];
const fileOfLibrary = (name) => name.replace(/\W+/g, '-').replace(/^-/, '');
/** Most runs of the command line need one or two of the libraries, so each has a file of its own. */
const librariesApart = {
  name: 'libraries apart',
  setup: ({ onResolve }) =>
    onResolve({ filter: /./ }, ({ path, kind }) =>
      kind === 'dynamic-import' && LIBRARIES.includes(path)
        ? { path: `./${fileOfLibrary(path)}.js`, external: true }
        : undefined,
    ),
};

rmSync('dist/cli', { recursive: true, force: true });
const bundles = await Promise.all([
  build({
    ...product,
    entryPoints: {
      extension: 'src/extension.ts',
      worker: 'src/service/worker.ts',
      lister: 'src/workspace/disk/lister.ts',
    },
  }),
  build({
    ...product,
    // `require` stands in for `import()`, whose loader is slow to start.
    supported: { 'dynamic-import': false },
    entryPoints: [
      { in: 'src/cli/launcher.ts', out: 'cli' },
      { in: 'src/cli/main.ts', out: 'cli/main' },
      ...LIBRARIES.map((name) => ({ in: name, out: `cli/${fileOfLibrary(name)}` })),
    ],
    plugins: [librariesApart],
  }),
]);

// The licences of bundled packages ask to travel with their code.
const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
const notices = [...packages].sort().map((folder) => {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `${name} ${version}\n\n${readFileSync(`${folder}/${licence}`, 'utf8')}`;
});
writeFileSync('dist/NOTICES.txt', notices.join('\n\n'));

if (process.argv.includes('--tests')) {
  const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`);
  const entryPoints = [...filesIn('test'), ...filesIn('bench')].filter((path) => /\.(?:test|entry)\.ts$/.test(path));
  for (const folder of ['out/test', 'out/bench']) rmSync(folder, { recursive: true, force: true });
  await build({ ...common, entryPoints, outdir: 'out', outbase: '.', packages: 'external', sourcemap: 'inline' });
}
