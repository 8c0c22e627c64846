import { version } from '../../package.json';
import { Refusal } from '../core/engine/limits';
import { messageOf } from '../core/text/display';
import { HELP, parseCall } from './arguments';
import { checkCommand } from './check';
import { countCommand } from './count';
import { filesOfCommand } from './files';
import { optimiseLater } from './launch/tuning';
import { listCommand } from './list';
import { printToStderr, USAGE_OR_IO_ERROR, watchOutput } from './output';
import { overviewCommand } from './overview';
import { Progress } from './progress';
import { startSession } from './session';
import { suggestCommand } from './suggest';
import { whyCommand } from './why';

const COMMANDS = {
  count: countCommand,
  list: listCommand,
  why: whyCommand,
  check: checkCommand,
  overview: overviewCommand,
  suggest: suggestCommand,
} as const;

async function main(args: readonly string[]): Promise<number> {
  const call = parseCall(args);
  if (call === 'help' || call === 'version') {
    process.stdout.write(call === 'help' ? HELP : `${version}\n`);
    return 0;
  }
  const progress = new Progress(process.stderr, process.env.TERM);
  try {
    const session = await startSession(call, progress, filesOfCommand(call));
    // A check reports these among its problems.
    if (call.command !== 'check' || call.flags.diff) await session.warnIfProjectFileFaulty();
    return await COMMANDS[call.command](session);
  } finally {
    progress.stop();
  }
}

watchOutput();
// All is written by then, and Node would go on to free each object.
process.once('beforeExit', () => process.exit());
// Node's own modules lose their code cache by this, so it comes once they are loaded.
optimiseLater();
main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    printToStderr(`ignorelens: ${error instanceof Refusal ? '' : 'unexpected error: '}${messageOf(error)}`);
    process.exitCode = USAGE_OR_IO_ERROR;
  },
);
