// What the name of a variable or a setting says of its value. It goes by whole words, anywhere in the name.
import { words } from '../../core/text/lists';

/**
 * - `password`: a person may have chosen the value, so even a short value counts
 * - `key`: a program has made the value, or the name leaves a doubt, so only a long value counts
 * - `public`: the value is there for everybody to see
 */
export type VariableRole = 'password' | 'key' | 'public';

const setOf = (text: string): ReadonlySet<string> => new Set(words(text));

/** The words for a password. Some are joined to what the password is for, as `PGPASSWORD` and `storepass` are. */
const PASSWORD =
  /^(?:\w*(?:password|passwd|passphrase|passcode|secret)|(?:db|store|key|root|admin|user|smtp|mail|ftp|ssh|sql|mysql|require|bind)?(?:pass|pwd|pw)|secrets|mnemonic)$/;
const KEY =
  /^(?:\w*token|(?:api|access|secret|private|priv|master|account|app|auth|license|preshared)keys?|credentials?|creds|auth|authorization|masterauth|bearer|salt|pat|psk)$/;
/** Before `key`, these words make it a secret. Alone, `key` is as often that of a table, a cache or a keyboard. */
const BEFORE_SECRET_KEY = setOf(`
  api access secret private priv master encryption encrypt signing sign app application account auth client server service
  admin session license licence deploy ssh jwt hmac aes shared preshared subscription consumer role webhook`);
/** Before the secret's word, these words mean a key of another sort, or the name of a secret that is kept elsewhere. */
const BEFORE_NON_SECRET = setOf(`
  cache sort foreign partition routing row idempotency object page next continuation cancel
  csrf xsrf pgp gpg existing from encrypted`);
/** After the secret's word, these words mean something about a secret: `TOKEN_URL`, `KEY_ID`. */
const ABOUT_A_SECRET = setOf(`
  url uri endpoint domain port path file filename dir directory location name names id ids arn ref alias label type kind
  mode method methods provider backend driver store engine scheme algorithm alg format encoding version length len size
  min max count limit ttl timeout expiry expires expiration expire lifetime duration age interval policy pattern regex
  prefix suffix header field param var enabled required issuer audience scope scopes class hasher encoder hint prompt
  placeholder message text title description error command cmd helper fingerprint checksum encrypted commit rule
  disabled created updated changed at date time`);

/** `AUTH_USER` is a user, and `PASSWORD_USER` is that user's password. */
const OWNERS = setOf('user username login email server host tenant realm region env');

/** After the secret's word, these words only say which secret is meant. */
const SAYS_WHICH = setOf('key base prod production live staging stage dev development test local old new backup v');

/** Frameworks send variables with these prefixes to the browser. */
const FOR_THE_BROWSER = /^(?:VITE|REACT_APP|VUE_APP|GATSBY|NG_APP|STORYBOOK)_/;
const SAYS_PUBLIC = setOf('public pub publishable anon sitekey');
/**
 * Settings that end in these words give nothing away, whatever their value. A password in an address is found
 * separately.
 */
const PLAIN_SETTING = setOf(`
  port host hostname url uri origin domain env environment debug level locale lang language tz timezone title version enabled
  timeout`);

function wordsOf(name: string): string[] {
  return name
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, ' ')
    .toLowerCase()
    .replaceAll('auth0', 'provider')
    .split(/[^a-z]+/)
    .filter(Boolean);
}

function isKeyAt(all: readonly string[], index: number, mayStandAlone: boolean): boolean {
  const [before, word] = [all[index - 1], all[index]];
  if (word === 'jwt') return index === all.length - 1;
  return KEY.test(word) || (/^keys?$/.test(word) && (mayStandAlone || BEFORE_SECRET_KEY.has(before)));
}

/** In a secret's own file, and in the capitals of an environment's variable, `key` needs no word before it. */
export function roleOf(name: string, isInSecretsFile: boolean): VariableRole | undefined {
  const all = wordsOf(name);
  const isValueAt = (index: number): boolean =>
    !(BEFORE_NON_SECRET.has(all[index - 1]) && !/pass/.test(all[index])) &&
    !all
      .slice(index + 1)
      .some((word) => ABOUT_A_SECRET.has(word) || (OWNERS.has(word) && !/pass|token/.test(all[index])));
  const at = all.findLastIndex((word, index) => PASSWORD.test(word) && isValueAt(index));
  // `RESET_PASSWORD_WITHIN` is as likely to be about a password as to be one, so only a long value shows that it is.
  if (at >= 0) return all.slice(at + 1).every((word) => SAYS_WHICH.has(word)) ? 'password' : 'key';
  const isPublic = all.some((word, index) => SAYS_PUBLIC.has(word) || (word === 'site' && all[index + 1] === 'key'));
  if (FOR_THE_BROWSER.test(name) || (isPublic && !all.includes('private'))) return 'public';
  const mayStandAlone = isInSecretsFile || /^[A-Z\d_]+$/.test(name);
  return all.some((_, index) => isKeyAt(all, index, mayStandAlone) && isValueAt(index)) ? 'key' : undefined;
}

export function isPlainSetting(name: string): boolean {
  return PLAIN_SETTING.has(wordsOf(name).at(-1) ?? '');
}

/** Each name that has a role as a secret matches this, so that a search can skip all other text. */
export const PART_OF_SECRETS_NAME =
  /pass|pw|secret|token|key|cred|auth|bearer|salt|psk|jwt|mnemonic|(?<![a-z])pat(?![a-z])/gi;
