import { terminate } from '../../shared/running/terminate';
import { searchPath } from '../connection/search-path';
import { ensureSchemaSql } from '../ddl/shared-objects';
import { SESSION_SETTINGS } from '../settings';

export { psqlClient as scriptClient } from './client';

export function scriptBlocks(statements: readonly string[], schema: string | undefined): string[] {
  const settings = [`${SESSION_SETTINGS};`];
  if (schema !== undefined) {
    settings.push(`${ensureSchemaSql(schema)};`, `SET search_path = ${searchPath(schema)};`);
  }
  return [settings.join('\n'), ...statements.map((sql) => terminate(sql, ';', 'standard'))];
}
