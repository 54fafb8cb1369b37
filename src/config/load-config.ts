import { dirname } from 'node:path';
import { readDotEnv, withDotEnv } from '../support/environment';
import { checkConfig, type ConfigSource } from './check-config';
import type { Config } from './config';
import { findConfigFile } from './find-config';
import { readJsonConfig } from './json-file';

export interface LoadConfigOptions {
  /** Where the search starts. Default: the working folder. */
  readonly cwd?: string;
  readonly file?: string;
  /** In place of a file. */
  readonly settings?: unknown;
  /** Overrides the config's `url` and `connection`. */
  readonly url?: string;
  /** `.env.NAME` is read before `.env`. */
  readonly env?: string;
}

export async function loadConfig(options: LoadConfigOptions = {}): Promise<Config> {
  const { cwd = process.cwd(), file, settings, url, env } = options;
  const source =
    settings === undefined ? await readConfig(findConfigFile(cwd, file), env) : { value: settings, root: cwd };
  const config = checkConfig(source, url);
  if (env === undefined) return config;
  // A misspelt name is an error even for a command that reads no variable.
  readDotEnv({ root: config.root, env });
  return { ...config, env };
}

async function readConfig(file: string, env: string | undefined): Promise<ConfigSource> {
  if (!/\.[cm]?[jt]s$/.test(file)) return readJsonConfig(file);
  const { readModuleConfig } = await import('./module-file');
  // Unasked, `.env` would override the file that a config chooses for itself with dotenv.
  return env === undefined
    ? readModuleConfig(file)
    : withDotEnv({ root: dirname(file), env }, () => readModuleConfig(file));
}
