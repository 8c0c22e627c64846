// Fills in the variables of scripts and build files, and marks the parts whose value cannot be known.

/** A placeholder in a text, for a part that only the running tool knows. */
export const UNKNOWN = '\ufffc';
const LONGEST_VALUE = 4000;

export type Variables = ReadonlyMap<string, string>;
type VariableSource = Pick<Variables, 'get'>;

export function isKnown(text: string): boolean {
  return !text.includes(UNKNOWN);
}

/**
 * Gives up on a very long value. Variables that are made of each other could otherwise double a text with each line.
 */
export function bounded(value: string): string {
  return value.length > LONGEST_VALUE ? UNKNOWN : value;
}

/** The value of `NAME`, or of a form such as `NAME:-default`. A name that is not set takes its default. */
export function valueOf(expression: string, variables: VariableSource): string {
  const [, name, colon, operator, word] = /^(\w+)(?:(:?)([-+?])(.*))?$/s.exec(expression) ?? [];
  if (name === undefined) return UNKNOWN;
  const value = variables.get(name);
  if (operator === '-') return value === undefined || (colon && !value) ? word : value;
  if (operator === '+' && value !== undefined && isKnown(value)) return colon && !value ? '' : word;
  return value ?? UNKNOWN;
}

/** Fills in `$NAME` and `${NAME}`, as Dockerfiles and compose files write them. */
export function withVariables(text: string, variables: VariableSource): string {
  if (text.length > LONGEST_VALUE) return UNKNOWN;
  let room = LONGEST_VALUE;
  const filled = text.replace(/\$(?:(\w+)|\{((?:[^${}]|\$\w|\$\{\w+\})*)\})/g, (_, bare?: string, braced = '') => {
    const value = room < 0 ? '' : valueOf(bare ?? withVariables(braced as string, variables), variables);
    room -= value.length;
    return value;
  });
  return bounded(filled.includes('${') ? UNKNOWN : filled);
}
