// Reads what a Dockerfile takes from its context.
import type { Dockerfile, Instruction, PropertyInstruction } from 'dockerfile-ast';
import { cleanPath } from '../../dialects/pieces/rules';
import { words } from '../../formats/built-ins';
import type { Clues } from '../clues/clues';
import type { Script } from '../clues/shell';
import { isKnown, UNKNOWN, type Variables, withVariables } from '../clues/variables';
import type { Copy } from '../run';
import type { Build } from './build';

const REMOTE = /^(?:https?:\/\/|git:\/\/|ssh:\/\/|git@)/;
const LONGEST_SOURCE = 900;
const OTHER_KINDS =
  /\.(?:\w*ignore|md|txt|j2|jinja2?|tm?pl|template|in|erb|tt|eex|ejs|hbs|bak|orig|[jt]sx?|go|py|rb|rs|sh|json|ya?ml)$/i;

export function isDockerfileName(name: string): boolean {
  return /^(?:docker|container)file(?:$|[._-])|\.(?:docker|container)file$/i.test(name) && !OTHER_KINDS.test(name);
}

export interface Recipe {
  readonly copies: readonly Copy[];
  /** Its `RUN` lines. Their folder is the context, as nothing better is known. */
  readonly scripts: readonly Script[];
}

interface Stage {
  readonly name?: string;
  readonly variables: Map<string, string>;
  readonly uses: Stage[];
  readonly copies: Omit<Copy, 'isBuilt'>[];
  readonly scripts: Script[];
}

async function parse(text: string): Promise<Dockerfile> {
  return (await import('dockerfile-ast')).DockerfileParser.parse(text);
}

/** Nothing for a file that cannot be read, or has no stage. */
export async function recipeOf(clues: Clues, build: Build): Promise<Recipe | undefined> {
  const parsed = build.inline
    ? await parse(build.inline)
    : await clues.parsed(build.dockerfile, 'as a Dockerfile', parse);
  if (!parsed?.getFROMs().length) return undefined;
  const stages = new StageReader(build, parsed.getEscapeCharacter()).read(parsed.getInstructions());
  const built = builtStages(stages, build.target);
  return {
    copies: stages.flatMap((stage) => stage.copies.map((copy) => ({ ...copy, isBuilt: built.has(stage) }))),
    scripts: [...built].flatMap(({ scripts }) => scripts),
  };
}

function builtStages(stages: readonly Stage[], target: string | undefined): Set<Stage> {
  const named = stages.find(({ name }) => name === target?.toLowerCase());
  if (target && !named) return new Set(stages);
  const built = new Set([target && named ? named : stages[stages.length - 1]]);
  for (const { uses } of built) for (const used of uses) built.add(used);
  return built;
}

/** The parser garbles the strings of the JSON form, and takes a here-document for arguments, so these are split here. */
function partsOf(instruction: Instruction, escape: string): { flags: string[]; args: string[]; body: string } {
  const lines = instruction.getTextContent().split(/\r?\n/);
  let first = '';
  while (lines.length) {
    const line = (lines.shift() ?? '').trimEnd();
    if (/^\s*(?:#|$)/.test(line)) continue;
    first += line.endsWith(escape) ? line.slice(0, -1) : line;
    if (!line.endsWith(escape)) break;
  }
  const [, flags = '', rest = ''] = /^\s*\w+\s+((?:--\S*\s+)*)(.*)$/s.exec(first) ?? [];
  return { flags: words(flags), args: stringsIn(rest) ?? words(rest), body: lines.join('\n') };
}

function stringsIn(json: string): string[] | undefined {
  try {
    const list: unknown = json.startsWith('[') ? JSON.parse(json) : undefined;
    return Array.isArray(list) && list.every((each) => typeof each === 'string') ? list : undefined;
  } catch {
    return undefined;
  }
}

function flagValues(flags: readonly string[], name: string): string[] {
  return flags.filter((flag) => flag.startsWith(`--${name}=`)).map((flag) => flag.slice(`--${name}=`.length));
}

class StageReader {
  private readonly stages: Stage[] = [];
  /** The `ARG`s before the first stage. */
  private readonly globals = new Map<string, string>();

  constructor(
    private readonly build: Build,
    private readonly escape: string,
  ) {}

  read(instructions: readonly Instruction[]): Stage[] {
    for (const instruction of instructions) {
      const [keyword, stage] = [instruction.getKeyword(), this.stages.at(-1)];
      if (keyword === 'ARG' || keyword === 'ENV') this.define(instruction, stage?.variables ?? this.globals);
      else if (keyword === 'FROM') this.begin(instruction);
      else if (stage && (keyword === 'COPY' || keyword === 'ADD')) this.copy(instruction, stage);
      else if (stage && keyword === 'RUN') this.run(instruction, stage);
    }
    return this.stages;
  }

  private define(instruction: Instruction, variables: Map<string, string>): void {
    for (const property of (instruction as PropertyInstruction).getProperties()) {
      const [name, written] = [property.getName(), property.getValue()];
      const own = written === null ? undefined : withVariables(written, variables);
      const isArgument = instruction.getKeyword() === 'ARG';
      const value = isArgument ? (this.build.args.get(name) ?? own ?? this.globals.get(name)) : own;
      if (value !== undefined) variables.set(name, value);
    }
  }

  private begin(instruction: Instruction): void {
    const [written = '', , name] = partsOf(instruction, this.escape).args;
    const image = this.expanded(written, this.globals);
    const uses = this.stagesCalled(image);
    const variables = new Map(isKnown(image) ? uses[0]?.variables : undefined);
    const stage: Stage = { name: name?.toLowerCase(), variables, uses, copies: [], scripts: [] };
    this.stages.push(stage);
    // Such an image brings `COPY` lines of its own.
    if (image.includes('onbuild')) this.take(stage, instruction, 'ONBUILD', UNKNOWN);
  }

  private copy(instruction: Instruction, stage: Stage): void {
    const { flags, args } = partsOf(instruction, this.escape);
    const expanded = (word: string): string => this.expanded(word, stage.variables);
    const [from] = flagValues(flags, 'from').map(expanded);
    if (from) return void stage.uses.push(...this.stagesCalled(from));
    const excludes = flagValues(flags, 'exclude').map(expanded);
    const crossesFolders = flags.some((flag) => /^--parents(?:=true)?$/.test(flag));
    for (const source of args.slice(0, -1).map(expanded)) {
      if (source.startsWith('<<') || REMOTE.test(source)) continue;
      const pattern = crossesFolders ? source : source.replace(/\*+/g, '*');
      this.take(stage, instruction, instruction.getKeyword(), pattern, excludes);
    }
  }

  private run(instruction: Instruction, stage: Stage): void {
    const { flags, args, body } = partsOf(instruction, this.escape);
    for (const mount of flagValues(flags, 'mount')) {
      const pairs = this.expanded(mount, stage.variables).split(',');
      const option = (...names: string[]): string | undefined =>
        pairs.map((pair) => pair.split('=')).find(([name]) => names.includes(name))?.[1];
      const from = option('from');
      if (from) stage.uses.push(...this.stagesCalled(from));
      else if ((option('type') ?? 'bind') === 'bind')
        this.take(stage, instruction, 'RUN --mount', option('source', 'src') ?? '.');
    }
    stage.scripts.push({ text: `${args.join(' ')}\n${body}`, folder: this.build.context, ...this.spotOf(instruction) });
  }

  private take(stage: Stage, instruction: Instruction, verb: string, written: string, excludes: string[] = []): void {
    const all = written + excludes.join();
    const source = isKnown(all) && all.length < LONGEST_SOURCE ? cleanPath(`/${written}`).slice(1) : undefined;
    stage.copies.push({ source, excludes, verb, at: this.spotOf(instruction) });
  }

  private spotOf(instruction: Instruction): Copy['at'] {
    const { inline, evidence, dockerfile } = this.build;
    return inline ? evidence : { file: dockerfile, line: instruction.getRange().start.line + 1 };
  }

  /** A name that a variable hides could be that of any earlier stage. */
  private stagesCalled(name: string): Stage[] {
    return this.stages.filter(
      (stage, index) => !isKnown(name) || stage.name === name.toLowerCase() || String(index) === name,
    );
  }

  /** As the builder reads a word: quotes and escapes go, and variables are filled in, unless in single quotes. */
  private expanded(word: string, variables: Variables): string {
    const slashed = this.escape === '\\' ? word : word.replaceAll('\\', '/');
    return slashed.replace(/\\(.)|'([^']*)'|([^\\']+)/gs, (_, escaped?: string, quoted?: string, plain = '') => {
      return escaped ?? quoted ?? withVariables(String(plain).replaceAll('"', ''), variables);
    });
  }
}
