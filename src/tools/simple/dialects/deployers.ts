// The dialects of the tools that deploy a folder: Cloud Foundry, Terraform, Up, Azure Functions, Heroku and DeployHQ.
import { ANY_DEPTH } from '../../../core/engine/pattern';
import type { Hit, Rulebook, Step, Test, Verdict } from '../../../core/engine/rule';
import { decideAlongPath, FLAT, KEEP_LIST_WINS, lastHit, laterHit, verdictOf } from '../../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../../core/syntax/dialect';
import { WILDMATCH } from '../../../core/syntax/git-syntax';
import { globSource, goRegexSource, hasBareBar, unanchoredSource } from '../../../core/syntax/glob';
import {
  ANY_NAME,
  fatal,
  isBlankOrComment,
  NO_NEGATION,
  rule,
  skipped,
  splitFolderMark,
  splitNegation,
  test,
  trim,
  trimUnescapedSpaces,
  withWildcards,
} from '../../../core/syntax/rules';
import { git, likeGit } from '../../git/dialect';

/** In Cloud Foundry's own order, which decides where two tokens overlap. */
const CLOUD_FOUNDRY_TOKENS: readonly (readonly [string, string])[] = [
  ['/**/', '(?:/|/.+/)'],
  ['**/', ANY_DEPTH],
  ['/**', '(?:/.*)?'],
  ['\\*', '\\*'],
  ['*', '[^/]*'],
  ['.', '\\.'],
  ['?', '\\?'],
];

function cloudFoundrySource(text: string, from = 0): string {
  if (from === CLOUD_FOUNDRY_TOKENS.length) return text;
  const [token, source] = CLOUD_FOUNDRY_TOKENS[from];
  return text
    .split(token)
    .map((part) => cloudFoundrySource(part, from + 1))
    .join(source);
}

export const cloudFoundry: Dialect = {
  decider: FLAT,
  view: EVERYTHING,
  keepsBom: true,
  regex: true,
  read(text) {
    const line = text.replace(/^ +| +$/g, '');
    if (text.startsWith('#') || !line) return [];
    const { negated, body: marked } = splitNegation(line);
    const written = marked.replace(/^[#!]/, '');
    const rooted = (/[^/+]\/.*\*\./.test(written) && !written.startsWith('/') ? `/${written}` : written).replace(
      /^\/(?=\*\*\/)/,
      '',
    );
    const expression = cloudFoundrySource(rooted);
    const isPlaced = expression.startsWith('/') || expression.startsWith(ANY_DEPTH);
    const source = isPlaced ? expression.replace(/^\//, '') : ANY_DEPTH + expression;
    const { on, body } = splitFolderMark(source);
    // In these cases the expression need not end at the end of a name, so the whole path has to be tested.
    const whole = hasBareBar(source) || rooted.endsWith('**/') || !body;
    const tail = rooted.endsWith('/') && !rooted.endsWith('**/') ? '.*' : '(?:/.*)?';
    return rule(
      negated,
      whole
        ? test(unanchoredSource(`^${source}${tail}$`), 'file', { flavour: 'go' })
        : test(body, on, { flavour: 'go' }),
    );
  },
};

/** Tags a test for a Terraform line that matches all that is below a folder. */
const BELOW = 'below';
/** Tags a test for a Terraform line that matches a folder's path with a slash after it. */
const SLASHED = 'slashed';

function terraformTests(pattern: string): Test[] {
  const make = (glob: string, on: Test['on'], tag?: string): Test => {
    const source = glob === '**' ? ANY_NAME : goRegexSource(glob, '.$');
    return test(
      hasBareBar(source) ? unanchoredSource(`^${source}$`) : source,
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

function terraformVerdict(steps: readonly Step[], book: Rulebook): Verdict {
  const lastNegation = book.sweeping.at(-1)?.order ?? -1;
  let below: Hit | undefined;
  let own: Hit | undefined;
  for (const step of steps) {
    const tagged = (tag?: string): Hit | undefined => lastHit(step, book, (hit) => hit.test.tag === tag);
    own = laterHit(below, tagged());
    below = laterHit(below, tagged(BELOW));
    const slashed = laterHit(below, tagged(SLASHED));
    const dropped = step.isFolder && slashed && slashed.order > lastNegation && !verdictOf(own).ignored;
    if (dropped) return verdictOf(slashed);
  }
  return verdictOf(own);
}

export const terraform: Dialect = {
  decider: { decide: terraformVerdict },
  view: EVERYTHING,
  keepsBom: true,
  regex: true,
  read(text) {
    const line = trim(text);
    if (!text || line.startsWith('#')) return [];
    const { negated, body } = splitNegation(line);
    if (!body) return fatal(negated ? 'a lone !' : 'a line of only white space', negated);
    const pattern = body.endsWith('/') ? `${body}**` : body;
    return [
      { negated, sweeps: negated, tests: terraformTests(pattern.startsWith('/') ? pattern.slice(1) : `**/${pattern}`) },
    ];
  },
};

export const up: Dialect = {
  decider: decideAlongPath(),
  view: EVERYTHING,
  keepsBom: true,
  read(text) {
    const line = trimUnescapedSpaces(text);
    if (isBlankOrComment(line)) return [];
    const { negated, body: marked } = splitNegation(line);
    const { on, body } = splitFolderMark(marked);
    if (/[^/]\*\*|\*\*[^/]/.test(body)) return skipped('its ** does not stand between slashes', negated);
    const anchored = body.startsWith('/');
    const glob = body.replace(/^\//, '').replace(/\/\*\*$/, '');
    const crossing = anchored && !body.includes('/', 1) ? { star: '.*', question: '.' } : {};
    const source =
      globSource(glob, { ...WILDMATCH, posix: false, ...crossing }) + (body.endsWith('/**') ? '(?:/.*)?' : '');
    return rule(negated, test((anchored ? '' : ANY_DEPTH) + source, on));
  },
};

export const azureFunctions: Dialect = {
  decider: KEEP_LIST_WINS,
  view: EVERYTHING,
  read(text) {
    if (isBlankOrComment(text.trim())) return [];
    const { negated, body } = splitNegation(text.trim());
    const prefix = withWildcards(body.replace(/^\//, ''), { '**': '.+', '*': '[^/]+' });
    return rule(negated, test(`${prefix}\\b.*`, 'file'));
  },
};

export const heroku: Dialect = {
  ...likeGit,
  read: (line, context) => (line.startsWith('!') ? skipped(NO_NEGATION, true) : git.read(line, context)),
};

export const deployHq: Dialect = {
  ...likeGit,
  decider: FLAT,
  read(text) {
    if (isBlankOrComment(text.trim())) return [];
    const { negated, body } = splitNegation(text.trim());
    return rule(negated, test(globSource(body.replace(/^\//, ''), WILDMATCH), 'file'));
  },
};
