// Lays text out for a terminal: colours, columns, and the progress line of a long scan.
import { plural, width } from '../core/text/display';
import { now } from '../workspace/task';

export const TAB_SIZE = 8;

const COLOURS = { red: 31, green: 32, yellow: 33, blue: 34, unknown: 2, dim: 2, bold: 1 } as const;

const PROGRESS_AFTER_MS = 1000;
const PROGRESS_EVERY_MS = 200;
const ERASE_LINE = '\r\x1b[K';

export function paint(colour: keyof typeof COLOURS, text: string): string {
  const { NO_COLOR, TERM } = process.env;
  return process.stdout.isTTY && !NO_COLOR && TERM !== 'dumb' ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}

export function inColumns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => width(row[column], TAB_SIZE))));
  const padded = (cell: string, column: number): string => cell + ' '.repeat(widths[column] - width(cell, TAB_SIZE));
  return rows.map((row) => row.map(padded).join('  ').trimEnd());
}

/** The progress line of a long scan. The line is erased afterwards, and is never written to a file or a pipe. */
export class ProgressLine {
  private readonly start = now();
  private readonly timer: NodeJS.Timeout | undefined;
  private files = 0;
  private isShown = false;

  constructor(
    private readonly terminal: Pick<NodeJS.WriteStream, 'isTTY' | 'write'>,
    terminalType: string | undefined,
  ) {
    if (terminal.isTTY && terminalType !== 'dumb')
      this.timer = setInterval(() => this.draw(), PROGRESS_EVERY_MS).unref();
  }

  scanned(files: number): void {
    this.files = files;
  }

  /** Makes room for other output. */
  erase(): void {
    if (this.isShown) this.terminal.write(ERASE_LINE);
    this.isShown = false;
  }

  stop(): void {
    clearInterval(this.timer);
    this.erase();
  }

  private draw(): void {
    const elapsed = now() - this.start;
    if (elapsed < PROGRESS_AFTER_MS) return;
    const count = this.files ? `${plural(this.files, 'file')}, ` : '';
    this.terminal.write(`${ERASE_LINE}Scanning: ${count}${Math.floor(elapsed / 1000)} s`);
    this.isShown = true;
  }
}
