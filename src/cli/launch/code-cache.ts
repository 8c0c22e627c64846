// Compiling the program takes longer than checking a small project. So the build compiles it, and keeps V8's code beside it.
import { readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { tuneFor } from './tuning';

/** V8 takes the code of another release of Node for its own, if it has the same V8, and may then crash. */
function cacheOf(file: string): string {
  return `${file}.${process.version}-${process.platform}-${process.arch}.cache`;
}

function scriptOf(file: string, cachedData?: Buffer): Script {
  const source = `(function (module, exports, require, __dirname) {${readFileSync(file, 'utf8')}\n})`;
  return new Script(source, { filename: file, cachedData });
}

function writeCache(file: string): void {
  setFlagsFromString('--no-lazy');
  const script = scriptOf(file);
  setFlagsFromString('--lazy');
  writeFileSync(cacheOf(file), script.createCachedData());
}

/**
 * Only the build calls this: the command line writes nothing unasked. V8 accepts a cache only under the flags that it was
 * written with, and the parsers are loaded after the program has set its own.
 */
export function writeCaches(program: string, parsers: readonly string[]): void {
  writeCache(program);
  tuneFor('short');
  parsers.forEach(writeCache);
}

/** A CommonJS file as a function. Nothing if this Node has no cache for it. */
export function cachedScript(file: string): Script | undefined {
  try {
    return scriptOf(file, readFileSync(cacheOf(file)));
  } catch {
    return undefined;
  }
}
