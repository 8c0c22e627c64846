// The packages of npm and its kin, and VS Code extensions.
import { type Json, objectOf, stringOf, strings } from '../../core/text/json';
import { join } from '../../core/text/paths';
import { entryPoint, mainOf, PACKAGE_JSON, packageIn, packageNeeds } from '../../runs/package-json';
import type { Project } from '../../runs/project';
import { type FoundRuns, mergeRuns, plainRun, type Run, unlessPublished, type UnreadFile } from '../../runs/run';
import type { Tool } from '../tool';
import { npmChecks } from './checks';
import { NPM, VSCE, YARN } from './formats';
import { inheritedBy, managerOf, packerOf, publishesWithNpm, workspacesOf } from './package-manager';
import { packedBy, type PackerId, toolOfPacker } from './packers';

const PUBLISHING_FIELDS = ['files', 'exports', 'types', 'typings', 'bin', 'publishConfig'];

interface PackageDetails {
  /** The project names no release of npm, and npm 12 would read its package.json otherwise. */
  readonly mayBeNpm12: boolean;
}

function isForEditor(json: Json): boolean {
  return 'vscode' in objectOf(json.engines);
}

function hasPackScript(json: Json): boolean {
  const { prepack, prepublishOnly } = objectOf(json.scripts);
  return !!(prepack || prepublishOnly);
}

/** Many an application lacks `private`, and is never published. */
function showsPublishing(json: Json): boolean {
  return PUBLISHING_FIELDS.some((field) => json[field]) || hasPackScript(json);
}

const PACKS_OUTPUT =
  /\bcd (?:\.\/)?(?:dist|build|out|lib)\/? *(?:&&|;) *(?:p?npm|yarn) (?:pack|publish)|\b(?:p?npm|yarn) (?:pack|publish) (?:\.\/)?(?:dist|build|out|lib)\b/;

/** Such a package is published from its build's output, under a package.json that is written there. */
async function isPublishedFromElsewhere(project: Project, folder: string, json: Json): Promise<boolean> {
  const packsOutput = Object.values(objectOf(json.scripts)).some((script) => PACKS_OUTPUT.test(stringOf(script)));
  return packsOutput || !!objectOf(json.publishConfig).directory || project.has(join(folder, 'ng-package.json'));
}

async function packageRuns(project: Project, folder: string, json: Json): Promise<FoundRuns> {
  const [npmignore, yarnignore] = [join(folder, '.npmignore'), join(folder, '.yarnignore')];
  const [hasNpmignore, hasYarnignore] = [await project.has(npmignore), await project.has(yarnignore)];
  const workspaces = await workspacesOf(project, folder);
  const manager = await managerOf(project, folder, workspaces.pnpm ?? workspaces.npm);
  const packer = packerOf(manager);
  const isElsewhere = await isPublishedFromElsewhere(project, folder, json);
  const evidence = { file: join(folder, PACKAGE_JSON) };
  const mayBeRewritten = hasPackScript(json) || !!(workspaces.npm ?? workspaces.pnpm);
  // An extension's `main` is for the editor, not for those who install its package from npm.
  const published = isForEditor(json) ? { ...json, main: undefined } : json;
  const common = {
    needs: isElsewhere ? [] : packageNeeds(folder, published, mayBeRewritten),
    isDoubtful: isElsewhere || !(showsPublishing(json) || hasNpmignore || hasYarnignore),
  };
  const npm = plainRun(NPM, project.root, folder, evidence, {
    ...common,
    tool: toolOfPacker(packer),
    release: packer,
    details: { mayBeNpm12: manager.name === 'npm' && !manager.major && !!json.files } satisfies PackageDetails,
    inherits: json.files ? undefined : await inheritedBy(project, packer, folder, workspaces),
  });
  const yarn = plainRun(YARN, project.root, folder, evidence, common);

  // Projects that install with Yarn 1 often publish with npm, and an .npmignore may be the only trace of that.
  const isYarn1 = manager.name === 'yarn' && manager.major === 1 && !(await publishesWithNpm(project));
  const isYarn4 = packer === 'Yarn 4';
  const runs = [...(!isYarn1 || hasNpmignore ? [npm] : []), ...(isYarn1 || (hasYarnignore && !isYarn4) ? [yarn] : [])];
  const message = 'Yarn has not read this file since version 2. It reads ".npmignore".';
  const move = { to: npmignore, run: npm, rebases: false };
  const unread: UnreadFile[] = hasYarnignore && isYarn4 ? [{ file: yarnignore, message, isSure: true, move }] : [];
  return json.private ? { runs: [], idle: [npm, yarn] } : { runs, unread };
}

function extensionRun(project: Project, folder: string, json: Json): Run {
  const icon = strings(json.icon).flatMap((path) => entryPoint(folder, 'icon', path));
  const needs = [...mainOf(folder, json), ...mainOf(folder, json, 'browser'), ...icon];
  return plainRun(VSCE, project.root, folder, { file: join(folder, PACKAGE_JSON) }, { needs });
}

async function npmRuns(project: Project): Promise<FoundRuns> {
  const found: FoundRuns[] = [];
  for (const folder of project.foldersWith(PACKAGE_JSON)) {
    const json = await packageIn(project, folder);
    const isExtension = !!json && isForEditor(json);
    const hasRules = !!(await project.firstFile(['.npmignore', '.yarnignore'].map((name) => join(folder, name))));
    if (json && isExtension) found.push({ runs: [extensionRun(project, folder, json)] });
    // A package.json without a name only marks a folder's module type, or holds a tool's settings.
    const isPackage = isExtension
      ? !!(json?.bin ?? json?.publishConfig)
      : !!json && (!!json.name || showsPublishing(json));
    if (isPackage || hasRules) found.push(await packageRuns(project, folder, json ?? {}));
  }
  return mergeRuns(found);
}

export const npmTool: Tool = {
  formats: [NPM, VSCE, YARN],
  findRuns: npmRuns,
  checks: npmChecks,
  formatOf: ({ release }, format) => (release ? packedBy(release as PackerId, format) : format),
  variants: (run) =>
    (run.details as PackageDetails | undefined)?.mayBeNpm12
      ? [{ ...run, tool: 'npm 12', release: 'npm 12', details: undefined }]
      : [],
  reservation: (run) => unlessPublished(run, 'mark it "private"'),
};
