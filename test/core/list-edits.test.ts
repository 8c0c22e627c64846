import assert from 'node:assert/strict';
import { fieldAt, parse, type Syntax, textsAt, withEntryEdits, withListEntries } from '../doors/core';
import { Random, seeds } from '../support/random';

const WRAPPINGS: Record<string, { start: string; end: string; comment?: string; quotes: string[] }> = {
  'strict JSON': { start: '{ "a": ', end: ', "z": 1 }', quotes: ['"'] },
  TOML: { start: 'a = ', end: '\nz = 1\n', comment: '#', quotes: ['"', "'"] },
  JavaScript: { start: 'export default { a: ', end: ', z: 1 };', comment: '//', quotes: ['"', "'", '`'] },
};
const NEW_ENTRIES = ['x', 'a b', "it's", 'a"b', 'a\\b', 'é#', '//x'];

async function edited(syntax: Syntax, text: string, index: number, edit: object) {
  const { span } = fieldAt(await parse(syntax, 'a', text), 'a').items[index];
  return withEntryEdits(text, [{ span, ...edit }]);
}

describe('edits of a list in a config file', () => {
  for (const [syntax, { start, end, comment, quotes }] of Object.entries(WRAPPINGS)) {
    it(`give the entries that were asked for in ${syntax}, and keep every comment and line end`, async () => {
      for (const seed of seeds(300)) {
        const random = new Random(seed);
        const entries = random.times(1, 4, () => 0).map((_, index) => `e${index}`);
        const [quote, isTall, lineEnd] = [random.pick(quotes), random.chance(60), random.pick(['\n', '\r\n'])];
        const hasLastComma = !!comment && random.chance(50);
        const written = entries.map((entry, index) => {
          const comma = index < entries.length - 1 || hasLastComma ? ',' : '';
          const note = isTall && comment && random.chance(40) ? ` ${comment} note ${index},` : '';
          return (isTall ? '\n  ' : random.pick(['', ' '])) + quote + entry + quote + comma + note;
        });
        const text = `${start}[${written.join('')}${isTall ? '\n' : ''}]${end}`.replaceAll('\n', lineEnd);
        const some = () => (random.chance(40) ? random.times(0, 2, () => random.pick(NEW_ENTRIES)) : undefined);
        const { items } = fieldAt(await parse(syntax, 'a', text), 'a');
        const edits = items.map(({ span }) => ({ span, before: some(), instead: some(), after: some() }));
        const result = withEntryEdits(text, edits);
        const trial = `seed ${seed}: ${JSON.stringify([text, result])}`;
        const root = await parse(syntax, 'a', result).catch(() => assert.fail(trial));
        const expected = edits.flatMap(({ before = [], instead, after = [] }, index) => [
          ...before,
          ...(instead ?? [entries[index]]),
          ...after,
        ]);
        assert.deepEqual(textsAt(root, 'a'), expected, trial);
        assert.deepEqual(result.match(/note \d,(?=\r?\n)/g), text.match(/note \d,/g), trial);
        assert.ok(lineEnd === '\n' ? !result.includes('\r') : !/(?<!\r)\n/.test(result), trial);
      }
    });
  }

  const layouts: [string, Syntax, string, number, object, string][] = [
    [
      'keep single quotes',
      'JavaScript',
      "export default { a: ['x', 'y'] };",
      0,
      { instead: ['z'] },
      "export default { a: ['z', 'y'] };",
    ],
    [
      'leave a comment with its entry',
      'TOML',
      "a = [\n  'x' # why\n]\n",
      0,
      { after: ['y'] },
      "a = [\n  'x', # why\n  'y'\n]\n",
    ],
    ['take an emptied line away', 'JSON', '{"a": [\n\t"x",\n\t"y"\n]}', 1, { instead: [] }, '{"a": [\n\t"x"\n]}'],
    ['take one gap away with an entry', 'JSON', '{"a": ["x", "y", "z"]}', 1, { instead: [] }, '{"a": ["x", "z"]}'],
    ['count a BOM', 'strict JSON', '\ufeff{"a": ["x"]}', 0, { after: ['y'] }, '\ufeff{"a": ["x", "y"]}'],
  ];
  for (const [name, syntax, text, index, edit, expected] of layouts)
    it(name, async () => assert.equal(await edited(syntax, text, index, edit), expected));

  const creations: [string, Syntax, string, string | undefined][] = [
    ['in its table', 'TOML', '[t]\nb = 1 # one\n\n[u]\n', '[t]\nb = 1 # one\na = ["x"]\n\n[u]\n'],
    ['with its table', 'TOML', '[u]\r\nb = 1', '[u]\r\nb = 1\r\n\r\n[t]\r\na = ["x"]\r\n'],
    ['in an empty list', 'TOML', '[t]\na = []\n', '[t]\na = ["x"]\n'],
    ['in a new file', 'JSON', '', '{\n  "t": {\n    "a": [\n      "x"\n    ]\n  }\n}\n'],
    [
      'beside other keys',
      'JSON',
      '{\n\t"t": {\n\t\t"b": ["y", "z"]\n\t}\n}\n',
      '{\n\t"t": {\n\t\t"a": [\n\t\t\t"x"\n\t\t],\n\t\t"b": ["y", "z"]\n\t}\n}\n',
    ],
    ['nowhere if the key holds something else', 'JSON', '{"t": 1}', undefined],
  ];
  for (const [name, syntax, text, expected] of creations) {
    it(`make a list ${name}`, async () => {
      assert.equal(
        await withListEntries({ syntax, text, root: await parse(syntax, 'a', text) }, ['t', 'a'], ['x']),
        expected,
      );
    });
  }
});
