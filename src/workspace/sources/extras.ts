// Calls a format's `extras` hook: gives it a view of the files around its rules, and collects what it adds.
import { Malformed, Refusal, unlessRefused } from '../../core/engine/limits';
import type { Config, Listing } from '../../core/formats/config';
import type { Extras, FileParser, Surroundings } from '../../core/formats/extras';
import { isConfigOnly } from '../../core/formats/format';
import { ancestors, contains, isBelow, join } from '../../core/text/paths';
import { orNothing } from '../disk/file-system';
import { Workspace } from '../workspace';
import { listingOf, parseConfig } from './listing';
import { type Place, type Texts, workingFolder } from './place';
import { foldersHolding, type Purpose } from './precedence';

export interface ExtrasRequest {
  readonly hasRuleFile: boolean;
  /** The texts that stand in for the disk, the counted file's among them. */
  readonly texts: Texts;
  readonly purpose: Purpose;
}

export interface ToolSettings {
  readonly extras: Extras;
  readonly listing?: Listing;
  /** The lists that the counted config takes from another file. */
  readonly borrowed?: Listing;
}

/** `texts` stand in for the disk. Why a file could not be parsed goes into `refusals`. */
export function fileParser(workspace: Workspace, texts: Texts = {}, refusals = new Map<string, Refusal>()): FileParser {
  return {
    async parsed(file, syntax) {
      try {
        const text = await workspace.textOf(file, texts);
        return text === undefined ? undefined : await workspace.parsings.of(file, syntax, text);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusals.set(file, error);
        return undefined;
      }
    },
  };
}

function surroundingsOf(
  place: Place,
  { hasRuleFile, texts, purpose }: ExtrasRequest,
  refusals: Map<string, Refusal>,
): Surroundings {
  const { workspace, file, top, repository, format } = place;
  const { inputs } = workspace;
  const folder = workingFolder(place);
  const { parsed } = fileParser(workspace, texts, refusals);
  const text = (path: string): Promise<string | undefined> => unlessRefused(workspace.textOf(path, texts));
  const kindAt = async (path: string): Promise<string | undefined> =>
    path in texts ? 'file' : (await inputs.stat(path))?.kind;
  const holds = async (at: string, names: readonly string[]): Promise<boolean> => {
    for (const name of names) if ((await kindAt(join(at, name))) === 'file') return true;
    return false;
  };
  return {
    folder,
    top,
    file,
    hasRuleFile,
    kindAt,
    text,
    parsed,
    isRepository: !!repository,
    revision: inputs.revision,
    memo: (key, version, compute) => workspace.memo(key, version, compute),
    refusalOf: (path) => refusals.get(path),
    isLink: (path) => inputs.isLinkOrJunction(path),
    async filesIn(path) {
      // `filesIn` is called on each keystroke, so the disk is spared wherever the scan has the answer.
      const { tree } = workspace.scannerFor(path);
      const node = tree.folderAt(path);
      if (node?.listed) return Array.from(node.files, (name) => tree.names.texts[name]);
      return (await orNothing(() => workspace.options.fs.list(path)))?.files ?? [];
    },
    async config(path) {
      const root = format.config && contains(top, path) ? await parsed(path, format.config.syntax) : undefined;
      return root && { file: path, text: (await text(path)) ?? '', root };
    },
    async foldersWith(names) {
      const found: string[] = [];
      for (const each of foldersHolding(place, names, purpose))
        if (each !== folder && (await holds(each, names))) found.push(each);
      return found;
    },
    async nearest(name) {
      for (const above of ancestors(folder, top)) if (await holds(above, [name])) return join(above, name);
      return undefined;
    },
    async index() {
      if (!repository || (await workspace.whyNotTracked(repository))) return undefined;
      const tracksFile = !!(await workspace.tracked(repository))?.has(file);
      const againstRules = async (): Promise<string[]> =>
        (await workspace.trackedAgainstRules(repository)).filter((path) => isBelow(folder, path));
      return { tracksFile, againstRules };
    },
  };
}

/**
 * For a tool that has all its rules in the counted config. A config that cannot be parsed is taken as empty, and noted.
 */
async function fromConfig(place: Place, config: Config, asked: ExtrasRequest): Promise<ToolSettings> {
  const { workspace, file } = place;
  const refusals = new Map<string, Refusal>();
  const parsed = await parseConfig(workspace, config, file, asked.texts[file] ?? '').catch((error: Refusal) => {
    refusals.set(file, error);
    return { file, text: '', root: { line: 1 } };
  });
  const extras = (await config.extras?.(parsed.root, surroundingsOf(place, asked, refusals))) ?? {};
  // If another file is malformed, the tool cannot take anything from it either, so the counts are still right.
  const refusal = refusals.get(file) ?? [...refusals.values()].find((each) => !(each instanceof Malformed));
  const { borrowed, lists } = extras;
  return {
    extras: { ...extras, unknown: refusal && { path: file, cause: refusal.message } },
    listing: listingOf(config, parsed, lists),
    borrowed: borrowed && listingOf(config, borrowed.from, [...borrowed.lists]),
  };
}

export async function toolSettingsOf(place: Place, asked: ExtrasRequest): Promise<ToolSettings> {
  const { workspace, format } = place;
  const { config } = format;
  if (config && isConfigOnly(format)) return fromConfig(place, config, asked);
  const extras = (await format.extras?.(surroundingsOf(place, asked, new Map()))) ?? {};
  if (!config || !(extras.unlisted || place.isConfig)) return { extras };
  const file = join(workingFolder(place), config.names[0]);
  const text = (await workspace.textOf(file, asked.texts)) ?? '';
  let { unknown } = extras;
  const parsed = await parseConfig(workspace, config, file, text).catch((error: Refusal) => {
    if (!(error instanceof Malformed) && !extras.failure) unknown = { path: file, cause: error.message };
    return undefined;
  });
  const lists =
    parsed && config.lists(parsed.root).map((list) => (extras.unlisted ? list : { ...list, idle: 'not read' }));
  return { extras: { ...extras, unknown }, listing: parsed && listingOf(config, parsed, lists) };
}
