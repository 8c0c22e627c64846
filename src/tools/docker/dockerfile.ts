// Reads what a Dockerfile takes from its context, and which of those files the build cannot do without.
import type { Budget } from '../../core/engine/budget';
import { STEPS } from '../../core/engine/limits';
import { cleanPath } from '../../core/syntax/rules';
import type { DockerfileText, Instruction } from '../../core/text/fields/dockerfile';
import { basename, dirname, join } from '../../core/text/paths';
import type { Project } from '../../runs/project';
import type { Need } from '../../runs/run';
import { commandsIn, type Script } from '../../runs/shell';
import { isKnown, UNKNOWN, type Variables, withVariables } from '../../runs/variables';
import { type Install, INSTALLS, lockFilesOf } from '../lock-files';
import type { Build, Copy } from './build';

const REMOTE = /^(?:https?:\/\/|git:\/\/|ssh:\/\/|git@)/;
const LONGEST_SOURCE = 900;
const NOT_A_DOCKERFILE =
  /\.(?:\w*ignore|md|txt|j2|jinja2?|tm?pl|template|in|erb|tt|eex|ejs|hbs|bak|orig|[jt]sx?|go|py|rb|rs|sh|json|ya?ml)$/i;

export const LIKE_DOCKERFILE = /^(?:docker|container)file(?:$|[._-])|\.(?:docker|container)file$/i;

export function isDockerfileName(name: string): boolean {
  return LIKE_DOCKERFILE.test(name) && !NOT_A_DOCKERFILE.test(name);
}

/** What a Dockerfile does in one build. */
interface DockerfileUse {
  readonly copies: readonly Copy[];
  /** The `RUN` lines. They are assumed to run in the context, as no better folder is known. */
  readonly scripts: readonly Script[];
}

interface Stage {
  readonly name?: string;
  readonly variables: Map<string, string>;
  /** The names or numbers of the stages that this stage starts from or copies from. Names of images are among them. */
  readonly uses: string[];
  readonly copies: Omit<Copy, 'isBuilt'>[];
  readonly scripts: Script[];
}

/** Undefined for a Dockerfile that cannot be read, or has no stage. */
export function useOfDockerfile(project: Project, build: Build): Promise<DockerfileUse | undefined> {
  const { inline, dockerfile } = build;
  return project.within(dockerfile, async (budget) => {
    const parsed = inline
      ? await project.disk.parse('Dockerfile', `A Dockerfile in ${basename(dockerfile)}`, inline, budget)
      : await project.parsed(dockerfile, 'Dockerfile');
    const stages = parsed ? new StageReader(build, parsed, budget).read() : [];
    if (!stages.length) return undefined;
    const built = builtStages(stages, build.target);
    return {
      copies: stages.flatMap((stage) => stage.copies.map((copy) => ({ ...copy, isBuilt: built.has(stage) }))),
      scripts: stages.filter((stage) => built.has(stage)).flatMap(({ scripts }) => scripts),
    };
  });
}

/** The stages that the target needs. A stage can use only earlier stages, so one pass backwards finds them all. */
function builtStages(stages: readonly Stage[], target: string | undefined): Set<Stage> {
  const last = target ? stages.findIndex(({ name }) => name === target.toLowerCase()) : stages.length - 1;
  if (last < 0) return new Set(stages);
  const [built, used] = [new Set<Stage>(), new Set([String(last)])];
  for (let index = last; index >= 0; index--) {
    const stage = stages[index];
    // A name with an unknown variable could be that of any earlier stage.
    if (![UNKNOWN, String(index), stage.name].some((name) => name !== undefined && used.has(name))) continue;
    built.add(stage);
    for (const name of stage.uses) used.add(isKnown(name) ? name.toLowerCase() : UNKNOWN);
  }
  return built;
}

function flagValues(flags: readonly string[], name: string): string[] {
  return flags.filter((flag) => flag.startsWith(`--${name}=`)).map((flag) => flag.slice(`--${name}=`.length));
}

class StageReader {
  private readonly stages: Stage[] = [];
  /** The stages by name and by number. */
  private readonly stagesCalled = new Map<string, Stage>();
  /** The `ARG`s before the first stage. */
  private readonly globals = new Map<string, string>();

  constructor(
    private readonly build: Build,
    private readonly text: DockerfileText,
    private readonly budget: Budget,
  ) {}

  read(): Stage[] {
    for (const instruction of this.text.instructions) {
      const [{ keyword }, stage] = [instruction, this.stages.at(-1)];
      if (keyword === 'ARG' || keyword === 'ENV') this.define(instruction, stage?.variables ?? this.globals);
      else if (keyword === 'FROM') this.begin(instruction);
      else if (stage && keyword === 'RUN') this.run(instruction, stage);
      else if (stage) this.copy(instruction, stage);
      this.budget.spend((1 + instruction.flags.length + instruction.assignments.length) * STEPS.value);
    }
    return this.stages;
  }

  private define({ keyword, assignments }: Instruction, variables: Map<string, string>): void {
    for (const [name, written] of assignments) {
      const own = written === undefined ? undefined : this.filled(written, variables);
      const value = keyword === 'ARG' ? (this.build.args.get(name) ?? own ?? this.globals.get(name)) : own;
      if (value !== undefined) variables.set(name, value);
    }
  }

  private begin(instruction: Instruction): void {
    const [written = '', , name] = instruction.args;
    const image = this.expanded(written, this.globals);
    const variables = new Map(this.stagesCalled.get(image.toLowerCase())?.variables);
    this.budget.spend(STEPS.statement + variables.size * STEPS.value);
    const stage: Stage = { name: name?.toLowerCase(), variables, uses: [image], copies: [], scripts: [] };
    for (const called of [String(this.stages.length), stage.name])
      if (called !== undefined && !this.stagesCalled.has(called)) this.stagesCalled.set(called, stage);
    this.stages.push(stage);
    // An `onbuild` image brings `COPY` lines of its own.
    if (image.includes('onbuild')) this.take(stage, instruction, 'ONBUILD', UNKNOWN);
  }

  private copy(instruction: Instruction, stage: Stage): void {
    const { keyword, flags, args } = instruction;
    const expanded = (word: string): string => this.expanded(word, stage.variables);
    const [from] = flagValues(flags, 'from').map(expanded);
    if (from) return void stage.uses.push(from);
    const excludes = flagValues(flags, 'exclude').map(expanded);
    const crossesFolders = flags.some((flag) => /^--parents(?:=true)?$/.test(flag));
    for (const source of Array.from(new Set(args.slice(0, -1)), expanded)) {
      if (source.startsWith('<<') || REMOTE.test(source)) continue;
      const pattern = crossesFolders ? source : source.replace(/\*+/g, '*');
      this.take(stage, instruction, keyword, pattern, excludes);
    }
  }

  private run(instruction: Instruction, stage: Stage): void {
    const { flags, args, body } = instruction;
    for (const mount of flagValues(flags, 'mount')) {
      const pairs = this.expanded(mount, stage.variables).split(',');
      const option = (...names: string[]): string | undefined =>
        pairs.map((pair) => pair.split('=')).find(([name]) => names.includes(name))?.[1];
      const from = option('from');
      if (from) stage.uses.push(from);
      else if ((option('type') ?? 'bind') === 'bind')
        this.take(stage, instruction, 'RUN --mount', option('source', 'src') ?? '.');
    }
    const text = `${args.join(' ')}\n${body}`;
    this.budget.spendOnText(text);
    stage.scripts.push({ text, folder: this.build.context, ...this.locationOf(instruction) });
  }

  private take(stage: Stage, instruction: Instruction, verb: string, written: string, excludes: string[] = []): void {
    const all = written + excludes.join();
    this.budget.spend(STEPS.statement + all.length * STEPS.character);
    const source = isKnown(all) && all.length < LONGEST_SOURCE ? cleanPath(`/${written}`).slice(1) : undefined;
    stage.copies.push({ source, excludes, verb, at: this.locationOf(instruction) });
  }

  private locationOf(instruction: Instruction): Copy['at'] {
    const { inline, evidence, dockerfile } = this.build;
    return inline ? evidence : { file: dockerfile, line: instruction.line };
  }

  private filled(text: string, variables: Variables): string {
    const value = withVariables(text, variables);
    this.budget.spend(STEPS.value + Math.max(text.length, value.length) * STEPS.character);
    return value;
  }

  /** Reads a word as the builder does: drops quotes and escapes, and fills in variables outside single quotes. */
  private expanded(word: string, variables: Variables): string {
    const slashed = this.text.escape === '\\' ? word : word.replaceAll('\\', '/');
    return slashed.replace(/\\(.)|'([^']*)'|([^\\']+)/gs, (_, escaped?: string, quoted?: string, plain = '') => {
      this.budget.spendOnText(quoted ?? '');
      return escaped ?? quoted ?? this.filled(String(plain).replaceAll('"', ''), variables);
    });
  }
}

/** `COPY yarn.lock* ./` and `COPY .npmr[c] ./` are how a Dockerfile says "if there is one". */
function isOptional(source: string): boolean {
  return /(?:\.\w+\.?|rc)\*$|\[\w\]$/.test(source) || /(?:^|\/)\*$/.test(source);
}

function sourceNeed(context: string, { source, verb, at, isBuilt }: Copy): Need[] {
  if (!source || isOptional(source)) return [];
  const kind = /[*?[]/.test(source) ? 'glob' : 'fileOrFolder';
  return [{ path: join(context, source), kind, by: verb, at, isSure: isBuilt }];
}

/** The folder that the lock file comes from, going by the last of these copies that could include it. */
async function installedFolder(
  project: Project,
  context: string,
  copies: readonly Copy[],
  install: Install,
): Promise<string | undefined> {
  for (const { source } of [...copies].reverse()) {
    if (source === undefined) return undefined;
    const path = join(context, source);
    const [start, ...rest] = basename(source).split('*');
    const folder = rest.length ? dirname(path) : path;
    if ((!rest.length || install.names[0].startsWith(start)) && (await project.has(join(folder, install.manifest))))
      return folder;
  }
  return undefined;
}

/** `RUN npm ci` after `COPY . .` needs a lock file that no line names. */
async function lockNeeds(
  project: Project,
  context: string,
  { copies, scripts }: DockerfileUse,
  budget: Budget,
): Promise<Need[]> {
  const needs: Need[] = [];
  const installing = scripts.filter(({ text }) => INSTALLS.test(text));
  for (const command of await commandsIn(installing, budget)) {
    const install = lockFilesOf(command);
    if (install?.folder !== context) continue;
    budget.spend(copies.length * STEPS.value);
    const earlier = copies.filter(({ at, isBuilt }) => isBuilt && (at.line ?? 0) <= (command.at.line ?? 0));
    const isNamed = earlier.some(({ source = '' }) => install.names.includes(basename(source)));
    const folder = !isNamed && (await installedFolder(project, context, earlier, install));
    if (!folder) continue;
    const [path, ...orElse] = install.names.map((name) => join(folder, name));
    needs.push({ path, orElse, kind: 'file', by: install.by, at: command.at, isSure: true });
  }
  return needs;
}

export async function needsOf(project: Project, { context, dockerfile }: Build, use: DockerfileUse): Promise<Need[]> {
  const locks = await project.within(dockerfile, (budget) => lockNeeds(project, context, use, budget));
  return [...use.copies.flatMap((copy) => sourceNeed(context, copy)), ...(locks ?? [])];
}
