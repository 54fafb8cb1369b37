import type { Scripts } from '../../shared/running/scripts';
import { terminate } from '../../shared/running/terminate';
import { searchPath } from '../connection/search-path';
import { ensureSchemaSql } from '../objects/schemas';
import { SESSION_SETTINGS } from '../settings';
import { psqlClient } from './client';

export const SCRIPTS: Scripts = { scriptBlocks, scriptClient: psqlClient };

function scriptBlocks(statements: readonly string[], schema: string | undefined): string[] {
  const settings = [`${SESSION_SETTINGS};`];
  if (schema !== undefined) {
    settings.push(`${ensureSchemaSql(schema)};`, `SET search_path = ${searchPath(schema)};`);
  }
  return [settings.join('\n'), ...statements.map((sql) => terminate(sql, ';', 'standard'))];
}
