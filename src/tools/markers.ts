// Which files a project is searched for. Each tool names its own, so that no list here can leave one out.
import { COMMAND_FILES } from '../runs/commands';
import type { Marker } from '../runs/project';
import { misspellingIn, mythCalled } from './look-alikes';
import { ALL_FORMATS, isRuleFileName, TOOLS } from './registry';

const MARKERS: readonly Marker[] = [
  ...COMMAND_FILES,
  ...TOOLS.flatMap(({ markers = [] }) => markers),
  ...ALL_FORMATS.flatMap(({ config }) => config?.names ?? []),
];

const TEXTS = MARKERS.filter((marker) => typeof marker === 'string');
const PATTERNS = MARKERS.filter((marker) => typeof marker !== 'string');
const NAMES: ReadonlySet<string> = new Set(TEXTS);

/** The union of all marker patterns. One test is cheaper than many for a million names. */
const ANY_PATTERN = new RegExp(PATTERNS.map(({ source }) => source).join('|'), 'i');

/** The names of the folders, such as `workflows`, whose files are markers because they lie there. */
export const MARKER_FOLDERS: ReadonlySet<string> = new Set(
  TEXTS.filter((text) => text.includes('/')).map((text) => text.split('/')[0]),
);

export function isMarkerName(name: string): boolean {
  return (
    NAMES.has(name) ||
    (ANY_PATTERN.test(name) && PATTERNS.some((pattern) => pattern.test(name))) ||
    isRuleFileName(name) ||
    !!(mythCalled(name) ?? misspellingIn(name))
  );
}

export function isMarkerIn(folderName: string, name: string): boolean {
  return NAMES.has(`${folderName}/${name}`) || NAMES.has(`${folderName}/*`);
}

/** Whether the search for marker files finds every file that fits this marker. */
export function isMarker(marker: Marker): boolean {
  return typeof marker === 'string' ? isMarkerName(marker) : PATTERNS.includes(marker);
}
