// A file system on which existing files can be given new text, in memory alone.
import { encode } from '../../core/text/bytes';
import { type FileSystem, realPathOn } from './file-system';

export interface DryRun extends FileSystem {
  /** Gives the path that a real write would reach, through any link. */
  pretend(path: string, text: string): Promise<string>;
}

export function dryRunOn(fs: FileSystem): DryRun {
  const written = new Map<string, Uint8Array>();
  const realPathOf = async (path: string): Promise<string> => (await realPathOn(fs, path)) ?? path;
  return {
    ...fs,
    read: async (path, most) => (written.size ? written.get(await realPathOf(path)) : undefined) ?? fs.read(path, most),
    async pretend(path, text) {
      const real = await realPathOf(path);
      written.set(real, encode(text));
      return real;
    },
  };
}
