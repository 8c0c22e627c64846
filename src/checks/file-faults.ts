// Faults of the file as a whole. Finding them needs no scan, so `count` reports them too.
import { BOM, hasStrayBytes, recoveredText, utf16Mark } from '../core/text/bytes';
import { defineCheck } from './shared/check';
import { UNREAD_FILE } from './shared/codes';
import type { Fix } from './shared/fix';
import type { FileFacts } from './shared/inspection';
import { type Problem, WHOLE_FILE } from './shared/problem';
import { reencoded } from './shared/rewrites';

const CODES_OF_FAULTS = [
  {
    code: 'utf16',
    severity: 'error',
    fix: 'safe',
    summary: "All or some lines are in UTF-16, which is what PowerShell's `>` and `>>` write.",
    garblesFile: true,
  },
  { code: 'binary', severity: 'error', summary: 'The file holds no text.', garblesFile: true },
  {
    code: 'bom',
    severity: 'warning',
    fix: 'safe',
    summary: 'The tool takes the byte-order mark for part of the first line.',
    explainsLine: true,
  },
  { code: 'encoding', severity: 'warning', summary: 'A line is not UTF-8.', explainsLine: true },
  {
    code: 'line-ends',
    severity: 'warning',
    fix: 'safe',
    summary: 'The lines end in a carriage return alone, so the tool reads them as one line.',
    garblesFile: true,
  },
  UNREAD_FILE,
  { code: 'obsolete-file', severity: 'info', summary: 'The tool no longer reads this file.' },
  {
    code: 'tool-fails',
    severity: 'error',
    summary:
      'The tool stops with an error whatever the rules say, because of package.json or a second ignore file that conflicts with this one.',
  },
] as const;
type FaultCode = (typeof CODES_OF_FAULTS)[number]['code'];

function lineAt(text: string, index: number): number {
  return text.slice(0, Math.max(index, 0)).split('\n').length;
}

function wideText({ text, format, probe }: FileFacts): Problem<'utf16' | 'binary'> | undefined {
  const nul = text.indexOf('\0');
  if (nul < 0 && !utf16Mark(text)) return undefined;
  const content = recoveredText(text);
  const line = lineAt(text, nul);
  const place = line > 1 ? { line } : WHOLE_FILE;
  if (content === undefined)
    return { ...place, code: 'binary', severity: 'error', message: 'This file holds binary data, not rules.' };
  const reading = probe.covers('a\0b', 'a')
    ? 'cuts each such line off at its first NUL byte, so that *.x is read as *'
    : 'does not understand those lines';
  const message = `${line > 1 ? 'From this line on, the' : 'This'} file is UTF-16, as PowerShell's > and >> write it. ${format.title} ${reading}.`;
  const fixes = (): Fix[] => [reencoded('Save as UTF-8', probe, text, content)];
  return { ...place, code: 'utf16', severity: 'error', message, fixes };
}

function byteOrderMark({ text, format, probe }: FileFacts): Problem<'bom'> | undefined {
  if (!text.startsWith(BOM) || !format.dialect.keepsBom) return undefined;
  const first = text.slice(1).split('\n', 1)[0].trim();
  if (!/^[#!]/.test(first) && probe.covers(`${BOM}a`, 'a')) return undefined;
  const message = `This file starts with a byte-order mark, which ${format.tool} takes for part of the first line.`;
  const fixes = (): Fix[] => [reencoded('Save without the byte-order mark', probe, text, text.slice(1))];
  const spoilsRule = !!first && !first.startsWith('#');
  if (spoilsRule) return { line: 1, code: 'bom', severity: 'warning', message, fixes };
  return { ...WHOLE_FILE, code: 'bom', severity: 'info', message, fixes };
}

function legacyEncoding({ text, format }: FileFacts): Problem<'encoding'> | undefined {
  if (!hasStrayBytes(text)) return undefined;
  const stops = format.dialect.stopsAtBadBytes;
  const index = text.split('\n').findIndex((line) => hasStrayBytes(line) && (stops || !line.startsWith('#')));
  if (index < 0) return undefined;
  const outcome = stops ? `${format.title} stops reading here` : 'It matches only names in that same encoding';
  return {
    line: index + 1,
    code: 'encoding',
    severity: stops ? 'warning' : 'info',
    message: `This line is not UTF-8. ${outcome}. Save the file as UTF-8.`,
  };
}

function loneCarriageReturns({ text, format, probe }: FileFacts): Problem<'line-ends'> | undefined {
  // A CR in a class, or doubled at the end, matches the macOS file `Icon` on purpose.
  const lone = /(?<!\[)\r(?![\n\]]|\r\n)/g;
  const index = text.search(lone);
  if (index < 0 || index === text.length - 1 || probe.covers('a\rb', 'b')) return undefined;
  const message = `A carriage return alone does not end a line for ${format.tool}, so these lines are read as one.`;
  const fixes = (): Fix[] => [reencoded('Save with LF line ends', probe, text, text.replace(lone, '\n'))];
  const before = text.slice(0, index);
  const column = index - (before.lastIndexOf('\n') + 1);
  // After a CR that is meant, the editor numbers its lines otherwise than the tool does.
  const columns = /\r(?!\n)/.test(before) ? undefined : ([column, column] as const);
  return { line: lineAt(text, index), columns, code: 'line-ends', severity: 'warning', message, fixes };
}

export function fileFaults(facts: FileFacts): Problem<FaultCode>[] {
  const { format, unread, failure, obsolete, hasRules } = facts;
  const wide = wideText(facts);
  const problems: Problem<FaultCode>[] = wide
    ? [wide]
    : [byteOrderMark(facts), legacyEncoding(facts), loneCarriageReturns(facts)].flatMap((problem) => problem ?? []);
  if (unread && hasRules)
    problems.push({
      ...WHOLE_FILE,
      code: 'unread-file',
      severity: 'warning',
      message: `${format.title} does not read this file, because ${unread}.`,
    });
  if (failure) problems.push({ ...WHOLE_FILE, code: 'tool-fails', severity: 'error', message: failure });
  if (obsolete) problems.push({ ...WHOLE_FILE, code: 'obsolete-file', severity: 'info', message: obsolete });
  return problems;
}

export const wholeFile = defineCheck({
  on: 'file',
  phase: 'before lines',
  only: 'ignore files',
  codes: CODES_OF_FAULTS,
  run: fileFaults,
});
