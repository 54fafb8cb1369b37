import { checkConfig, type ConfigSource } from './check-config';
import type { Config } from './config';
import { findConfigFile } from './find-config';
import { readJsonConfig } from './json-file';

export interface LoadConfigOptions {
  /** Where the search starts. Default: the working folder. */
  readonly cwd?: string;
  readonly file?: string;
  /** Overrides the config's `url` and `connection`. */
  readonly url?: string;
}

export async function loadConfig({ cwd = process.cwd(), file, url }: LoadConfigOptions = {}): Promise<Config> {
  return checkConfig(await readConfig(findConfigFile(cwd, file)), url);
}

async function readConfig(file: string): Promise<ConfigSource> {
  if (!/\.[cm]?[jt]s$/.test(file)) return readJsonConfig(file);
  return (await import('./module-file')).readModuleConfig(file);
}
