// The `files` field of package.json. What an entry stands for is up to each packer's manifest.
import { BUILT_IN, type Dialect } from '../../core/syntax/dialect';
import { LIMITS } from '../../core/engine/limits';
import type { Rule } from '../../core/engine/rule';
import { fieldAt } from '../../core/text/fields/field';
import type { Manifest } from '../../core/formats/format';
import type { Config } from '../../core/formats/config';

const FILES = 'files';

export const packageFiles: Config = {
  names: ['package.json'],
  syntax: 'strict JSON',
  mostEntries: LIMITS.filesEntries,
  mayHoldEntries(text) {
    // The extension host asks this too, and must not parse megabytes.
    if (text.length > LIMITS.buildFileBytes) return text.includes('"files"');
    try {
      // Many a tool has a `files` of its own further down.
      return text.includes('"files"') && FILES in JSON.parse(text);
    } catch {
      return true;
    }
  },
  lists(root) {
    const field = fieldAt(root, FILES);
    return field?.items ? [{ name: FILES, field, mode: FILES, allows: true }] : [];
  },
  slots: (root) => (fieldAt(root, FILES)?.items ? [{ keys: [FILES], mode: FILES, allows: true }] : []),
};

/** The same dialect, which also reads an entry as the packer would before anything is built. */
export function withEntries(dialect: Dialect, manifest: Manifest): Dialect {
  return {
    ...dialect,
    leavesTo: (mode) => (mode === FILES ? undefined : dialect),
    read(text, context) {
      if (context.mode !== FILES) return dialect.read(text, context);
      const { listed = [] } = manifest.read({ files: [text] }, () => undefined, false);
      return listed.flatMap(({ line }) => dialect.read(line, { mode: BUILT_IN }) as Rule[]);
    },
  };
}
