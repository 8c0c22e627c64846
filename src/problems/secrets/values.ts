// Whether the value of a password, a token or a key looks real.
import type { Role } from './variables';

/**
 * - `placeholder`: it is empty, points elsewhere, or asks to be replaced
 * - `stock`: a word that everybody uses, or a value of another kind, such as a duration
 * - `weak`: it may be a password, and is easy to guess
 */
export type Strength = 'placeholder' | 'stock' | 'weak' | 'real';

/** `${NAME:-value}` has a value of its own where the variable is not set. */
const WITH_DEFAULT = /^\$\{[\w.]+:[-=]?([^}?][^}]*)\}$/;
/** A variable, a template, a reference to a store, or a cipher text. */
const POINTS_ELSEWHERE =
  /^\$[A-Z_][A-Z\d_]*$|^\$[a-zA-Z_:.]+$|^%\w+%$|[$#]\{|\$\(|^(?:process\.env|import\.meta|os\.environ|ENV\[)|\{\{|\{%|<%|%[(\w]+\(|^<.*>|^\[.*\]$|^\{.*\}$|^__.*__$|^@.*@$|^(?:ENC[[(]|encrypted:|vault:|ref\+|arn:|op:\/\/|secure:|\{cipher\}|\$ANSIBLE_VAULT|![a-zA-Z]+(?: |$)|[*&][a-z_-]+$)/;
const ASKS_TO_BE_REPLACED =
  /ch[a4]n[g6][e3].?(?:m[e3]|this|it|in)|(?<![a-z])(?:replace|your|insert|todo|fixme|fake|dummy|not.?(?:so|a|for|real|secret|set|used|secure))|example|placeholder|sample|redacted|insecure(?!-\S{40})|[-_ ]here$|xxxx|\*\*\*|\.\.\./i;
/** An address, a path, a mail address, a call, a member of an object, a version, a quantity, a date or an algorithm. */
const OF_ANOTHER_KIND =
  /^\w+:\/\/|^[\w.~:-]*(?:[/\\]+[\w.-]+)+\.[a-z]\w{1,4}$|^(?:~|\.\.?)\/|^(?:\/[a-z_.][a-z\d_.-]*){2,}\/?$|^[\w.-]+\.(?:pem|key|json|txt|crt|p12|jks|ya?ml|com|org|net|io|js|html)$|^[\w.+-]+@[\w-]+(?:\.[a-z]+)+$|^[\w.:]+\((?:["')]|[\w.]+[,)]|$)|^[A-Za-z_]+(?:(?:\.|::|\\+)[A-Za-z_]+\d?)+$|^[~^<>=v]*\d+(?:\.[\dx]+)+(?:[-+][\w.]+)?$|^\d{1,5}[a-z]{0,7}$|^\d{4}-\d\d-\d\d|^(?:[hrep]s|sha-?|md|aes-?|rsa-?|argon|base|utf-?|oauth|ed|x|pbkdf|scram-sha-)\d[\w-]{0,10}$/;
const STOCK_WORDS =
  /pass(?:word|wd)?|p[a@]ssw0rd|secret|token|admin|root|user|postgres(?:ql)?|mysql|redis|mongo|guest|default|local|develop(?:ment)?|test(?:ing)?|demo|super|none|null|true|false|qwerty|\b(?:my|dev|key|api|app|jwt|db)\b/gi;
const COUNTING = /0?123(?:4(?:5(?:6(?:7(?:8(?:90?)?)?)?)?)?)?|abc(?:d(?:ef?)?)?/gi;
/** As Google gives one to an application. */
const IN_FOUR_GROUPS = /^[a-z]{4}(?: [a-z]{4}){3}$/;

const SHORTEST_REAL = { password: 7, key: 12 } as const;
/** Letters alone are taken for a phrase or a generated password from this length on. */
const SHORTEST_REAL_PHRASE = 16;
const FEWEST_OWN_CHARACTERS = 5;

/** Words in any script, as in a label or a translation. */
export function isProse(value: string): boolean {
  return (
    /\s/.test(value) || value.replace(/[ -~]/g, '').length * 4 > value.length || /^\p{Lu}\p{Ll}+[:?…]?$/u.test(value)
  );
}

/** `tulip-otter`, `TulipOtter` and `TULIP_OTTER` are, and `qZrLkVbNm` is not. */
function isWords(value: string): boolean {
  return /^(?:[a-z]+|[A-Z]+)(?:[-_. ](?:[a-z]+|[A-Z]+))*$|^[a-z]{0,20}(?:[A-Z][a-z]{2,20}[-_. ]?)+$/.test(value);
}

/** `maySpace` says that the value may be a phrase. Elsewhere, words with spaces between them are a label or a sentence. */
export function strengthOf(written: string, role: Exclude<Role, 'public'>, maySpace = false): Strength {
  const value = WITH_DEFAULT.exec(written)?.[1] ?? written.replace(/^(?:bearer|basic|token) +(?=\S+$)/i, '');
  if (!value || POINTS_ELSEWHERE.test(value) || ASKS_TO_BE_REPLACED.test(value)) return 'placeholder';
  if (IN_FOUR_GROUPS.test(value)) return 'real';
  const isPhrase = maySpace && role === 'password' && /^[ -~]+$/.test(value);
  if (OF_ANOTHER_KIND.test(value) || (isProse(value) && !isPhrase)) return 'stock';

  const spaced = value.replace(/[-_.]|(?<=[a-z]{2})(?=[A-Z][a-z]{2})/g, ' ');
  const withoutStock = spaced.replace(STOCK_WORDS, '');
  const own = withoutStock.replace(COUNTING, '').replaceAll(' ', '');
  if (new Set(own).size < FEWEST_OWN_CHARACTERS) return 'stock';
  // `shop_db_password` and `a-secret-of-32-characters` describe a password, and are none.
  const isDescription = withoutStock !== spaced && isWords(value.replace(/[-_ ]\d{1,3}(?=[-_ ])/, ''));
  if (isDescription) return 'stock';
  if (!isWords(value)) return value.length >= SHORTEST_REAL[role] ? 'real' : 'weak';
  const isRunOfLetters = /^[a-z]+$|^[A-Z]+$/.test(value);
  return value.length >= SHORTEST_REAL_PHRASE && (role === 'password' || isRunOfLetters) ? 'real' : 'weak';
}
