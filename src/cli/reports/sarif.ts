// The report in SARIF 2.1.0, the format of code scanning.
import { version } from '../../../package.json';
import { explanationOf } from '../../checks/shared/explanations';
import { encode } from '../../core/text/bytes';
import { visible } from '../../core/text/display';
import { relative } from '../../core/text/paths';
import { infoOf } from '../../policy/registry';
import type { Location } from '../../runs/run';
import type { Session } from '../session';
import type { CheckReport } from './report';

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';
const MOST_RELATED = 100;
const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;

/** Escapes byte by byte, as a file name need not be UTF-8. */
function asUri(path: string): string {
  const escaped = Array.from(encode(path), (byte) => {
    const char = String.fromCharCode(byte);
    return /[\w./~-]/.test(char) ? char : `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  });
  return escaped.join('');
}

/** In a message, `[a](b)` is a link and `{0}` a placeholder. Text with neither stays unescaped, which reads better. */
function asPlainText(message: string): string {
  const text = visible(message);
  const withoutLinks = text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text;
  return /\{\d+\}/.test(text) ? withoutLinks.replace(/[{}]/g, '$&$&') : withoutLinks;
}

/** Code scanning asks for a line. So a whole file is given as an empty region at its start, which marks no text. */
function locationOf(top: string, { file, line }: Location): object {
  const artifactLocation = { uri: asUri(relative(top, file) || '.'), uriBaseId: '%SRCROOT%' };
  const region = line ? { startLine: line } : { startLine: 1, startColumn: 1, endColumn: 1 };
  return { physicalLocation: { artifactLocation, region } };
}

export async function asSarif(session: Session, { findings }: CheckReport): Promise<string[]> {
  const top = await session.checkoutTop();
  const codes = [...new Set(findings.map(({ code }) => code))];
  const rules = codes.map((id) => {
    const { summary } = infoOf(id);
    const { markdown } = explanationOf(id);
    return {
      id,
      shortDescription: { text: summary },
      fullDescription: { text: summary },
      help: { text: markdown, markdown },
    };
  });
  const results = findings.map(({ file, line, code, severity, message, isOfWholeFile, related = [] }) => {
    const relatedLocations = related.slice(0, MOST_RELATED).map((each, id) => {
      return { id, ...locationOf(top, each), message: { text: asPlainText(each.message) } };
    });
    return {
      ruleId: code,
      ruleIndex: codes.indexOf(code),
      level: LEVELS[severity],
      message: { text: asPlainText(message) },
      locations: [locationOf(top, isOfWholeFile ? { file } : { file, line })],
      ...(related.length > 0 && { relatedLocations }),
    };
  });
  const run = { tool: { driver: { name: 'IgnoreLens', version, rules } }, results };
  return [JSON.stringify({ $schema: SCHEMA, version: '2.1.0', runs: [run] }, null, 2)];
}
