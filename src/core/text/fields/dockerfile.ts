// Parses the instructions of a Dockerfile that bear on its build context into plain data. No variable is filled in.
import type { Instruction as ParsedInstruction, PropertyInstruction } from 'dockerfile-ast';
import type { Parser } from './field';

const KEYWORDS = ['FROM', 'ARG', 'ENV', 'COPY', 'ADD', 'RUN'];

export interface Instruction {
  readonly keyword: string;
  readonly line: number;
  readonly flags: readonly string[];
  readonly args: readonly string[];
  /** The instruction's here-documents. */
  readonly body: string;
  /** What an `ARG` or an `ENV` assigns. */
  readonly assignments: readonly (readonly [name: string, value: string | undefined])[];
}

export interface DockerfileText {
  readonly escape: string;
  readonly instructions: readonly Instruction[];
}

function wordsIn(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

function stringsIn(json: string): string[] | undefined {
  try {
    const list: unknown = json.startsWith('[') ? JSON.parse(json) : undefined;
    return Array.isArray(list) && list.every((each) => typeof each === 'string') ? list : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The parser garbles the strings of the JSON form, and takes a here-document for arguments, so the arguments are split
 * here.
 */
function partsOf(written: string, escape: string): Pick<Instruction, 'flags' | 'args' | 'body'> {
  const lines = written.split(/\r?\n/);
  let [first, next] = ['', 0];
  while (next < lines.length) {
    const line = lines[next++].trimEnd();
    if (/^\s*(?:#|$)/.test(line)) continue;
    first += line.endsWith(escape) ? line.slice(0, -1) : line;
    if (!line.endsWith(escape)) break;
  }
  const [, flags = '', rest = ''] = /^\s*\w+\s+((?:--\S*\s+)*)(.*)$/s.exec(first) ?? [];
  return { flags: wordsIn(flags), args: stringsIn(rest) ?? wordsIn(rest), body: lines.slice(next).join('\n') };
}

function plain(instruction: ParsedInstruction, escape: string): Instruction {
  const [keyword, line] = [instruction.getKeyword(), instruction.getRange().start.line + 1];
  if (keyword !== 'ARG' && keyword !== 'ENV')
    return { keyword, line, ...partsOf(instruction.getTextContent(), escape), assignments: [] };
  const assignments = (instruction as PropertyInstruction)
    .getProperties()
    .map((property) => [property.getName(), property.getValue() ?? undefined] as const);
  return { keyword, line, flags: [], args: [], body: '', assignments };
}

export async function dockerfileParser(): Promise<Parser<DockerfileText>> {
  const { DockerfileParser } = await import('dockerfile-ast');
  return (text) => {
    const parsed = DockerfileParser.parse(text);
    const escape = parsed.getEscapeCharacter();
    const wanted = parsed.getInstructions().filter((each) => KEYWORDS.includes(each.getKeyword()));
    return { escape, instructions: wanted.map((each) => plain(each, escape)) };
  };
}
