import { LIMITS } from '../../engine/limits';
import type { Json } from '../../formats/format';
import { dependencyNames, objectOf } from '../../formats/manifests';
import { messageOf } from '../../text/display';
import { withoutBom } from '../../text/line-edits';
import { ancestors, basename, join, relative } from '../../text/paths';
import { utf16Mark } from '../../text/utf16';
import type { Inputs } from '../disk/inputs';

/** `fault` is what the tool would stumble on too. `unknown` is why we cannot tell, in a whole sentence. */
export type ManifestReading = { readonly json: Json } | { readonly fault: string } | { readonly unknown: string };

/** A missing file is an empty object. */
export async function readManifest(inputs: Inputs, path: string, standIn?: string): Promise<ManifestReading> {
  let text: string;
  try {
    text = standIn ?? (await inputs.text(path, LIMITS.manifestBytes)) ?? '{}';
  } catch (error) {
    return { unknown: messageOf(error) };
  }
  if (utf16Mark(text) || /^.?\0/s.test(text))
    return { fault: `${basename(path)} is saved as UTF-16, and must be UTF-8` };
  try {
    return { json: objectOf(JSON.parse(withoutBom(text))) };
  } catch {
    return { fault: `${basename(path)} is not valid JSON` };
  }
}

/** Nothing for a file that cannot be read as JSON. */
export async function readJson(inputs: Inputs, path: string): Promise<Json | undefined> {
  const reading = await readManifest(inputs, path);
  return 'json' in reading ? reading.json : undefined;
}

async function dependenciesIn(inputs: Inputs, manifest: string): Promise<string[]> {
  const text = await inputs.text(manifest, LIMITS.manifestBytes).catch(() => undefined);
  // Half of all packages have none, and parsing takes longer than reading. A key could be spelt with escapes.
  if (!text || !/"(?:d|optionalD)ependencies"|\\u/.test(text)) return [];
  const reading = await readManifest(inputs, manifest, text);
  return 'json' in reading ? dependencyNames(reading.json) : [];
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
