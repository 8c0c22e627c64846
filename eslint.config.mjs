import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

const IO = ['node:fs', 'node:fs/*', 'node:child_process', 'node:worker_threads', 'node:os'];
const NETWORK = ['node:http', 'node:https', 'node:net', 'node:dns', 'node:dgram'];
/** Each layer may import only those before it. */
const LAYERS = [
  'text',
  'engine',
  'dialects',
  'formats',
  'paths',
  'lines',
  'runs',
  'problems',
  'workspace',
  'queries',
  'actions',
  'service',
  'cli',
  'editor',
];
const PURE = LAYERS.slice(0, LAYERS.indexOf('workspace'));
/** The editor shows results and must not know how matching works. */
const MATCHING = [
  '**/engine/{pattern,automaton,grouping,scope,scopes,path-steps}',
  '**/dialects/pieces/*',
  '**/workspace/{sources/subject,disk/scanner}',
];

function boundary(layer, index) {
  const group = [
    ...LAYERS.slice(index + 1).map((later) => `../${later}/*`),
    ...LAYERS.slice(index + 1).map((later) => `../../${later}/*`),
    ...NETWORK,
    ...(PURE.includes(layer) ? IO : []),
    ...(layer === 'editor' ? [...MATCHING.flatMap(expand), '**/cli/*'] : ['vscode']),
  ];
  const patterns = [{ group, message: 'This crosses a boundary of docs/architecture.md.' }];
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

function expand(glob) {
  const [, head, options] = /^(.*)\{(.*)\}$/.exec(glob) ?? [];
  return options ? options.split(',').map((option) => head + option) : [glob];
}

export default ts.config(
  { ignores: ['dist', 'out', '.vscode-test'] },
  js.configs.recommended,
  ...ts.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { 'no-nested-ternary': 'error' } },
  { files: ['test/**', 'bench/**', 'scripts/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      'no-restricted-syntax': [
        'error',
        {
          selector: ':matches(Program, Program > ExportNamedDeclaration) > VariableDeclaration[kind!="const"]',
          message: 'No mutable globals.',
        },
      ],
    },
  },
  ...LAYERS.map(boundary),
);
