import { ANY_DEPTH } from '../../core/engine/pattern';
import { FLAT } from '../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../core/syntax/dialect';
import { hasBareBar, searched } from '../../core/syntax/go-regex';
import { rule, splitFolderMark, splitNegation, test } from '../../core/syntax/rules';

/** In Cloud Foundry's own order, which decides where two tokens overlap. */
const TRANSLATIONS: readonly (readonly [string, string])[] = [
  ['/**/', '(?:/|/.+/)'],
  ['**/', ANY_DEPTH],
  ['/**', '(?:/.*)?'],
  ['\\*', '\\*'],
  ['*', '[^/]*'],
  ['.', '\\.'],
  ['?', '\\?'],
];

function translated(text: string, from = 0): string {
  if (from === TRANSLATIONS.length) return text;
  const [token, source] = TRANSLATIONS[from];
  return text
    .split(token)
    .map((part) => translated(part, from + 1))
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
    const expression = translated(rooted);
    const isPlaced = expression.startsWith('/') || expression.startsWith(ANY_DEPTH);
    const source = isPlaced ? expression.replace(/^\//, '') : ANY_DEPTH + expression;
    const { on, body } = splitFolderMark(source);
    // In these cases the expression need not end at the end of a name, so the whole path has to be tested.
    const whole = hasBareBar(source) || rooted.endsWith('**/') || !body;
    const tail = rooted.endsWith('/') && !rooted.endsWith('**/') ? '.*' : '(?:/.*)?';
    return rule(
      negated,
      whole ? test(searched(`^${source}${tail}$`), 'file', { flavour: 'go' }) : test(body, on, { flavour: 'go' }),
    );
  },
};
