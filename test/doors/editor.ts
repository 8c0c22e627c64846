// What the tests use of src/editor. This file loads the `vscode` module, so a test outside VS Code imports it through
// `withStandIn`.
export { IgnoreDocuments } from '../../src/editor/documents';
export { type Features } from '../../src/editor/features';
export { gitPrograms } from '../../src/editor/git-extension';
export { labelsOfLines } from '../../src/editor/label-layout';
export { readSettings } from '../../src/editor/settings';
export { Uris } from '../../src/editor/uris';
export { type Parts } from '../../src/extension';
