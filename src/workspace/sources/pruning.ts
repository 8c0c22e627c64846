import { PathJudge, prefixAt } from '../../core/engine/path-steps';
import type { Decider, Entry } from '../../core/engine/rule';
import { ancestors, contains } from '../../core/text/paths';
import type { RuleFile } from './precedence';

/** With more, going through them would take longer than judging a folder anew. */
const MOST_CLOSED_KEPT = 50;

/** Spares the reading of rule files in folders that the tool never enters, such as the thousands in node_modules. */
export class Pruning {
  private judge: PathJudge | undefined;
  /** The folders that the judge has found closed. */
  private closed: string[] = [];
  private readonly nestedBases = new Set<string>();

  constructor(
    private readonly decider: Decider,
    private readonly root: string,
  ) {}

  note({ base }: RuleFile): void {
    if (contains(base, this.root)) {
      this.judge = undefined;
      this.closed = [];
    } else this.nestedBases.add(base);
  }

  skips(folder: string, entriesSoFar: () => readonly Entry[]): boolean {
    const holdsIt = (above: string): boolean => contains(above, folder);
    if (!this.decider.prunes || contains(folder, this.root)) return false;
    // A nested file on the way may bring the folder back, and the judge does not know of those.
    if (ancestors(folder, this.root).some((above) => this.nestedBases.has(above))) return false;
    if (this.closed.some(holdsIt)) return true;
    this.judge ??= new PathJudge(entriesSoFar(), this.decider);
    const { ignored, heldAt } = this.judge.verdict(folder, true);
    if (heldAt && ignored && this.closed.length < MOST_CLOSED_KEPT) this.closed.push(prefixAt(folder, heldAt));
    return ignored;
  }
}
