// The settings of git that bear on ignoring. Git is asked where it may run, as only it knows all of its config.
import { quote } from '../../core/text/display';
import { resolve } from '../../core/text/paths';
import { type FileSystem, spellingOn, stampOf } from '../disk/file-system';
import type { Inputs } from '../disk/inputs';
import type { Environment } from '../environment';
import {
  expandedPath,
  type GitConfig,
  homeOfGit,
  isOn,
  needsExpansion,
  readGitConfig,
  userFile,
} from './config-reader';
import { type Git, noneIfUnmatched } from './git';
import type { Repository } from './repository';

export interface GitSettings {
  readonly ignoreCase: boolean;
  readonly precompose: boolean;
  readonly isSparse: boolean;
  readonly globalFile: string | undefined;
  /** Why git reads no global file. */
  readonly withoutGlobal?: string;
  /** Why it is not known which global file git reads. */
  readonly unknownGlobal?: string;
}

type GlobalFile = Pick<GitSettings, 'globalFile' | 'withoutGlobal' | 'unknownGlobal'>;

interface Sources {
  readonly fs: FileSystem;
  readonly env: Environment;
  readonly git?: Git;
}

/** What git has said, with the path of the global file as it expands it. */
interface GitAnswer extends GitConfig {
  readonly expansion?: string;
}

const EXCLUDES_FILE = 'core.excludesfile';
/**
 * Every repository's config has this key, so its absence shows that git has passed over the config. Git does so
 * silently for a repository that belongs to another user.
 */
const REPOSITORY_KEY = 'core.repositoryformatversion';
const KEYS = String.raw`^core\.(excludesfile|ignorecase|precomposeunicode|sparsecheckout|repositoryformatversion)$`;
const OPTIONAL = /^:\(optional\)/;

async function askGit(git: Git, folder: string): Promise<GitAnswer> {
  const fields = await git
    .records(folder, ['config', '-z', '--show-origin', '--get-regexp', KEYS])
    .catch(noneIfUnmatched);
  const values = new Map<string, string>();
  const files: string[] = [];
  for (let at = 0; at < fields.length; at += 2) {
    const origin = fields[at];
    const [key, ...lines] = fields[at + 1].split('\n');
    values.set(key, lines.length ? lines.join('\n') : 'true');
    if (origin.startsWith('file:')) files.push(resolve(folder, origin.slice('file:'.length)));
  }
  const path = values.get(EXCLUDES_FILE)?.replace(OPTIONAL, '') ?? '';
  if (!needsExpansion(path)) return { values, files };
  const [expansion] = await git.records(folder, [
    'config',
    '-z',
    '--type=path',
    `--default=${path}`,
    '--get',
    'no.such',
  ]);
  return { values, files, expansion };
}

export class SettingsOfGit {
  private readonly known = new Map<string, { revision: number; settings: Promise<GitSettings> }>();
  /** By the top of a repository. All folders outside one share an entry. */
  private readonly told = new Map<string | undefined, { stamp: string; answer: GitAnswer | undefined }>();

  constructor(
    private readonly inputs: Inputs,
    private readonly sources: Sources,
  ) {}

  of(folder: string, repository: Repository | undefined): Promise<GitSettings> {
    const top = repository?.top ?? folder;
    const { revision } = this.inputs;
    const known = this.known.get(top);
    const settings = known?.revision === revision ? known.settings : this.find(top, repository);
    this.known.set(top, { revision, settings });
    return settings;
  }

  private async find(top: string, repository: Repository | undefined): Promise<GitSettings> {
    const read = await readGitConfig(this.inputs, this.sources.env, repository?.dirs);
    const told = await this.answerOfGit(top, repository, read);
    const { values } = told ?? read;
    return {
      ignoreCase: isOn(values.get('core.ignorecase')),
      precompose: isOn(values.get('core.precomposeunicode')),
      isSparse: isOn(values.get('core.sparsecheckout')),
      ...(await this.globalFile(top, values.get(EXCLUDES_FILE), told)),
    };
  }

  /** Git is asked again only once a config file has changed. */
  private async answerOfGit(
    top: string,
    repository: Repository | undefined,
    read: GitConfig,
  ): Promise<GitAnswer | undefined> {
    const { git } = this.sources;
    if (!git) return undefined;
    const stampWith = async (told: GitAnswer | undefined): Promise<string> => {
      const files = [...new Set([...read.files, ...(told?.files ?? [])])];
      return (await Promise.all(files.map((file) => this.inputs.stat(file)))).map(stampOf).join();
    };
    let known = this.told.get(repository?.top);
    if (!known || known.stamp !== (await stampWith(known.answer))) {
      const answer = await askGit(git, top).catch(() => undefined);
      known = { answer, stamp: await stampWith(answer) };
      this.told.set(repository?.top, known);
    }
    return read.values.has(REPOSITORY_KEY) && !known.answer?.values.has(REPOSITORY_KEY) ? undefined : known.answer;
  }

  private async globalFile(top: string, setting: string | undefined, told: GitAnswer | undefined): Promise<GlobalFile> {
    const { inputs, sources } = this;
    const { env, git } = sources;
    if (setting === undefined) return this.spelt(await userFile(inputs, env, 'ignore'));
    if (!setting) return { globalFile: undefined, withoutGlobal: 'core.excludesFile is empty' };
    const isOptional = OPTIONAL.test(setting);
    if (isOptional && told && !(await git?.isModern(top)))
      return {
        globalFile: undefined,
        withoutGlobal: 'before 2.52, it does not know ":(optional)" in core.excludesFile',
      };
    const path = told?.expansion ?? expandedPath(setting.replace(OPTIONAL, ''), await homeOfGit(inputs, env), env);
    if (!path)
      return { globalFile: undefined, unknownGlobal: `Only git can tell where its global file ${quote(setting)} is` };
    const file = resolve(top, path);
    return isOptional && !(await inputs.stat(file)) ? this.globalFile(top, undefined, told) : this.spelt(file);
  }

  private async spelt(file: string | undefined): Promise<GlobalFile> {
    if (!file) return { globalFile: undefined, withoutGlobal: 'there is no home folder' };
    return { globalFile: await spellingOn(this.sources.fs, file) };
  }
}
