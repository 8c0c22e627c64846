import { fromNative, resolve, rootOf } from '../core/text/paths';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Windows takes the name in any case, and writes `Path`. A worker's copy of the environment does not. */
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
