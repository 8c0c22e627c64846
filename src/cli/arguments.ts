// Parses and validates the arguments of the command line, and holds its help text.
import { parseArgs } from 'node:util';
import { Refusal } from '../core/engine/limits';
import { messageOf, quote } from '../core/text/display';
import { distinct } from '../core/text/lists';
import { didYouMean, noSuch } from '../core/text/suggest';
import { TOOLS } from '../tools/registry';

/** The usual config file of each tool that keeps its rules in one. */
const CONFIG_FILES: readonly string[] = distinct(
  TOOLS.flatMap(({ formats }) => formats).flatMap(({ config }) => config?.names[0] ?? []),
);

/* eslint-disable architecture/no-tool-particulars -- The help for --format names two formats, only as examples. */
export const HELP = `ignorelens: what each line of an ignore file really does

Usage:
  ignorelens overview [--json]                     each run of a tool, and what it keeps
  ignorelens count [FILE] [--json] [--isolated]    the file with its counts
  ignorelens list [FILE] [--kept] [--line N] [-z]  the files that the tool leaves out
  ignorelens why PATH... [--json]                  each run's verdict on each path
  ignorelens check [FILE...] [--json] [--fix]      problems, by default of the whole project
  ignorelens suggest [FILE] [--json] [--write]     the rules that the project lacks in FILE

FILE defaults to .gitignore. It may be ${CONFIG_FILES.slice(0, -1).join(', ')} or ${CONFIG_FILES.at(-1)}.

Options:
  --json                  print JSON
  --isolated              disregard the ignore files that FILE outranks, such as a parent's
  --kept                  list the files that the tool keeps
  --line N                list the files that line N covers
  -z                      end each path with NUL, and print it unescaped
  --write                 add the suggested rules to FILE, or create it
  --format NAME           read FILE as this format, such as docker or .npmignore
  --run DIR               count for the run in this folder, where several read FILE
  --root DIR              the project root; by default the git top level, else the working folder
  --max-files N           stop the scan after N files
  -h, --help              print this help
  -v, --version           print the version

Options of check:
  --fix                   apply the safe repairs, which let out only files that a ! line names
  --unsafe-fixes          with --fix or --diff: also those that let out other files, but no secret
  --diff                  print what --fix would write, and write nothing
  --accept-all            accept the present errors and warnings, in .ignorelens.json
  --output-format FORMAT  text, json, github or sarif
  --fail-on SEVERITY      the least that gives status 1: error, warning (the default), info or never
  --disable CODE          turn a check off; may be repeated

To accept a problem, put "# ignorelens: disable-next-line CODE" above its line, or its path in .ignorelens.json:
  { "accept": [{ "code": "tracked", "path": "docs/*.log" }] }

Symbols:
  +N added  −N removed  (N) total  ≡N already ignored  ∅N not ignored anyway  ✗N blocked
  In a list of what ships: ships N  drops N  (N) shipped in all

Exit status: 0 done, 1 check found an error or a warning, 2 usage, read or write error.
`;
/* eslint-enable architecture/no-tool-particulars */

const OPTIONS = {
  json: { type: 'boolean' },
  isolated: { type: 'boolean' },
  kept: { type: 'boolean' },
  line: { type: 'string' },
  null: { type: 'boolean', short: 'z' },
  write: { type: 'boolean' },
  fix: { type: 'boolean' },
  'unsafe-fixes': { type: 'boolean' },
  diff: { type: 'boolean' },
  'accept-all': { type: 'boolean' },
  'output-format': { type: 'string' },
  'fail-on': { type: 'string' },
  disable: { type: 'string', multiple: true },
  format: { type: 'string' },
  run: { type: 'string' },
  root: { type: 'string' },
  'max-files': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const COMMON_FLAGS = ['root', 'max-files'];
/** The further flags that each command takes, and the most paths. */
const ARGUMENTS_BY_COMMAND = {
  count: { flags: ['json', 'isolated', 'format', 'run'], paths: 1 },
  list: { flags: ['kept', 'line', 'null', 'isolated', 'format', 'run'], paths: 1 },
  overview: { flags: ['json'], paths: 0 },
  suggest: { flags: ['json', 'write', 'format', 'run'], paths: 1 },
  why: { flags: ['json'], paths: Infinity },
  check: {
    flags: [
      'json',
      'fix',
      'unsafe-fixes',
      'diff',
      'accept-all',
      'output-format',
      'fail-on',
      'disable',
      'isolated',
      'format',
    ],
    paths: Infinity,
  },
} as const;

type ParsedArguments = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;

export interface Invocation {
  readonly command: keyof typeof ARGUMENTS_BY_COMMAND;
  readonly paths: readonly string[];
  readonly flags: ParsedArguments['values'];
}

export function usageError(message: string): Refusal {
  return new Refusal(`${message} See ignorelens --help.`);
}

export function positiveNumber(flag: string, text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw usageError(`--${flag} takes a whole number from 1 on, not ${quote(text)}.`);
  return Number(text);
}

export function oneOf<T extends string>(flag: string, text: string, choices: readonly T[]): T {
  const choice = choices.find((each) => each === text);
  if (choice === undefined) throw usageError(`--${flag} takes one of ${choices.join(', ')}, not ${quote(text)}.`);
  return choice;
}

export function parseInvocation(args: readonly string[]): Invocation | 'help' | 'version' {
  let parsed: ParsedArguments;
  try {
    parsed = parseArgs({ args: [...args], options: OPTIONS, allowPositionals: true });
  } catch (error) {
    const [cause] = messageOf(error).split(/\.\s|\.$|\n/);
    const unknown = /^Unknown option '(--.*)'/.exec(cause)?.[1];
    const known = Object.keys(OPTIONS).map((flag) => `--${flag}`);
    throw usageError(`${cause}.${unknown ? didYouMean(unknown, known) : ''}`);
  }
  const {
    values: flags,
    positionals: [name, ...paths],
  } = parsed;
  if (flags.help || name === 'help') return 'help';
  if (flags.version) return 'version';
  if (name === undefined) throw usageError('Name a command: overview, count, list, why, check or suggest.');
  if (!Object.hasOwn(ARGUMENTS_BY_COMMAND, name))
    throw usageError(noSuch('command', name, Object.keys(ARGUMENTS_BY_COMMAND)));
  const command = name as Invocation['command'];
  const stray = Object.keys(flags).find(
    (flag) => ![...COMMON_FLAGS, ...ARGUMENTS_BY_COMMAND[command].flags].includes(flag),
  );
  if (stray) throw usageError(`${command} does not take ${stray === 'null' ? '-z' : `--${stray}`}.`);
  if (flags['unsafe-fixes'] && !flags.fix && !flags.diff) throw usageError('--unsafe-fixes needs --fix or --diff.');
  if (flags['accept-all'] && flags.diff) throw usageError('--accept-all and --diff do not go together.');
  if (paths.length > ARGUMENTS_BY_COMMAND[command].paths)
    throw usageError(`${command} takes ${ARGUMENTS_BY_COMMAND[command].paths ? 'one' : 'no'} path.`);
  return { command, paths, flags };
}
