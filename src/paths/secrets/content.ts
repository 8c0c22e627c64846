// What the start of a suspected secret holds. Only the kind leaves this folder, and never any of the content.
import { stripVTControlCharacters } from 'node:util';
import { asBuffer } from '../../core/text/bytes';
import { basename } from '../../core/text/paths';
import { holdsOnlyHarmlessValues, isEncrypted, isTranslation } from './harmless';
import { holdsKey } from './keys';
import { passwordsIn } from './passwords';
import { holdsIssuedToken } from './tokens';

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

const SAMPLE_LENGTH = 2000;
/** Random bytes have a control character in every ten. */
const TEXT_A_CONTROL = 25;
const ARMOUR = /-----BEGIN [A-Z\d ]{1,40}-----[^]*?(?:-----END [A-Z\d ]{1,40}-----|$)/g;

/** Without its NULs and its mark, UTF-16 reads as ASCII does, even where it was appended to UTF-8. */
export function decodeContent(bytes: Buffer): string {
  return bytes
    .toString()
    .replace(/\0|\ufeff|^\ufffd\ufffd/gm, '')
    .replace(/\r\n?/g, '\n');
}

/** UTF-16 has a control character in each letter of some scripts. */
function isBinary(bytes: Buffer, text: string): boolean {
  const start = stripVTControlCharacters(text.slice(0, SAMPLE_LENGTH));
  const controls = start.length - start.replace(/[^\P{Cc}\s]/gu, '').length;
  return controls * TEXT_A_CONTROL > start.length && !/^(?:fffe|feff)/.test(bytes.toString('hex', 0, 2));
}

function isState(fileName: string, text: string): boolean {
  const isNamedOrMarked = /\.tfstate/i.test(fileName) || /"terraform_version":[^]{0,200}"lineage":/.test(text);
  return isNamedOrMarked && /"(?:resources|outputs)":\s*[[{]\s*[{"]/.test(text);
}

/** `start` is as much of the file as `CONTENT_BYTES` allows. Only with `mayClear` is it worth finding out that it is harmless. */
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
  // Armour without a key is a certificate or a public key, and what stands around it is as a rule its fields in words.
  const isPublicArmour =
    outsideArmour !== text && !/^\w+=/m.test(outsideArmour.replace(/^(?:subject|issuer)=.*/gm, ''));
  if (mayClear && isWhole && (isPublicArmour || holdsOnlyHarmlessValues(outsideArmour))) return 'harmless';
  return isWhole ? 'unclear' : 'opaque';
}
