// What a run takes that it should not.
import { LIMITS } from '../../core/engine/limits';
import type { Entry } from '../../core/engine/rule';
import { isConfigOnly, shipsInWords } from '../../core/formats/format';
import { number, plural, size } from '../../core/text/display';
import { dirname } from '../../core/text/paths';
import { isFixture } from '../../paths/fixtures';
import { keyOfRules, type Location, type PathReach, type Run, titleOf } from '../../runs/run';
import type { Severity } from '../codes';
import type { Problem } from '../problem';
import { contentInWords, type Suspect } from '../secret-severity';
import { aboutCommitted } from './committed';
import { at, locationOfRule, reservations, type RunFacts, shown, subjectOf } from './facts';
import { listInWords } from './words';

export type StateInGit = 'ignored' | 'ignored by a personal file' | 'untracked' | 'tracked' | 'unknown' | "git's own";

/** A secret that a run keeps. */
export interface ShippedSecret extends Suspect {
  /** The negation that keeps it, if there is one. */
  readonly keptBy: Entry | undefined;
  readonly inGit: StateInGit;
  /** If it is sure to ship. */
  readonly severity: Severity;
}

/** A folder of installed packages, or `.git`. */
export interface Bulk {
  readonly path: string;
  files: number;
  /** Of the first so many files. */
  bytes: number;
  measured: number;
}

export interface Shipment {
  readonly secrets: readonly ShippedSecret[];
  /** These hold files that were to be read for secrets, and were not. */
  readonly unreadFolders: readonly string[];
  readonly bulk: readonly Bulk[];
  /** The other files that git ignores, and that the run neither needs nor asks for. */
  readonly ignoredByGit: { readonly files: number; readonly samples: readonly string[] };
}

/** The rule file answers for what a run takes. Without one, the Dockerfile or whatever else tells of the run does. */
function homeOf(facts: RunFacts, path: string, reach: PathReach | undefined): Location {
  return facts.homeOf(path) ?? reach?.at ?? facts.reach?.first ?? facts.run.evidence;
}

/** npm and Yarn pack the same package, and so do Hatch's two targets. One finding does for both. */
function keyOfPackage({ run, format }: RunFacts): string {
  if (format.packageFile) return run.folder;
  return isConfigOnly(format) ? run.ruleFile : keyOfRules(run);
}

/** `usual` is the project's own run, where the secret ships only under another release that the project may be using. */
export function shippedSecret(
  facts: RunFacts,
  secret: ShippedSecret,
  reach: PathReach | undefined,
  usual?: Run,
): Problem {
  const { run, format } = facts;
  const { path, keptBy, inGit, content, severity } = secret;
  const isIgnored = inGit.startsWith('ignored');
  const ships = (them: string): string => `${usual ? run.tool : subjectOf(facts)} ${shipsInWords(format, them)}`;
  const why = isIgnored && facts.whyShipsIgnored(keptBy);
  const cause = why ? ` ${why}` : '';
  const sentences: Partial<Record<StateInGit, string>> = {
    ignored: `Git ignores it, but ${ships('it')}.`,
    'ignored by a personal file': `Only your personal git rules hide it, and ${ships('it')}.`,
  };
  const otherwise = usual
    ? ` ${usual.release} does not, but the project does not say which ${usual.tool} it uses.`
    : '';
  const ending = (them: string): string =>
    `${otherwise}${reach ? ` ${reach.inWords(them, facts.root)}` : ''}${reservations(facts)}`;
  const isSure = !run.isDoubtful && (!reach || reach.isTaken === 'yes');
  const negation = locationOfRule(facts, keptBy);
  const home = negation ?? homeOf(facts, path, reach);
  // A config's list, or a command that runs the tool, has a line too. A COPY that misses the file is not to blame.
  const blamed = negation ?? reach?.at ?? (home.line && !reach ? home : undefined);
  const [name, says] = [shown(facts, path), contentInWords(content)];
  const toExclude = inGit === "git's own" ? path.replace(/(?<=\/\.git)\/.*/s, '') : path;
  const isCommitted = inGit === 'tracked' || inGit === 'untracked';
  return {
    ...at(blamed ?? { file: path }),
    home,
    code: 'secret-shipped',
    severity: isSure ? severity : 'info',
    message: `${name} ${says}. ${sentences[inGit] ?? `${ships('it')}.`}${cause}${ending('it')}`,
    kin: {
      run: run.id,
      shipper: isCommitted ? titleOf(run) : undefined,
      name,
      says,
      ofSeveral: [`look like secrets, and ${ships('them')}`, cause + ending('them')],
    },
    remedy: { kind: 'exclude', run, paths: [toExclude] },
    paths: [path],
    about: isCommitted ? aboutCommitted(path) : `shipped ${keyOfPackage(facts)} ${path}`,
  };
}

/** `which` says why the files in these folders were to be read. */
export function unreadSuspects(facts: RunFacts, folders: readonly string[], which: string, cure: string): Problem[] {
  const { run, policy } = facts;
  const wanted = folders.filter((folder) => !policy.accepts('incomplete', `${folder}/`));
  if (!wanted.length) return [];
  const where = listInWords(wanted.map((folder) => (folder === facts.root ? 'the top folder' : shown(facts, folder))));
  const limit = `${number(LIMITS.suspects)} files or ${size(LIMITS.suspectBytes)}`;
  return [
    {
      ...at(homeOf(facts, wanted[0], undefined)),
      code: 'incomplete',
      severity: run.isDoubtful ? 'info' : 'warning',
      message: `Some files ${which} were not searched for secrets, in ${where}. They cannot be read, or the search reached its limit of ${limit}. ${cure}`,
      paths: wanted.map((folder) => `${folder}/`),
      about: `unread suspects ${keyOfRules(run)}`,
    },
  ];
}

export function bulkyContext(facts: RunFacts, all: readonly Bulk[]): Problem[] {
  const { run, policy, reach } = facts;
  // Nearly every context holds `.git`, and today's builders send only what is copied.
  const isNews = ({ path }: Bulk): boolean => !path.endsWith('/.git') || reach?.of(path, true).isTaken === 'yes';
  const bulk = all.filter((each) => isNews(each) && !policy.accepts('bulky-context', `${each.path}/`));
  if (!bulk.length || (run.guessed && isFixture(policy.root, dirname(run.evidence.file)))) return [];
  const inWords = ({ path, files, bytes, measured }: Bulk): string =>
    `${shown(facts, path)} (${plural(files, 'file')}, ${measured < files ? 'over ' : ''}${size(bytes)})`;
  const copy = bulk.map(({ path }) => reach?.of(path, true)).find((each) => each?.isTaken === 'yes');
  const outcome = copy
    ? copy.inWords(bulk.length > 1 ? 'some of that' : 'it', facts.root)
    : 'A builder that sends the whole context is slowed by that.';
  const home = homeOf(facts, run.folder, copy);
  return [
    {
      ...at(copy?.at ?? { file: home.file }),
      home,
      code: 'bulky-context',
      severity: 'info',
      message: `The build context of ${subjectOf(facts)} holds ${listInWords(bulk.map(inWords))}. ${outcome}${reservations(facts)}`,
      remedy: { kind: 'exclude', run, paths: bulk.map(({ path }) => path) },
      paths: bulk.map(({ path }) => `${path}/`),
      about: `bulk ${keyOfRules(run)}`,
    },
  ];
}

export function shippedDespiteGit(
  facts: RunFacts,
  spot: Location,
  { files, samples }: Shipment['ignoredByGit'],
): Problem[] {
  if (!files) return [];
  const examples = listInWords(samples.map((path) => shown(facts, path)));
  const message = `${subjectOf(facts)} ${facts.format.ships} ${plural(files, 'file')} that git ignores${files > samples.length ? ', such as' : ':'} ${examples}.`;
  return [{ ...at(spot), code: 'ignored-shipped', severity: 'info', message, about: `despite git ${spot.file}` }];
}
