// Parses config files, manifests and build files, each within its budget. No other code calls their parsers.
import { Budget, tokensIn } from '../engine/budget';
import { LIMITS, Malformed, overLimit, Refusal, refuseUtf16, STEPS } from '../engine/limits';
import { BOM } from '../text/bytes';
import { dockerfileParser, type DockerfileText } from '../text/fields/dockerfile';
import type { Field, Parser } from '../text/fields/field';
import { jsonParser } from '../text/fields/json';
import { scriptParser } from '../text/fields/script';
import { tomlParser } from '../text/fields/toml';
import { yamlParser } from '../text/fields/yaml';
import { lineFinder } from '../text/line-edits';

/** What a text in each syntax is parsed into. */
export interface Parsed {
  /** The value alone, which is far cheaper than fields that know their places. */
  'plain JSON': unknown;
  'strict JSON': Field;
  JSON: Field;
  TOML: Field;
  JavaScript: Field;
  YAML: Field;
  Dockerfile: DockerfileText;
}

interface SyntaxSupport<T> {
  /** Each parser is loaded when first needed. */
  load(): Promise<Parser<T>>;
  /** The syntax's name in messages, after "is not valid". */
  readonly called: string;
  /** What the text will cost, as far as can be told before the parser starts. */
  stepsFor(text: string, name: string): number;
  /** What a blank text gives. */
  readonly blank?: T;
  /** How the parser's time can grow with the length of the text. */
  readonly growth: 'linear' | 'quadratic' | 'exponential';
}

const { token } = STEPS;
const blank: Field = { line: 1 };

function stepsForTree(stepsPerToken: number): SyntaxSupport<Field>['stepsFor'] {
  return (text, name) => {
    const tokens = tokensIn(text);
    if (tokens > LIMITS.tokens) throw overLimit(name, LIMITS.tokens, 'words and signs');
    return tokens * stepsPerToken;
  };
}

/**
 * Counts the signs that come before each value. Most words of a real manifest lie in strings, and cost next to nothing.
 */
function stepsForJson(stepsPerValue: number): SyntaxSupport<Field>['stepsFor'] {
  return (text) => text.replace(/[^,:[{]+/g, '').length * stepsPerValue + text.length * STEPS.character;
}

function jsonSupport(isStrict: boolean): SyntaxSupport<Field> {
  return {
    load: () => jsonParser(isStrict),
    called: 'JSON',
    stepsFor: stepsForJson(token.JSON),
    growth: 'linear',
    blank,
  };
}

const SYNTAXES: { readonly [S in keyof Parsed]: SyntaxSupport<Parsed[S]> } = {
  'plain JSON': {
    load: async () => (text) => JSON.parse(text),
    called: 'JSON',
    stepsFor: stepsForJson(token['plain JSON']),
    growth: 'linear',
  },
  'strict JSON': jsonSupport(true),
  JSON: jsonSupport(false),
  TOML: { load: tomlParser, called: 'TOML', stepsFor: stepsForTree(token.TOML), growth: 'quadratic', blank },
  // Babel tries TypeScript's `<` in two ways, at each level of nesting.
  JavaScript: {
    load: scriptParser,
    called: 'JavaScript',
    stepsFor: stepsForTree(token.JavaScript),
    growth: 'exponential',
    blank,
  },
  // Much of a workflow is scripts, each of which is one token. Only YAML's own lexer can tell.
  YAML: { load: () => yamlParser(token.YAML), called: 'YAML', stepsFor: () => 0, growth: 'quadratic', blank },
  Dockerfile: {
    load: dockerfileParser,
    // eslint-disable-next-line architecture/no-tool-particulars -- a syntax, which is parsed within a budget as all others are
    called: 'as a Dockerfile',
    // The Dockerfile parser splits words at white space alone.
    stepsFor: (text) => tokensIn(text.replace(/\S/g, 'a')) * token.Dockerfile,
    growth: 'quadratic',
  },
};

/** How each of the parsers says where it has stopped. */
interface ParseError {
  readonly lineNumber?: number;
  readonly loc?: { readonly line: number };
}

function lineOfError(text: string, { loc, lineNumber = loc?.line }: ParseError): number | undefined {
  // A text that ends too soon is at fault on its last line, and not on the empty one after that.
  return lineNumber && Math.min(lineNumber, lineFinder(text)(text.trimEnd().length));
}

function rethrowIfMalformed(error: unknown): void {
  if (error instanceof Malformed) throw error;
}

/** Throws `Malformed` for a text that is not in the syntax, and a `Refusal` for one that is UTF-16, too deep or too costly. */
export async function parse<S extends keyof Parsed>(
  syntax: S,
  name: string,
  written: string,
  budget: Budget = new Budget(name),
): Promise<Parsed[S]> {
  const support: SyntaxSupport<Parsed[S]> = SYNTAXES[syntax];
  if (written.length > LIMITS.manifestBytes) throw overLimit(name, LIMITS.manifestBytes, 'bytes');
  refuseUtf16(name, written);
  // A space takes the BOM's place, so that spans stay offsets into the text as written.
  const text = written.startsWith(BOM) ? ` ${written.slice(1)}` : written;
  if (support.blank && !text.trim()) return support.blank;
  budget.spend(support.stepsFor(text, name));
  const parser = await support.load();
  try {
    const length = { linear: 0, quadratic: text.length, exponential: Infinity }[support.growth];
    return budget.watch(length, () => parser(text, budget.spend));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    // JSON.parse does not say where it has stopped, and the slower parser does.
    if (syntax === 'plain JSON') await parse('strict JSON', name, written).catch(rethrowIfMalformed);
    const line = lineOfError(text, error as ParseError);
    const malformed = new Malformed(`${name} is not valid ${support.called}${line ? ` at line ${line}` : ''}.`, line);
    if (line) malformed.refusedAt = { name, line };
    throw malformed;
  }
}
