import { execFileSync, execSync } from 'node:child_process';

/** Runs npm, or a command that it installed. On Windows these are batch files, which only a shell can start. */
export function runCommand(cwd: string, program: string, ...args: string[]) {
  const options = { cwd, encoding: 'utf8', stdio: 'pipe' } as const;
  if (process.platform !== 'win32') return execFileSync(program, args, options);
  // A batch file that is found on PATH by a quoted name mistakes its own folder.
  const start = program.includes('/') ? `"${program.replaceAll('/', '\\')}"` : program;
  return execSync([start, ...args.map((arg) => `"${arg}"`)].join(' '), options);
}
