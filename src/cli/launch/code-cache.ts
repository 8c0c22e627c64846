// Compiling the program takes longer than checking a small project. So the build compiles it, and keeps V8's code beside it.
import { readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** V8 takes the code of another release of Node for its own, if it has the same V8, and may then crash. */
function cacheOf(file: string): string {
  return `${file}.${process.version}-${process.platform}-${process.arch}.cache`;
}

function scriptOf(file: string, cachedData?: Buffer): Script {
  const source = `(function (module, exports, require) {${readFileSync(file, 'utf8')}\n})`;
  return new Script(source, { filename: file, cachedData });
}

/** Only the build calls this. The command line itself writes nothing unasked. */
export function writeCodeCache(file: string): void {
  setFlagsFromString('--no-lazy');
  const script = scriptOf(file);
  // A cache is accepted only under the flags with which it was written.
  setFlagsFromString('--lazy');
  writeFileSync(cacheOf(file), script.createCachedData());
}

/** A CommonJS file as a function. Nothing if this Node has no cache for it. */
export function cachedScript(file: string): Script | undefined {
  try {
    return scriptOf(file, readFileSync(cacheOf(file)));
  } catch {
    return undefined;
  }
}
