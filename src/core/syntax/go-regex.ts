import { ANY_DEPTH } from '../engine/pattern';

/**
 * The translation of a glob that Docker, Buildah and Terraform share. A character not in `escaped` keeps its meaning in
 * RE2.
 */
export function goRegexSource(pattern: string, escaped: string): string {
  return pattern.replace(/\*\*\/?|\\[^]?|[^]/g, (token, at: number) => {
    if (token.startsWith('**')) return at + token.length === pattern.length ? '.*' : ANY_DEPTH;
    if (token === '*') return '[^/]*';
    if (token === '?') return '[^/]';
    return escaped.includes(token) ? `\\${token}` : token;
  });
}

/**
 * The source for an expression that the tool searches for in a path, where a bare `|` can cut an alternative off from
 * its anchors.
 */
export function searched(expression: string): string {
  return `.*(?:${expression}).*`;
}

export function hasBareBar(source: string): boolean {
  let depth = 0;
  for (const [token] of source.matchAll(/\\.|\[\^?\]?[^\]]*\]|[()|]/g)) {
    if (token === '|' && depth === 0) return true;
    if (token === '(') depth++;
    if (token === ')') depth--;
  }
  return false;
}
