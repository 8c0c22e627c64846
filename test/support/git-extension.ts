// The built-in Git extension takes the answer of `git check-ignore` when the process exits. If another process ends at the
// same moment, Node may report that exit before the output. The extension then finds nothing ignored, and never asks again.
import type { Workbench } from './workbench';

/** IgnoreLens passes other arguments, so its own calls stay as they are. */
const GIT_EXTENSIONS_CALL = 'check-ignore -v -z --stdin';

function reportExitAfterOutput(bench: Workbench) {
  return bench.inHost((_, call) => {
    const { prototype } = process.getBuiltinModule('node:child_process').ChildProcess;
    const { emit } = prototype;
    prototype.emit = function (event, ...args) {
      const report = () => emit.call(this, event, ...args);
      if (event !== 'exit' || this.spawnargs.slice(1).join(' ') !== call) return report();
      this.once('close', report);
      return true;
    };
  }, GIT_EXTENSIONS_CALL);
}

/** Turns the Git extension on so that its grey can be relied on. The window must have opened with it off. */
export async function enableGitExtension(bench: Workbench) {
  await reportExitAfterOutput(bench);
  await bench.inHost(({ workspace, ConfigurationTarget }) =>
    workspace.getConfiguration('git').update('enabled', true, ConfigurationTarget.Global),
  );
}
