import { number } from '../test/doors/core';

export const ms = (time: number) => `${time < 100 ? time.toFixed(1) : number(Math.round(time))} ms`;
export const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;
export const row = (name: string, value: string, ratio = '') =>
  console.log(`${name.padEnd(52)}${value.padStart(12)}   ${ratio}`.trimEnd());
export const against = (time: number, base: number, what = 'git') =>
  time * 5 < base ? `1/${Math.round(base / time)} of ${what}` : `${(time / base).toFixed(2)} of ${what}`;
