// The secrets that git would commit, or tracks.
import type { Severity } from '../codes';
import { nameOf } from '../places';
import type { Found, Problem } from '../problem';
import { contentInWords, type Suspect } from '../secret-severity';
import { at, locationOfRule, type RunFacts, shown } from './facts';

export interface CommittedSecret extends Found, Suspect {
  readonly severity: Severity;
}

/** What a finding about a committed secret is `about`, whichever run meets it. So the secret is one finding, git's if there is one. */
export function aboutCommitted(path: string): string {
  return `committed ${path}`;
}

export function committedSecret(facts: RunFacts, secret: CommittedSecret): Problem {
  const { path, tracked, verdict, severity, content } = secret;
  const rule = verdict.by?.entry;
  const spot = locationOfRule(facts, rule) ?? { file: path };
  const [name, says] = [shown(facts, path), contentInWords(content)];
  const home = facts.homeOf(path);
  const coveredBy = verdict.ignored && rule && nameOf(rule, { ...facts, file: home?.file ?? spot.file });
  const outcome = (them: string): string => {
    const despite = coveredBy ? `, although ${coveredBy} covers ${them}` : '';
    return `and git ${tracked ? 'tracks' : 'would commit'} ${them}${despite}`;
  };
  return {
    ...at(spot),
    home,
    code: 'secret-committed',
    severity,
    message: `${name} ${says}, ${outcome('it')}.`,
    kin: { run: facts.run.id, name, says, ofSeveral: [`look like secrets, ${outcome('them')}`, ''] },
    ...(tracked ? { untrack: [path] } : { remedy: { kind: 'exclude', run: facts.run, paths: [path] } }),
    paths: [path],
    about: aboutCommitted(path),
  };
}
