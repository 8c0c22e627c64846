// What a run takes that it should not.
import type { Entry } from '../../engine/rule';
import { type Copy, keyOfRules, type Spot, spotInWords } from '../../runs/run';
import { plural, size } from '../../text/display';
import type { Problem } from '../problem';
import { at, isAmongTests, reservations, type RunFacts, shown, spotOfRule, subjectOf } from './facts';
import { listInWords, shipsInWords } from './words';

/** A secret that a run keeps, and that git is not meant to. */
export interface ShippedSecret {
  readonly path: string;
  /** The negation that keeps it, if there is one. */
  readonly keptBy: Entry | undefined;
  readonly inGit: 'ignored' | 'ignored by a personal file' | 'untracked' | 'tracked against a rule';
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
  readonly bulk: readonly Bulk[];
  /** The other files that git ignores, and that the run neither needs nor asks for. */
  readonly ignoredByGit: { readonly files: number; readonly samples: readonly string[] };
}

/** The copy that takes a path into the image, one that may, or none. */
export type Reach = { readonly copy: Copy; readonly isSure: boolean } | undefined;

function reachInWords(facts: RunFacts, reach: Reach, them: string): string {
  if (!facts.run.copies) return '';
  if (!reach) return ` No COPY, ADD or bind mount takes ${them} into the image.`;
  const copy = `${reach.copy.verb} at ${spotInWords(facts.root, reach.copy.at)}`;
  if (reach.isSure) return ` ${copy} takes ${them} into the build.`;
  if (!reach.copy.isBuilt) return ` Only ${copy} reaches ${them}, in a stage that this build does not use.`;
  return ` The source of ${copy} could not be worked out, so it may take ${them} into the image.`;
}

/** The rule file answers for what a run takes. Without one, the Dockerfile or whatever else tells of the run does. */
function homeOf(facts: RunFacts, path: string, copy: Copy | undefined): Spot {
  return facts.homeOf(path) ?? copy?.at ?? facts.run.copies?.at(0)?.at ?? facts.run.evidence;
}

/** npm and Yarn pack the same package, and so do Hatch's two targets. One finding does for both. */
function keyOfPackage({ run, format }: RunFacts): string {
  if (format.packs) return run.folder;
  return format.config && !format.manifest ? run.ruleFile : keyOfRules(run);
}

/** `release` is set where the secret ships only under a release that the project may or may not use. */
export function shippedSecret(facts: RunFacts, secret: ShippedSecret, reach: Reach, release?: string): Problem {
  const { run, format } = facts;
  const { path, keptBy, inGit } = secret;
  const isIgnored = inGit.startsWith('ignored');
  const ships = (them: string): string => `${release ?? subjectOf(facts)} ${shipsInWords(format.ships, them)}`;
  const cause =
    format.readsNearestGitignore && isIgnored && keptBy?.allowList?.name !== 'artifacts'
      ? ' Hatch reads one .gitignore alone, and none of your personal git rules.'
      : '';
  const sentences = {
    ignored: `Git ignores it, but ${ships('it')}.`,
    'ignored by a personal file': `Only your personal git rules hide it, and ${ships('it')}.`,
    untracked: `${ships('it')}.`,
    'tracked against a rule': `${ships('it')}.`,
  };
  const otherwise = release ? ' npm 11 does not, but the project does not say which npm it uses.' : '';
  const ending = (them: string): string => `${otherwise}${reachInWords(facts, reach, them)}${reservations(facts)}`;
  const isSure = (isIgnored || !isAmongTests(facts, path)) && !run.isDoubtful && (!run.copies || !!reach?.isSure);
  const negation = spotOfRule(facts, keptBy);
  const home = negation ?? homeOf(facts, path, reach?.copy);
  // A config's list, or a command that runs the tool, has a line too. A COPY that misses the file is not to blame.
  const blamed = negation ?? reach?.copy.at ?? (home.line && !run.copies ? home : undefined);
  const [name, says] = [shown(facts, path), 'looks like a secret'];
  return {
    ...at(blamed ?? { file: path }),
    home,
    code: 'secret-shipped',
    severity: isSure ? 'warning' : 'info',
    message: `${name} ${says}. ${sentences[inGit]}${cause}${ending('it')}`,
    kin: { run: run.id, name, says, ofSeveral: [`look like secrets, and ${ships('them')}`, cause + ending('them')] },
    remedy: { kind: 'exclude', run, paths: [path] },
    paths: [path],
    about: `shipped ${keyOfPackage(facts)} ${path}`,
  };
}

export function bulkyContext(facts: RunFacts, all: readonly Bulk[], reachOf: (path: string) => Reach): Problem[] {
  const { run, policy } = facts;
  // Nearly every context holds `.git`, and today's builders send only what is copied.
  const isNews = ({ path }: Bulk): boolean => !path.endsWith('/.git') || !!reachOf(path)?.isSure;
  const bulk = all.filter((each) => isNews(each) && !policy.accepts('bulky-context', `${each.path}/`));
  if (!bulk.length || (run.guessed && isAmongTests(facts, run.evidence.file))) return [];
  const inWords = ({ path, files, bytes, measured }: Bulk): string =>
    `${shown(facts, path)} (${plural(files, 'file')}, ${measured < files ? 'over ' : ''}${size(bytes)})`;
  const copy = bulk.map(({ path }) => reachOf(path)).find((reach) => reach?.isSure)?.copy;
  const outcome = copy
    ? `${copy.verb} at ${spotInWords(facts.root, copy.at)} takes ${bulk.length > 1 ? 'some of that' : 'it'} into the build.`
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
  spot: Spot,
  { files, samples }: Shipment['ignoredByGit'],
): Problem[] {
  if (!files) return [];
  const examples = listInWords(samples.map((path) => shown(facts, path)));
  const message = `${subjectOf(facts)} ${facts.format.ships} ${plural(files, 'file')} that git ignores${files > samples.length ? ', such as' : ':'} ${examples}.`;
  return [{ ...at(spot), code: 'ignored-shipped', severity: 'info', message, about: `despite git ${spot.file}` }];
}
