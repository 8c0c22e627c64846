// What the name in a rule is likely to mean, where nothing on disk can tell.
import { words } from '../core/text/lists';
import { isToolsOwnName, meaningsOf } from './folder-names';

const FILES_WITHOUT_EXTENSION =
  /^(?:\.(?:git)?keep|\.\w*(?:ignore|attributes|rc)|\.env|\.htaccess|\.DS_Store|README|LICEN[CS]E|[A-Z]\w*file)$/;

/**
 * Whether a name that is not on disk is a file's: it has an extension other than the `.d` of `conf.d`, or is well
 * known.
 */
export function looksLikeFile(name: string): boolean {
  return (/.\.[^.]+$/.test(name) && !name.endsWith('.d')) || FILES_WITHOUT_EXTENSION.test(name);
}

/** Files that tools and systems leave behind, and `venv`, which in a rule always means a virtual environment. */
const OTHER_LITTER: ReadonlySet<string> = new Set(
  words('.env .env.local .coverage .ds_store thumbs.db desktop.ini local.properties venv'),
);

/** So many projects ignore these names that a rule for one is always believable, though no one tool makes them. */
const OFTEN_IGNORED: ReadonlySet<string> = new Set(
  words(`
    .venvs venvs env envs .envs .envrc .penv .pyenv .nenv virtualenv eggs sdist .dist builds .objs debug release releases caches
    pods bundle .vscode .tmp .temp .env.development .env.production package-lock.json yarn.lock .git`),
);

/** Whether nobody commits or ships a file or folder of this name on purpose. */
export function isLitter(name: string): boolean {
  return OTHER_LITTER.has(name.toLowerCase()) || [name, name.toLowerCase()].some(isToolsOwnName);
}

/** Whether the name is so common in ignore files that a rule for it is believable even if nothing on disk has it. */
export function isStockName(name: string): boolean {
  const lower = name.toLowerCase();
  return isLitter(name) || OFTEN_IGNORED.has(lower) || meaningsOf(lower).some(({ shownBy }) => shownBy !== 'manifest');
}

const PLACEHOLDER = /^(?:\.(?:git)?keep|\.gitignore|README(?:\.\w+)?)$/i;

/** A file that is there only so that git keeps a folder which is otherwise empty. */
export function isPlaceholder(name: string): boolean {
  return PLACEHOLDER.test(name);
}
