import type { Wanted } from './list-folder';

/**
 * The folders that a scan has yet to list, as a row in which a folder's subfolders take its place. A second thread works
 * from the front, and the scan itself from the back, so that the two meet without listing a folder twice.
 */
export class Frontier {
  /** By place. An array would move all of them to take the first. */
  private readonly row = new Map<number, Wanted>();
  private first = 0;

  constructor(folders: readonly Wanted[]) {
    this.addToBack(folders);
  }

  get front(): Wanted | undefined {
    return this.row.get(this.first);
  }

  get paths(): string[] {
    return [...this.row].sort(([a], [b]) => a - b).map(([, { path }]) => path);
  }

  /** Puts these in the place of the first folder. */
  replaceFront(folders: readonly Wanted[]): void {
    this.row.delete(this.first++);
    for (let at = folders.length - 1; at >= 0; at--) this.row.set(--this.first, folders[at]);
  }

  takeBack(): Wanted | undefined {
    const place = this.first + this.row.size - 1;
    const last = this.row.get(place);
    this.row.delete(place);
    return last;
  }

  addToBack(folders: readonly Wanted[]): void {
    for (let at = 0; at < folders.length; at++) this.row.set(this.first + this.row.size, folders[at]);
  }
}
