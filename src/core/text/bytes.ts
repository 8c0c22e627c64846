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

const LITTLE_ENDIAN_MARK = '\udcff\udcfe';
const BIG_ENDIAN_MARK = '\udcfe\udcff';

/** The byte order that a UTF-16 mark gives, in a text that `decode` has produced. */
export function utf16Mark(text: string): 'le' | 'be' | undefined {
  if (text.startsWith(LITTLE_ENDIAN_MARK)) return 'le';
  return text.startsWith(BIG_ENDIAN_MARK) ? 'be' : undefined;
}

/** Whether a text is UTF-16. Without a byte order mark, that shows only if the text starts in ASCII. */
export function isUtf16(text: string): boolean {
  return !!utf16Mark(text) || /^.?\0/s.test(text);
}

/** What `decode` would give for this text saved as UTF-16. */
export function savedAsUtf16(text: string, order: 'le' | 'be'): string {
  const bytes = Buffer.from(`\ufeff${text}`, 'utf16le');
  return decode(order === 'le' ? bytes : bytes.swap16());
}

/** What was meant by a file that is UTF-16 in whole or in some lines. Undefined for binary data. */
export function recoveredText(text: string): string | undefined {
  const bytes = asBuffer(encode(text));
  const bigEndian = (utf16Mark(text) === 'be' || bytes[0] === 0) && bytes.length % 2 === 0;
  const recovered = (bigEndian ? Buffer.from(bytes).swap16().toString('utf16le') : mixedLines(bytes)).replaceAll(
    '\ufeff',
    '',
  );
  // Any bytes decode to something, but rules without a mark before them are mostly ASCII.
  const isText = utf16Mark(text) || recovered.replace(/[^\t-~]/g, '').length * 2 > recovered.length;
  return isText && !/[^\P{Cc}\t\r\n]/u.test(recovered) ? recovered : undefined;
}

/** How many bytes of a line come before its UTF-16. Undefined if the line has no UTF-16. */
function bytesBeforeWideText(line: Buffer): number | undefined {
  const nul = line.indexOf(0);
  const mark = line.indexOf(Buffer.of(0xff, 0xfe));
  if (nul < 0) return undefined;
  if (mark >= 0) return mark;
  const startsWide = line.subarray(0, nul).some((byte) => byte > 0x7f || byte < 9);
  return startsWide ? 0 : Math.max(nul - 1, 0);
}

function mixedLines(bytes: Buffer): string {
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const feed = bytes.indexOf(10, at);
    const end = feed < 0 ? bytes.length : feed + 1;
    const beforeWide = bytesBeforeWideText(bytes.subarray(at, end + 1));
    const narrow = beforeWide ?? end - at;
    if (narrow > 0) {
      // Wide text appended to a last line without an end belongs on a line of its own.
      text += decode(bytes.subarray(at, at + narrow)) + (beforeWide === undefined ? '' : '\n');
      at += narrow;
      continue;
    }
    let wideEnd = at;
    while (wideEnd + 1 < bytes.length && bytes.readUInt16LE(wideEnd) !== 10) wideEnd += 2;
    text += bytes.toString('utf16le', at, wideEnd + 2);
    at = wideEnd + 2;
  }
  return text;
}
