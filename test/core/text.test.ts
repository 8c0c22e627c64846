import assert from 'node:assert/strict';
import {
  appendTo,
  applyEdits,
  decode,
  encode,
  inertText,
  insertBefore,
  labelColumn,
  markdownText,
  recoveredText,
  replaceLine,
  visible,
} from '../doors/core';
import { extraBreaksIn } from '../doors/service';
import { Random, seeds } from '../support/random';

describe('text', () => {
  it('gives back any bytes unchanged', () => {
    for (const seed of seeds(500)) {
      const random = new Random(seed);
      const bytes = Buffer.from(
        random.times(0, 12, () =>
          random.pick([0x41, 0xc3, 0xa9, 0xed, 0xb2, 0x80, 0xf0, 0x9f, 0xff, random.below(256)]),
        ),
      );
      assert.deepEqual(encode(decode(bytes)), bytes);
    }
  });

  it('keeps the BOM, each line end and a missing final one through an edit', () => {
    assert.equal(
      applyEdits('\ufeffa\r\nb\nc', [replaceLine(1, 'x', 'y'), replaceLine(2, 'z')]),
      '\ufeffx\r\ny\r\nz\nc',
    );
    assert.equal(applyEdits('a\r\nb', [appendTo('a\r\nb', 'c')]), 'a\r\nb\r\nc');
    assert.equal(applyEdits('a\nb', [replaceLine(2)]), 'a\n');
    assert.equal(applyEdits('a\nb', [replaceLine(1), insertBefore(3, 'a')]), 'b\na');
    assert.equal(applyEdits('', [appendTo('', 'a')]), 'a\n');
  });

  it('recovers UTF-16 in whole and in part', () => {
    const wide = (text: string) => Buffer.from(text, 'utf16le');
    const recovered = (...parts: (Buffer | string)[]) =>
      recoveredText(decode(Buffer.concat(parts.map((part) => Buffer.from(part)))));
    assert.equal(recovered(wide('\ufeff日本\r\né\r\n')), '日本\r\né\r\n');
    assert.equal(recovered(wide('\ufeffa\nb').swap16()), 'a\nb');
    assert.equal(recovered('é\n', wide('*.x\r\n'), 'c\n'), 'é\n*.x\r\nc\n');
    assert.equal(recovered('dist', wide('*.x\r\n')), 'dist\n*.x\r\n');
  });

  it("keeps users' text from becoming markup or terminal commands", () => {
    assert.equal(visible('a\n\x1b[0m\udcff\u202e'), 'a\\n\\x1b[0m\\xff\\u202e');
    assert.equal(markdownText('[a](b) *c* <i>'), '\\[a\\]\\(b\\) \\*c\\* \\<i\\>');
    assert.doesNotMatch(inertText('[a](command:x) $(bug)'), /\]\(|\$\(/);
  });

  it('aligns labels to the rules, apart from a very long one', () => {
    assert.equal(labelColumn([5, 13, 8]), 16);
    assert.equal(labelColumn([5, 13, 8, 200]), 16);
  });

  it('finds the CRs that only an editor takes for line breaks', () => {
    assert.deepEqual(extraBreaksIn('a\r\nIcon[\r]\nb\r\r\n'), [2, 3]);
  });
});
