// The report for GitHub Actions: workflow commands, which annotate the lines of a pull request.
import { visible } from '../../core/text/display';
import { relative } from '../../core/text/paths';
import type { Session } from '../session';
import { type CheckReport, furtherSecrets } from './report';

const COMMANDS = { error: 'error', warning: 'warning', info: 'notice' } as const;

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (char) => encodeURIComponent(char));
}

export async function asGithub(session: Session, { findings }: CheckReport): Promise<string[]> {
  const top = await session.checkoutTop();
  return findings.map((finding) => {
    const { file, line, code, severity, message, isOfWholeFile } = finding;
    // The runner decodes an escaped CR or LF in a file name, but has no escape for any other control character.
    const name = relative(top, file).replace(/[^\r\n]+/g, visible);
    const properties = `file=${escaped(name, /[%\r\n:,]/g)}${isOfWholeFile ? '' : `,line=${line}`},title=IgnoreLens (${code})`;
    const text = [message, ...furtherSecrets(session, finding)].map(visible).join('\n');
    return `::${COMMANDS[severity]} ${properties}::${escaped(text, /[%\n]/g)}`;
  });
}
