// Whether the value of a password, a token or a key looks real.

/** `weak` is neither a known stand-in nor hard to guess. */
export type Strength = 'stand-in' | 'weak' | 'real';

/** A variable, a template, a reference to a store, a cipher text, a path or an address. */
const POINTS_ELSEWHERE =
  /^[$%]\w+%?$|\$[{(]|^(?:process\.env|import\.meta|os\.environ|ENV\[|[\w.]+\(["'])|\{\{|\{%|<%|%[(\w]+\(|^<.*>$|^\[.*\]$|^\{.*\}$|^__.*__$|^@.*@$|^(?:ENC[[(]|encrypted:|vault:|ref\+|arn:|!(?:vault|secret) )|^\w+:\/\/|^[\w.~-]*(?:\/[\w.-]+)+\.[a-z]\w{1,4}$|^\/(?:run|etc|var|home)\//;
const ASKS_TO_BE_REPLACED =
  /ch[a4]n[g6][e3].?(?:m[e3]|this|it|in)|replace|your|example|placeholder|sample|dummy|fake|insert|todo|fixme|redacted|insecure(?!-\S{40})|not.?(?:so|a|for|real|secret)|[-_ ]here$|xxxx|\*\*\*|\.\.\./i;
const STOCK_WORDS =
  /pass(?:word|wd)?|p[a@]ssw0rd|secret|token|admin|root|user|postgres(?:ql)?|mysql|redis|mongo|guest|default|local|develop(?:ment)?|test(?:ing)?|demo|super|none|null|true|false|qwerty|\b(?:my|dev|key|api|app|jwt|db)\b/gi;
const COUNTING = /0?123(?:4(?:5(?:6(?:7(?:8(?:90?)?)?)?)?)?)?|abc(?:d(?:ef?)?)?/gi;
const SHORTEST_REAL = 8;
/** Letters alone are taken for a phrase or a generated password from this length on. */
const SHORTEST_REAL_PHRASE = 16;
const FEWEST_OWN_CHARACTERS = 5;

export function strengthOf(value: string): Strength {
  if (POINTS_ELSEWHERE.test(value) || ASKS_TO_BE_REPLACED.test(value)) return 'stand-in';
  const spaced = value.replace(/[-_.]/g, ' ');
  const withoutStock = spaced.replace(STOCK_WORDS, '');
  const own = withoutStock.replace(COUNTING, '').replaceAll(' ', '');
  const isWords = /^[a-z ]*$|^[A-Z ]*$/.test(spaced);
  // `shop_db_password` describes a password, and is none.
  if (new Set(own).size < FEWEST_OWN_CHARACTERS || (isWords && withoutStock !== spaced)) return 'stand-in';
  return value.length >= (isWords ? SHORTEST_REAL_PHRASE : SHORTEST_REAL) ? 'real' : 'weak';
}

/** The prefixes by which services mark the tokens that they issue, to make leaks easy to find. */
const ISSUED_TOKEN =
  /\b(?:(?:AKIA|ASIA)[A-Z2-7]{16}|gh[pousr]_[A-Za-z\d]{36}|github_pat_\w{40}|glpat-[\w-]{20}|npm_[A-Za-z\d]{36}|pypi-AgE[\w-]{40}|xox[abprs]-\d[\w-]{20}|[sr]k_live_[A-Za-z\d]{20}|sk-(?:proj-|ant-|or-)[\w-]{30}|sk-[A-Za-z\d]{40}|SG\.[\w-]{22}\.[\w-]{43}|hf_[A-Za-z]{34}|gsk_[A-Za-z\d]{40}|GOCSPX-[\w-]{28}|hvs\.[\w-]{24})/g;

export function holdsIssuedToken(text: string): boolean {
  return [...text.matchAll(ISSUED_TOKEN)].some(([token]) => !/example|xxxx|0000|your/i.test(token));
}
