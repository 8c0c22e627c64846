import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';
import architecture from './scripts/lib/lint-rules.mjs';

export default ts.config(
  { ignores: ['dist', 'out', '.vscode-test'] },
  js.configs.recommended,
  ...ts.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { 'no-nested-ternary': 'error' } },
  { files: ['test/**', 'bench/**', 'scripts/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['test/**', 'bench/**'],
    ignores: ['test/doors/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            ':matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration)[source.value=/^[.\\u002F]+src\\b/]',
          message: 'Import the source through a file in test/doors, so that moving a file breaks no test.',
        },
      ],
    },
  },
  {
    files: ['src/**'],
    plugins: { architecture },
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      'architecture/layers': 'error',
      'architecture/no-tool-particulars': 'error',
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
  {
    // src/paths knows what ecosystems leave on disk and which names hold secrets, whatever tool reads the rules.
    // package.json holds scripts and entry points for many tools, and so has one reader below them all.
    files: ['src/tools/**', 'src/paths/**', 'src/runs/package-json.ts'],
    rules: { 'architecture/no-tool-particulars': 'off' },
  },
);
