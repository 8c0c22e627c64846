import assert from 'node:assert/strict';
import { withAccepted } from '../doors/knowledge';

const ENTRIES = [
  { code: 'typo', path: '/a' },
  { code: 'tracked', path: '/b', exact: true },
] as const;
const added = (indent: string, eol = '\n') =>
  `${eol}${indent}{ "code": "typo", "path": "/a" },${eol}${indent}{ "code": "tracked", "path": "/b", "exact": true }`;
const OLD = '{"code":"bom","path":"c"}';

describe('adding entries to the text of .ignorelens.json', () => {
  const fresh = `{\n  "accept": [${added('    ')}\n  ]\n}\n`;
  const layouts: [before: string, after: string][] = [
    ['', fresh],
    ['{ }\n', fresh],
    ['// Ours.', `// Ours.\n${fresh}`],
    ['{\n    "exclude": ["a"],\n}', `{\n    "accept": [${added('        ')}\n    ],\n    "exclude": ["a"],\n}`],
    [
      `\ufeff{\r\n\t"accept": [ // All.\r\n\t\t// First.\r\n\t\t${OLD} // Old.\r\n\t]\r\n}\r\n`,
      `\ufeff{\r\n\t"accept": [ // All.${added('\t\t', '\r\n')},\r\n\t\t// First.\r\n\t\t${OLD} // Old.\r\n\t]\r\n}\r\n`,
    ],
    [`{\n  "accept": [${OLD}] // Old.\n}`, `{\n  "accept": [${added('    ')},\n    ${OLD}\n  ] // Old.\n}`],
    ['{\n  "accept": [\n    // None.\n  ]\n}', `{\n  "accept": [${added('    ')}\n    // None.\n  ]\n}`],
    ['{\n  "accept": [/* None. */]\n}', `{\n  "accept": [${added('    ')}\n    /* None. */\n  ]\n}`],
    ['{\n  "accept": 1,\n  "accept": []\n}', `{\n  "accept": 1,\n  "accept": [${added('    ')}\n  ]\n}`],
  ];
  for (const [before, after] of layouts)
    it(`follows the layout of ${JSON.stringify(before)}`, async () =>
      assert.equal(await withAccepted(before, ENTRIES), after));

  for (const text of ['{', '/* a', '[]', '{ "accept": {} }'])
    it(`finds no place in ${text}`, async () => assert.equal(await withAccepted(text, ENTRIES), undefined));
});
