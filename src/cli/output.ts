import { visible } from '../core/text/display';
import { errorCode, reasonOf } from '../workspace/disk/file-system';
import { withoutWorkflowCommands } from './workflow-commands';

export const USAGE_OR_IO_ERROR = 2;

export function printToStderr(line: string): void {
  process.stderr.write(`${withoutWorkflowCommands(visible(line))}\n`);
}

/**
 * A reader such as `head` may close the pipe early. That is no error, and the work goes on: repairs are finished and the
 * exit status is the usual one. Any other failure means that the output was lost, which must not pass for success.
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
