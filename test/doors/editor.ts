// What the tests use of src/editor.
export { type Features } from '../../src/editor/features';
export { gitPrograms } from '../../src/editor/git-extension';
export { labelsOfLines } from '../../src/editor/label-layout';
export { type Parts } from '../../src/extension';

// These load the `vscode` module, so a test puts its stand-in in place first.
export const loadDocuments = () => import('../../src/editor/documents');
export const loadSettings = () => import('../../src/editor/settings');
export const loadUris = () => import('../../src/editor/uris');
