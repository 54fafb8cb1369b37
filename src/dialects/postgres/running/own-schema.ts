import { nameText, openingOf } from '../../../sql/statement';
import type { Connection } from '../../shared/connection/connection';
import type { Confinement } from '../../shared/running/runtime';
import { quoteName, quoteText } from '../quote';
import { unqualifiedTargets } from './targets';

// The server looks for a name along the whole search path. Where our table is missing, `DROP TABLE "notes"` would take
// another schema's. A migration cannot hold the schema's name, so it is put in as the statement runs.

/** A migration that has such a statement decides for itself what its names mean. */
const REDIRECT = /^\s*(set|select|do)\b[^]*\bsearch_path\b|^\s*set\s+schema\b|^\s*create\s+(\w+\s+)?temp(orary)?\s/i;

/** The scripts of these extensions give the session the database's search path, with their own schema added. */
const REPLACE_PATH = ['postgis_topology', 'postgis_tiger_geocoder'];

/** Only a name that another schema of the search path has is qualified. */
export async function confinement(connection: Connection, schema: string): Promise<Confinement> {
  const elsewhere = await namesElsewhere(connection, schema);
  const qualify = (sql: string): string =>
    unqualifiedTargets(sql)
      .filter(({ value }) => elsewhere.has(value))
      .reduceRight((text, { start }) => `${text.slice(0, start)}${quoteName(schema)}.${text.slice(start)}`, sql);
  return (statements) => {
    if (statements.some((sql) => REDIRECT.test(sql))) return (sql) => sql;
    return (sql) => keepingFirst(schema, elsewhere.size === 0 ? sql : qualify(sql));
  };
}

function keepingFirst(schema: string, sql: string): string {
  if (!/postgis_/i.test(sql)) return sql;
  const { verb, kind, name } = openingOf(sql, 'standard');
  if (verb !== 'create' || kind !== 'extension' || !REPLACE_PATH.includes(nameText(name))) return sql;
  const path = `${quoteText(`${quoteName(schema)}, `)} || current_setting('search_path')`;
  return `${sql}\n; SELECT set_config('search_path', ${path}, false)`;
}

async function namesElsewhere(connection: Connection, schema: string): Promise<Set<string>> {
  const rows = await connection.query<{ name: string }>(
    `SELECT o.name FROM pg_namespace n, LATERAL (
       SELECT relname AS name FROM pg_class WHERE relnamespace = n.oid
       UNION SELECT typname FROM pg_type WHERE typnamespace = n.oid
       UNION SELECT proname FROM pg_proc WHERE pronamespace = n.oid) o
     WHERE n.nspname = ANY (current_schemas(false)) AND n.nspname <> ${quoteText(schema)}`,
  );
  return new Set(rows.map(({ name }) => name));
}
