import { terminate } from '../terminate';
import { ensureSchemaSql } from './ddl/shared-objects';
import { searchPath } from './search-path';
import { SESSION_SETTINGS } from './settings';

export { psqlClient as scriptClient } from './script-client';

export function scriptBlocks(statements: readonly string[], schema: string | undefined): string[] {
  const settings = [`${SESSION_SETTINGS};`];
  if (schema !== undefined) {
    settings.push(`${ensureSchemaSql(schema)};`, `SET search_path = ${searchPath(schema)};`);
  }
  return [settings.join('\n'), ...statements.map((sql) => terminate(sql, ';', 'standard'))];
}
