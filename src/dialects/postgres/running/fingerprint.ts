import type { Connection } from '../../shared/connection/connection';
import { readStandalone } from './statements';

/** Only statements that cannot run in a transaction need one: all others commit with their journal entry. */
export async function fingerprint(connection: Connection, sql: string): Promise<string | undefined> {
  const statement = readStandalone(sql);
  switch (statement?.kind) {
    case 'createIndex': {
      const indexes = await connection.query(
        `SELECT c.relname FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid
         WHERE i.indrelid = to_regclass($1) AND i.indisvalid AND c.relname = coalesce($2::name, c.relname) ORDER BY 1`,
        [statement.table, statement.index ?? null],
      );
      return JSON.stringify(indexes);
    }
    case 'dropIndex':
      return JSON.stringify(await connection.query('SELECT to_regclass($1) IS NULL AS absent', [statement.index]));
    case 'maintenance':
      return '';
    case undefined:
      return undefined;
  }
}
