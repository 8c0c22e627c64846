// Reads and changes the extension's settings.
import * as vscode from 'vscode';
import { LEVELS, type Severities } from '../checks/shared/codes';
import { LIMITS } from '../core/engine/limits';

export const SECTION = 'ignorelens';

export interface Settings {
  readonly enabled: boolean;
  readonly decorationStyle: 'none' | 'background' | 'text' | 'both' | 'faded';
  readonly showMatchCount: boolean;
  readonly configFiles: boolean;
  readonly scanDebounceMs: number;
  readonly debug: boolean;
  readonly inheritRules: boolean;
  readonly updateRulesOnRename: 'prompt' | 'always' | 'never';
  readonly maxFiles: number;
  readonly associations: Readonly<Record<string, string>>;
  readonly problems: Severities;
}

/**
 * The settings of the resource's workspace folder. `scanDebounceMs`, `maxFiles` and `debug` apply to the whole window.
 */
export function readSettings(resource?: vscode.Uri): Settings {
  const config = vscode.workspace.getConfiguration(SECTION, resource);
  const atLeast = (key: string, least: number, fallback: number): number => {
    const value = config.get<unknown>(key);
    return typeof value === 'number' ? Math.max(least, value) : fallback;
  };
  const texts = (key: string): [string, string][] =>
    Object.entries(config.get<Record<string, unknown>>(key) ?? {}).filter(
      (entry): entry is [string, string] => typeof entry[1] === 'string',
    );
  return {
    enabled: config.get('enabled', true),
    decorationStyle: config.get('decorationStyle', 'text'),
    showMatchCount: config.get('showMatchCount', true),
    configFiles: config.get('configFiles', true),
    scanDebounceMs: atLeast('scanDebounceMs', 0, 500),
    debug: config.get('debug', false),
    inheritRules: config.get('inheritRules', true),
    updateRulesOnRename: config.get('updateRulesOnRename', 'prompt'),
    maxFiles: atLeast('maxFiles', 1, LIMITS.files),
    associations: Object.fromEntries(texts('associations')),
    problems: Object.fromEntries(
      texts('problems').flatMap(([code, text]) =>
        LEVELS.filter((level) => level === text).map((level) => [code, level]),
      ),
    ),
  };
}

export function allFolders(): vscode.Uri[] {
  return (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri);
}

export function enabledFolders(): vscode.Uri[] {
  return allFolders().filter((uri) => readSettings(uri).enabled);
}

function sourceOf(config: vscode.WorkspaceConfiguration, key: string): vscode.ConfigurationTarget {
  const { workspaceFolderValue, workspaceValue } = config.inspect(key) ?? {};
  if (workspaceFolderValue !== undefined) return vscode.ConfigurationTarget.WorkspaceFolder;
  return workspaceValue === undefined ? vscode.ConfigurationTarget.Global : vscode.ConfigurationTarget.Workspace;
}

/** Writes to the scope that the current value comes from, or a narrower scope would hide the change. */
export async function changeSetting<Key extends keyof Settings>(
  key: Key,
  value: Settings[Key],
  resource?: vscode.Uri,
): Promise<void> {
  const config = vscode.workspace.getConfiguration(SECTION, resource);
  await config.update(key, value, sourceOf(config, key));
}
