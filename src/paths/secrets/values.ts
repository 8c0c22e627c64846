// Whether the value of a password, a token or a key looks real.
import { anyOf } from '../../core/syntax/rules';
import type { VariableRole } from './variables';

/**
 * - `placeholder`: the value is empty, points elsewhere, or asks to be replaced
 * - `stock`: a word that everybody uses, or a value of another kind, such as a duration
 * - `weak`: the value may be a password, and is easy to guess
 */
export type Strength = 'placeholder' | 'stock' | 'weak' | 'real';

/** `${NAME:-value}` has a value of its own where the variable is not set. */
const WITH_DEFAULT = /^\$\{[\w.]+:[-=]?([^}?][^}]*)\}$/;
// prettier-ignore
const POINTS_ELSEWHERE = anyOf([
  /^\\?\$(?:[A-Z_][A-Z\d_]*|[a-zA-Z_:.-]+|[a-z\d]+(?:[_.-][a-z\d]+)+)(?:$|\/|:\/\/)|^%[\w.]+%(?:$|[/\\])/, // a variable
  /[$#%]\{[\w.: -]+[}:([]|\$\([A-Z_]+\)|^\$[({]|\{\{.*\}\}|\{%.*%\}|<%.*%>|^(?:\{[{%]|<%)|\{\$?[a-z_]{3,}\}/, // a template
  /%\(\w+\)s|^%\w+\([\w:]+\)%$|^<.*>|^<[A-Za-z]+$|^\[.*\]$|^\[[A-Z_]+\]|^\{.*\}$|^__.*__$|^@\w+@$/,
  /^(?:process\.env|import\.meta|os\.environ|ENV\[|![a-zA-Z]+(?: |$)|[*&][a-z_-]+$|#\/)/, // code, or a reference in YAML
  /^(?:vault:|ref\+|arn:|urn:|op:\/\/|secure:|kms:|ssm:|projects\/)/, // a store
  /^(?:(?:ENC|EJ|ENCRYPTED)[[(]|encrypted:|\{cipher\}|\$ANSIBLE_VAULT|AQICAH|Ag[A-D][A-Za-z\d+/]{200})/, // a cipher text
]);
const ASKS_TO_BE_REPLACED =
  /ch[a4]n[g6][e3].?(?:m[e3]|this|it|in)|(?<![a-z])(?:replace|your|insert|todo|fixme|fake|dummy|mock|made.?up|not.?(?:so|a|for|real|secret|set|used|secure))|random.?(?:string|value|key|secret)|example|placeholder|sample|redacted|insecure(?!-\S{40})|[-_ ]here$|^my[-_ ].*(?:s[e3]cr[e3]t|password|key|token)$|blah.?blah|foo.?bar|lorem.?ipsum|abcd.?efgh|a1b2c3|xxxx|\*\*\*|\.\.\./i;
// prettier-ignore
const OF_ANOTHER_KIND = anyOf([
  /^\w+:\/\/|^[\w.+-]+@[\w-]+(?:\.[a-z]+)+$|^[\w.-]+\.(?:com|org|net|io)$|^[a-z\d_.-]+:\d{2,5}$|^unix:/, // an address
  /^[\w.~:-]*(?:[/\\]+[\w.-]+)+\.[a-z]\w{1,4}$|^(?:~|\.\.?)\/|^(?:\/[a-z_.][a-z\d_.-]*){2,}\/?$|^[a-z\d_-]+(?:\/[a-z\d_.-]+)+$/, // a path
  /^[\w.-]+\.(?:pem|key|json|txt|crt|p12|jks|ya?ml|js|html)$|^(?:\w+:)?\/(?:etc|run|var|home|usr|opt)\//,
  /^\$?[a-zA-Z_][a-zA-Z_.:>-]*\d{0,2}[([](?:["'`{]|[$a-zA-Z_.]*(?:[)\]]+;?$|\)\.|,|$))|^\)[.;,]|^&[A-Za-z]+\{/, // a call
  /^@?[A-Za-z_]+(?:(?:\??\.|:+|\\+|\|)[A-Za-z_]+)+$|^[a-z]+(?:\.[a-z]+_[a-z_]+\d{0,2})+$/, // a name in code
  /^X(?:-[A-Z][A-Za-z]+)+$|^_+[a-zA-Z_]+$|^[A-Z]+\d{0,2}(?:_[A-Z]+\d{0,2}){2,}$/,
  /^(?:npm:)?[~^<>=v]*\d+(?:\.[\dx]+)+(?:[-+][\w.]+)?$|^\d{1,5}[._]?[a-z]{0,7}$|^\d{1,5}(?:[*_dhm]\d{1,5}){1,3}[hms]?$|^\d{4}-\d\d-\d\d/, // a version, a quantity, a date
  /^(?:[hrep]s|[HREP]S|sha-?|SHA-?|md|aes-?|AES-?|rsa-?|argon|base|utf-?|oauth|ed|x|pbkdf|scram-sha-)\d[a-z\d-]{0,10}$/, // an algorithm
  /^LS0tLS1CRUdJTiBDRVJU/, // a certificate in Base64
  /^6LeIxAcTAAAAA|^Eby8vdM02xNOcqFl|^\$ecretf0rt3st$/, // what reCAPTCHA, Azure's emulator and Symfony publish for tests
]);
const STOCK_WORDS =
  /p[a@]ssw0rd|pass(?:word|wd)?|key$|secret|token|admin|root|user|postgres(?:ql)?|mysql|redis|mongo|guest|default|local|develop(?:ment)?|test(?:ing)?|demo|super|none|null|true|false|qwerty|\b(?:my|dev|key|api|app|jwt|db)\b/gi;
/** A phrase with one of these words tells the reader what to put there. */
const DESCRIBES =
  /\b(?:very|long|string|strong|secure|random|some|something|any|value|text|enter|put|set|must|should|least|chars|characters|unique|generated?|access|client|id|name|goes|from|please)\b/i;
/**
 * A stock word spelt with digits. Only lower case counts: with capitals and signs, that is how people make a real
 * password.
 */
const SPELT_WITH_DIGITS = /(?<![A-Z\d])(?:s[e3]cr[e3]t|p[a4]ssw[o0]rd)(?![A-Z\d!])/g;
const COUNTING = /0?123(?:4(?:5(?:6(?:7(?:8(?:90?)?)?)?)?)?)?|abc(?:d(?:ef?)?)?|def456(?:789)?/gi;
/** The form of Google's app passwords. */
const IN_FOUR_GROUPS = /^[a-z]{4}(?: [a-z]{4}){3}$/;

const SHORTEST_REAL = { password: 7, key: 12 } as const;
/** Letters alone are taken for a phrase or a generated password from this length on. */
const SHORTEST_REAL_PHRASE = 16;
const SHORTEST_GENERATED = 20;
const FEWEST_OWN_CHARACTERS = 5;

/** JSON may spell any character by its number. */
export function withoutEscapes(value: string): string {
  return value
    .replaceAll('\\/', '/')
    .replace(/\\u([\da-f]{4})/gi, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));
}

/** Words in any script, as in a label or a translation. */
export function isProse(value: string): boolean {
  const foreign = value.replace(/[ -~]/g, '').length;
  const isInOtherScript = /[^\P{L}\p{Script=Latin}]/u.test(value) && (!/\d/.test(value) || foreign * 4 > value.length);
  if (isInOtherScript || /\s/.test(value)) return true;
  return (foreign ? /^[\p{L}\p{M}-]+[:?…]?$/u : /^(?:[A-Z][a-z]+|[A-Z]{1,4})(?:-[A-Za-z][a-z]+)?[:?]?$/).test(value);
}

function withSpaces(value: string): string {
  return value.replace(/[-_.]|(?<=[a-z]{2})(?=[A-Z][a-z]{2}|[A-Z]{2,3}$)/g, ' ');
}

/** Whether a value is made of words, as `tulip-otter`, `TulipOtter` and `TULIP_OTTER` are, and `qZrLkVbNm` is not. */
function isWords(value: string): boolean {
  return withSpaces(value)
    .split(' ')
    .every((word) => /^(?:[A-Z]?[a-z]*|[A-Z]+)$/.test(word));
}

/** A short value that is made around a stock word, however that is spelt. In a comment, that is how a manual shows one. */
export function isLikeSample(value: string): boolean {
  const inLetters = value.replace(/[0134@5$]/g, (sign) => 'oieaass'['0134@5$'.indexOf(sign)]);
  return value.length < SHORTEST_GENERATED && inLetters.search(STOCK_WORDS) >= 0;
}

/** `maySpace` says that the value may be a phrase. Elsewhere, words with spaces between them are a label or a sentence. */
export function strengthOf(written: string, role: Exclude<VariableRole, 'public'>, maySpace = false): Strength {
  const given = WITH_DEFAULT.exec(written)?.[1] ?? written.replace(/^(?:bearer|basic|token) +(?=\S+$)/i, '');
  const value = given.replace(SPELT_WITH_DIGITS, 'secret');
  if (!value || POINTS_ELSEWHERE.test(value) || ASKS_TO_BE_REPLACED.test(value)) return 'placeholder';
  if (IN_FOUR_GROUPS.test(value)) return 'real';
  const isPhrase = maySpace && role === 'password' && /^[ -~]+$/.test(value);
  if (OF_ANOTHER_KIND.test(value) || (isProse(value) && !isPhrase)) return 'stock';

  const spaced = withSpaces(value);
  const withoutStock = spaced.replace(STOCK_WORDS, '');
  const own = withoutStock.replace(COUNTING, '').replaceAll(' ', '');
  if (new Set(own).size < FEWEST_OWN_CHARACTERS) return 'stock';
  // `shop_db_password`, `a-secret-of-32-characters` and `valid-token-123` describe a secret, and are none.
  const bare = /secret|token|password/i.test(value)
    ? value.replace(/[-_ ]\d{1,3}(?=[-_ ])|[-_]?(?:123|(?<!\d)\d)$/g, '')
    : value;
  if ((withoutStock !== spaced || DESCRIBES.test(spaced)) && isWords(bare)) return 'stock';
  if (!isWords(value)) return value.length >= SHORTEST_REAL[role] ? 'real' : 'weak';
  // Two words are usually the name of something, such as a secret in Kubernetes.
  const { length: wordCount } = spaced.trim().split(/ +/);
  const isPhraseOrRandom = wordCount === 1 || (wordCount > 2 && role === 'password');
  return isPhraseOrRandom && value.length >= SHORTEST_REAL_PHRASE ? 'real' : 'weak';
}
