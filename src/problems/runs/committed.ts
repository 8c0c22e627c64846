// The secrets that git would commit, or tracks.
import { type Age, AGE_IN_WORDS } from '../age';
import type { Severity } from '../codes';
import { nameOf } from '../places';
import type { Found, Problem } from '../problem';
import { type Content, isPassword } from '../secrets/content';
import { at, type RunFacts, shown, spotOfRule } from './facts';

export interface CommittedSecret extends Found {
  readonly isForTests: boolean;
  /** It is tracked, and its path says that it was made to be shared. */
  readonly isStandIn: boolean;
  /** Set where it would otherwise be a warning. */
  readonly age?: Age;
  /** Set where the team may mean to share the file, so that its name is not enough. */
  readonly content?: Content;
}

interface Weight {
  readonly says: string;
  readonly severity: Severity | undefined;
  readonly amongTests: Severity | undefined;
}

const BY_NAME: Weight = { says: 'looks like a secret', severity: 'warning', amongTests: 'info' };
const PASSWORD: Weight = {
  says: 'holds what looks like a real password or token',
  severity: 'warning',
  amongTests: 'info',
};
const BY_CONTENT: Readonly<Record<Content, Weight>> = {
  'issued token': { says: "holds what looks like a service's token", severity: 'warning', amongTests: 'warning' },
  'private key': { says: 'holds a private key', severity: 'warning', amongTests: undefined },
  'throwaway key': {
    says: 'holds a private key whose certificate is for development or has expired',
    severity: 'info',
    amongTests: undefined,
  },
  password: PASSWORD,
  'signing key': PASSWORD,
  state: {
    says: "holds Terraform's state, with each secret in plain text",
    severity: 'warning',
    amongTests: undefined,
  },
  unreadable: { ...BY_NAME, says: 'looks like a secret and cannot be read' },
  'weak password': { says: 'holds a simple password, which may be a default', severity: 'info', amongTests: undefined },
  unclear: {
    says: 'is named like a secret, but is binary or too long to judge',
    severity: 'info',
    amongTests: undefined,
  },
  nothing: { says: '', severity: undefined, amongTests: undefined },
};

function weightOf({ content, tracked, verdict, isStandIn }: CommittedSecret): Weight {
  if (!content) return BY_NAME;
  const weight = BY_CONTENT[content];
  if (isStandIn && weight.severity === 'warning')
    return { ...weight, says: `${weight.says}, probably as a stand-in`, severity: 'info' };
  // Someone who tries an example out puts their own password into it, and has not meant to share that.
  const isOwnPassword = isPassword(content) && (!tracked || verdict.ignored);
  return isOwnPassword ? { ...weight, amongTests: 'warning' } : weight;
}

/** Nothing if it is not to be reported. */
export function severityOfSecret(secret: CommittedSecret): Severity | undefined {
  const { verdict, content, isForTests, age } = secret;
  if (age === 'long public') return 'info';
  const rule = verdict.by?.entry;
  const { severity, amongTests } = weightOf(secret);
  // A line that brings back this very file shows that it is meant to be shared.
  const isAskedFor = !content && !!rule?.rule.negated && !rule.text.includes('*');
  return isAskedFor || isForTests ? amongTests : severity;
}

function committedSecret(facts: RunFacts, secret: CommittedSecret): Problem[] {
  const { path, tracked, verdict, age } = secret;
  const rule = verdict.by?.entry;
  const weight = weightOf(secret);
  const severity = severityOfSecret(secret);
  if (!severity) return [];
  const spot = spotOfRule(facts, rule) ?? { file: path };
  const name = shown(facts, path);
  const home = facts.homeOf(path);
  const coveredBy = verdict.ignored && rule && nameOf(rule, { ...facts, file: home?.file ?? spot.file });
  const outcome = (them: string): string => {
    const despite = coveredBy ? `, although ${coveredBy} covers ${them}` : '';
    return `and git ${tracked ? 'tracks' : 'would commit'} ${them}${despite}`;
  };
  const ending = age ? AGE_IN_WORDS[age] : '';
  return [
    {
      ...at(spot),
      home,
      code: 'secret-committed',
      severity,
      message: `${name} ${weight.says}, ${outcome('it')}.${ending}`,
      kin: { run: facts.run.id, name, says: weight.says, ofSeveral: [`look like secrets, ${outcome('them')}`, ending] },
      ...(tracked ? { untrack: [path] } : { remedy: { kind: 'exclude', run: facts.run, paths: [path] } }),
      paths: [path],
      about: path,
    },
  ];
}

export function committedSecrets(facts: RunFacts, secrets: readonly CommittedSecret[]): Problem[] {
  return secrets.flatMap((secret) => committedSecret(facts, secret));
}
