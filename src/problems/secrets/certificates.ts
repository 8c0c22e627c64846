// A key whose certificate is only for the developer's own machine guards nothing.
import type { X509Certificate } from 'node:crypto';

export const CERTIFICATE_NAME = /\.(?:pem|crt|cert?)$/i;
const LOCAL_HOST =
  /^(?:localhost|127\.[\d.]+|[0:]+1?|0\.0\.0\.0|.*\.(?:localhost|test|example|invalid)|(?:.*\.)?example\.(?:com|org|net))$/i;

/** Clients go by the alternative names, and by the common name only where there are none. */
function isForLocalHosts({ subjectAltName, subject }: X509Certificate): boolean {
  const hosts = subjectAltName?.split(', ').map((name) => name.replace(/^[\w ]+:/, '')) ?? [
    /^CN=(.*)/m.exec(subject)?.[1] ?? '',
  ];
  return hosts.every((host) => LOCAL_HOST.test(host));
}

/** Whether one of the certificates is this key's, and none of its certificates names a real host. */
export async function isLocalKey(key: Uint8Array, certificates: readonly Uint8Array[]): Promise<boolean> {
  const crypto = await import('node:crypto');
  const own = certificates.flatMap((bytes) => {
    try {
      const certificate = new crypto.X509Certificate(bytes);
      return certificate.checkPrivateKey(crypto.createPrivateKey(Buffer.from(key))) ? [certificate] : [];
    } catch {
      // It is no certificate, or the key is encrypted.
      return [];
    }
  });
  return own.length > 0 && own.every(isForLocalHosts);
}
