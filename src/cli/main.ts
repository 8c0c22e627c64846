// Runs the command that the arguments name, and sets the exit status.
import { setFlagsFromString } from 'node:v8';
import { dirname } from 'node:path';
import { version } from '../../package.json';
import { Refusal } from '../core/engine/limits';
import { lazily } from '../core/text/calls';
import { messageOf } from '../core/text/display';
import { disk } from '../workspace/disk/disk';
import type { FileSystem } from '../workspace/disk/file-system';
import { FOLDERS_ALONE, startLister, withReadAhead } from '../workspace/disk/read-ahead';
import { responsive } from '../workspace/disk/responsive';
import { HELP, type Invocation, parseInvocation } from './arguments';
import { handleCheck } from './check';
import { handleCount } from './count';
import { handleList } from './list';
import { printToStderr, USAGE_OR_IO_ERROR, watchOutput } from './output';
import { handleOverview } from './overview';
import { startSession } from './session';
import { handleSuggest } from './suggest';
import { ProgressLine } from './terminal';
import { handleWhy } from './why';

/** `check` waits longer, because git is using the other core when its scan begins. */
const FOLDERS_ALONE_IN_CHECK = 5000;

/** How much a function must run before V8 optimises it. The default is 67,584. */
const WORK_BEFORE_OPTIMISING = 400_000;

const COMMANDS = {
  count: handleCount,
  list: handleList,
  why: handleWhy,
  check: handleCheck,
  overview: handleOverview,
  suggest: handleSuggest,
} as const;

/** The disk, as the command line reads it. All its scans share one second thread. */
function fileSystemFor({ command }: Invocation): FileSystem {
  const lister = lazily(() => startLister(dirname(__dirname)));
  return withReadAhead(responsive(disk), command === 'check' ? FOLDERS_ALONE_IN_CHECK : FOLDERS_ALONE, lister);
}

/** Most commands end before optimised code pays off. Only the V8 of Node 20 has this flag. */
function optimiseLater(): void {
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString(`--interrupt-budget=${WORK_BEFORE_OPTIMISING}`);
}

async function main(args: readonly string[]): Promise<number> {
  const invocation = parseInvocation(args);
  if (invocation === 'help' || invocation === 'version') {
    process.stdout.write(invocation === 'help' ? HELP : `${version}\n`);
    return 0;
  }
  const progress = new ProgressLine(process.stderr, process.env.TERM);
  try {
    const session = await startSession(invocation, progress, fileSystemFor(invocation));
    // `check` reports the project file's faults among its problems.
    if (invocation.command !== 'check' || invocation.flags.diff) await session.warnIfProjectFileFaulty();
    return await COMMANDS[invocation.command](session);
  } finally {
    progress.stop();
  }
}

watchOutput();
// The output is complete by `beforeExit`, and exiting there saves the time that Node takes to free each object.
process.once('beforeExit', () => process.exit());
// Setting a V8 flag invalidates the code cache of Node's own modules, so the flag is set after they have loaded.
optimiseLater();
main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    printToStderr(`ignorelens: ${error instanceof Refusal ? '' : 'unexpected error: '}${messageOf(error)}`);
    process.exitCode = USAGE_OR_IO_ERROR;
  },
);
