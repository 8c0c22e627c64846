// Reads environment variables, and the paths that they hold, on any system.
import { fromNative, resolve, rootOf } from '../core/text/paths';

export type Environment = Readonly<Record<string, string | undefined>>;

/**
 * Reads a variable by its name in any letter case, as Windows does, which writes `Path`. A worker's copy of the
 * environment is case-sensitive.
 */
export function variableOfWindows(env: Environment, name: string): string | undefined {
  return env[name] ?? Object.entries(env).find(([each]) => each.toUpperCase() === name.toUpperCase())?.[1];
}

/** An absolute path that a variable holds. */
export function pathIn(value: string | undefined): string | undefined {
  if (!value) return undefined;
  const startsAsOnWindows = /^(?:[a-z]:|\\\\)/i.test(value);
  const path = startsAsOnWindows ? fromNative(value, true) : fromNative(value);
  return resolve(rootOf(path), path);
}

export function homeOf(env: Environment): string | undefined {
  return pathIn(env.HOME ?? env.USERPROFILE);
}
