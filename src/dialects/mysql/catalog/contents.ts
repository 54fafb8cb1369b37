import type { Contents } from '../../shared/catalog/contents';
import { quoteName } from '../quote';

const UNKNOWN_DATABASE = 1049;

export const MYSQL_CONTENTS: Contents = {
  isAbsent: ({ server }) => server.errno === UNKNOWN_DATABASE,
  lobby: 'information_schema',

  async list(connection) {
    const text = (column: string): string => `CONVERT(${column} USING utf8mb4) COLLATE utf8mb4_bin`;
    const defined = (type: string, noun: string, source: string): string => `
      SELECT ${text(type)}, ${text(`${noun}_name`)}, ${text('definer')} = ${text('CURRENT_USER()')}
      FROM information_schema.${source} WHERE ${noun}_schema = DATABASE()`;
    const rows = await connection.query<{ type: string; name: string; own: number | string }>(`
      SELECT ${text(`IF(table_type = 'SEQUENCE', 'sequence', 'table')`)} AS type, ${text('table_name')} AS name, 1 AS own
      FROM information_schema.tables WHERE table_schema = DATABASE() AND table_type <> 'VIEW'
      UNION ALL ${defined(`'view'`, 'table', 'views')}
      UNION ALL ${defined('LOWER(routine_type)', 'routine', 'routines')} AND routine_type <> 'PACKAGE BODY'
      UNION ALL ${defined(`'event'`, 'event', 'events')}`);
    return rows.map(({ type, name, own }) => ({
      type,
      name,
      identity: quoteName(name),
      origin: Number(own) === 1 ? 'own' : 'installed',
      replaceable: true,
    }));
  },

  async drop(connection, objects, { first }) {
    for (const sql of [...first, 'SET foreign_key_checks = 0']) await connection.query(sql);
    for (const { type, identity } of objects) await connection.query(`DROP ${type} IF EXISTS ${identity}`);
    await connection.query('SET foreign_key_checks = 1');
  },
};
