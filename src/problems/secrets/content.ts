// What the start of a suspected secret holds. Only the kind leaves this folder, and never any of the content.
import { holdsKey } from './keys';
import { passwordsIn } from './passwords';
import { holdsIssuedToken } from './tokens';
import { isProse, strengthOf } from './values';
import { isPlainSetting, roleOf } from './variables';

export const CONTENT_BYTES = 65_536;

/** The content shows that the file is a secret. */
const SECRET_CONTENTS = ['issued token', 'private key', 'localhost key', 'password', 'state'] as const;

/**
 * - `issued token`: one that a service has marked as its own
 * - `localhost key`: a private key whose own certificate is self-signed, and names only localhost
 * - `state`: Terraform's
 * - `harmless`: each value is public or a placeholder
 *
 * The rest say nothing either way:
 * - `weak password`: a short one, which may be a default
 * - `opaque`: the file is no text, or is longer than what was read
 * - `unclear`: any other
 */
export type Content =
  (typeof SECRET_CONTENTS)[number] | 'weak password' | 'opaque' | 'unclear' | 'unreadable' | 'harmless';

export function isSecretContent(content: Content): boolean {
  return SECRET_CONTENTS.some((each) => each === content);
}

const NOT_TEXT = /[^\t-\r\x1b\x20-\xff]/;
const ARMOUR = /-----BEGIN ([A-Z\d ]{1,40})-----[^]*?(?:-----END [A-Z\d ]{1,40}-----|$)/g;
const ENCRYPTED = /^\$ANSIBLE_VAULT;|^\0?GITCRYPT|^age-encryption\.org\/|^sops(?:_mac=|:\n)|"sops":\s*\{/m;
const SETTING = /^\s*(?:export |- )?["']?([\w./@:-]*?[\w.-])["']?\s*(?:=|:(?=[\s"]|$))\s*(.*?),?\s*$/;
const WITHOUT_SETTING = /^\s*(?:$|#|;|\/\/|\[[^\]]*\]\s*$|[[\]{},\s-]+$|\{\{.*\}\}\s*$)/;
const LONGEST_SETTING = 2000;

/** The NULs go, so that UTF-16 reads as ASCII does. */
export function asText(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/\0|^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/g, '')
    .replace(/\r\n?/g, '\n');
}

function isState(fileName: string, text: string): boolean {
  const isNamedOrMarked = /\.tfstate/i.test(fileName) || /"terraform_version":[^]{0,200}"lineage":/.test(text);
  return isNamedOrMarked && /"(?:resources|outputs)":\s*[[{]\s*[{"]/.test(text);
}

function stringsIn(json: string): string[] {
  return [...json.matchAll(/"((?:[^"\\\n]|\\.)*)"(\s*:)?/g)].filter(([, , colon]) => !colon).map(([, text]) => text);
}

function settingsIn(text: string): (readonly [name: string, value: string] | undefined)[] {
  return text
    .split(/\n|(?<=["\d}\]el]),(?=\s*")|\{(?=\s*")|(?<=")\}/)
    .filter((line) => line.length > LONGEST_SETTING || !WITHOUT_SETTING.test(line))
    .map((line) => {
      const match = line.length > LONGEST_SETTING ? undefined : SETTING.exec(line);
      return match ? [match[1], match[2].replace(/\s+#.*/, '').replace(/^(["'])(.*)\1$/, '$2')] : undefined;
    });
}

function isHarmlessSetting(name: string, value: string): boolean {
  const role = roleOf(name, true);
  if (role === 'public' || /^(?:|true|false|null|[[{][\]}]?)$/i.test(value)) return true;
  return role ? strengthOf(value, role) === 'placeholder' : isPlainSetting(name) || /^\$\{?\w+\}?$|^\{\{/.test(value);
}

/** For a text in which no secret was found. An empty one is not harmless, as it is there to be filled. */
function isHarmless(text: string): boolean {
  if (ENCRYPTED.test(text) || /^\s*(?:ssh-(?:rsa|dss|ed25519)|ecdsa-sha2-\S+) AAAA\S+.*\s*$/.test(text)) return true;
  // Tools print a certificate's fields before it.
  if (text.search(ARMOUR) >= 0) return true;
  const unicode = Buffer.from(text, 'latin1').toString();
  const settings = settingsIn(unicode);
  const values = /^\s*[{[]/.test(text) ? stringsIn(unicode) : settings.map((setting) => setting?.[1] ?? '-');
  const labels = values.filter(Boolean);
  const isTranslation = !/^\w+=/m.test(text) && labels.length > 0 && labels.every(isProse);
  return isTranslation || (settings.length > 0 && settings.every((each) => each && isHarmlessSetting(...each)));
}

/** `start` is as much of the file as `CONTENT_BYTES` allows. Only with `mayClear` is it worth finding out that it is harmless. */
export function contentOf(fileName: string, start: Uint8Array, mayClear = true): Content {
  const bytes = Buffer.from(start.buffer, start.byteOffset, start.length);
  const text = asText(bytes);
  if (holdsIssuedToken(text)) return 'issued token';
  if (isState(fileName, text)) return 'state';
  if (holdsKey(bytes, text)) return 'private key';
  // A Keynote presentation is an archive, and also ends in `.key`.
  if (text.startsWith('PK\x03\x04') && /\.key$/i.test(fileName)) return 'harmless';
  if (NOT_TEXT.test(text)) return ENCRYPTED.test(text) ? 'harmless' : 'opaque';
  let isWeak = false;
  for (const strength of passwordsIn(fileName, text.replace(ARMOUR, ''))) {
    if (strength === 'real') return 'password';
    isWeak ||= strength === 'weak';
  }
  const isWhole = start.length < CONTENT_BYTES || text.includes('-----BEGIN CERTIFICATE-----');
  if (mayClear && isWhole && !isWeak && isHarmless(text)) return 'harmless';
  if (isWeak) return 'weak password';
  return isWhole ? 'unclear' : 'opaque';
}
