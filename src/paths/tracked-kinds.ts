// Tells whether a file that git tracks against a rule got there by accident, or was added by force.
import { basename, dirname, isBelow, relative } from '../core/text/paths';
import { Categories } from './category';
import { isProgramSource } from './file-types';
import { isFixture } from './fixtures';

/**
 * Why a file is tracked against a rule.
 * - `stray`: a tool made the file
 * - `personal`: the file holds one person's settings
 * - `derived`: the file is a stray if its original lies beside it
 * - `doubtful`: as a rule such a file was added by force, or the rule is too broad
 * - `meant`: a placeholder or a fixture
 * - `installed in a fixture`: a dependency in a fixture, which is a stray only if there are very many
 */
export type TrackedKind = 'stray' | 'personal' | 'derived' | 'doubtful' | 'meant' | 'installed in a fixture';

interface TrackedContext {
  readonly categories: Categories;
  /** The project's folder. */
  readonly project: string;
  /** The ignore file's folder. */
  readonly root: string;
}

/** Even among tests and examples, nobody keeps such files on purpose. */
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

/** What compilers, editors, programs and merges leave behind. */
const BY_PRODUCT =
  /\.(?:log|te?mp|rej|sw[op]|pid|cache|py[co]|class|o|iml|suo|user|xcuserstate|tsbuildinfo|db|sqlite3?|aux|synctex\.gz|apk)$|~$|(?:^|\/)(?:a\.(?:out|exe)|nohup\.out|\.coverage|\.eslintcache)$/i;
/** Without its original, such a file is a bundled tool, a model, or one that was switched off by a new name. */
const DERIVED = /\.(?:exe|obj|pdb|bak|old|orig)$/i;
/** No build writes such files, so a `build` folder that holds them is a folder of scripts. */
const INPUT_OF_BUILD =
  /\.(?:s[ac]ss|in|proto|md|rst|patch|tmpl|ya?ml|toml|plist|icns|nsh|nsi|iss|wxs)$|(?:^|\/)build\/icon[^/]*$|(?:^|\/)(?:[A-Z]\w*file(?:\.\w+)?|[A-Z_]+)$/;
const SETTINGS = /\.(?:jsonc?|ya?ml|toml|xml|ini|conf|cfg|properties)$|(?:config|settings|keys?|env\w*)\.\w+$/i;

/**
 * Some output is committed on purpose: a library's minified bundles, for a CDN to serve, or one page that stands in for a
 * site which is not built yet. An application's whole build has both a page and scripts.
 */
export function isMeantOutput(categories: Categories, paths: readonly string[]): boolean {
  if (paths.some((path) => categories.ofFile(path) === 'dependency')) return false;
  if (paths.length === 1 && /\/(?:dist|build)\/index\.html$/.test(paths[0])) return true;
  const areBundles = paths.every((path) => /\/dist\/.*\.(?:[cm]?js|css|map|d\.ts)$/.test(path));
  return areBundles && paths.some((path) => /\.min\.(?:js|css)$/.test(path));
}

/** `local.d` and `allow_local.regexp` are parts of a product, whereas `settings_local.py` and `secrets/` are one person's. */
function isPersonal(name: string, rule: string): boolean {
  const isNamedSo = PRIVATE.test(name) || (LOCAL.test(name) && (SETTINGS.test(name) || SCRIPT_OR_NOTES.test(name)));
  return isNamedSo || PRIVATE.test(rule) || LOCAL_RULE.test(rule.trim());
}

/** `rule` is the line that covers the file. */
export function kindOfTracked({ categories, project, root }: TrackedContext, path: string, rule: string): TrackedKind {
  const [inProject, name] = [relative(project, path), basename(path)];
  const made = categories.toolFolderAround(path);
  if (made?.category === 'dependency' && !made.isOftenCommitted)
    return isFixture(project, dirname(made.path)) ? 'installed in a fixture' : 'stray';
  if (LITTER.test(inProject)) return 'stray';
  if (PLACEHOLDER.test(name) || isFixture(project, dirname(path))) return 'meant';
  if (made?.category === 'dependency' || SHARED_WITH_TEAM.test(inProject)) return 'doubtful';
  if (BY_PRODUCT.test(inProject)) return 'stray';
  if (isPersonal(name, rule)) return 'personal';
  // A folder with an ignore file of its own is kept on purpose, and so may be what else was put there.
  const isInToolsFolder = !!made && !made.isOftenCommitted && isBelow(root, made.path);
  if (isInToolsFolder && categories.ofFile(path) !== 'source' && !INPUT_OF_BUILD.test(inProject)) return 'stray';
  return DERIVED.test(name) ? 'derived' : 'doubtful';
}

/** Tells whether `main.cpp` lies beside `main.exe`, or `a.txt` beside `a.txt.bak`. */
export function originalFinder(namesIn: (folder: string) => readonly string[]): (path: string) => boolean {
  const stemsByFolder = new Map<string, ReadonlySet<string>>();
  const stemsOf = (name: string): string[] => (isProgramSource(name) ? [name, name.replace(/\.\w+$/, '')] : [name]);
  return (path) => {
    const folder = dirname(path);
    const stems = stemsByFolder.get(folder) ?? new Set(namesIn(folder).flatMap(stemsOf));
    stemsByFolder.set(folder, stems);
    return stems.has(basename(path).replace(DERIVED, ''));
  };
}
