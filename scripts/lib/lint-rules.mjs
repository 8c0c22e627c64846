// The ESLint rules that hold src/ to docs/architecture.md.
import { readdirSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadSource } from './load-source.mjs';

const SOURCE = fileURLToPath(new URL('../../src', import.meta.url));

/** Each layer may import only from those before it. */
const LAYERS = [
  'core/text',
  'core/engine',
  'core/syntax',
  'core/formats',
  'core/lines',
  'paths',
  'runs',
  'checks',
  'tools',
  'policy',
  'workspace',
  'queries',
  'fixes',
  'service',
  'cli',
  'editor',
];
const FIRST_WITH_IO = LAYERS.indexOf('workspace');
const IO = /^(?:node:)?(?:fs|child_process|worker_threads|os)(?:\/|$)/;
const NETWORK = /^(?:node:)?(?:https?|http2|net|tls|dns|dgram)(?:\/|$)/;
/** The editor shows results, and must not know how matching works. */
const NOT_FOR_EDITOR =
  /^(?:cli\/|core\/syntax\/|core\/engine\/(?:pattern|automaton|grouping|folder-states?|path-steps)$|workspace\/(?:sources\/subject|disk\/scanner)$)/;

const inSource = (file) => relative(SOURCE, file).replaceAll(sep, '/');
/** src/extension.ts belongs to the editor. */
const layerOf = (path) =>
  path.includes('/') ? LAYERS.findIndex((layer) => path.startsWith(`${layer}/`)) : LAYERS.indexOf('editor');

/** Why the file at `path` may not import this, if it may not. */
function importFault(path, specifier) {
  const layer = layerOf(path);
  const isEditor = LAYERS[layer] === 'editor';
  if (layer < 0) return 'This folder is not one of the layers.';
  if (NETWORK.test(specifier)) return 'IgnoreLens never uses the network.';
  if (IO.test(specifier) && layer < FIRST_WITH_IO) return `${LAYERS[layer]} does no I/O. Have that handed in.`;
  if (specifier === 'vscode' && !isEditor) return 'Only the editor layer may know VS Code.';
  if (!specifier.startsWith('.')) return undefined;
  const target = inSource(join(SOURCE, dirname(path), specifier));
  if (layerOf(target) > layer) return `${LAYERS[layer]} may not import from ${LAYERS[layerOf(target)]}, a later layer.`;
  if (isEditor && NOT_FOR_EDITOR.test(target)) return 'The editor must not know how matching works.';
  if (/^tools\/(?!git\/)[^/]+\//.test(target) && !path.startsWith('tools/'))
    return "Only src/tools may import from a tool's folder. Ask a hook of Tool, or a field of Format.";
  return undefined;
}

const layers = {
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === 'string' && importFault(inSource(context.filename), source.value);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

/** The words that name a tool: its folder, and the files that it reads. They come from the registry, so a new tool is covered. */
async function toolWords() {
  const { ALL_FORMATS } = await loadSource('src/tools/registry.ts');
  const folders = readdirSync(join(SOURCE, 'tools'), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !['git', 'simple', 'assistants'].includes(entry.name))
    .map(({ name }) => name);
  const others = ALL_FORMATS.filter(({ id }) => id !== 'git');
  const files = others.flatMap(({ names, config }) => [...names, ...(config?.names ?? [])]);
  const fileNames = files.filter((name) => !name.startsWith('*')).map((name) => name.replaceAll('.', '\\\\?\\.'));
  return {
    pattern: new RegExp(`\\b(?:${folders.join('|')})(?:file)?\\b|(?<!\\w)(?:${fileNames.join('|')})\\b`, 'i'),
    ids: new Set(others.map(({ id }) => id)),
  };
}

const { pattern: TOOL_WORD, ids: FORMAT_IDS } = await toolWords();

/** Whether the string is compared with a format's id, or is used to look a format up. */
function isUsedAsFormatId({ parent }, sourceCode) {
  const other = { BinaryExpression: parent.left, CallExpression: parent.callee, Property: parent.key }[parent.type];
  return !!other && /\b(?:format|id|formatWithId|formatCalled|toolOf)$/.test(sourceCode.getText(other));
}

const noToolParticulars = {
  create(context) {
    const report = (node, what) =>
      context.report({ node, message: `${what} belongs in src/tools. Ask a hook of Tool, or a field of Format.` });
    const checkText = (node, text) => {
      const word = TOOL_WORD.exec(text)?.[0];
      if (word) report(node, `"${word}"`);
    };
    return {
      Literal(node) {
        // A code's summary is the manual's sentence, which may give tools as examples.
        if (node.parent.source === node || node.parent.key?.name === 'summary') return;
        if (FORMAT_IDS.has(node.value) && isUsedAsFormatId(node, context.sourceCode)) report(node, `"${node.value}"`);
        else checkText(node, node.regex?.pattern ?? String(node.value));
      },
      TemplateElement: (node) => checkText(node, node.value.raw),
      'MemberExpression[property.name="details"], ObjectPattern > Property[key.name="details"]': (node) =>
        report(node, "A run's details"),
    };
  },
};

export default { rules: { layers, 'no-tool-particulars': noToolParticulars } };
