import type { ScratchRules } from '../../shared/catalog/scratch';
import type { Connection } from '../../shared/connection/connection';
import { findHome } from '../connection/search-path';
import { quoteName, quoteText } from '../quote';
import { POSTGRES_CONTENTS } from './contents';
import { POSTGRES_TEMPLATES } from './templates';

export const POSTGRES_SCRATCH: ScratchRules = {
  templates: POSTGRES_TEMPLATES,
  socketParameter: 'host',

  async create(connection, name) {
    const [source] = await connection.query<{ encoding: string; collation: string; ctype: string }>(`
      SELECT pg_encoding_to_char(encoding) AS encoding, datcollate AS collation, datctype AS ctype
      FROM pg_database WHERE datname = current_database()`);
    const locale = source
      ? `ENCODING ${quoteText(source.encoding)} LC_COLLATE ${quoteText(source.collation)} LC_CTYPE ${quoteText(source.ctype)}`
      : '';
    await connection.query(`CREATE DATABASE ${quoteName(name)} TEMPLATE template0 ${locale}`);
  },

  async likeness(connection, config) {
    const { schema = 'public', path } = await findHome(connection, config);
    return async (scratch) => {
      await scratch.query(`CREATE SCHEMA IF NOT EXISTS ${quoteName(schema)}; SET search_path = ${path}`);
    };
  },

  async drop(connection, name) {
    await connection.query(`DROP DATABASE IF EXISTS ${quoteName(name)} WITH (FORCE)`);
  },

  async list(connection, prefix) {
    const rows = await connection.query<{ name: string }>(
      `SELECT datname AS name FROM pg_database WHERE starts_with(datname, ${quoteText(prefix)})`,
    );
    return rows.map(({ name }) => name);
  },

  async occupy(connection, config) {
    const { schema } = config;
    const dropsOf = async (session: Connection): Promise<string[]> =>
      (await POSTGRES_CONTENTS.list(session, config)).map(({ type, identity }) => `DROP ${type} IF EXISTS ${identity}`);
    const isAbsent =
      schema !== undefined &&
      (await connection.query(`SELECT FROM pg_namespace WHERE nspname = ${quoteText(schema)}`)).length === 0;
    if (isAbsent) await connection.query(`CREATE SCHEMA ${quoteName(schema)}`);
    const kept = new Set(await dropsOf(connection));
    return async (later) => {
      const drops = (await dropsOf(later)).filter((sql) => !kept.has(sql));
      if (isAbsent) drops.push(`DROP SCHEMA IF EXISTS ${quoteName(schema)}`);
      // One by one, since a transaction can hold only so many locks.
      for (const sql of drops) await later.query(`${sql} CASCADE`);
    };
  },
};
