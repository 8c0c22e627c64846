// Git's form of a patch for any bytes, which is plain ASCII itself.
import { encode } from '../core/text/bytes';

const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~';
/** A line starts with the letter for its number of bytes. */
const LENGTHS = DIGITS.slice(10, 62);

function inBase85(bytes: Buffer): string {
  const padded = Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4);
  let text = '';
  for (let at = 0; at < padded.length; at += 4)
    for (const power of [4, 3, 2, 1, 0]) text += DIGITS[Math.floor(padded.readUInt32BE(at) / 85 ** power) % 85];
  return text;
}

/** The lines that follow `diff --git`. */
export async function binaryPatch(before: string, after: string): Promise<string[]> {
  const [{ createHash }, { deflateSync }] = [await import('node:crypto'), await import('node:zlib')];
  const idOf = (bytes: Buffer): string =>
    createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
  const literal = (bytes: Buffer): string[] => {
    const [packed, lines] = [deflateSync(bytes), [`literal ${bytes.length}`]];
    for (let at = 0; at < packed.length; at += LENGTHS.length) {
      const part = packed.subarray(at, at + LENGTHS.length);
      lines.push(LENGTHS[part.length - 1] + inBase85(part));
    }
    return [...lines, ''];
  };
  const [old, next] = [encode(before), encode(after)];
  return [`index ${idOf(old)}..${idOf(next)}`, 'GIT binary patch', ...literal(next), ...literal(old)];
}
