// What a path is likely to be, judged by its name alone.
import { words } from '../formats/built-ins';

const FILES_WITHOUT_EXTENSION =
  /^(?:\.(?:git)?keep|\.\w*(?:ignore|attributes|rc)|\.env|\.htaccess|\.DS_Store|README|LICEN[CS]E|[A-Z]\w*file)$/;

/** For a name that is not on disk: it has an extension other than the `.d` of `conf.d`, or is known as a file's. */
export function looksLikeFile(name: string): boolean {
  return (/.\.[^.]+$/.test(name) && !name.endsWith('.d')) || FILES_WITHOUT_EXTENSION.test(name);
}

export const DEPENDENCY_FOLDERS = words('node_modules bower_components vendor venv .venv site-packages .git');

/** Whether the path leads through such a folder. */
export function isDependency(path: string): boolean {
  return path
    .split('/')
    .slice(0, -1)
    .some((name) => DEPENDENCY_FOLDERS.includes(name));
}

const THIRD_PARTY = /(?:^|\/)(?:vendor(?:ed)?|third[-_]?party|3rdparty|deps|external)\//i;

/** Whether the path leads through a folder for copies of other projects. */
export function isThirdParty(path: string): boolean {
  return THIRD_PARTY.test(path);
}

/** What tools and systems leave behind. Nobody commits or ships it on purpose. */
const LITTER_NAMES: ReadonlySet<string> = new Set(
  words(`
    node_modules bower_components jspm_packages .venv venv .env .env.local __pycache__ .pytest_cache .mypy_cache .ruff_cache
    .ipynb_checkpoints .tox .nox .eggs htmlcov .coverage .nyc_output _build _site .next .nuxt .svelte-kit .turbo .vercel .netlify
    .angular .expo .parcel-cache .cache .gradle .terraform .dart_tool deriveddata .idea .vs .ds_store thumbs.db desktop.ini
    local.properties dist`),
);

/** So many projects ignore these that a rule for one is always believable. Yet others keep source under such a name. */
const OFTEN_IGNORED: ReadonlySet<string> = new Set(
  words(`
    vendor .venvs venvs env envs .envs .envrc .penv .pyenv .nenv virtualenv eggs coverage sdist .dist build builds .build target
    out output .output bin obj .objs debug release releases cache caches pods .bundle bundle .vscode .history tmp .tmp temp .temp
    log logs .env.development .env.production package-lock.json yarn.lock .git`),
);

/** In any letter case. */
export function isLitter(name: string): boolean {
  return LITTER_NAMES.has(name.toLowerCase());
}

export function isStockName(name: string): boolean {
  return isLitter(name) || OFTEN_IGNORED.has(name.toLowerCase());
}
