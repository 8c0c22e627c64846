// Phrases that problems and Why have in common.
import { number } from '../../core/text/display';

export const PATHS_NAMED = 5;

export function listInWords(items: readonly string[]): string {
  const more = items.length - PATHS_NAMED;
  const parts = more > 0 ? [...items.slice(0, PATHS_NAMED), `${number(more)} more`] : items;
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts.join('');
}
