// Whether a file that git tracks against a rule got there by accident, or was added by force.
// Git's history could tell, but a shallow clone in CI has none, and must get the same answer.
import { hasWildcard } from '../lines/spelling';
import { basename } from '../text/paths';
import { isTestData } from './fixtures';

/**
 * - `stray`: a tool made it, or it belongs to one machine
 * - `written`: a person wrote it, so the rule is more likely too broad
 * - `meant`: a placeholder or a fixture
 */
export type Standing = 'stray' | 'written' | 'meant' | 'installed in a fixture';

const INSTALLED = /(?:^|\/)(?:node_modules|bower_components|\.?venv|site-packages|Pods|\.terraform)\//;
/** Even among tests and examples, nobody keeps these on purpose. */
const LITTER =
  /(?:^|\/)(?:(?:\.DS_Store|Thumbs\.db|desktop\.ini)$|(?:__pycache__|target\/classes|(?:bin|obj)\/(?:Debug|Release))\/)/i;
const PLACEHOLDER = /^(?:\.(?:git|hg)?keep(?:me|dir)?|\.?(?:empty|placeholder)|\.gitignore)$/i;
const THIRD_PARTY = /(?:^|\/)(?:vendor(?:ed)?|third[-_]?party|3rdparty|deps|external)\//i;
const SHARED_WITH_TEAM =
  /(?:^|\/)(?:\.vscode\/[^/]+|\.idea\/(?:icon\w*\.\w+|vcs\.xml|(?:codeStyles|copyright|dictionaries|inspectionProfiles|runConfigurations)\/.*)|\.[\w-]+-version|\.tool-versions|\.[\w-]+rc|gradle-wrapper\.\w+|maven-wrapper\.\w+)$|[._-](?:example|sample|template|dist)(?:\.\w+)?$/i;
const LOCAL = /(?:^|[/._-])(?:local|secrets?|private|credentials?)(?:[/._-]|$)/i;
const OUTPUT_FOLDER =
  /(?:^|\/)(?:dist|build|out|target|obj|coverage|htmlcov|_site|te?mp|logs?|uploads?|\.?cache|\.(?:idea|vs|next|nuxt|svelte-kit|angular|gradle|dart_tool|expo|ipynb_checkpoints))\//i;

/** No build writes these. */
const ONLY_WRITTEN =
  /(?<!\.d)\.(?:[cm]?tsx?|jsx|vue|svelte|s[ac]ss|py|rb|go|rs|java|kts?|cs|swift|php|exs?|[ch](?:pp)?|cc|sh|ps1|bat|cmake|mk|in|proto|md|mdx|rst|adoc|patch|diff|tmpl|tpl|m4|am|ac|gradle|bzl|nix|tf|lua|pl|r|dart|scala|zig|graphql|tex|j2|mako)$|(?:^|\/)(?:CMakeLists|requirements[\w-]*|LICEN[CS]E|README|robots)\.txt$|(?:^|\/)(?:[A-Z]\w*file(?:\.\w+)?|[A-Z_]+|configure)$/;
/** Either a person or a build may write these. */
const ALSO_BUILT =
  /\.(?:[cm]?js|d\.ts|css|html?|svg|png|jpe?g|gif|ico|webp|pdf|woff2?|ttf|jar|lock)$|lock\.(?:json|yaml)$|\/bin\/[^./]+$/i;
/** A rule that names such a file is there to keep someone's settings private. */
const SETTINGS =
  /\.(?:jsonc?|ya?ml|toml|xml|ini|conf|cfg|properties)$|(?:^|\/)[\w.-]*(?:config|settings|keys?|env\w*)\.\w+$/i;

/** A library commits its minified bundles for a CDN to serve. An application's build has a page, and hashes for names. */
export function isPublishedBundle(paths: readonly string[]): boolean {
  const isBundle = (path: string): boolean =>
    /\/dist\/.*\.(?:[cm]?js|css|map|d\.ts)$/.test(path) && !INSTALLED.test(path);
  return paths.every(isBundle) && paths.some((path) => /\.min\.(?:js|css)$/.test(path));
}

/** `path` is relative to the project, and `rule` is the line that covers it. */
export function standingOf(path: string, rule: string): Standing {
  const install = INSTALLED.exec(path);
  if (install) return isTestData(`${path.slice(0, install.index)}/`) ? 'installed in a fixture' : 'stray';
  if (LITTER.test(path)) return 'stray';
  if (PLACEHOLDER.test(basename(path)) || isTestData(path)) return 'meant';
  if (THIRD_PARTY.test(path) || SHARED_WITH_TEAM.test(path)) return 'written';
  const isNamed = !hasWildcard(rule) && basename(rule.trim()) === basename(path);
  const isLockFile = /lock\./.test(basename(path));
  if (LOCAL.test(basename(path)) || LOCAL.test(rule) || (isNamed && SETTINGS.test(path) && !isLockFile)) return 'stray';
  if (ONLY_WRITTEN.test(path)) return 'written';
  const mayBeWritten = ALSO_BUILT.test(`/${path}`) || SETTINGS.test(path);
  return mayBeWritten && !OUTPUT_FOLDER.test(path) ? 'written' : 'stray';
}
