// The table of the simple formats: those that need no more than a row.
import * as node from './dialects/node-ignore';
import type { Format } from '../../core/formats/format';
import type { Dialect } from '../../core/syntax/dialect';
import { words } from '../../core/text/lists';
import { git } from '../git/dialect';
import { beside, nested, REPOSITORY_GITIGNORES, row } from '../rows';
import {
  CVS_DEFAULTS,
  eslintIgnoreExtras,
  nodemonExtras,
  NUXT_DEFAULTS,
  patternsIn,
  R_DEFAULTS,
  R_EXCLUSIONS,
  REPOMIX_EXCLUSIONS,
  VERCEL_DEFAULTS,
  vercelExtras,
} from './built-ins';
import { azureFunctions, cloudFoundry, deployHq, heroku, terraform, up } from './dialects/deployers';
import { floobits, syncthing } from './dialects/file-sync';
import { globby } from './dialects/node-ignore';
import { jpm, pub, rBuild, wpDist } from './dialects/package-builders';
import { beanstalk, dvc, sqlfluff } from './dialects/pathspec';
import { bazel, chef, eleventy, jshint, nodemon, stylint, textlint } from './dialects/plain-list';
import { nx, railway, ripgrep } from './dialects/ripgrep';
import { swagger } from './dialects/swagger';
import { bazaar, cvs, mercurial, perforce, teamFoundation } from './dialects/version-control';

const semgrep: Dialect = {
  ...git,
  view: { ...git.view, links: 'skip' },
  read(line, context) {
    const path = /^\s*:include\s+(.*)$/.exec(line)?.[1].trim();
    return path ? { include: { path } } : git.read(line, context);
  },
};

const readLikeRipgrep = (...own: string[]): Partial<Format> => ({
  reads: [
    { ...REPOSITORY_GITIGNORES, stopsAtRepositories: true },
    ...['.ignore', ...own].map((name) => ({ ...nested(name), aboveProject: true })),
  ],
  readsPersonal: true,
});
const PLAIN = 'ignore-plain';

// prettier-ignore
export const SIMPLE_FORMATS: readonly Format[] = [
  row('alex', 'alex', '.alexignore', node.alex, 'checked', { title: 'Alex', release: '11.0.1', reads: [nested('.alexignore')], always: words('.* node_modules/') }),
  row('wrangler', 'Wrangler', '.assetsignore', node.wrangler, 'checked', {
    release: '4.173.1', defaults: words('/.assetsignore /_redirects /_headers'), ships: 'publishes' }),
  row('bazel', 'Bazel', '.bazelignore', bazel, 'source'),
  row('bazaar', 'Bazaar', '.bzrignore', bazaar, 'checked', { release: 'Breezy 3.3.2', isOtherVersionControl: true }),
  row('cf', 'Cloud Foundry', '.cfignore', cloudFoundry, 'checked', {
    release: '8', last: words('.cfignore .DS_Store .git .gitignore .hg .svn _darcs manifest.yaml manifest.yml'), ships: 'uploads' }),
  row('chef', 'Chef', 'chefignore', chef, 'checked', { release: '19.4.14', always: ['/.*/'], ships: 'uploads' }),
  row('chef-dotted', 'Chef', '.chefignore', chef, 'checked', {
    release: '19.4.14', always: ['/.*/'], obsolete: 'Chef reads only a file named chefignore, without the dot.' }),
  row('cvs', 'CVS', '.cvsignore', cvs, 'checked', {
    release: '1.12.13', reads: [nested('.cvsignore')], defaults: CVS_DEFAULTS, language: 'ignore-cvs', isOtherVersionControl: true }),
  row('deployhq', 'DeployHQ', '.deployignore', deployHq, 'approximate', { ships: 'uploads', shipsCommits: true }),
  row('wp-dist', 'WP-CLI', '.distignore', wpDist, 'checked', { release: 'dist-archive 3.2', reads: [nested('.distignore')], ships: 'packs', takesAlong: words('vendor build dist') }),
  row('dvc', 'DVC', '.dvcignore', dvc, 'checked', { release: '3.67.1', reads: [nested('.dvcignore')], defaults: words('.hg/ .git .dvc/') }),
  row('eas', 'EAS', '.easignore', node.eas, 'checked', { release: '27.5.0', always: words('.git node_modules'), ships: 'uploads', takesGitsFiles: true }),
  row('beanstalk', 'Elastic Beanstalk', '.ebignore', beanstalk, 'checked', {
    release: '3.27.1', last: ['.ebignore'], always: words('*~ *.elasticbeanstalk*/'), ships: 'uploads', takesGitsFiles: true }),
  row('eleventy', 'Eleventy', '.eleventyignore', eleventy, 'checked', {
    release: '3.1.8', reads: [beside('.gitignore .eleventyignore')], always: words('node_modules/ /.git/ /_site/ /_includes/ /_data/') }),
  row('eslint', 'ESLint', '.eslintignore', node.eslint, 'checked', { release: '8.57.1',
    defaults: words('.* !.eslintrc.* /**/node_modules/*'), extras: eslintIgnoreExtras,
    obsolete: 'ESLint does not read this file under flat config, the default since version 9.' }),
  row('fd', 'fd', '.fdignore', ripgrep, 'checked', { release: '8.6.0', ...readLikeRipgrep('.fdignore') }),
  row('floobits', 'Floobits', '.flooignore', floobits, 'approximate', { release: 'Sublime plugin 3.10.6',
    reads: [nested('.flooignore')], last: words('!.flooignore !.floo !.gitignore !.hgignore !.ignore'), always: words('.git .svn .hg .DS_Store') }),
  row('salesforce', 'Salesforce CLI', '.forceignore', node.ignoreOld, 'checked', {
    release: 'source-deploy-retrieve 12.37.2', defaults: words('**/*.dup **/.* **/package2-descriptor.json **/package2-manifest.json') }),
  row('azure-functions', 'Azure Functions', '.funcignore', azureFunctions, 'source', {
    always: words('.git/ .vscode/ .funcignore .gitignore local.settings.json project.lock.json'), ships: 'uploads', takesAlong: words('node_modules .python_packages') }),
  row('mercurial', 'Mercurial', '.hgignore', mercurial, 'checked', { release: '6.3.2', language: 'ignore-hg', isOtherVersionControl: true }),
  row('ignore', 'ripgrep', '.ignore', ripgrep, 'checked', { release: '15.0.0', ...readLikeRipgrep('.rgignore') }),
  row('jpm', 'jpm', '.jpmignore', jpm, 'checked', {
    release: '1.3.1', defaults: words('manifest.json !webextension/manifest.json'), ships: 'packs', takesAlong: words('node_modules') }),
  row('jshint', 'JSHint', '.jshintignore', jshint, 'checked', { release: '2.13.6', always: ['.*'], language: PLAIN }),
  row('markdownlint', 'markdownlint', '.markdownlintignore', node.ignoreNew, 'checked', { title: 'Markdownlint', release: 'CLI 0.48.0', always: ['.*'] }),
  row('nodemon', 'nodemon', '.nodemonignore', nodemon, 'approximate', { title: 'Nodemon', release: '2.0.22',
    always: words('.git/ node_modules/ bower_components/ .nyc_output/ coverage/ .sass-cache/'), language: 'ignore-hg',
    extras: nodemonExtras, obsolete: 'nodemon has not read this file since version 3.' }),
  row('nuxt', 'Nuxt', '.nuxtignore', node.nuxt, 'checked', { release: '3.21.11', defaults: NUXT_DEFAULTS }),
  row('nx', 'Nx', '.nxignore', nx, 'checked', { release: '24.1.1',
    reads: [nested('.gitignore'), nested('.nxignore')], readsPersonal: true, always: words('node_modules .git **/.nx/cache **/.nx/workspace-data **/.yarn/cache') }),
  row('openapi', 'OpenAPI Generator', '.openapi-generator-ignore', swagger, 'source'),
  row('perforce', 'Perforce', '.p4ignore', perforce, 'source', { reads: [nested('.p4ignore')], always: ['.p4root'], isOtherVersionControl: true }),
  row('prettier', 'Prettier', '.prettierignore', node.prettier, 'checked', {
    release: '3.10.3', reads: [beside('.gitignore .prettierignore')], last: ['node_modules'], always: words('.git .sl .svn .hg .jj') }),
  row('pub', 'pub', '.pubignore', pub, 'source', { title: 'Pub', release: 'Dart 3.11.6',
    reads: [{ ...nested('.gitignore .pubignore'), firstIsFallback: true }], defaults: words('.* !.htaccess pubspec.lock !pubspec.lock/ /pubspec_overrides.yaml'), ships: 'publishes' }),
  row('railway', 'Railway', '.railwayignore', railway, 'source', {
    release: '5.43.1', ...readLikeRipgrep('.railwayignore'), always: words('.git node_modules'), ships: 'uploads' }),
  row('r', 'R', '.Rbuildignore', rBuild, 'checked', {
    release: '4.2.2', defaults: R_DEFAULTS, always: R_EXCLUSIONS, ships: 'packs', language: PLAIN }),
  row('remark', 'remark', '.remarkignore', node.remark, 'checked', { title: 'Remark',
    release: 'CLI 12.0.1', reads: [nested('.remarkignore')], always: ['node_modules/'] }),
  row('repomix', 'Repomix', '.repomixignore', globby, 'checked', {
    release: '1.14.0', reads: [nested('.gitignore .ignore .repomixignore')], always: REPOMIX_EXCLUSIONS, ships: 'packs' }),
  row('ripgrep', 'ripgrep', '.rgignore', ripgrep, 'checked', { release: '15.0.0', ...readLikeRipgrep('.rgignore') }),
  row('secretlint', 'Secretlint', '.secretlintignore', globby, 'checked', { release: '12.0.0',
    always: words('.git node_modules .secretlintrc .secretlintrc.js .secretlintrc.json .secretlintrc.yaml .secretlintrc.yml .secretlintignore*') }),
  row('semgrep', 'Semgrep', '.semgrepignore', semgrep, 'approximate', { reads: [nested('.gitignore .semgrepignore')] }),
  row('heroku', 'Heroku', '.slugignore', heroku, 'approximate', { ships: 'packs', shipsCommits: true }),
  row('solhint', 'Solhint', '.solhintignore', node.trimming(node.ignoreOld), 'checked', {
    release: '6.2.4', extras: (around) => patternsIn(around, '.solhint.json', 'excludedFiles') }),
  row('sqlfluff', 'SQLFluff', '.sqlfluffignore', sqlfluff, 'checked', { release: '4.3.0', reads: [nested('.sqlfluffignore')] }),
  row('syncthing', 'Syncthing', '.stignore', syncthing, 'checked', {
    release: '1.19.2', always: words('/.stfolder /.stignore /.stversions .syncthing.* ~syncthing~*'), language: 'ignore-syncthing' }),
  row('stylelint', 'Stylelint', '.stylelintignore', node.ignoreNew, 'checked', { release: '17.16.0', always: ['node_modules/'] }),
  row('stylint', 'Stylint', '.stylintignore', stylint, 'approximate', { release: '2.0.0', language: PLAIN }),
  row('swagger', 'Swagger Codegen', '.swagger-codegen-ignore', swagger, 'checked', { release: '2.4.51' }),
  row('terraform', 'Terraform', '.terraformignore', terraform, 'checked', {
    release: 'go-slug 0.16.3', defaults: words('.terraform/ !.terraform/modules/ .git/'), ships: 'uploads', takesAlong: words('*.auto.tfvars') }),
  row('textlint', 'textlint', '.textlintignore', textlint, 'checked', { title: 'Textlint', release: '15.8.0', always: words('.git/ node_modules/') }),
  row('tfvc', 'Team Foundation', '.tfignore', teamFoundation, 'source', {
    release: 'Java client 14.139', reads: [nested('.tfignore')], language: 'ignore-tfvc', isOtherVersionControl: true }),
  row('tokei', 'Tokei', '.tokeignore', ripgrep, 'source', { release: '14', ...readLikeRipgrep('.tokeignore'), defaults: ['.*'] }),
  row('up', 'Up', '.upignore', up, 'approximate', { release: '1.7.1',
    defaults: words('.* !vendor !node_modules/** !.pypath/**'), ships: 'uploads',
    last: words('!main !server !_proxy.js !up.json !pom.xml !build.gradle !project.clj gin-bin up'), takesAlong: words('node_modules vendor') }),
  row('vercel', 'Vercel', '.vercelignore', node.vercel, 'checked', { release: 'client 18.4.2',
    defaults: VERCEL_DEFAULTS, extras: vercelExtras, ships: 'uploads' }),
];

/** The simple format with this id, for the tables of deployers and linters. */
export function simpleFormat(id: string): Format {
  const format = SIMPLE_FORMATS.find((each) => each.id === id);
  if (!format) throw new Error(`There is no format ${id}.`);
  return format;
}
