// Formats names, numbers and sizes for messages, and makes untrusted text safe to show.
import { relative } from './paths';

const INVISIBLE = /[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu;
const SHORT_FORMS: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Spells out control characters and stray bytes, so that a name cannot steer a terminal or forge a line. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, (char) => {
    const code = char.charCodeAt(0);
    const isByte = code < 0x80 || (code >= 0xdc80 && code <= 0xdcff);
    const hex = (isByte ? code & 0xff : code).toString(16);
    return SHORT_FORMS[char] ?? (isByte ? `\\x${hex.padStart(2, '0')}` : `\\u${hex.padStart(4, '0')}`);
  });
}

export function markdownText(text: string): string {
  return visible(text).replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

/** Notifications turn `[text](command:...)` into a link, and pick lists turn `$(name)` into an icon. */
export function inertText(text: string): string {
  return visible(text).replace(/([\]$])\(/g, '$1\u200b(');
}

export function quote(text: string): string {
  return `"${text.length > 120 ? `${text.slice(0, 119)}…` : text}"`;
}

export function number(count: number): string {
  // toLocaleString would load the locale data, which takes longer than counting a small project.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function plural(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function size(bytes: number): string {
  const unit = Math.min(3, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return unit ? `${(bytes / 1000 ** unit).toFixed(1)} ${['kB', 'MB', 'GB'][unit - 1]}` : `${bytes} B`;
}

/** The columns that text takes in a monospaced font. */
export function width(text: string, tabSize: number): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let columns = 0;
  for (const char of text) {
    if (char === '\t') columns += tabSize - (columns % tabSize);
    else if (char < '\u0300') columns++;
    else if (/[\u1100-\u115f\u2e80-\ud7a3\uf900-\ufaff\uff01-\uff60\p{Emoji_Presentation}]/u.test(char)) columns += 2;
    else if (!/\p{M}/u.test(char)) columns++;
  }
  return columns;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A path as a message names it: in quotes, and relative to `folder`. */
export function quotedPath(folder: string, path: string): string {
  return quote(relative(folder, path) || '.');
}

export function filesAndSize(files: number, bytes: number | undefined): string {
  return plural(files, 'file') + (bytes === undefined ? '' : `, ${size(bytes)}`);
}
