// Whether a file that git tracks against a rule got there by accident, or was added by force.
import { hasWildcard } from '../lines/spelling';
import { basename, dirname } from '../text/paths';
import { isTestData } from './fixtures';
import { isThirdParty } from './names';

/**
 * - `stray`: a tool made it
 * - `personal`: it holds one person's settings
 * - `leak`: its content shows that it was not meant to be shared
 * - `derived`: a stray if what it was made from lies beside it
 * - `settings`: the rule names it, to keep a person's values private. The committed ones may be defaults
 * - `doubtful`: as a rule such a file was added by force, or the rule is too broad
 * - `meant`: a placeholder or a fixture
 */
export type Standing =
  'stray' | 'personal' | 'leak' | 'derived' | 'settings' | 'doubtful' | 'meant' | 'installed in a fixture';

const INSTALLED =
  /(?:^|\/)(?:node_modules|bower_components|\.?venv|site-packages|Pods|\.terraform|vendor\/(?:composer|bundle))\//;
/** Even among tests and examples, nobody keeps these on purpose. */
const LITTER =
  /(?:^|\/)(?:(?:\.DS_Store|Thumbs\.db|desktop\.ini)$|(?:__pycache__|target\/classes|(?:bin|obj)\/(?:Debug|Release))\/)/i;
const PLACEHOLDER =
  /^(?:\.(?:git|hg|npm)?[-_]?keep[-_]?(?:me|dir)?|\.?(?:empty|placeholder)|\.(?:git|npm)ignore|\.gitattributes|\.htaccess|web\.config|\.nojekyll)$/i;
const SHARED_WITH_TEAM =
  /(?:^|\/)(?:\.vscode\/[^/]+|\.idea\/(?:icon\w*\.\w+|(?:vcs|externalDependencies|codeStyleSettings|watcherTasks)\.xml|(?:codeStyles|copyright|dictionaries|fileTemplates|inspectionProfiles|runConfigurations|scopes)\/.*))$|[._-](?:example|sample|template|dist)(?:\.\w+)?$/i;
const PRIVATE = /(?:^|[/._-])(?:secrets?|private|credentials?)(?:[/._-]|$)/i;
const LOCAL = /(?:^|[._-])local(?:[._-]|$)/i;
const LOCAL_RULE = /(?:^|[/.])local(?:\/\**|\.\*)?$/i;
const SCRIPT_OR_NOTES = /\.(?:py|php|rb|[cm]?[jt]s|sh|exs|mk|md|env|neon|tfvars|local)$/i;
const OUTPUT_FOLDER =
  /(?:^|\/)(?:dist|build|out|target|obj|coverage|htmlcov|_site|te?mp|logs?|uploads?|[\w.-]+\.egg-info|xcuserdata|cmake-build-\w+|\.?cache|\.(?:idea|vs|next|nuxt|pytest_cache|mypy_cache|parcel-cache|turbo|svelte-kit|angular|gradle|dart_tool|expo|ipynb_checkpoints))\//i;

/** What compilers, editors, programs and merges leave behind. */
const BY_PRODUCT =
  /\.(?:log|te?mp|rej|sw[op]|pid|cache|py[co]|class|o|iml|suo|user|xcuserstate|tsbuildinfo|db|sqlite3?|aux|synctex\.gz|apk)$|~$|(?:^|\/)(?:a\.(?:out|exe)|nohup\.out|\.coverage|\.eslintcache)$/i;
/** A project may need a database, a compiled class or a build in its repository. It never needs these. */
const OF_ONE_MACHINE =
  /\.(?:log|sw[op]|pid|orig|rej|py[co]|iml|suo|user|xcuserstate|tsbuildinfo)$|~$|(?:^|\/)(?:\.idea|\.vs|xcuserdata|\.\w+[-_]cache|\.gradle|\.dart_tool|\.ipynb_checkpoints)\//i;
/** Without its original, such a file is a bundled tool, a model, or one that was switched off by a new name. */
const DERIVED = /\.(?:exe|obj|pdb|bak|old|orig)$/i;
/** No build writes these, so a `build` folder that holds them is one of scripts. */
const SOURCE =
  /(?<!\.d)\.(?:[cm]?tsx?|jsx|vue|svelte|s[ac]ss|py|rb|go|rs|java|kts?|cs|swift|php|exs?|[ch](?:pp)?|cc|sh|ps1|bat|cmake|mk|in|proto|md|rst|patch|tmpl|ya?ml|toml|props|targets|gradle|plist|icns|nsh|nsi|iss|wxs)$|(?:^|\/)build\/icon[^/]*$|(?:^|\/)(?:[A-Z]\w*file(?:\.\w+)?|[A-Z_]+)$/;
const SETTINGS = /\.(?:jsonc?|ya?ml|toml|xml|ini|conf|cfg|properties)$|(?:config|settings|keys?|env\w*)\.\w+$/i;

/**
 * Some output is committed on purpose: a library's minified bundles, for a CDN to serve, or one page that stands in for a
 * site which is not built yet. An application's whole build has both a page and scripts.
 */
export function isMeantOutput(paths: readonly string[]): boolean {
  if (paths.some((path) => INSTALLED.test(path))) return false;
  if (paths.length === 1 && /\/(?:dist|build)\/index\.html$/.test(paths[0])) return true;
  const areBundles = paths.every((path) => /\/dist\/.*\.(?:[cm]?js|css|map|d\.ts)$/.test(path));
  return areBundles && paths.some((path) => /\.min\.(?:js|css)$/.test(path));
}

export function isNeverNeeded(path: string): boolean {
  return [INSTALLED, LITTER, OF_ONE_MACHINE].some((pattern) => pattern.test(path));
}

/** `local.d` and `allow_local.regexp` are parts of a product, whereas `settings_local.py` and `secrets/` are one person's. */
function isPersonal(name: string, rule: string): boolean {
  const isNamedSo = PRIVATE.test(name) || (LOCAL.test(name) && (SETTINGS.test(name) || SCRIPT_OR_NOTES.test(name)));
  return isNamedSo || PRIVATE.test(rule) || LOCAL_RULE.test(rule.trim());
}

/** `path` is relative to the project, `rule` is the line that covers it, and `fromRule` is relative to that line's file. */
export function standingOf(path: string, rule: string, fromRule: string): Standing {
  const install = INSTALLED.exec(path);
  if (install) return isTestData(`${path.slice(0, install.index)}/`) ? 'installed in a fixture' : 'stray';
  if (LITTER.test(path)) return 'stray';
  if (PLACEHOLDER.test(basename(path)) || isTestData(path)) return 'meant';
  if (isThirdParty(path) || SHARED_WITH_TEAM.test(path)) return 'doubtful';
  if (BY_PRODUCT.test(path)) return 'stray';
  if (isPersonal(basename(path), rule)) return 'personal';
  // A folder with an ignore file of its own is kept on purpose, and so may be what else was put there.
  if (OUTPUT_FOLDER.test(fromRule) && !SOURCE.test(path)) return 'stray';
  if (DERIVED.test(path)) return 'derived';
  const isNamed = !hasWildcard(rule) && basename(rule.trim()) === basename(path);
  return isNamed && SETTINGS.test(basename(path)) && !/lock\./.test(basename(path)) ? 'settings' : 'doubtful';
}

/** Tells whether `main.cpp` lies beside `main.exe`, or `a.txt` beside `a.txt.bak`. */
export function originalFinder(namesIn: (folder: string) => readonly string[]): (path: string) => boolean {
  const stemsByFolder = new Map<string, ReadonlySet<string>>();
  const stemsOf = (name: string): string[] => (SOURCE.test(name) ? [name, name.replace(/\.\w+$/, '')] : [name]);
  return (path) => {
    const folder = dirname(path);
    const stems = stemsByFolder.get(folder) ?? new Set(namesIn(folder).flatMap(stemsOf));
    stemsByFolder.set(folder, stems);
    return stems.has(basename(path).replace(DERIVED, ''));
  };
}
