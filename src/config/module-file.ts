import { dirname } from 'node:path';
import { loadModules } from '../loader/load-modules';
import { ConfigError, OrmError, messageOf } from '../support/errors';
import type { ConfigSource } from './check-config';

/** Runs `orm.config.ts`, whose default export is the settings, a promise of them, or a function that gives either. */
export async function readModuleConfig(file: string): Promise<ConfigSource> {
  const root = dirname(file);
  try {
    const [{ default: exported } = {}] = await loadModules([file], { root });
    if (exported === undefined) throw new Error('it has no default export.');
    return { value: await (typeof exported === 'function' ? exported() : exported), root, locate: () => ({ file }) };
  } catch (cause) {
    const { hint, location = { file } } = cause instanceof OrmError ? cause : {};
    throw new ConfigError(`the config does not load: ${messageOf(cause)}`, { hint, location, cause });
  }
}
