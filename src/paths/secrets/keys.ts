// Recognises the secrets that show by their form alone: private keys as programs store them, and the tokens that
// services issue.
import { anyOf } from '../../core/syntax/rules';

/**
 * A private key in PEM armour. A template does not match, as it has a variable or dots in place of the key's first
 * line.
 */
const ARMOURED =
  /-----BEGIN [A-Z\d ]{0,30}(?:PRIVATE KEY(?: BLOCK)?|OpenVPN Static key V1)-----(?:[\s"',+#]|\\{1,2}[rn]){0,200}(?!x{8}|X{8})(?:[A-Za-z\d+/]{20}|[A-Z][\w-]{1,20}: )/g;
const OTHER_TEXTS: readonly RegExp[] = [
  /^PuTTY-User-Key-File-\d|^---- BEGIN SSH2 ENCRYPTED PRIVATE KEY|^untrusted comment: \w+ (?:encrypted )?secret key/m,
  /AGE-SECRET-KEY-1[A-Z\d]{20}/,
  // An armoured key in Base64, as Kubernetes keeps one: RSA, EC, OpenSSH, encrypted or PKCS #8.
  /LS0tLS1CRUdJTiB(?:SU0EgUFJJVkFUR|FQyBQUklWQVRF|PUEVOU1NIIFBSSVZB|FTkNSWVBURUQgUFJJ|QUklWQVRF)[A-Za-z\d+/]{60}/,
  /<\/InverseQ>\s*<D>/, // .NET's XML
];
const WEB_KEY = [/"kty"\s*:/, /"[dk]"\s*:\s*"[\w-]{22}/];

/** The first bytes of keys in binary formats, as hexadecimal digits. */
const BINARY_STARTS: readonly RegExp[] = [
  /^(?:feedfeed|cececece)0000000[12].{8}0000000[13]/, // a Java key store whose first entry is a key
  /^03d9a29a/, // KeePass
  /^30(?:82....|81..|..)(?:02010[01](?:30|02|04)|30..06092a864886f70d01050d)/, // DER
  /^(?:94..|95....|c5..(?:..)?)04.{8}(?:01|11|13|16|1b)/, // OpenPGP
];
const PKCS12 = /^30(?:82....|83......|80)020103/;
const KEY_BAG = Buffer.from('2a864886f70d010c0a01', 'hex');
const START_BYTES = 24;

function holdsKeyBag(bytes: Buffer): boolean {
  for (let at = bytes.indexOf(KEY_BAG); at >= 0; at = bytes.indexOf(KEY_BAG, at + 1))
    if ([1, 2].includes(bytes[at + KEY_BAG.length])) return true;
  return false;
}

export function armouredKeysIn(text: string): number {
  return text.match(ARMOURED)?.length ?? 0;
}

export function holdsKey(bytes: Buffer, text: string): boolean {
  const start = bytes.toString('hex', 0, START_BYTES);
  return (
    armouredKeysIn(text) > 0 ||
    OTHER_TEXTS.some((form) => form.test(text)) ||
    WEB_KEY.every((part) => part.test(text)) ||
    BINARY_STARTS.some((form) => form.test(start)) ||
    (PKCS12.test(start) && holdsKeyBag(bytes))
  );
}

// prettier-ignore
const ISSUED_TOKENS: readonly RegExp[] = [
  /(?:AKIA|ASIA)[A-Z2-7]{16}\b/, // AWS
  /gh[pousr]_[A-Za-z\d]{36}|github_pat_\w{40}/,
  /gl(?:pat|dt|rt|ptt)-[\w-]{20}/, // GitLab
  /npm_[A-Za-z\d]{36}|pypi-AgE[\w-]{40}|rubygems_[a-f\d]{48}|dckr_pat_[\w-]{27}/,
  /xox[abprs]-\d[\w-]{20}|hooks\.slack\.com\/services\/T\w{8,12}\/B\w{8,12}\/\w{24}/,
  /discord(?:app)?\.com\/api\/webhooks\/\d{17,20}\/[\w-]{60}/,
  /[sr]k_live_[A-Za-z\d]{20}/, // Stripe
  /sk-(?:proj-|ant-|or-|svcacct-)[\w-]{30}|sk-[A-Za-z\d]{40}|gsk_[A-Za-z\d]{40}|hf_[A-Za-z]{34}/, // language models
  /SG\.[\w-]{22}\.[\w-]{43}/, // SendGrid
  /GOCSPX-[\w-]{28}|ya29\.[\w-]{50}/, // Google
  /hvs\.[\w-]{24}|atlasv1\.[\w-]{60}/, // HashiCorp
  /do[por]_v1_[a-f\d]{64}/, // DigitalOcean
  /shp(?:at|ca|pa|ss)_[a-f\d]{32}/, // Shopify
  /sbp_[a-f\d]{40}|sb_secret_[\w-]{30}/, // Supabase
  /sntry[su]_[\w+/]{60}/, // Sentry
];
const ISSUED_TOKEN = new RegExp(`\\b(?:${anyOf(ISSUED_TOKENS).source})`, 'g');
const LOOKS_FAKE = /example|your|fake|dummy|(.)\1{3}|12345|abcde/i;

export function holdsIssuedToken(text: string): boolean {
  for (const [token] of text.matchAll(ISSUED_TOKEN)) if (!LOOKS_FAKE.test(token)) return true;
  return false;
}
