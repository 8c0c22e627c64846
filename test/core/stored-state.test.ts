// What a user of release 0.1.0 has in the workspace's state and in the settings, read by the editor's own code.
import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path/posix';
import { minimatch } from 'minimatch';
import { formatWithId } from '../doors/knowledge';
import { itWith, LINKS } from '../support/abilities';
import { editor, Uri, withStandIn } from '../support/editor-stand-in';
import { project } from '../support/project';
import { recorded, type Setting } from '../support/release';

interface Choice {
  readonly scheme: string;
  readonly authority: string;
  readonly path: string;
  readonly format: string;
}

const { choices, state: STORED }: { choices: Choice[]; state: object } = recorded('workspace-state');
/** The folder that was open when the choices were made. */
const PROJECT = '/project/';
const inProject = choices.flatMap(({ path, format }) =>
  path.startsWith(PROJECT) ? [{ name: path.slice(PROJECT.length), format }] : [],
);

const documentAt = (uri: Uri) => ({
  uri,
  version: 1,
  languageId: 'plaintext',
  isUntitled: uri.scheme === 'untitled',
  getText: () => '*.log\n',
});

async function opened(state: object) {
  const { IgnoreDocuments, Uris } = await withStandIn(() => import('../doors/editor'));
  const memento = {
    get: (key: string, fallback: unknown) => state[key] ?? fallback,
    update: async (key: string, value: unknown) => void (state[key] = JSON.parse(JSON.stringify(value))),
  };
  return new IgnoreDocuments(memento, new Uris());
}

/** Holds the choices in the project, as if it lay at `folder`, which the disk knows as `real`. */
async function assertOpensAt(folder: string, real: string) {
  editor.folders = [Uri.file(folder)];
  const moved = JSON.stringify(STORED).replaceAll(`file://${PROJECT}`, () => `${Uri.file(folder)}/`);
  const documents = await opened(JSON.parse(moved));
  const { chosen } = documents.givenFormats;
  for (const { name, format } of inProject) {
    const request = documents.requestOf(documentAt(Uri.file(join(folder, name))));
    assert.deepEqual([request?.file, request?.format], [join(real, name), format]);
    assert.equal(chosen[join(real, name)], format, name);
  }
}

function valuesOf({ type, enum: listed, minimum, propertyNames, additionalProperties }: Setting): unknown[] {
  if (type === 'boolean') return [true, false];
  if (type === 'number') return [minimum, minimum + 1];
  if (type === 'string') return listed;
  const keys = propertyNames?.enum ?? ['*.rules'];
  return additionalProperties.enum.map((value) => Object.fromEntries(keys.map((key) => [key, value])));
}

describe('what release 0.1.0 stored', () => {
  afterEach(() => Object.assign(editor, { folders: [], settings: {} }));

  describe('as chosenFormats', () => {
    const documentOf = ({ scheme, authority, path }: Choice) => documentAt(new Uri(scheme, authority, path));
    const formatsIn = (documents: Awaited<ReturnType<typeof opened>>) =>
      choices.map((choice) => ({ ...choice, format: documents.formatOf(documentOf(choice))?.id }));
    const names = inProject.map(({ name }) => name);

    it('gives each document its format, its providers and the way back to Automatic', async () => {
      const documents = await opened(structuredClone(STORED));
      assert.deepEqual(formatsIn(documents), choices);
      const patterns = documents.selector.flatMap(({ pattern }) => pattern ?? []);
      for (const choice of choices) {
        assert.ok(documents.isChosen(documentOf(choice)), choice.path);
        assert.ok(
          patterns.some((pattern) => minimatch(choice.path, pattern, { dot: true })),
          choice.path,
        );
      }
    });

    it('stays whole when a choice is added', async () => {
      const [state, added] = [structuredClone(STORED), documentAt(Uri.file(`${PROJECT}added`))];
      await (await opened(state)).choose(added, formatWithId('docker'));
      const documents = await opened(state);
      assert.deepEqual(formatsIn(documents), choices);
      assert.equal(documents.formatOf(added)?.id, 'docker');
    });

    it('reaches the counts and the renames', async () => {
      const folder = project(names);
      await assertOpensAt(folder, folder);
    });

    itWith(LINKS)('does so in a folder that is opened through a link', async () => {
      const [real, link] = [project(names), join(project(), 'link')];
      symlinkSync(real, link, 'junction');
      await assertOpensAt(link, real);
    });
  });

  it('in the settings is read, whatever the value', async () => {
    const { readSettings } = await withStandIn(() => import('../doors/editor'));
    for (const [id, setting] of Object.entries<Setting>(recorded('manifest').settings)) {
      const key = id.replace('ignorelens.', '');
      for (const value of valuesOf(setting)) {
        editor.settings = { [id]: value };
        assert.deepEqual({ [id]: readSettings()[key] }, editor.settings);
      }
    }
  });
});
