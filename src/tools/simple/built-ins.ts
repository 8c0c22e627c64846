// The longer lists that tools bring with them.

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

const VERSION_CONTROL = words('.git .svn .hg CVS');

export const NPM_DEFAULTS = [
  ...[...VERSION_CONTROL, ...words('.npmignore .gitignore npm-debug.log .npmrc .*.swp .DS_Store ._* *.orig')].map(
    (name) => `everywhere: ${name}`,
  ),
  ...[...VERSION_CONTROL, '.DS_Store', '._*'].map((name) => `outside: **/${name}/**`),
  ...words('.lock-wscript .wafpickle-* **/archived-packages/').map((name) => `parent: ${name}`),
  'grandparent: **/build/config.gypi',
  '/archived-packages/**',
];

export const YARN_DEFAULTS = words(`
  yarn.lock .lock-wscript .wafpickle-[0-9] *.swp ._* npm-debug.log yarn-error.log .npmrc .yarnrc .yarnrc.yml .npmignore
  .gitignore .DS_Store`);
export const YARN_UNSCANNED = [...VERSION_CONTROL, 'node_modules'];

export const VSCE_DEFAULTS = words(`
  .vscodeignore package-lock.json npm-shrinkwrap.json yarn.lock npm-debug.log yarn-error.log .editorconfig .npmrc .yarnrc
  .gitattributes *.todo tslint.yaml .eslintrc* .babelrc* .prettierrc* .commitlintrc* .cz-config.js webpack.config.js
  ISSUE_TEMPLATE.md PULL_REQUEST_TEMPLATE.md CONTRIBUTING.md CODE_OF_CONDUCT.md .github .travis.yml appveyor.yml
  **/.git **/.git/** **/*.vsix **/*.vsixmanifest **/.DS_Store **/.vscode-test/** **/.vscode-test-web/**`);

export const VERCEL_DEFAULTS = words(`
  .hg .git .gitmodules .svn .cache .next .now .vercel .npmignore .dockerignore .gitignore .*.swp .DS_Store .wafpicke-*
  .lock-wscript .env.local .env.*.local .venv .yarn/cache .pnp* npm-debug.log config.gypi node_modules __pycache__ venv CVS`);

export const NUXT_DEFAULTS = [
  ...words('stories spec test').flatMap((kind) => words('js cts mts ts jsx tsx').map((type) => `*.${kind}.${type}`)),
  ...words('d d.vue').flatMap((kind) => words('cts mts ts').map((type) => `*.${kind}.${type}`)),
  ...words(
    '.pnpm-store .vercel .netlify .output .git .cache .data .direnv /vendor node-compile-cache test-results *.sock .nuxt -*.*',
  ),
];

export const CVS_DEFAULTS = words(`
  RCS SCCS CVS.adm RCSLOG cvslog.* tags TAGS .make.state .nse_depinfo *~ #* .#* ,* _$* *$ *.old *.bak *.BAK *.orig *.rej
  .del-* *.a *.olb *.o *.obj *.so *.exe *.Z *.elc *.ln core`);

export const REPOMIX_EXCLUSIONS = [
  ...words(`
    .git .hg .hgignore .svn vendor logs pids *.pid *.seed *.pid.lock lib-cov coverage .nyc_output .grunt .lock-wscript
    typings .eslintcache .rollup.cache .webpack.cache .parcel-cache .sass-cache *.cache .node_repl_history *.tgz .env
    .next .nuxt .vuepress/dist .serverless .fusebox .dynamodb dist .idea .vscode build out tmp temp`).map(
    (name) => `/${name}`,
  ),
  ...words(`
    node_modules bower_components jspm_packages .bundle .gradle target *.log npm-debug.log* yarn-debug.log*
    yarn-error.log* .npm .yarn .yarn-integrity .DS_Store Thumbs.db *.sw[nop] *.bak repomix-output.* repopack-output.*
    package-lock.json yarn.lock pnpm-lock.yaml bun.lockb bun.lock __pycache__ *.py[cod] venv .venv .pytest_cache
    .mypy_cache .ipynb_checkpoints Pipfile.lock poetry.lock uv.lock Cargo.lock Cargo.toml.orig *.rs.bk composer.lock
    Gemfile.lock go.sum mix.lock stack.yaml.lock cabal.project.freeze`),
];

const withExtension = (extension: string): string => `*.${extension}`;

export const CONTINUE_DEFAULTS = [
  ...words(`
    .env* config.json config.yaml config.yml settings.json appsettings.json appsettings.*.json auth.json
    docker-compose.override.yml docker-compose.override.yaml id_rsa id_dsa id_ecdsa id_ed25519 .env/ env/ .aws/
    .gcp/ .azure/ .kube/ .docker/ secrets/ .secrets/ private/ .private/ certs/ certificates/ keys/ .ssh/ .gnupg/
    .gpg/ .tmp/ *-lock.json go.sum .continue/ .git/ .svn/ node_modules/ dist/ build/ target/ out/ bin/
    .pytest_cache/ .vscode-test/ __pycache__/ site-packages/ .gradle/ .mvn/ .cache/ gems/ vendor/ .venv/ venv/
    .vscode/ .idea/ .vs/`),
  ...words(`
    env env.* key pem p12 pfx crt cer jks keystore truststore db sqlite sqlite3 mdb accdb secret secrets token bak
    backup old orig ppk gpg DS_Store lock log ttf png jpg jpeg gif mp4 svg ico pdf zip gz tar dmg tgz rar 7z exe dll
    obj o o.d a lib so dylib ncb sdf woff woff2 eot cur avi mpg mpeg mov mp3 mkv webm jar onnx parquet pqt wav webp
    wasm plist profraw gcda gcno gitignore gitkeep continueignore csv uasset pdb bin pag swp jsonl`).map(withExtension),
];

export const CURSOR_DEFAULTS = [
  ...words(`
    package-lock.json pnpm-lock.yaml yarn.lock composer.lock Gemfile.lock bun.lockb .env* .git/ .svn/ .hg/
    .egg-info/ .venv/ node_modules/ __pycache__/ .next/ .nuxt/ .cache/ .sass-cache/ .gradle/ .DS_Store/
    .ipynb_checkpoints/ .pytest_cache/ .mypy_cache/ .tox/ .bzr/ .lock-wscript/ .Python/ .jupyter/ .history/ .yarn/
    .yarn-cache/ .eslintcache/ .parcel-cache/ .cache-loader/ .nyc_output/ .node_repl_history/ .pnp.js/ .pnp/`),
  ...words(`
    lock bak tmp bin exe dll so lockb qwoff isl csv pdf doc xls xlsx ppt pptx odt ods odp odg odf sxw sxc sxi sxd
    sdc jpg jpeg png gif bmp tif mp3 wav wma ogg flac aac mp4 mov wmv flv avi zip tar gz 7z rar tgz dmg iso cue mdf
    mds vcd toast img apk msi cab tar.gz tar.xz tar.bz2 tar.lzma tar.Z tar.sz lzma ttf otf pak woff woff2 eot webp
    vsix rmeta rlib parquet svg`).map(withExtension),
];

export const R_DEFAULTS = words(String.raw`
  ^\.Rbuildignore$ (^|/)\.DS_Store$ ^\.(RData|Rhistory)$ ~$ \.bak$ \.swp$ (^|/)\.#[^/]*$ (^|/)#[^/]*#$ ^TITLE$
  ^data/00Index$ ^inst/doc/00Index\.dcf$ ^config\.(cache|log|status)$ (^|/)autom4te\.cache$ ^src/.*\.d$
  ^src/Makedeps$ ^src/so_locations$ ^inst/doc/Rplots\.(ps|pdf)$`);

/** Unlike its defaults, these depend on letter case. */
export const R_EXCLUSIONS = words(`
  check/ chm/ CVS/ .svn/ .arch-ids/ .bzr/ .git/ .hg/ _darcs/ .metadata/ *[Oo]ld/ *.Rcheck/ Read-and-delete-me
  GNUMakefile ._* /src*/**/.deps/ **/*inst/doc/.Rinstignore **/*inst/doc/.build.timestamp
  **/*vignettes/.Rinstignore /?Rbuildindex.* .Renviron .Rprofile .Rproj.user .Rhistory .Rapp.history .tex .log
  .aux .pdf .png .backups .cvsignore .cproject .directory .dropbox .exrc .gdb.history .gitattributes .gitignore
  .gitmodules .hgignore .hgtags .htaccess .latex2html-init .project .seed .settings .tm_properties /Meta/ /R-ex/
  /chtml/ /help/ /html/ /latex/ /src-i386 /src-x64 /src-x86_64 /src-ppc`);
