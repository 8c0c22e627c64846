import type { Hit, Rulebook, Step, Test, Verdict } from '../../core/engine/rule';
import { lastHit, later, verdictOf } from '../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../core/syntax/dialect';
import { goRegexSource, hasBareBar, searched } from '../../core/syntax/go-regex';
import { ANY_NAME, fatal, splitNegation, test, trim } from '../../core/syntax/rules';

/** Tags a test for a Terraform line that matches all that is below a folder. */
const BELOW = 'below';
/** Tags a test for a Terraform line that matches a folder's path with a slash after it. */
const SLASHED = 'slashed';

function testsOf(pattern: string): Test[] {
  const make = (glob: string, on: Test['on'], tag?: string): Test => {
    const source = glob === '**' ? ANY_NAME : goRegexSource(glob, '.$');
    return test(
      hasBareBar(source) ? searched(`^${source}$`) : source,
      on,
      { flavour: 'go' },
      { tag, steers: tag === SLASHED },
    );
  };
  if (pattern.endsWith('/**') && pattern !== '**/**' && !pattern.includes('|'))
    return [make(pattern.slice(0, -3), 'folder', BELOW)];
  const slashed = pattern.endsWith('**') ? pattern : /^(.+)\/\*$/s.exec(pattern)?.[1];
  return [make(pattern, 'any'), ...(slashed ? [make(slashed, 'folder', SLASHED)] : [])];
}

function decide(steps: readonly Step[], book: Rulebook): Verdict {
  const lastNegation = book.sweeping.at(-1)?.order ?? -1;
  let below: Hit | undefined;
  let own: Hit | undefined;
  for (const step of steps) {
    const tagged = (tag?: string): Hit | undefined => lastHit(step, book, (hit) => hit.test.tag === tag);
    own = later(below, tagged());
    below = later(below, tagged(BELOW));
    const slashed = later(below, tagged(SLASHED));
    const dropped = step.isFolder && slashed && slashed.order > lastNegation && !verdictOf(own).ignored;
    if (dropped) return verdictOf(slashed);
  }
  return verdictOf(own);
}

export const terraform: Dialect = {
  decider: { decide },
  view: EVERYTHING,
  keepsBom: true,
  regex: true,
  read(text) {
    const line = trim(text);
    if (!text || line.startsWith('#')) return [];
    const { negated, body } = splitNegation(line);
    if (!body) return fatal(negated ? 'a lone !' : 'a line of only white space', negated);
    const pattern = body.endsWith('/') ? `${body}**` : body;
    return [{ negated, sweeps: negated, tests: testsOf(pattern.startsWith('/') ? pattern.slice(1) : `**/${pattern}`) }];
  },
};
