// What Node's tools leave on disk, and the settings by which a project sends their output elsewhere.
import { isHandWrittenCode } from '../file-types';
import {
  CACHE,
  type ContentTest,
  DEPENDENCIES,
  type Ecosystem,
  facts,
  LOCAL,
  type ManifestTest,
  OUTPUT,
  REPORT,
} from './ecosystem';

const BUNDLE: ContentTest = { isSource: isHandWrittenCode };
const SIGNED_BUNDLE: ContentTest = {
  ...BUNDLE,
  signs: /\.(?:map|tsbuildinfo)$|^(?:asset-manifest\.json|static|_next|_app|Release|Debug|client|server)$/,
};
const COVERAGE: ContentTest = {
  signs: /^(?:lcov.*|coverage-.*|clover\.xml|cobertura.*|index\.html|tmp)$/,
  vouchesForAll: true,
};

/** Whether package.json has one of these names as a key: among its dependencies, its engines or its tools' settings. */
function uses(packages: string): ManifestTest {
  const name = new RegExp(`^(?:${packages})$`);
  return (values) => values.some(({ keys }) => name.test(keys[keys.length - 1]));
}

/** Whether package.json has such a command. Task runners such as Wireit keep theirs outside `scripts`. */
function runs(command: RegExp): ManifestTest {
  return (values) => values.some(({ text = '' }) => command.test(text));
}

const configOf = (tools: string): RegExp => new RegExp(`^(?:${tools})(?:\\.[\\w-]+)*\\.[cm]?[jt]s$`);

/** A string, or `path.resolve(__dirname, 'a', 'b')` and the like. */
const PATH_VALUE = String.raw`(?:[\w.]*(?:resolve|join)\(\s*(?:__dirname|import\.meta\.dirname|process\.cwd\(\))\s*,\s*|__dirname\s*\+\s*)?['"\x60]((?:[^'"\x60\n]|['"]\s*,\s*['"](?=[^'"\n]+['"]\s*[,)]))+)['"\x60]`;
const option = (key: string): RegExp => new RegExp(String.raw`${key}['"]?\s*:\s*${PATH_VALUE}`, 'g');
const ARGUMENT = String.raw`[= ]+["']?([\w./@-]+)`;
/** A script that deletes a folder with one of these names will build that folder again. */
const CLEARED = '(?:\\./)?(?:dist|build|out|lib|es|esm|cjs|umd)';

const BUILDS_TO_DIST =
  /\b(?:vite|astro|parcel|ng|nest|vue-cli-service) build|^(?:[^"]* )?(?:tsup|tsdown|unbuild|webpack)(?: |$)/;

/** Laravel's plugin sends Vite's output elsewhere. */
const fillsDist: ManifestTest = (values) => runs(BUILDS_TO_DIST)(values) && !uses('laravel-vite-plugin')(values);
const measuresCoverage: ManifestTest = (values) =>
  runs(/--coverage\b/)(values) || uses('c8|nyc|@vitest/coverage-\\w+')(values);
const ANY_KEY = /^/;

// prettier-ignore
export const NODE: Ecosystem = {
  name: 'Node',
  manifest: /^package\.json$/,
  facts: [
    ...facts(DEPENDENCIES, 'node_modules/', { isExpected: true }),
    ...facts(DEPENDENCIES, 'bower_components/ .pnpm-store/ /.yarn/cache/ /.yarn/unplugged/ /.yarn/install-state.gz /.pnp.*'),
    ...facts(OUTPUT, '/dist/', { contentTest: BUNDLE, isExpected: fillsDist }),
    ...facts(OUTPUT, '/build/', { contentTest: SIGNED_BUNDLE, isExpected: uses('react-scripts|@docusaurus/core|@sveltejs/adapter-(?:node|static)|@remix-run/dev|@react-router/dev|node-gyp') }),
    ...facts(OUTPUT, '/out/', { contentTest: SIGNED_BUNDLE }),
    ...facts(OUTPUT, '/.next/', { isExpected: uses('next') }),
    ...facts(OUTPUT, '/.nuxt/ /.output/', { isExpected: uses('nuxt') }),
    ...facts(OUTPUT, '/.svelte-kit/', { isExpected: uses('@sveltejs/kit') }),
    ...facts(OUTPUT, '/storybook-static/', { isExpected: runs(/storybook build|build-storybook/) }),
    ...facts(OUTPUT, '/public/', { beside: /^gatsby-config\./, isExpected: true, contentTest: { signs: /^page-data$/, vouchesForAll: true } }),
    ...facts(OUTPUT, '*.vsix', { isExpected: uses('vscode'), mayBeData: true }),
    ...facts(CACHE, '/.angular/', { isExpected: uses('@angular/cli') }),
    ...facts(CACHE, '/.astro/', { isExpected: uses('astro') }),
    ...facts(CACHE, '/.docusaurus/', { isExpected: uses('@docusaurus/core') }),
    ...facts(CACHE, '/.expo/', { isExpected: uses('expo') }),
    ...facts(CACHE, '.parcel-cache/', { isExpected: uses('parcel') }),
    ...facts(CACHE, '.turbo/', { isExpected: uses('turbo') }),
    ...facts(CACHE, '/.cache/ /.nx/cache/ /.nx/workspace-data/ /.react-router/ /.vscode-test/ .eslintcache .stylelintcache *.tsbuildinfo'),
    ...facts(REPORT, '/coverage/', { contentTest: COVERAGE, isExpected: measuresCoverage }),
    ...facts(REPORT, '/playwright-report/ /test-results/', { isExpected: true, beside: /^playwright\.config\./ }),
    ...facts(REPORT, '.nyc_output/', { isExpected: uses('nyc') }),
    ...facts(LOCAL, '.vercel/ .netlify/ .wrangler/ .serverless/'),
  ],
  settings: [
    { file: /^tsconfig.*\.json$/, key: /^compilerOptions\.(?:outDir|declarationDir)$/, unlessKey: /^compilerOptions\.noEmit$/, contentTest: BUNDLE },
    { file: configOf('vite\\.config|astro\\.config'), names: option('\\boutDir'), relativeTo: option('\\broot'), replaces: '/dist/', empties: true },
    { file: configOf('tsup\\.config|tsdown\\.config|build\\.config|vue\\.config|esbuild'), names: option('\\b(?:out[Dd]ir|outputDir)'), replaces: '/dist/' },
    { file: configOf('webpack'), names: option('\\boutput\\s*:\\s*\\{[^}]*?\\bpath'), replaces: '/dist/' },
    { file: configOf('rollup\\.config|rolldown\\.config'), names: option('\\bdir'), contentTest: BUNDLE },
    { file: configOf('next\\.config'), names: option('\\bdistDir'), replaces: '/.next/', empties: true },
    { file: /^angular\.json$/, key: /\boutputPath(?:\.base)?$/, replaces: '/dist/', empties: true },
    { file: /^jest\.config\.(?!json$)/, names: option('\\bcoverageDirectory'), relativeTo: option('\\brootDir'), replaces: '/coverage/', holds: REPORT },
    { file: /^(?:jest\.config|package)\.json$/, key: /\bcoverageDirectory$/, relativeToKey: /\brootDir$/, replaces: '/coverage/', holds: REPORT },
    { file: /^package\.json$/, key: ANY_KEY, inCommand: new RegExp(`\\s--(?:out-?[Dd]ir|dist-dir|output-path)${ARGUMENT}`, 'g'), contentTest: BUNDLE },
    { file: /^package\.json$/, key: ANY_KEY, inCommand: new RegExp(`\\b(?:babel|swc|tsup) [^"&]*?-d${ARGUMENT}`, 'g'), contentTest: BUNDLE },
    { file: /^package\.json$/, key: ANY_KEY, inCommand: new RegExp(`(?<=\\b(?:rimraf|rm -rf)(?: [\\w./-]+){0,8} )(${CLEARED})/?(?= |$)`, 'g'), contentTest: BUNDLE },
  ],
};
