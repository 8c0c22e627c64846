// Guards the output streams: no printed text may steer a CI runner, and lost output may not pass for success.
import { visible } from '../core/text/display';
import { errorCode, reasonOf } from '../workspace/disk/file-system';

export const USAGE_OR_IO_ERROR = 2;

/** Colours count as white space, because they may be stripped from a log. */
// eslint-disable-next-line no-control-regex
const COMMAND_AT_LINE_START = /^((?:[^\S\r\n]|\x1b\[\d+m)*):(?=:)/gm;
const COMMAND_ANYWHERE = /(##(?:vso)?)\[/g;

/**
 * A CI runner obeys workflow commands in what a step prints. GitHub's takes a line that starts with `::` after any
 * white space, or has `##[` anywhere. Azure's takes `##vso[`. Escaping one character of a command disarms it. In JSON a
 * command can occur only in a string, where the escape changes no value.
 */
export function withoutWorkflowCommands(text: string): string {
  const lines = text.includes('::') ? text.replace(COMMAND_AT_LINE_START, '$1\\u003a') : text;
  return lines.replace(COMMAND_ANYWHERE, '$1\\u005b');
}

export function printToStderr(line: string): void {
  process.stderr.write(`${withoutWorkflowCommands(visible(line))}\n`);
}

/**
 * A reader such as `head` may close the pipe early. That is no error, and the work goes on: repairs are finished and
 * the exit status is the usual one. Any other failure means that the output was lost, which must not pass for success.
 */
export function watchOutput(): void {
  let lost: unknown;
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error) => {
      if (errorCode(error) === 'EPIPE' || lost) return;
      lost = error;
      if (stream === process.stdout) printToStderr(`ignorelens: the output cannot be written: ${reasonOf(error)}.`);
    });
  }
  process.on('exit', () => {
    if (lost) process.exitCode = USAGE_OR_IO_ERROR;
  });
}
