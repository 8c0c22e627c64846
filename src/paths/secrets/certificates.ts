// Recognises a private key that guards nothing, as its own certificate is self-signed and names only localhost.
import type { X509Certificate } from 'node:crypto';
import { orNothingNow } from '../../core/text/calls';
import { decodeContent } from './content';
import { armouredKeysIn } from './keys';

export const CERTIFICATE_NAME = /\.(?:pem|crt|cert?)$/i;
const LOCALHOST = /^(?:(?:[\w*-]+\.)*localhost|127(?:\.\d+){3}|[0:]+:0*1)$/i;

/** Clients go by the alternative names, and by the common name only where there are none. */
function hostsOf({ subjectAltName, subject }: X509Certificate): string[] {
  return (
    subjectAltName?.split(', ').map((name) => name.replace(/^[\w ]+:/, '')) ?? [/^CN=(.*)/m.exec(subject)?.[1] ?? '']
  );
}

function isForLocalhostAlone(certificate: X509Certificate): boolean {
  return certificate.verify(certificate.publicKey) && hostsOf(certificate).every((host) => LOCALHOST.test(host));
}

/**
 * Whether the file is a single key that has certificates among `certificates`, and all of those are for localhost
 * alone.
 */
export async function isLocalhostKey(file: Uint8Array, certificates: readonly Uint8Array[]): Promise<boolean> {
  const [bytes, crypto] = [Buffer.from(file), await import('node:crypto')];
  // A certificate speaks for one key, and for nothing else that the file may hold.
  const text = decodeContent(bytes);
  if (armouredKeysIn(text) !== 1 || !/^\s*-----BEGIN /.test(text)) return false;
  const key = orNothingNow(() => crypto.createPrivateKey(text));
  const own = certificates
    .flatMap((each) => orNothingNow(() => new crypto.X509Certificate(each)) ?? [])
    .filter((certificate) => key && certificate.checkPrivateKey(key));
  return own.length > 0 && own.every(isForLocalhostAlone);
}
