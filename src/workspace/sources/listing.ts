// Reads the lists of a config file, and shows their tool what lies around it.
import { Malformed, Refusal } from '../../core/engine/limits';
import {
  type Config,
  type ConfigExtras,
  itemsOf,
  type Listing,
  type ParsedFile,
  refuseLongLists,
  type Surroundings,
} from '../../core/formats/config';
import { ancestors, basename, contains, isBelow, join } from '../../core/text/paths';
import type { Workspace } from '../workspace';
import { type Place, type Texts, workingFolder } from './place';
import { foldersHolding, type Purpose } from './precedence';

/** Throws `Malformed` for a text that is not in the config's syntax, and a `Refusal` for one that is over a limit. */
export async function parseConfig(
  { parsings }: Workspace,
  { syntax }: Config,
  file: string,
  text: string,
): Promise<ParsedFile> {
  return { file, text, root: await parsings.of(file, syntax, text) };
}

export function listingOf(config: Config, parsed: ParsedFile, lists = config.lists(parsed.root)): Listing {
  const items = itemsOf(config, parsed.text, lists);
  refuseLongLists(
    config,
    basename(parsed.file),
    items.map(({ text }) => text),
  );
  return { ...parsed, config, lists, items };
}

/** It touches no other file, so that a config without entries costs no scan. Throws as `parseConfig` does. */
export async function holdsEntries(workspace: Workspace, config: Config, file: string, text: string): Promise<boolean> {
  return (
    config.mayHoldEntries(text) && listingOf(config, await parseConfig(workspace, config, file, text)).items.length > 0
  );
}

function surroundingsOf(
  workspace: Workspace,
  place: Place,
  config: Config,
  purpose: Purpose,
  texts: Texts,
  refusals: Refusal[],
): Surroundings {
  const { inputs } = workspace;
  const { file, top, repository } = place;
  const folder = workingFolder(place);
  const kindAt = async (path: string): Promise<string | undefined> =>
    path in texts ? 'file' : (await inputs.stat(path))?.kind;
  const holds = async (at: string, names: readonly string[]): Promise<boolean> => {
    for (const name of names) if ((await kindAt(join(at, name))) === 'file') return true;
    return false;
  };
  return {
    folder,
    file,
    kindAt,
    isRepository: !!repository,
    async parsed(path) {
      try {
        const text = contains(top, path) ? (texts[path] ?? (await inputs.text(path))) : undefined;
        return text === undefined ? undefined : await parseConfig(workspace, config, path, text);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        if (!(error instanceof Malformed)) refusals.push(error);
        return undefined;
      }
    },
    async foldersWith(names) {
      const found: string[] = [];
      for (const each of foldersHolding(workspace, place, names, purpose))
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

export interface ConfigReading {
  readonly extras: ConfigExtras;
  readonly listing?: Listing;
  /** The lists that another file holds for this one. */
  readonly borrowed?: Listing;
}

/** For a tool whose rules stand in the place's file alone. What cannot be parsed is taken as empty, and noted. */
export async function readConfig(
  workspace: Workspace,
  place: Place,
  config: Config,
  purpose: Purpose,
  texts: Texts,
): Promise<ConfigReading> {
  const { file } = place;
  const refusals: Refusal[] = [];
  const parsed = await parseConfig(workspace, config, file, texts[file] ?? '').catch((error: Refusal) => {
    refusals.push(error);
    return { file, text: '', root: { line: 1 } };
  });
  const extras =
    (await config.extras?.(parsed.root, surroundingsOf(workspace, place, config, purpose, texts, refusals))) ?? {};
  const { borrowed, lists } = extras;
  return {
    extras: { ...extras, unknown: refusals.at(0)?.message },
    listing: listingOf(config, parsed, lists),
    borrowed: borrowed && listingOf(config, borrowed.from, [...borrowed.lists]),
  };
}
