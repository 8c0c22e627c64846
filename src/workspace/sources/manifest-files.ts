import { Malformed, Refusal, unlessRefused } from '../../core/engine/limits';
import type { Json } from '../../core/formats/format';
import { dependencyNames, objectOf } from '../../tools/manifests';
import { parse } from '../../core/formats/parse';
import { ancestors, basename, join, relative } from '../../core/text/paths';
import { isUtf16 } from '../../core/text/utf16';
import type { Inputs } from '../disk/inputs';
import type { Workspace } from '../workspace';

/** `fault` is what the tool would stumble on too. `unknown` is why we cannot tell, in a whole sentence. */
export type ManifestReading = { readonly json: Json } | { readonly fault: string } | { readonly unknown: string };

/** A missing file is an empty object. */
export async function readManifest(
  { inputs, parsings }: Workspace,
  path: string,
  standIn?: string,
): Promise<ManifestReading> {
  let text = '';
  try {
    text = standIn ?? (await inputs.text(path)) ?? '{}';
    return { json: objectOf(await parsings.of(path, 'plain JSON', text)) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const isFault = error instanceof Malformed || isUtf16(text);
    return isFault ? { fault: error.message.replace(/\.$/, '') } : { unknown: error.message };
  }
}

/** Nothing for a file that cannot be read as JSON. */
export async function readJson(workspace: Workspace, path: string): Promise<Json | undefined> {
  const reading = await readManifest(workspace, path);
  return 'json' in reading ? reading.json : undefined;
}

async function dependenciesIn(inputs: Inputs, manifest: string): Promise<string[]> {
  const text = await unlessRefused(inputs.text(manifest));
  // Half of all packages have none, and parsing takes longer than reading. A key could be spelt with escapes.
  if (!text || !/"(?:d|optionalD)ependencies"|\\u/.test(text)) return [];
  // There may be thousands, so what is parsed is not kept.
  return dependencyNames(objectOf(await unlessRefused(parse('plain JSON', basename(manifest), text))));
}

/** The installed folders, relative to `top`, of these packages and of all that they need. */
export async function installedClosure(inputs: Inputs, top: string, names: readonly string[]): Promise<string[]> {
  const needs = new Map([[top, names]]);
  for (const [user, wanted] of needs) {
    const stores: string[] = [];
    for (const above of wanted.length ? ancestors(user, top) : []) {
      const store = join(above, 'node_modules');
      if (await inputs.stat(store)) stores.push(store);
    }
    for (const name of wanted) {
      for (const folder of stores.map((store) => join(store, name))) {
        const manifest = join(folder, 'package.json');
        if (!(await inputs.stat(manifest))) continue;
        if (!needs.has(folder)) needs.set(folder, await dependenciesIn(inputs, manifest));
        break;
      }
    }
  }
  return [...needs.keys()].slice(1).map((folder) => relative(top, folder));
}
