import type { ScratchRules } from '../../shared/catalog/scratch';
import { quoteName } from '../quote';
import { MYSQL_CONTENTS } from './contents';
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

  async list(connection, prefix) {
    const rows = await connection.query<{ name: string }>(
      `SELECT CONVERT(schema_name USING utf8mb4) AS name FROM information_schema.schemata
       WHERE LOCATE(?, CONVERT(schema_name USING utf8mb4)) = 1`,
      [prefix],
    );
    return rows.map(({ name }) => name);
  },

  occupy: async (_, config) => async (later) =>
    MYSQL_CONTENTS.drop(later, await MYSQL_CONTENTS.list(later, config), { first: [], comesBack: () => true }),
};
