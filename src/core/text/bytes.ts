// Converts between bytes and text. File names and rule files need not be valid UTF-8: a stray byte becomes a lone
// surrogate (U+DC80 to U+DCFF), so that text can always be turned back into its bytes. Files saved as UTF-16 are
// recognised too.
import { isUtf8 } from 'node:buffer';

const STRAY_BASE = 0xdc00;
const STRAY = /([\udc80-\udcff])/u;
export const BOM = '\ufeff';

export function isAscii(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text);
}

export function hasStrayBytes(text: string): boolean {
  return !isAscii(text) && STRAY.test(text);
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function sequenceLength(lead: number): number {
  if (lead < 0x80) return 1;
  if (lead < 0xe0) return 2;
  return lead < 0xf0 ? 3 : 4;
}

export function decode(bytes: Uint8Array): string {
  const buffer = asBuffer(bytes);
  if (isUtf8(buffer)) return buffer.toString('utf8');
  let text = '';
  let runStart = 0;
  for (let at = 0; at < buffer.length;) {
    const lead = buffer[at];
    const length = sequenceLength(lead);
    if (length === 1 || isUtf8(buffer.subarray(at, at + length))) at += length;
    else {
      text += buffer.toString('utf8', runStart, at) + String.fromCharCode(STRAY_BASE + lead);
      runStart = ++at;
    }
  }
  return text + buffer.toString('utf8', runStart);
}

export function encode(text: string): Buffer {
  if (!hasStrayBytes(text)) return Buffer.from(text);
  const pieces = text.split(STRAY);
  return Buffer.concat(
    pieces.map((piece, index) => (index % 2 ? Buffer.of(piece.charCodeAt(0) - STRAY_BASE) : Buffer.from(piece))),
  );
}

/**
 * One character for each byte, for tools that match bytes. Bytes above ASCII become lone surrogates, which have no
 * case.
 */
export function byteString(text: string): string {
  if (isAscii(text)) return text;
  return Array.from(encode(text), (byte) => String.fromCharCode(byte < 0x80 ? byte : STRAY_BASE + byte)).join('');
}
