import { terminate } from '../terminate';
import { quoteName } from './quote';
import { searchPath } from './search-path';
import { SESSION_SETTINGS } from './settings';

export function scriptBlocks(statements: readonly string[], schema: string | undefined): string[] {
  const settings = [`${SESSION_SETTINGS};`];
  if (schema !== undefined) {
    settings.push(`CREATE SCHEMA IF NOT EXISTS ${quoteName(schema)};`, `SET search_path = ${searchPath(schema)};`);
  }
  return [settings.join('\n'), ...statements.map((sql) => terminate(sql, ';', 'standard'))];
}
