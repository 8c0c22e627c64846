// Books what the trials find to the fixes that cause it.
import type { Aim } from '../../checks/fix';
import type { FolderDoubt } from '../../checks/problem';
import type { Step } from '../../core/engine/rule';
import { addTo } from '../../core/text/lists';
import { PATHS_KEPT, type VerdictChange } from '../../queries/changes';
import { bare } from './aims';
import { type Affected, type Harm, type HarmKind, HARMS, isUnsafe, type Judgement, type Ruling } from './ruling';
import type { Findings } from './trial';

const UNREAD = 'Not every file that it lets out could be checked for secrets.';

export interface Intent {
  readonly aim: Aim;
  readonly isGuess: boolean;
  /** The lines that it takes away or writes. They are needed only where several intents are judged together. */
  readonly lines?: readonly string[];
}

export interface SharedRuling extends Ruling {
  /** What tells against it involves another intent too, so it might pass alone. */
  readonly isEntangled: boolean;
}

/** Files that are let out make a repair unsafe, and are no harm. */
type Booking = HarmKind | 'letOut';

interface Struck {
  readonly kind: Booking;
  readonly tool: string;
  files: number;
  readonly real: string[];
  synthetic?: string;
}

function affected({ tool, files, real, synthetic = '' }: Struck): Affected {
  return { tool, files, paths: files ? real : [synthetic] };
}

class Account {
  isUseless = false;
  isHarmful = false;
  isEntangled = false;
  changesAnything = false;
  freesAnything = false;
  freesUnread = false;
  readonly difference = { ignored: 0, kept: 0 };
  readonly newlyIgnored: string[] = [];
  readonly struck: Struck[] = [];

  constructor(readonly intent: Intent) {}

  strike(kind: Booking, tool: string, path: () => string, isReal: boolean): void {
    let struck = this.struck.find((each) => each.kind === kind && each.tool === tool);
    if (!struck) this.struck.push((struck = { kind, tool, files: 0, real: [] }));
    // Two runs of one tool may meet the same file.
    if (isReal && (kind === 'secret' || kind === 'needed' || kind === 'letOut') && struck.real.includes(path())) return;
    if (!isReal) struck.synthetic ??= path();
    else if (struck.files++ < PATHS_KEPT || kind === 'tracked') struck.real.push(path());
  }

  ruling(unseen: string | undefined, folderDoubt: FolderDoubt | undefined): SharedRuling {
    const rank = ({ kind, files }: Harm): number => HARMS.indexOf(kind) * 2 + Number(!files);
    const harms = this.struck
      .flatMap((each) => (each.kind === 'letOut' ? [] : [{ kind: each.kind, ...affected(each) }]))
      .sort((a, b) => rank(a) - rank(b));
    const doubt = (this.changesAnything ? unseen : undefined) ?? (this.freesUnread ? UNREAD : undefined);
    const letOut = this.struck.filter(({ kind }) => kind === 'letOut').map(affected);
    const { difference, newlyIgnored, isEntangled } = this;
    const found = { harms, doubt, difference, newlyIgnored, letOut, folderDoubt };
    return { ...found, judgement: this.judgement(found), isEntangled };
  }

  private judgement(found: Omit<Ruling, 'judgement'>): Judgement {
    if (this.isUseless) return 'useless';
    if (this.isHarmful || (found.doubt && this.freesAnything) || this.freesUnread) return 'harmful';
    if (found.doubt || this.intent.isGuess) return 'unsure';
    return isUnsafe(found) ? 'unsafe' : 'automatic';
  }
}

export class Tally {
  private readonly accounts: readonly Account[];
  private readonly byLine = new Map<string, Account[]>();
  private last: { steps: readonly Step[]; accounts: readonly Account[] } | undefined;

  /** A repair has a step between safe and harmful, `unsafe`, and a command has none. */
  constructor(
    intents: readonly Intent[],
    private readonly isRepair: boolean,
  ) {
    this.accounts = intents.map((intent) => new Account(intent));
    for (const account of this.accounts)
      for (const line of new Set(account.intent.lines?.map(bare))) addTo(this.byLine, line, account);
  }

  /** `steps` are those of the path on which it fails, if there is one. */
  fail(index: number, steps?: readonly Step[]): void {
    const account = this.accounts[index];
    account.isUseless = true;
    account.isEntangled ||= !!steps && this.involvedIn(steps).some((other) => other !== account);
  }

  /** For the tool that the change is meant for, everything counts. For another, only what matters everywhere. */
  findingsFor(tool: string, isMeantFor: boolean): Findings {
    const book = (
      { steps }: VerdictChange,
      kind: Booking,
      path: () => string,
      isReal: boolean,
      isHarmful: boolean,
    ): void => {
      const accounts = isMeantFor || (kind !== 'freed' && kind !== 'hidden') ? this.involvedIn(steps) : [];
      for (const account of accounts) {
        account.strike(kind, tool, path, isReal);
        account.isHarmful ||= isHarmful;
        account.isEntangled ||= accounts.length > 1;
      }
    };
    return {
      changed: ({ steps, after: { ignored: nowIgnored } }, path, isReal) => {
        for (const account of isMeantFor ? this.involvedIn(steps) : []) {
          account.changesAnything = true;
          account.freesAnything ||= !nowIgnored;
          if (isReal) account.difference[nowIgnored ? 'ignored' : 'kept']++;
          if (isReal && nowIgnored && account.newlyIgnored.length < PATHS_KEPT) account.newlyIgnored.push(path());
        }
      },
      harmed: (change, kind, path, isReal) => book(change, kind, path, isReal, true),
      fitsSecret: (change, path) => book(change, 'secret', () => path, false, !this.isRepair),
      mayHoldSecret: ({ steps }) => {
        for (const account of this.involvedIn(steps)) {
          account.freesUnread = true;
          // The files that were not read may be those of another intent.
          account.isEntangled ||= this.accounts.length > 1;
        }
      },
      letOut: (change, path, isReal) => book(change, 'letOut', path, isReal, false),
    };
  }

  /** For a change whose effect is plain without a trial. */
  assumeChange(): void {
    for (const account of this.accounts) account.changesAnything = true;
  }

  rulings(unseen: string | undefined, folderDoubt?: FolderDoubt): SharedRuling[] {
    return this.accounts.map((account) => account.ruling(unseen, folderDoubt));
  }

  /** The intents with a line that hits the path. If it cannot be pinned on any, all are suspected. */
  private involvedIn(steps: readonly Step[]): readonly Account[] {
    if (this.accounts.length === 1) return this.accounts;
    if (this.last?.steps !== steps) {
      const hits = steps.flatMap((step) => step.hits);
      const involved = new Set(hits.flatMap(({ entry }) => this.byLine.get(bare(entry.text)) ?? []));
      this.last = { steps, accounts: involved.size ? [...involved] : this.accounts };
    }
    return this.last.accounts;
  }
}
