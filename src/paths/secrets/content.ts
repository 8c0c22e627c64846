// Classifies the start of a file that may be a secret. Only the classification leaves this folder, never any of the
// content.
import { stripVTControlCharacters } from 'node:util';
import { asBuffer } from '../../core/text/bytes';
import { basename } from '../../core/text/paths';
import { holdsIssuedToken, holdsKey } from './keys';
import { passwordsIn } from './passwords';
import { isProse, strengthOf, withoutEscapes } from './values';
import { isPlainSetting, roleOf } from './variables';

export const CONTENT_BYTES = 65_536;

/** The kinds of content which show that the file is a secret. */
const SECRET_CONTENTS = ['issued token', 'private key', 'localhost key', 'password', 'state'] as const;

/**
 * - `issued token`: a token that a service has marked as its own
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

const SAMPLE_LENGTH = 2000;
/** A text has at most one control character in this many. Random bytes have one in ten. */
const CHARACTERS_PER_CONTROL = 25;
const ARMOUR = /-----BEGIN [A-Z\d ]{1,40}-----[^]*?(?:-----END [A-Z\d ]{1,40}-----|$)/g;

/** Without its NULs and its mark, UTF-16 reads as ASCII does, even where it was appended to UTF-8. */
export function decodeContent(bytes: Buffer): string {
  return bytes
    .toString()
    .replace(/\0|\ufeff|^\ufffd\ufffd/gm, '')
    .replace(/\r\n?/g, '\n');
}

const ENCRYPTED = /^\$ANSIBLE_VAULT;|^GITCRYPT|^age-encryption\.org\/|^sops(?:_mac=|:\n)|"sops":\s*\{/m;
const PUBLIC_KEY = /^(?:ssh-(?:rsa|dss|ed25519)|ecdsa-sha2-\S+) AAAA/;
const SETTING = /^(?:export |- )?["']?([\w./@-]+)["']? *(?:=|:(?=[\s"]|$)) *(.*)$/;
/** A comment, a section, brackets, or the code of a template. */
const WITHOUT_SETTING = /^(?:$|#|;|\/\/ |\[[^\]]*\]$|[[\]{},\s-]+$|\{\{\}\})/;
const TEMPLATE_CODE = /\{\{[^]{0,1000}?\}\}/g;
const LONGEST_VALUE = 400;
const SHARE_OF_PROSE = 0.8;

/** Undefined for a line that is no setting. */
type NameAndValue = readonly [name: string, value: string] | undefined;

function isEncrypted(text: string): boolean {
  return ENCRYPTED.test(text);
}

function settingsIn(text: string): NameAndValue[] {
  const isJson = /^\s*[{[]\s*[{"]/.test(text);
  return (isJson ? text.split(/\n|,(?=\s*")|\{(?=\s*")|(?<=")\}/) : text.replace(TEMPLATE_CODE, '{{}}').split('\n'))
    .map((line) => line.trim())
    .filter((line) => !WITHOUT_SETTING.test(line) && !PUBLIC_KEY.test(line))
    .map((line) => {
      const [, name, written] = SETTING.exec(line.slice(0, LONGEST_VALUE)) ?? [];
      const value = written?.replace(/ +#.*|,$/, '').replace(/^(["'])(.*)\1$/, '$2');
      return name === undefined ? undefined : [name, withoutEscapes(value).replace(/^[[{][\]}]?$/, '')];
    });
}

/** Whether the file's values are labels and sentences, as in a translation. */
function isTranslation(text: string): boolean {
  if (/^\w+=/m.test(text)) return false;
  const values = settingsIn(text).flatMap((setting) => setting?.[1] || []);
  return values.length > 0 && values.filter(isProse).length >= values.length * SHARE_OF_PROSE;
}

/** An empty file is not harmless, as it is there to be filled. */
function holdsOnlyHarmlessValues(text: string): boolean {
  const settings = settingsIn(text);
  if (!settings.every((setting) => !!setting)) return false;
  const isPlaceholder = (value: string): boolean => strengthOf(value, 'key') === 'placeholder';
  // Where the secrets are left to be filled in, a short value beside them is a user's name or the like.
  const isTemplate =
    text.includes('{{') || settings.some(([name, value]) => roleOf(name, true) && isPlaceholder(value));
  const isHarmless = (name: string, value: string): boolean => {
    const role = roleOf(name, true);
    if (role === 'public' || /^(?:|true|false|null)$/i.test(value)) return true;
    if (role) return isPlaceholder(value);
    return isPlainSetting(name) || (isTemplate && strengthOf(value, 'key') !== 'real');
  };
  return settings.length ? settings.every((setting) => isHarmless(...setting)) : PUBLIC_KEY.test(text);
}

/**
 * A file with a UTF-16 mark is never binary, although each letter of some scripts has a control character in UTF-16.
 */
function isBinary(bytes: Buffer, text: string): boolean {
  const start = stripVTControlCharacters(text.slice(0, SAMPLE_LENGTH));
  const controls = start.length - start.replace(/[^\P{Cc}\s]/gu, '').length;
  return controls * CHARACTERS_PER_CONTROL > start.length && !/^(?:fffe|feff)/.test(bytes.toString('hex', 0, 2));
}

function isState(fileName: string, text: string): boolean {
  const isNamedOrMarked = /\.tfstate/i.test(fileName) || /"terraform_version":[^]{0,200}"lineage":/.test(text);
  return isNamedOrMarked && /"(?:resources|outputs)":\s*[[{]\s*[{"]/.test(text);
}

/**
 * `start` is as much of the file as `CONTENT_BYTES` allows. Without `mayClear`, the search for signs that the file is
 * harmless is skipped.
 */
export function contentOf(path: string, start: Uint8Array, mayClear = true): Content {
  const bytes = asBuffer(start);
  const text = decodeContent(bytes);
  if (holdsIssuedToken(text)) return 'issued token';
  if (isState(basename(path), text)) return 'state';
  if (holdsKey(bytes, text)) return 'private key';
  // A Keynote presentation is an archive, and also ends in `.key`.
  if (text.startsWith('PK\x03\x04') && /\.key$/i.test(path)) return 'harmless';
  if (isBinary(bytes, text)) return isEncrypted(text) ? 'harmless' : 'opaque';
  const outsideArmour = text.replace(ARMOUR, '');
  let isWeak = false;
  for (const strength of passwordsIn(path, outsideArmour)) {
    if (strength === 'real') return 'password';
    isWeak ||= strength === 'weak';
  }
  const isWhole = start.length < CONTENT_BYTES || text.includes('-----BEGIN CERTIFICATE-----');
  if (mayClear && (isEncrypted(text) || (isWhole && isTranslation(text)))) return 'harmless';
  if (isWeak) return 'weak password';
  // Armour without a key is a certificate or a public key, and what stands around it is usually its fields in words.
  const isPublicArmour =
    outsideArmour !== text && !/^\w+=/m.test(outsideArmour.replace(/^(?:subject|issuer)=.*/gm, ''));
  if (mayClear && isWhole && (isPublicArmour || holdsOnlyHarmlessValues(outsideArmour))) return 'harmless';
  return isWhole ? 'unclear' : 'opaque';
}
