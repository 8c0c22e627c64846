// The AI assistants that have an ignore file.
import * as node from '../simple/dialects/node-ignore';
import type { Format } from '../../core/formats/format';
import { words } from '../../core/text/lists';
import { join } from '../../core/text/paths';
import { Project } from '../../runs/project';
import { plainRun, type Run } from '../../runs/run';
import { likeGit } from '../git/dialect';
import { afterGit, beside, nested, REPOSITORY_GITIGNORES, row } from '../rows';
import { pathspec } from '../simple/dialects/pathspec';
import type { Tool } from '../tool';
import { continueDev, gemini, qwen } from './dialects';

const withExtension = (extension: string): string => `*.${extension}`;

const CONTINUE_DEFAULTS = [
  ...words(`
    .env* config.json config.yaml config.yml settings.json appsettings.json appsettings.*.json auth.json
    docker-compose.override.yml docker-compose.override.yaml id_rsa id_dsa id_ecdsa id_ed25519 .env/ env/ .aws/
    .gcp/ .azure/ .kube/ .docker/ secrets/ .secrets/ private/ .private/ certs/ certificates/ keys/ .ssh/ .gnupg/
    .gpg/ .tmp/ *-lock.json go.sum .continue/ .git/ .svn/ node_modules/ dist/ build/ target/ out/ bin/
    .pytest_cache/ .vscode-test/ __pycache__/ site-packages/ .gradle/ .mvn/ .cache/ gems/ vendor/ .venv/ venv/
    .vscode/ .idea/ .vs/`),
  ...words(`
    env env.* key pem p12 pfx crt cer jks keystore truststore db sqlite sqlite3 mdb accdb secret secrets token bak
    backup old orig ppk gpg DS_Store lock log ttf png jpg jpeg gif mp4 svg ico pdf zip gz tar dmg tgz rar 7z exe dll
    obj o o.d a lib so dylib ncb sdf woff woff2 eot cur avi mpg mpeg mov mp3 mkv webm jar onnx parquet pqt wav webp
    wasm plist profraw gcda gcno gitignore gitkeep continueignore csv uasset pdb bin pag swp jsonl`).map(withExtension),
];

const CURSOR_DEFAULTS = [
  ...words(`
    package-lock.json pnpm-lock.yaml yarn.lock composer.lock Gemfile.lock bun.lockb .env* .git/ .svn/ .hg/
    .egg-info/ .venv/ node_modules/ __pycache__/ .next/ .nuxt/ .cache/ .sass-cache/ .gradle/ .DS_Store/
    .ipynb_checkpoints/ .pytest_cache/ .mypy_cache/ .tox/ .bzr/ .lock-wscript/ .Python/ .jupyter/ .history/ .yarn/
    .yarn-cache/ .eslintcache/ .parcel-cache/ .cache-loader/ .nyc_output/ .node_repl_history/ .pnp.js/ .pnp/`),
  ...words(`
    lock bak tmp bin exe dll so lockb qwoff isl csv pdf doc xls xlsx ppt pptx odt ods odp odg odf sxw sxc sxi sxd
    sdc jpg jpeg png gif bmp tif mp3 wav wma ogg flac aac mp4 mov wmv flv avi zip tar gz 7z rar tgz dmg iso cue mdf
    mds vcd toast img apk msi cab tar.gz tar.xz tar.bz2 tar.lzma tar.Z tar.sz lzma ttf otf pak woff woff2 eot webp
    vsix rmeta rlib parquet svg`).map(withExtension),
];

// prettier-ignore
const ASSISTANT_FORMATS: readonly Format[] = [
  row('aider', 'Aider', '.aiderignore', pathspec, 'checked', { release: '0.86', isAssistant: true }),
  row('aiexclude', 'Gemini Code Assist', '.aiexclude', likeGit, 'approximate', { isAssistant: true, reads: [nested('.aiexclude')] }),
  row('jetbrains-ai', 'JetBrains AI', '.aiignore', likeGit, 'approximate', { isAssistant: true }),
  row('augment', 'Augment', '.augmentignore', likeGit, 'approximate', { isAssistant: true, ...afterGit('.augmentignore') }),
  row('cline', 'Cline', '.clineignore', node.cline, 'source', { isAssistant: true, last: ['.clineignore'] }),
  row('codeium', 'Windsurf', '.codeiumignore', likeGit, 'approximate', {
    isAssistant: true, ...afterGit('.codeiumignore'), defaults: words('.* node_modules') }),
  row('continue', 'Continue', '.continueignore', continueDev, 'approximate', {
    release: '1.3.40', isAssistant: true, reads: [nested('.gitignore .continueignore')], defaults: CONTINUE_DEFAULTS }),
  row('cursor', 'Cursor', '.cursorignore', likeGit, 'approximate', {
    isAssistant: true, ...afterGit('.cursorignore'), defaults: CURSOR_DEFAULTS,
    caveatOfOtherRules: "Cursor's reference promises that for its index only. To be sure, name it in .cursorignore." }),
  row('cursor-indexing', 'Cursor indexing', '.cursorindexingignore', likeGit, 'approximate', { ...afterGit('.cursorignore .cursorindexingignore'), defaults: CURSOR_DEFAULTS }),
  row('gemini', 'Gemini CLI', '.geminiignore', gemini, 'checked', {
    release: '0.61.0', isAssistant: true, reads: [REPOSITORY_GITIGNORES, beside('.geminiignore')], readsPersonal: 'exclude', always: ['.git'] }),
  row('qwen', 'Qwen Code', '.qwenignore', qwen, 'checked', {
    release: '0.24.4', isAssistant: true, reads: [beside('.agentignore .aiignore .qwenignore')] }),
  row('roo', 'Roo Code', '.rooignore', node.ignoreNew, 'source', { isAssistant: true, last: ['.rooignore'] }),
  row('tabnine', 'Tabnine', '.tabnineignore', likeGit, 'approximate', {
    isAssistant: true, reads: [nested('.gitignore .ignore'), beside('.tabnineignore')] }),
];

/** For each format's id, what its tool leaves in a project beside its ignore file. */
const TRACES: Readonly<Record<string, readonly string[] | undefined>> = {
  aider: words('.aider.conf.yml .aider.chat.history.md'),
  augment: words('.augment .augment-guidelines'),
  cline: words('.clinerules'),
  codeium: words('.windsurf .windsurfrules'),
  continue: words('.continue'),
  cursor: words('.cursor .cursorrules'),
  gemini: words('GEMINI.md .gemini/settings.json'),
  qwen: words('QWEN.md .qwen'),
  roo: words('.roo .roomodes .roorules'),
};

/** An assistant that a folder is set up for has a run even without rules, as it can then read every file. */
export async function assistantRun(
  project: Project,
  format: Format,
  folder: string,
  traces: readonly string[],
): Promise<Run[]> {
  for (const file of [format.names[0], ...traces].map((name) => join(folder, name)))
    if (await project.has(file)) return [plainRun(format, project.root, folder, { file })];
  return [];
}

export const assistantTools: Tool = {
  formats: ASSISTANT_FORMATS,
  async findRuns(project) {
    const runs: Run[] = [];
    for (const format of ASSISTANT_FORMATS) {
      const traces = TRACES[format.id];
      if (traces) runs.push(...(await assistantRun(project, format, project.root, traces)));
    }
    return { runs };
  },
};
