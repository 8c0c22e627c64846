// A CI runner obeys some lines of what a step prints. GitHub's takes a line that starts with `::` after any white space, and
// one that has `##[` anywhere. Azure's takes `##vso[`.

/** Colours count as white space, because a log may be stripped of them. */
// eslint-disable-next-line no-control-regex
const AT_LINE_START = /^((?:[^\S\r\n]|\x1b\[\d+m)*):(?=:)/gm;
const ANYWHERE = /(##(?:vso)?)\[/g;

/** Spells out one character of each command. In JSON, where one can stand only in a string, that changes no value. */
export function withoutWorkflowCommands(text: string): string {
  const lines = text.includes('::') ? text.replace(AT_LINE_START, '$1\\u003a') : text;
  return lines.replace(ANYWHERE, '$1\\u005b');
}
