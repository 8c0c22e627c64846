// Node optimises code while it runs, and would do so during the first keystrokes, which then take longer.
// So the worker counts a few made-up edits as soon as the first labels are out.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { CountReport } from '../queries/count';
import type { DocumentRequest } from './protocol';

/** Each takes another way through the engine. */
const LINES = ['*', '*/**', '!*/*/**/q', '*.q'];
/** With fewer files any keystroke is quick. With more, the first count has been practice enough. */
const FILES = { least: 20_000, most: 300_000 } as const;

export class Rehearsal {
  private state: 'to come' | 'under way' | 'over' = 'to come';

  constructor(private readonly count: (document: DocumentRequest) => Promise<unknown>) {}

  /** A real count has been asked for, which must not wait for any more made-up ones. */
  giveWay(): void {
    if (this.state === 'under way') this.state = 'over';
  }

  /** It takes place once, for the first file of lines that is worth it. */
  async follow(document: DocumentRequest, { files, lines }: Pick<CountReport, 'files' | 'lines'>): Promise<void> {
    const isFileOfLines = lines.length > 0 && !lines[0].place;
    if (this.state !== 'to come' || !isFileOfLines || files < FILES.least || files > FILES.most) return;
    this.state = 'under way';
    for (const line of LINES) {
      await nextTurn();
      if (this.state !== 'under way') return;
      await this.count({ ...document, text: `${line}\n${document.text}`, dirty: true }).catch(() => undefined);
    }
    this.state = 'over';
  }
}
