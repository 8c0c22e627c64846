// Collects what the comparisons find, charges each finding to the parts of the edit that cause it, and gives each part
// its result.
import { type Aim, bareLine } from '../../checks/shared/fix';
import type { FolderDoubt } from '../../checks/shared/inspection';
import type { Step } from '../../core/engine/rule';
import { addTo } from '../../core/text/lists';
import { PATHS_KEPT, type VerdictChange } from '../../queries/changes';
import { type Affected, type GateResult, type Harm, type HarmKind, HARMS, isUnsafe } from './result';
import type { Recorder } from './tool-comparison';

const UNREAD = 'Not every file that it lets out could be checked for secrets.';

/** One of the fixes that an edit is made of. The gate gives a result for each part. */
export interface EditPart {
  readonly aim: Aim;
  readonly isGuess: boolean;
  /** The lines that the part removes or writes. They are needed only where several parts are judged together. */
  readonly lines?: readonly string[];
}

/** Files that are let out make a repair unsafe, but do not count as a harm. */
type FindingKind = HarmKind | 'letOut';

interface AffectedSoFar {
  readonly kind: FindingKind;
  readonly tool: string;
  files: number;
  readonly real: string[];
  synthetic?: string;
}

function affected({ tool, files, real, synthetic = '' }: AffectedSoFar): Affected {
  return { tool, files, paths: files ? real : [synthetic] };
}

class PartFindings {
  isUseless = false;
  isHarmful = false;
  involvesOtherFix = false;
  changesAnything = false;
  freesAnything = false;
  freesUnread = false;
  readonly difference = { ignored: 0, kept: 0 };
  readonly newlyIgnored: string[] = [];
  readonly affected: AffectedSoFar[] = [];

  constructor(readonly part: EditPart) {}

  add(kind: FindingKind, tool: string, path: () => string, isReal: boolean): void {
    let found = this.affected.find((each) => each.kind === kind && each.tool === tool);
    if (!found) this.affected.push((found = { kind, tool, files: 0, real: [] }));
    // Two runs of one tool may meet the same file.
    if (isReal && (kind === 'secret' || kind === 'needed' || kind === 'letOut') && found.real.includes(path())) return;
    if (!isReal) found.synthetic ??= path();
    else if (found.files++ < PATHS_KEPT || kind === 'tracked') found.real.push(path());
  }

  result(unseen: string | undefined, folderDoubt: FolderDoubt | undefined): GateResult {
    const rank = ({ kind, files }: Harm): number => HARMS.indexOf(kind) * 2 + Number(!files);
    const harms = this.affected
      .flatMap((each) => (each.kind === 'letOut' ? [] : [{ kind: each.kind, ...affected(each) }]))
      .sort((a, b) => rank(a) - rank(b));
    const doubt = (this.changesAnything ? unseen : undefined) ?? (this.freesUnread ? UNREAD : undefined);
    const letOut = this.affected.filter(({ kind }) => kind === 'letOut').map(affected);
    const { difference, newlyIgnored, involvesOtherFix } = this;
    const found = { harms, doubt, difference, newlyIgnored, letOut, folderDoubt };
    return { ...found, status: this.status(found), involvesOtherFix };
  }

  private status(found: Pick<GateResult, 'doubt' | 'letOut' | 'folderDoubt'>): GateResult['status'] {
    if (this.isUseless) return 'useless';
    if (this.isHarmful || (found.doubt && this.freesAnything) || this.freesUnread) return 'harmful';
    if (found.doubt || this.part.isGuess) return 'unsure';
    return isUnsafe(found) ? 'unsafe' : 'automatic';
  }
}

export class Findings {
  private readonly parts: readonly PartFindings[];
  private readonly byLine = new Map<string, PartFindings[]>();
  private last: { steps: readonly Step[]; involved: readonly PartFindings[] } | undefined;

  /** A repair has the status `unsafe` between safe and harmful. A command of the user's does not. */
  constructor(
    parts: readonly EditPart[],
    private readonly isRepair: boolean,
  ) {
    this.parts = parts.map((part) => new PartFindings(part));
    for (const findings of this.parts)
      for (const line of new Set(findings.part.lines?.map(bareLine))) addTo(this.byLine, line, findings);
  }

  /** Marks a part as useless. `steps` are the hits on the path for which the part fails, if there is such a path. */
  fail(index: number, steps?: readonly Step[]): void {
    const findings = this.parts[index];
    findings.isUseless = true;
    findings.involvesOtherFix ||= !!steps && this.involvedIn(steps).some((other) => other !== findings);
  }

  /**
   * For the tool that the edit is meant for, every finding counts. For another tool, files that merely come back or
   * become ignored do not.
   */
  recorderFor(tool: string, isMeantFor: boolean): Recorder {
    const record = (
      { steps }: VerdictChange,
      kind: FindingKind,
      path: () => string,
      isReal: boolean,
      isHarmful: boolean,
    ): void => {
      const involved = isMeantFor || (kind !== 'freed' && kind !== 'hidden') ? this.involvedIn(steps) : [];
      for (const findings of involved) {
        findings.add(kind, tool, path, isReal);
        findings.isHarmful ||= isHarmful;
        findings.involvesOtherFix ||= involved.length > 1;
      }
    };
    return {
      changed: ({ steps, after: { ignored: nowIgnored } }, path, isReal) => {
        for (const findings of isMeantFor ? this.involvedIn(steps) : []) {
          findings.changesAnything = true;
          findings.freesAnything ||= !nowIgnored;
          if (isReal) findings.difference[nowIgnored ? 'ignored' : 'kept']++;
          if (isReal && nowIgnored && findings.newlyIgnored.length < PATHS_KEPT) findings.newlyIgnored.push(path());
        }
      },
      harmed: (change, kind, path, isReal) => record(change, kind, path, isReal, true),
      fitsSecret: (change, path) => record(change, 'secret', () => path, false, !this.isRepair),
      mayHoldSecret: ({ steps }) => {
        for (const findings of this.involvedIn(steps)) {
          findings.freesUnread = true;
          // The files that were not read may be those of another part.
          findings.involvesOtherFix ||= this.parts.length > 1;
        }
      },
      letOut: (change, path, isReal) => record(change, 'letOut', path, isReal, false),
    };
  }

  /** For an edit whose effect is plain without comparing the files on disk. */
  assumeChange(): void {
    for (const findings of this.parts) findings.changesAnything = true;
  }

  results(unseen: string | undefined, folderDoubt?: FolderDoubt): GateResult[] {
    return this.parts.map((findings) => findings.result(unseen, folderDoubt));
  }

  /** The parts with a line that hits the path. If no part has such a line, all are suspected. */
  private involvedIn(steps: readonly Step[]): readonly PartFindings[] {
    if (this.parts.length === 1) return this.parts;
    if (this.last?.steps !== steps) {
      const hits = steps.flatMap((step) => step.hits);
      const byHits = new Set(hits.flatMap(({ entry }) => this.byLine.get(bareLine(entry.text)) ?? []));
      this.last = { steps, involved: byHits.size ? [...byHits] : this.parts };
    }
    return this.last.involved;
  }
}
