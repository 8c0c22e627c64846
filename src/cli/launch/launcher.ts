// The `ignorelens` program. It loads the command line, and each parser that this asks for, from the build's code cache.
import { join } from 'node:path';
import type * as Program from '../main';
import { startLister } from '../../workspace/disk/start-lister';
import { cachedScript } from './code-cache';
import { expectsLongScan } from './long-scan';

type Loader = (id: string) => unknown;
type Body = (module: { exports: unknown }, exports: unknown, require: Loader, folder: string) => void;

function loaderFor(folder: string, usual: Loader): Loader {
  const loaded = new Map<string, unknown>();
  const run = (file: string): unknown => {
    const script = cachedScript(file);
    if (!script) return usual(file);
    const own = { exports: {} };
    (script.runInThisContext() as Body)(own, own.exports, load, folder);
    return own.exports;
  };
  const load: Loader = (id) => {
    if (!id.startsWith('./')) return usual(id);
    if (!loaded.has(id)) loaded.set(id, run(join(folder, id)));
    return loaded.get(id);
  };
  return load;
}

async function launch(dist: string): Promise<void> {
  const lister = expectsLongScan() ? await startLister(dist).catch(() => undefined) : undefined;
  const program = loaderFor(join(dist, 'cli'), require)('./main.js') as typeof Program;
  program.start(lister);
}

void launch(__dirname);
