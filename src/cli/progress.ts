import { plural } from '../core/text/display';
import { now } from '../workspace/task';

const QUIET_FOR_MS = 1000;
const EVERY_MS = 200;
const ERASE_LINE = '\r\x1b[K';

/** Shows on a terminal that a long scan is getting on. It leaves no trace, and writes nothing to a file or a pipe. */
export class Progress {
  private readonly start = now();
  private readonly timer: NodeJS.Timeout | undefined;
  private files = 0;
  private isShown = false;

  constructor(
    private readonly terminal: Pick<NodeJS.WriteStream, 'isTTY' | 'write'>,
    terminalType: string | undefined,
  ) {
    if (terminal.isTTY && terminalType !== 'dumb') this.timer = setInterval(() => this.draw(), EVERY_MS).unref();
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
    if (elapsed < QUIET_FOR_MS) return;
    const count = this.files ? `${plural(this.files, 'file')}, ` : '';
    this.terminal.write(`${ERASE_LINE}Scanning: ${count}${Math.floor(elapsed / 1000)} s`);
    this.isShown = true;
  }
}
