// Caches the files that rules come from, and notices when one of them changes.
import { bytesLimitFor, LIMITS, overLimit, Refusal } from '../../core/engine/limits';
import { decode } from '../../core/text/bytes';
import { basename, isVirtual } from '../../core/text/paths';
import type { FileReader } from '../git/git-dir';
import { Task } from '../task';
import { type Eventually, type FileSystem, reasonOf, stampOf, type Stat } from './file-system';

interface Input {
  readonly stat: Stat | undefined;
  readonly isLink: boolean;
  bytes?: Uint8Array;
  text?: string;
}

/** The files that were read, and those that were looked for in vain. Each is read once, until it changes. */
export class Inputs implements FileReader {
  /** Rises whenever something is forgotten. */
  revision = 0;
  private readonly known = new Map<string, Input>();
  private toVerify: string[] = [];

  constructor(private readonly fs: FileSystem) {}

  async stat(path: string): Promise<Stat | undefined> {
    return (await this.input(path)).stat;
  }

  async isLink(path: string): Promise<boolean> {
    return (await this.input(path)).isLink;
  }

  /** Tools that are written for Node take a junction for a link. */
  async isLinkOrJunction(path: string): Promise<boolean> {
    const { isLink, stat } = await this.input(path);
    return isLink || !!stat?.isJunction;
  }

  async read(path: string, limit: number = LIMITS.fileBytes): Promise<Uint8Array | undefined> {
    return this.bytesOf(await this.input(path), path, limit);
  }

  private async bytesOf(input: Input, path: string, limit: number): Promise<Uint8Array | undefined> {
    if (input.stat?.kind !== 'file') return undefined;
    if (input.stat.size > limit) throw overLimit(basename(path), limit, 'bytes');
    try {
      return (input.bytes ??= await this.fs.read(path));
    } catch (error) {
      throw new Refusal(`${basename(path)} cannot be read: ${reasonOf(error)}.`);
    }
  }

  async text(path: string, limit: number = bytesLimitFor(path, LIMITS.fileBytes)): Promise<string | undefined> {
    const input = await this.input(path);
    const bytes = await this.bytesOf(input, path, limit);
    return bytes && (input.text ??= decode(bytes));
  }

  /**
   * Drops a path from the cache, and returns whether it was there. Only a folder's presence matters, so `unlessFolder`
   * keeps a folder.
   */
  forget(path: string, unlessFolder = false): boolean {
    const wasKnown = !(unlessFolder && this.known.get(path)?.stat?.kind === 'folder') && this.known.delete(path);
    if (wasKnown) this.revision++;
    return wasKnown;
  }

  /** Reads a file again, whatever its time says. */
  async reread(path: string): Promise<void> {
    const old = this.known.get(path);
    this.known.delete(path);
    if (old?.text !== (await this.text(path).catch(() => undefined))) this.revision++;
  }

  /** Drops the files of virtual file systems, which are never polled. */
  forgetVirtual(): void {
    for (const path of this.known.keys()) if (isVirtual(path)) this.forget(path);
  }

  clear(): void {
    this.known.clear();
    this.revision++;
  }

  /** Looks at all inputs, and tells whether any has changed. */
  verify(): Promise<boolean> {
    return this.verifyEach(this.pollable());
  }

  /** Looks at the next `count` inputs, in turn, or at fewer if the time is up. */
  verifyNext(count: number, forMs: number): Promise<boolean> {
    if (!this.toVerify.length) this.toVerify = this.pollable();
    return this.verifyEach(this.nextInTurn(count, performance.now() + forMs));
  }

  private pollable(): string[] {
    return [...this.known.keys()].filter((path) => !isVirtual(path));
  }

  private *nextInTurn(count: number, deadline: number): Generator<string> {
    for (let left = count; left > 0 && performance.now() < deadline; left--) yield* this.toVerify.splice(0, 1);
  }

  private async verifyEach(paths: Iterable<string>): Promise<boolean> {
    const task = new Task();
    let changed = false;
    for (const path of paths) {
      const was = this.known.get(path);
      const now = await this.look(path);
      const bothFolders = was?.stat?.kind === 'folder' && now.stat?.kind === 'folder';
      if (was && !bothFolders && (stampOf(was.stat) !== stampOf(now.stat) || was.isLink !== now.isLink)) {
        this.forget(path);
        changed = true;
      }
      if (task.shouldYield) await task.yield();
    }
    return changed;
  }

  private input(path: string): Eventually<Input> {
    return this.known.get(path) ?? this.remember(path);
  }

  private async remember(path: string): Promise<Input> {
    const input = await this.look(path);
    this.known.set(path, input);
    return input;
  }

  private async look(path: string): Promise<Input> {
    try {
      const own = await this.fs.stat(path, false);
      return own?.kind === 'link'
        ? { stat: await this.fs.stat(path, true), isLink: true }
        : { stat: own, isLink: false };
    } catch {
      return { stat: undefined, isLink: false };
    }
  }
}
