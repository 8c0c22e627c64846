// What a run takes and should not: the secrets that git commits or a tool ships, and other files that git ignores.
import { LIMITS } from '../core/engine/limits';
import { isConfigOnly, shipsInWords } from '../core/formats/format';
import { number, plural, size } from '../core/text/display';
import { contains, dirname } from '../core/text/paths';
import { keyOfRules, type PathReach, type Run, titleOf } from '../runs/run';
import { defineCheck } from './shared/check';
import { INCOMPLETE } from './shared/codes';
import { at, type Problem } from './shared/problem';
import {
  caveatSuffix,
  type CommittedSecret,
  homeOfTaken,
  locationOfRule,
  type RunContext,
  runTitle,
  type ShippedSecret,
  shown,
  type StateInGit,
} from './shared/run-context';
import { contentInWords } from './shared/secret-severity';
import { listInWords, nameOf } from './shared/wording';

/** All runs give a committed secret this `duplicateKey`. So the secret is one finding, and git's if git has one. */
function keyOfCommitted(path: string): string {
  return `committed ${path}`;
}

function committedSecret(context: RunContext, secret: CommittedSecret): Problem<'secret-committed'> {
  const { path, tracked, verdict, severity, content } = secret;
  const rule = verdict.by?.entry;
  const location = locationOfRule(context, rule) ?? { file: path };
  const [name, says] = [shown(context, path), contentInWords(content)];
  const home = context.homeOf(path);
  const coveredBy = verdict.ignored && rule && nameOf(rule, { ...context, file: home?.file ?? location.file });
  const outcome = (them: string): string => {
    const despite = coveredBy ? `, although ${coveredBy} covers ${them}` : '';
    return `and git ${tracked ? 'tracks' : 'would commit'} ${them}${despite}`;
  };
  return {
    ...at(location),
    home,
    code: 'secret-committed',
    severity,
    message: `${name} ${says}, ${outcome('it')}.`,
    secret: { run: context.run.id, name, says, ofSeveral: [`look like secrets, ${outcome('them')}`, ''] },
    ...(tracked ? { untrack: [path] } : { remedy: { kind: 'exclude', run: context.run, paths: [path] } }),
    paths: [path],
    duplicateKey: keyOfCommitted(path),
  };
}

/** Two tools may pack the same package, or two targets read the same config. One finding does for both. */
function keyOfPackage({ run, format }: RunContext): string {
  if (format.packageFile) return run.folder;
  return isConfigOnly(format) ? run.ruleFile : keyOfRules(run);
}

/** `usual` is the project's own run, where the secret ships only under another release that the project may be using. */
function shippedSecret(
  context: RunContext,
  secret: ShippedSecret,
  reach: PathReach | undefined,
  usual?: Run,
): Problem<'secret-shipped'> {
  const { run, format } = context;
  const { path, keptBy, inGit, content, severity } = secret;
  const isIgnored = inGit.startsWith('ignored');
  const ships = (them: string): string => `${usual ? run.tool : runTitle(context)} ${shipsInWords(format, them)}`;
  const why = isIgnored && context.whyShipsIgnored(keptBy);
  const cause = why ? ` ${why}` : '';
  const sentences: Partial<Record<StateInGit, string>> = {
    ignored: `Git ignores it, but ${ships('it')}.`,
    'ignored by a personal file': `Only your personal git rules hide it, and ${ships('it')}.`,
  };
  const otherwise = usual
    ? ` ${usual.release} does not, but the project does not say which ${usual.tool} it uses.`
    : '';
  const ending = (them: string): string =>
    `${otherwise}${reach ? ` ${reach.inWords(them, context.root)}` : ''}${caveatSuffix(context)}`;
  const isSure = !run.isDoubtful && (!reach || reach.isTaken === 'yes');
  const negation = locationOfRule(context, keptBy);
  const home = negation ?? homeOfTaken(context, path, reach);
  // A config's list, or a command that runs the tool, has a line too. An instruction that misses the file is not to blame.
  const blamed = negation ?? reach?.at ?? (home.line && !reach ? home : undefined);
  const [name, says] = [shown(context, path), contentInWords(content)];
  const toExclude = inGit === "git's own" ? path.replace(/(?<=\/\.git)\/.*/s, '') : path;
  const isCommitted = inGit === 'tracked' || inGit === 'untracked';
  return {
    ...at(blamed ?? { file: path }),
    home,
    code: 'secret-shipped',
    severity: isSure ? severity : 'info',
    message: `${name} ${says}. ${sentences[inGit] ?? `${ships('it')}.`}${cause}${ending('it')}`,
    secret: {
      run: run.id,
      shipper: isCommitted ? titleOf(run) : undefined,
      name,
      says,
      ofSeveral: [`look like secrets, and ${ships('them')}`, cause + ending('them')],
    },
    remedy: { kind: 'exclude', run, paths: [toExclude] },
    paths: [path],
    duplicateKey: isCommitted ? keyOfCommitted(path) : `shipped ${keyOfPackage(context)} ${path}`,
  };
}

/** `which` says why the files in these folders were to be read. */
function unreadSuspects(
  context: RunContext,
  folders: readonly string[],
  which: string,
  cure: string,
): Problem<'incomplete'>[] {
  const { run, policy } = context;
  const wanted = folders.filter((folder) => !policy.accepts('incomplete', `${folder}/`));
  if (!wanted.length) return [];
  const where = listInWords(
    wanted.map((folder) => (folder === context.root ? 'the top folder' : shown(context, folder))),
  );
  const limit = `${number(LIMITS.suspects)} files or ${size(LIMITS.suspectBytes)}`;
  return [
    {
      ...at(homeOfTaken(context, wanted[0], undefined)),
      code: 'incomplete',
      severity: run.isDoubtful ? 'info' : 'warning',
      message: `Some files ${which} were not searched for secrets, in ${where}. They cannot be read, or the search reached its limit of ${limit}. ${cure}`,
      paths: wanted.map((folder) => `${folder}/`),
      duplicateKey: `unread suspects ${keyOfRules(run)}`,
      isCutShort: true,
    },
  ];
}

export const committedSecrets = defineCheck({
  on: 'run',
  phase: 'secrets',
  codes: [
    { code: 'secret-committed', severity: 'warning', summary: 'Git would commit a secret, or already tracks one.' },
    INCOMPLETE,
  ],
  async run(context) {
    const { secrets, unread } = await context.committed();
    const folders = [...new Set(unread.map(dirname))];
    return [
      ...secrets.map((secret) => committedSecret(context, secret)),
      ...unreadSuspects(context, folders, 'that git tracks or would commit', 'Untrack and ignore what is not needed.'),
    ];
  },
});

/** A secret that an earlier run with the same rules has reported is reported again only if this finding is graver. */
function newlyShipped(context: RunContext, secrets: readonly ShippedSecret[]): Problem<'secret-shipped'>[] {
  const chosen = context.policy.severities['secret-shipped'];
  return (chosen === 'off' ? [] : secrets).flatMap((secret) => {
    const before = context.reportedBefore(secret.path);
    if (before && (before !== 'info' || secret.severity === 'info' || chosen)) return [];
    const reach = context.reach?.of(secret.path);
    return before && reach?.isTaken !== 'yes' ? [] : shippedSecret(context, secret, reach);
  });
}

/** The secrets that ship only under another release of the tool. `known` are those that ship under the usual release. */
async function shippedByVariant(
  context: RunContext,
  known: readonly ShippedSecret[],
): Promise<Problem<'secret-shipped'>[]> {
  const variant = await context.variantShipment();
  if (!variant) return [];
  const paths = new Set(known.map(({ path }) => path));
  return variant.shipment.secrets
    .filter(({ path }) => !paths.has(path))
    .map((secret) => shippedSecret({ ...context, run: variant.run }, secret, undefined, context.run));
}

export const shippedSecrets = defineCheck({
  on: 'run',
  phase: 'secrets',
  codes: [
    {
      code: 'secret-shipped',
      severity: 'warning',
      summary: 'A tool such as Docker, npm or Hatch ships a secret that git hides.',
    },
    INCOMPLETE,
  ],
  async run(context) {
    const { run, format, reach } = context;
    const shipment = await context.shipment();
    if (!shipment) return [];
    const mayBeTaken = (folder: string): boolean =>
      ['yes', 'maybe'].includes(reach?.of(folder, true).isTaken ?? 'yes') ||
      run.needs.some(({ path }) => contains(folder, dirname(path)));
    const unread = shipment.unreadFolders.filter(mayBeTaken);
    return [
      ...newlyShipped(context, shipment.secrets),
      ...(await shippedByVariant(context, shipment.secrets)),
      ...unreadSuspects(
        context,
        unread,
        `that git hides and ${run.tool} ${format.ships}`,
        'Leave out what is not needed.',
      ),
    ];
  },
});

export const shippedDespiteGit = defineCheck({
  on: 'run',
  phase: 'surplus',
  codes: [
    { code: 'ignored-shipped', severity: 'info', summary: 'A tool ships files that git ignores, other than secrets.' },
  ],
  async run(context) {
    const { ownRules, format } = context;
    const ignored = (await context.shipment())?.ignoredByGit;
    if (!ownRules || !ignored?.files) return [];
    const { files, samples } = ignored;
    const examples = listInWords(samples.map((path) => shown(context, path)));
    const message = `${runTitle(context)} ${format.ships} ${plural(files, 'file')} that git ignores${files > samples.length ? ', such as' : ':'} ${examples}.`;
    return [
      {
        ...at(ownRules),
        code: 'ignored-shipped',
        severity: 'info',
        message,
        duplicateKey: `despite git ${ownRules.file}`,
      },
    ];
  },
});
