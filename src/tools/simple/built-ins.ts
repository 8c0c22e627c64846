// What the simple tools add to their ignore files: the longer built-in lists, and settings from the files nearby.
import { type Extras, faultOfFile, type Surroundings } from '../../core/formats/extras';
import { objectOf, strings } from '../../core/text/json';
import { words } from '../../core/text/lists';
import { ancestors, join } from '../../core/text/paths';
import { packageIn } from '../../runs/package-json';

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
