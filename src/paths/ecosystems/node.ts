import { isHandWrittenCode } from '../file-types';
import { CACHE, DEPENDENCIES, type Ecosystem, facts, LOCAL, OUTPUT, type Proof, REPORT } from './ecosystem';

const BUNDLE: Proof = { isSource: isHandWrittenCode };
const SIGNED_BUNDLE: Proof = {
  ...BUNDLE,
  signs: /\.(?:map|tsbuildinfo)$|^(?:asset-manifest\.json|static|_next|_app|Release|Debug|client|server)$/,
};
const COVERAGE: Proof = {
  signs: /^(?:lcov.*|coverage-.*|clover\.xml|cobertura.*|index\.html|tmp)$/,
  vouchesForAll: true,
};

const uses = (packages: string): RegExp => new RegExp(`"(?:${packages})"\\s*:`);
const configOf = (tools: string): RegExp => new RegExp(`^(?:${tools})(?:\\.[\\w-]+)*\\.[cm]?[jt]s$`);

/** A string, or `path.resolve(__dirname, 'a', 'b')` and the like. */
const PATH_VALUE = String.raw`(?:[\w.]*(?:resolve|join)\(\s*(?:__dirname|import\.meta\.dirname|process\.cwd\(\))\s*,\s*|__dirname\s*\+\s*)?['"\x60]((?:[^'"\x60\n]|['"]\s*,\s*['"](?=[^'"\n]+['"]\s*[,)]))+)['"\x60]`;
const option = (key: string): RegExp => new RegExp(String.raw`${key}['"]?\s*:\s*${PATH_VALUE}`, 'g');
const ARGUMENT = String.raw`[= ]+(?:\\?["'])?([\w./@-]+)`;
/** A script that clears one of these away will make it again. */
const CLEARED = '(?:\\./)?(?:dist|build|out|lib|es|esm|cjs|umd)';

/** A script that runs one of these. Laravel's plugin sends Vite's output elsewhere. */
const BUILDS_TO_DIST =
  /^(?![^]*"laravel-vite-plugin")[^]*?(?:\b(?:vite|astro|parcel|ng|nest|vue-cli-service) build|: *"(?:[^"]* )?(?:tsup|tsdown|unbuild|webpack)[ "])/;

// prettier-ignore
export const NODE: Ecosystem = {
  name: 'Node',
  manifest: /^package\.json$/,
  facts: [
    ...facts(DEPENDENCIES, 'node_modules/', { isExpected: true }),
    ...facts(DEPENDENCIES, 'bower_components/ .pnpm-store/ /.yarn/cache/ /.yarn/unplugged/ /.yarn/install-state.gz /.pnp.*'),
    ...facts(OUTPUT, '/dist/', { proof: BUNDLE, isExpected: BUILDS_TO_DIST }),
    ...facts(OUTPUT, '/build/', { proof: SIGNED_BUNDLE, isExpected: uses('react-scripts|@docusaurus/core|@sveltejs/adapter-(?:node|static)|@remix-run/dev|@react-router/dev|node-gyp') }),
    ...facts(OUTPUT, '/out/', { proof: SIGNED_BUNDLE }),
    ...facts(OUTPUT, '/.next/', { isExpected: uses('next') }),
    ...facts(OUTPUT, '/.nuxt/ /.output/', { isExpected: uses('nuxt') }),
    ...facts(OUTPUT, '/.svelte-kit/', { isExpected: uses('@sveltejs/kit') }),
    ...facts(OUTPUT, '/storybook-static/', { isExpected: /storybook build|build-storybook/ }),
    ...facts(OUTPUT, '/public/', { beside: /^gatsby-config\./, isExpected: true, proof: { signs: /^page-data$/, vouchesForAll: true } }),
    ...facts(OUTPUT, '*.vsix', { isExpected: uses('vscode'), mayBeData: true }),
    ...facts(CACHE, '/.angular/', { isExpected: uses('@angular/cli') }),
    ...facts(CACHE, '/.astro/', { isExpected: uses('astro') }),
    ...facts(CACHE, '/.docusaurus/', { isExpected: uses('@docusaurus/core') }),
    ...facts(CACHE, '/.expo/', { isExpected: uses('expo') }),
    ...facts(CACHE, '.parcel-cache/', { isExpected: uses('parcel') }),
    ...facts(CACHE, '.turbo/', { isExpected: uses('turbo') }),
    ...facts(CACHE, '/.cache/ /.nx/cache/ /.nx/workspace-data/ /.react-router/ /.vscode-test/ .eslintcache .stylelintcache *.tsbuildinfo'),
    ...facts(REPORT, '/coverage/', { proof: COVERAGE, isExpected: /--coverage\b|"(?:c8|nyc|@vitest\/coverage-\w+)"\s*:/ }),
    ...facts(REPORT, '/playwright-report/ /test-results/', { isExpected: true, beside: /^playwright\.config\./ }),
    ...facts(REPORT, '.nyc_output/', { isExpected: uses('nyc') }),
    ...facts(LOCAL, '.vercel/ .netlify/ .wrangler/ .serverless/'),
  ],
  settings: [
    { file: /^tsconfig.*\.json$/, names: option('"(?:outDir|declarationDir)'), unless: /"noEmit"\s*:\s*true/, proof: BUNDLE },
    { file: configOf('vite\\.config|astro\\.config'), names: option('\\boutDir'), relativeTo: option('\\broot'), replaces: '/dist/', empties: true },
    { file: configOf('tsup\\.config|tsdown\\.config|build\\.config|vue\\.config|esbuild'), names: option('\\b(?:out[Dd]ir|outputDir)'), replaces: '/dist/' },
    { file: configOf('webpack'), names: option('\\boutput\\s*:\\s*\\{[^}]*?\\bpath'), replaces: '/dist/' },
    { file: configOf('rollup\\.config|rolldown\\.config'), names: option('\\bdir'), proof: BUNDLE },
    { file: configOf('next\\.config'), names: option('\\bdistDir'), replaces: '/.next/', empties: true },
    { file: /^angular\.json$/, names: /"outputPath"\s*:\s*(?:\{\s*"base"\s*:\s*)?"([^"]+)"/g, replaces: '/dist/', empties: true },
    { file: /^(?:jest\.config\..*|package\.json)$/, names: option('\\bcoverageDirectory'), relativeTo: option('\\brootDir'), replaces: '/coverage/', holds: REPORT },
    { file: /^package\.json$/, names: new RegExp(`\\s--(?:out-?[Dd]ir|dist-dir|output-path)${ARGUMENT}`, 'g'), proof: BUNDLE },
    { file: /^package\.json$/, names: new RegExp(`\\b(?:babel|swc|tsup) [^"&]*?-d${ARGUMENT}`, 'g'), proof: BUNDLE },
    { file: /^package\.json$/, names: new RegExp(`(?<=\\b(?:rimraf|rm -rf)(?: [\\w./-]+){0,8} )(${CLEARED})/?(?=[ "])`, 'g'), proof: BUNDLE },
  ],
};
