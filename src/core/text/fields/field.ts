// YAML, JSON, TOML and the literals of a script, as one kind of tree that knows its places in the text.

/** Offsets in a text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The start and the end on a line, counted from 0. */
export type Columns = readonly [start: number, end: number];

export interface Field {
  readonly line: number;
  /** Absent in YAML, which is never edited, and for a TOML table that only a dotted key implies. */
  readonly span?: Span;
  /** The value of a scalar other than null. */
  readonly text?: string;
  /** The value is a number or the like, written without quotes. Never set in YAML. */
  readonly isBare?: boolean;
  /** The value is a YAML block, which keeps its line breaks and starts on the next line. */
  readonly isBlock?: boolean;
  readonly items?: readonly Field[];
  readonly entries?: ReadonlyMap<string, Field>;
  /** The source of a value that only running the script would give. For a call it names the function. */
  readonly code?: string;
  /** The arguments of a call. */
  readonly given?: readonly Field[];
}

/** The syntaxes of the config files whose lists are counted and edited. */
export type Syntax = 'JSON' | 'strict JSON' | 'TOML' | 'JavaScript';

/** Pays for the steps of some work, and throws once there have been too many. */
export type Spend = (steps: number) => void;

/** Throws a `RangeError` for a text that is nested too deeply, and any other error for one that is malformed. */
export type Parser<T = Field> = (text: string, spend: Spend) => T;

export function fieldAt(field: Field | undefined, ...keys: string[]): Field | undefined {
  return keys.reduce((at, key) => at?.entries?.get(key), field);
}

export function textAt(field: Field | undefined, ...keys: string[]): string | undefined {
  return fieldAt(field, ...keys)?.text;
}

export function entriesAt(field: Field | undefined, ...keys: string[]): [string, Field][] {
  return [...(fieldAt(field, ...keys)?.entries ?? [])];
}

/** The texts in a list, without empty ones. */
export function textsAt(field: Field | undefined, ...keys: string[]): string[] {
  return (fieldAt(field, ...keys)?.items ?? []).flatMap(({ text }) => text || []);
}
