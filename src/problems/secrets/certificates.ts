// A key guards nothing if its certificate was made for development or tests, or has run out.
import type { X509Certificate } from 'node:crypto';
import { orNothingNow } from '../../text/or-nothing';

export const CERTIFICATE_NAME = /\.(?:pem|crt|cert?)$/i;
const LOCAL_HOST =
  /^(?:localhost|127\.[\d.]+|[0:]+1?|0\.0\.0\.0|.*\.(?:localhost|invalid)|(?:.*\.)?(?:test|example|example\.(?:com|org|net)))$/i;
/** The last two are what OpenSSL's prompts fill in by themselves. */
const MADE_UP_NAME =
  /(?<![a-z])(?:test(?:s|ing)?|dev(?:elopment)?|demo|dummy|fake|sample|example|snakeoil|acme co|internet widgits|default company)(?![a-z])/i;
/** A fixture is made to outlast its tests. No certificate in use is. */
const FOREVER_MS = 50 * 365 * 24 * 3600 * 1000;

export interface Certificate {
  readonly bytes: Uint8Array;
  /** Its file is named as the key's is, but for the ending. */
  readonly isNamesake: boolean;
}

/** Clients go by the alternative names, and by the common name only where there are none. */
function hostsOf({ subjectAltName, subject }: X509Certificate): string[] {
  return (
    subjectAltName?.split(', ').map((name) => name.replace(/^[\w ]+:/, '')) ?? [/^CN=(.*)/m.exec(subject)?.[1] ?? '']
  );
}

function isThrowaway(certificate: X509Certificate, now: number): boolean {
  // A public authority says where its own certificate is. A key that it has vouched for is often kept through renewals.
  if (certificate.infoAccess) return false;
  const { subject, issuer, validFrom, validTo } = certificate;
  const end = Date.parse(validTo);
  return (
    hostsOf(certificate).every((host) => LOCAL_HOST.test(host)) ||
    MADE_UP_NAME.test(`${subject}\n${issuer}`) ||
    end < now ||
    end - Date.parse(validFrom) > FOREVER_MS
  );
}

/** Whether the key has certificates among these, and all of them are throwaway ones. */
export async function isThrowawayKey(
  key: Uint8Array,
  certificates: readonly Certificate[],
  now: number,
): Promise<boolean> {
  const crypto = await import('node:crypto');
  const privateKey = orNothingNow(() => crypto.createPrivateKey(Buffer.from(key)));
  const own = certificates.flatMap(({ bytes, isNamesake }) => {
    const certificate = orNothingNow(() => new crypto.X509Certificate(bytes));
    // A store or an encrypted key cannot be opened, so only its name tells.
    const isOwn = privateKey ? certificate?.checkPrivateKey(privateKey) : isNamesake;
    return certificate && isOwn ? [certificate] : [];
  });
  return own.length > 0 && own.every((certificate) => isThrowaway(certificate, now));
}
