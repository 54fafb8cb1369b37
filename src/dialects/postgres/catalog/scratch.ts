import type { ScratchRules } from '../../shared/catalog/scratch';
import type { Connection } from '../../shared/connection/connection';
import { findHome } from '../connection/search-path';
import { quoteName, quoteText } from '../quote';
import { FIRST_USER_OID, IN_USER_SCHEMA, standsAlone } from './source';
import { POSTGRES_TEMPLATES } from './templates';

/** In an order that leaves each statement few objects to cascade to, since a transaction can hold only so many locks. */
const CATALOGS = `pg_event_trigger pg_publication pg_class pg_extension pg_cast pg_operator pg_proc pg_type pg_collation
  pg_conversion pg_opfamily pg_ts_config pg_ts_dict pg_foreign_server pg_foreign_data_wrapper pg_namespace`.split(
  /\s+/,
);

const CONDITIONS: Readonly<Record<string, string>> = {
  pg_class: `o.relkind IN ('r', 'p', 'v', 'm', 'f', 'S')`,
};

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

  async occupy(connection, schema) {
    const rows = await connection.query<{ name: string }>(
      `SELECT nspname AS name FROM pg_namespace n WHERE ${IN_USER_SCHEMA}`,
    );
    const extensions = await connection.query<{ name: string }>('SELECT extname AS name FROM pg_extension');
    const kept = rows.map(({ name }) => name);
    if (schema !== undefined && !kept.includes(schema)) await connection.query(`CREATE SCHEMA ${quoteName(schema)}`);
    return (later) => dropEverything(later, { schema: kept, extension: extensions.map(({ name }) => name) });
  },
};

/** `kept` has the names of what was there before, by type. */
async function dropEverything(
  connection: Connection,
  kept: Readonly<Record<string, readonly string[]>>,
): Promise<void> {
  for (const catalog of CATALOGS) {
    const objects = await connection.query<{ type: string; identity: string; name: string | null }>(`
      SELECT i.type, i.identity, (pg_identify_object_as_address(o.tableoid, o.oid, 0)).object_names[1] AS name
      FROM ${catalog} o CROSS JOIN pg_identify_object(o.tableoid, o.oid, 0) i
      WHERE o.oid >= ${FIRST_USER_OID} AND coalesce(i.schema, '') !~ '^(pg_|information_schema$)'
        AND ${CONDITIONS[catalog] ?? 'true'} AND ${standsAlone(catalog, 'o.oid')}`);
    for (const { type, identity, name } of objects) {
      const isSystemSchema = type === 'schema' && /^(?:pg_|information_schema$)/.test(identity);
      if (isSystemSchema || kept[type]?.includes(name ?? '')) continue;
      await connection.query(`DROP ${type.replace('foreign-data', 'foreign data')} IF EXISTS ${identity} CASCADE`);
    }
  }
}
