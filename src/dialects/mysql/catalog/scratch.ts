import type { ScratchRules } from '../../shared/catalog/scratch';
import type { Connection } from '../../shared/connection/connection';
import { quoteName } from '../quote';
import { openSource } from './source';

export const MYSQL_SCRATCH: ScratchRules = {
  socketParameter: 'socketPath',

  async create(connection, name) {
    const { encoding } = await openSource(connection);
    await connection.query(`CREATE DATABASE ${quoteName(name)} COLLATE ${encoding.collation}`);
  },

  likeness: async () => async () => undefined,

  async drop(connection, name) {
    await connection.query(`DROP DATABASE IF EXISTS ${quoteName(name)}`);
  },

  occupy: async () => dropEverything,
};

async function dropEverything(connection: Connection): Promise<void> {
  const objects = await connection.query<{ type: string; name: string }>(`
    SELECT IF(table_type = 'VIEW', 'VIEW', 'TABLE') AS type, CONVERT(table_name USING utf8mb4) AS name
    FROM information_schema.tables WHERE table_schema = DATABASE()
    UNION ALL SELECT routine_type, CONVERT(routine_name USING utf8mb4)
    FROM information_schema.routines WHERE routine_schema = DATABASE()
    UNION ALL SELECT 'EVENT', CONVERT(event_name USING utf8mb4)
    FROM information_schema.events WHERE event_schema = DATABASE()`);
  await connection.query('SET foreign_key_checks = 0');
  for (const { type, name } of objects) await connection.query(`DROP ${type} IF EXISTS ${quoteName(name)}`);
}
