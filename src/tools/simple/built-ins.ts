// What the simple tools add to their ignore files: the longer built-in lists, and settings from the files nearby.
import { words } from '../../core/text/lists';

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

export const R_DEFAULTS = words(String.raw`
  ^\.Rbuildignore$ (^|/)\.DS_Store$ ^\.(RData|Rhistory)$ ~$ \.bak$ \.swp$ (^|/)\.#[^/]*$ (^|/)#[^/]*#$ ^TITLE$
  ^data/00Index$ ^inst/doc/00Index\.dcf$ ^config\.(cache|log|status)$ (^|/)autom4te\.cache$ ^src/.*\.d$
  ^src/Makedeps$ ^src/so_locations$ ^inst/doc/Rplots\.(ps|pdf)$`);

/** Unlike R's defaults, these patterns depend on letter case. */
export const R_EXCLUSIONS = words(`
  check/ chm/ CVS/ .svn/ .arch-ids/ .bzr/ .git/ .hg/ _darcs/ .metadata/ *[Oo]ld/ *.Rcheck/ Read-and-delete-me
  GNUMakefile ._* /src*/**/.deps/ **/*inst/doc/.Rinstignore **/*inst/doc/.build.timestamp
  **/*vignettes/.Rinstignore /?Rbuildindex.* .Renviron .Rprofile .Rproj.user .Rhistory .Rapp.history .tex .log
  .aux .pdf .png .backups .cvsignore .cproject .directory .dropbox .exrc .gdb.history .gitattributes .gitignore
  .gitmodules .hgignore .hgtags .htaccess .latex2html-init .project .seed .settings .tm_properties /Meta/ /R-ex/
  /chtml/ /help/ /html/ /latex/ /src-i386 /src-x64 /src-x86_64 /src-ppc`);
