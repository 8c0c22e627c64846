// `check --diff`: makes the repairs of `--fix` in memory, and prints them as a patch.
import type { Severities } from '../checks/shared/codes';
import { encode } from '../core/text/bytes';
import { visible } from '../core/text/display';
import { relative } from '../core/text/paths';
import { realPathOn } from '../workspace/disk/file-system';
import type { Request } from '../workspace/sources/place';
import { binaryPatch } from './binary-patch';
import { fixAll, type Writer } from './fix';
import type { Session } from './session';
import { withoutWorkflowCommands } from './workflow-commands';

const CONTEXT_LINES = 3;
/** The control characters but a tab and the CR of a line's end, and the stray bytes that a terminal may take for some. */
const CONTROL = /(?!\t|\r$)\p{Cc}|[\udc80-\udc9f]/u;

interface Texts {
  readonly before: string;
  readonly after: string;
}

/** As git writes it, so that no name can forge a line of the patch. */
function nameInPatch(path: string): string {
  const isPlain = withoutWorkflowCommands(visible(path)) === path && !/["\\]/.test(path);
  if (isPlain) return path.includes(' ') ? `${path}\t` : path;
  const bytes = Array.from(encode(path), (byte) => {
    const char = String.fromCharCode(byte);
    return /[ !#-Z\]-~]/.test(char) ? char : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${bytes.join('')}"`;
}

async function textPatch(path: string, { before, after }: Texts): Promise<string[]> {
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

function spelt(line: string): string {
  return visible(line.replace(/\t$/, ''));
}

/**
 * A patch in a pipe must give the very bytes, and may still end on a terminal or in a CI log. Where its lines could steer
 * those, it is a binary one, with the lines spelt out above it. Git passes over such comments.
 */
async function patchForPipe(path: string, texts: Texts): Promise<string[]> {
  const lines = await textPatch(path, texts);
  if (!lines.some((line) => CONTROL.test(line) || withoutWorkflowCommands(line) !== line)) return lines;
  const [from, to] = ['a', 'b'].map((side) => nameInPatch(`${side}/${path}`).replace(/\t$/, ''));
  return [
    '# This change is a binary patch for "git apply", because its lines could steer a terminal or a CI runner:',
    ...lines.map((line) => withoutWorkflowCommands(`# ${spelt(line)}`)),
    `diff --git ${from} ${to}`,
    ...(await binaryPatch(texts.before, texts.after)),
  ];
}

function print(session: Session, patch: readonly string[]): void {
  if (!process.stdout.isTTY) return session.printBytes(patch.map((line) => `${line}\n`).join(''));
  const colours: Readonly<Record<string, 'red' | 'green' | 'blue' | undefined>> = {
    '-': 'red',
    '+': 'green',
    '@': 'blue',
  };
  session.print(patch.map((line) => session.paint(colours[line[0]] ?? 'dim', spelt(line))));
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
  const patchOf = process.stdout.isTTY ? textPatch : patchForPipe;
  const patches: string[][] = [];
  for (const [file, texts] of changes) patches.push(await patchOf(relative(realTop, file), texts));
  print(session, patches.flat());
  return { differs: patches.flat().length > 0, failures };
}
