import { terminate } from '../terminate';
import { quoteName } from './quote';
import { searchPath } from './search-path';

export function scriptBlocks(statements: readonly string[], schema: string | undefined): string[] {
  const settings = ["SET client_encoding = 'UTF8';"];
  if (schema !== undefined) {
    settings.push(`CREATE SCHEMA IF NOT EXISTS ${quoteName(schema)};`, `SET search_path = ${searchPath(schema)};`);
  }
  return [settings.join('\n'), ...statements.map((sql) => terminate(sql, ';', 'standard'))];
}
