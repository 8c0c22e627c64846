// `check --diff`: makes the repairs of `--fix` in memory, and prints them as a patch.
import type { Severities } from '../problems/codes';
import { encode } from '../text/bytes';
import { visible } from '../text/display';
import { relative } from '../text/paths';
import { realPathOn } from '../workspace/disk/file-system';
import type { Request } from '../workspace/sources/place';
import { fixAll, type Writer } from './fix';
import type { Session } from './session';

const CONTEXT_LINES = 3;

interface Texts {
  readonly before: string;
  readonly after: string;
}

/** As git writes it, so that no name can forge a line of the patch. */
function nameInPatch(path: string): string {
  if (visible(path) === path && !/["\\]/.test(path)) return path.includes(' ') ? `${path}\t` : path;
  const spelt = Array.from(encode(path), (byte) => {
    const char = String.fromCharCode(byte);
    return /[ !#-[\]-~]/.test(char) ? char : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${spelt.join('')}"`;
}

async function patchOf(path: string, { before, after }: Texts): Promise<string[]> {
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

/** A patch in a pipe must hold the very bytes. On a terminal, they could steer it. */
function print(session: Session, patch: readonly string[]): void {
  if (!process.stdout.isTTY) return session.printBytes(patch.map((line) => `${line}\n`).join(''));
  const colours: Readonly<Record<string, 'red' | 'green' | 'blue' | undefined>> = {
    '-': 'red',
    '+': 'green',
    '@': 'blue',
  };
  session.print(patch.map((line) => session.paint(colours[line[0]] ?? 'dim', visible(line.replace(/\t$/, '')))));
}

/** Tells whether `--fix` would change anything, and why some files could not be gone through. */
export async function printDiff(
  session: Session,
  findRequests: () => Promise<Request[]>,
  severities: Severities,
): Promise<{ differs: boolean; failures: string[] }> {
  const { workspace, disk } = session;
  const changes = new Map<string, Texts>();
  const pretend: Writer = async ({ file, text: before }, after) => {
    const real = await disk.pretend(file, after);
    changes.set(real, { before: changes.get(real)?.before ?? before, after });
    workspace.inputs.clear();
  };
  const failures = await fixAll(session, findRequests, severities, pretend);
  const top = await session.checkoutTop();
  const realTop = (await realPathOn(disk, top)) ?? top;
  const patches: string[][] = [];
  for (const [file, texts] of changes) patches.push(await patchOf(relative(realTop, file), texts));
  print(session, patches.flat());
  return { differs: patches.flat().length > 0, failures };
}
