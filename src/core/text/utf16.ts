import { asBuffer, decode, encode } from './bytes';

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
