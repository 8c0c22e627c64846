// `check --diff`: makes the repairs of `--fix` in memory, and prints them as a patch.
import type { Severities } from '../checks/shared/codes';
import { encode } from '../core/text/bytes';
import { visible } from '../core/text/display';
import { relative } from '../core/text/paths';
import { realPathOn } from '../workspace/disk/file-system';
import type { Request } from '../workspace/sources/place';
import { fixAll, type FixWriter } from './fix';
import { withoutWorkflowCommands } from './output';
import type { Session } from './session';
import { paint } from './terminal';

const CONTEXT_LINES = 3;
/**
 * Control characters, except a tab and the CR of a CRLF, and the non-UTF-8 bytes that a terminal may read as controls.
 */
const CONTROL = /(?!\t|\r$)\p{Cc}|[\udc80-\udc9f]/u;

const BASE85_DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~';

/** Each line of a binary patch starts with a letter that gives its number of bytes. */
const LENGTH_LETTERS = BASE85_DIGITS.slice(10, 62);

interface BeforeAndAfter {
  readonly before: string;
  readonly after: string;
}

/** Quotes a path as git does, so that no file name can forge a line of the patch. */
function nameInPatch(path: string): string {
  const isPlain = withoutWorkflowCommands(visible(path)) === path && !/["\\]/.test(path);
  if (isPlain) return path.includes(' ') ? `${path}\t` : path;
  const bytes = Array.from(encode(path), (byte) => {
    const char = String.fromCharCode(byte);
    return /[ !#-Z\]-~]/.test(char) ? char : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${bytes.join('')}"`;
}

async function textPatch(path: string, { before, after }: BeforeAndAfter): Promise<string[]> {
  const { structuredPatch } = await import('diff');
  const { hunks } = structuredPatch('', '', before, after, '', '', { context: CONTEXT_LINES });
  // An empty range is named by the line before it.
  const range = (start: number, lines: number): string => `${lines ? start : start - 1},${lines}`;
  const body = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
    ...lines,
  ]);
  return body.length ? [`--- ${nameInPatch(`a/${path}`)}`, `+++ ${nameInPatch(`b/${path}`)}`, ...body] : [];
}

function inBase85(bytes: Buffer): string {
  const padded = Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4);
  let text = '';
  for (let at = 0; at < padded.length; at += 4)
    for (const power of [4, 3, 2, 1, 0]) text += BASE85_DIGITS[Math.floor(padded.readUInt32BE(at) / 85 ** power) % 85];
  return text;
}

/** The lines that follow `diff --git` in git's binary patch, which carries any bytes as plain ASCII. */
async function binaryPatch(before: string, after: string): Promise<string[]> {
  const [{ createHash }, { deflateSync }] = [await import('node:crypto'), await import('node:zlib')];
  const idOf = (bytes: Buffer): string =>
    createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
  const literal = (bytes: Buffer): string[] => {
    const [packed, lines] = [deflateSync(bytes), [`literal ${bytes.length}`]];
    for (let at = 0; at < packed.length; at += LENGTH_LETTERS.length) {
      const part = packed.subarray(at, at + LENGTH_LETTERS.length);
      lines.push(LENGTH_LETTERS[part.length - 1] + inBase85(part));
    }
    return [...lines, ''];
  };
  const [old, next] = [encode(before), encode(after)];
  return [`index ${idOf(old)}..${idOf(next)}`, 'GIT binary patch', ...literal(next), ...literal(old)];
}

function escapedLine(line: string): string {
  return visible(line.replace(/\t$/, ''));
}

/**
 * A patch in a pipe must carry the exact bytes, yet may end up on a terminal or in a CI log. If a line holds a control
 * character or a workflow command, the patch is binary, with the escaped lines above it as comments, which git skips.
 */
async function patchForPipe(path: string, texts: BeforeAndAfter): Promise<string[]> {
  const lines = await textPatch(path, texts);
  if (!lines.some((line) => CONTROL.test(line) || withoutWorkflowCommands(line) !== line)) return lines;
  const [from, to] = ['a', 'b'].map((side) => nameInPatch(`${side}/${path}`).replace(/\t$/, ''));
  return [
    '# This change is a binary patch for "git apply", because its lines could steer a terminal or a CI runner:',
    ...lines.map((line) => withoutWorkflowCommands(`# ${escapedLine(line)}`)),
    `diff --git ${from} ${to}`,
    ...(await binaryPatch(texts.before, texts.after)),
  ];
}

function printPatch(session: Session, patch: readonly string[]): void {
  if (!process.stdout.isTTY) return session.printBytes(patch.map((line) => `${line}\n`).join(''));
  const colours: Readonly<Record<string, 'red' | 'green' | 'blue' | undefined>> = {
    '-': 'red',
    '+': 'green',
    '@': 'blue',
  };
  session.print(patch.map((line) => paint(colours[line[0]] ?? 'dim', escapedLine(line))));
}

/** Returns whether `--fix` would change anything, and a message for each file that could not be repaired. */
export async function printDiff(
  session: Session,
  findRequests: () => Promise<Request[]>,
  severities: Severities,
): Promise<{ differs: boolean; failures: string[] }> {
  const { workspace, disk } = session;
  const changes = new Map<string, BeforeAndAfter>();
  const pretend: FixWriter = async ({ file, text: before }, after) => {
    const real = await disk.pretend(file, after);
    changes.set(real, { before: changes.get(real)?.before ?? before, after });
    workspace.inputs.clear();
  };
  const failures = await fixAll(session, findRequests, severities, pretend);
  const top = await session.checkoutTop();
  const realTop = (await realPathOn(disk, top)) ?? top;
  const patchOf = process.stdout.isTTY ? textPatch : patchForPipe;
  const patches: string[][] = [];
  for (const [file, texts] of changes) patches.push(await patchOf(relative(realTop, file), texts));
  printPatch(session, patches.flat());
  return { differs: patches.flat().length > 0, failures };
}
