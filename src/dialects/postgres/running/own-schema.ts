import { nameText, openingOf } from '../../../sql/statement';
import { bare, tokenize, type SqlToken } from '../../../sql/tokens';
import type { Connection } from '../../shared/connection/connection';
import type { Confinement } from '../../shared/running/runtime';
import { quoteName, quoteText } from '../quote';

// The server looks for a name along the whole search path. Where our table is missing, `DROP TABLE "notes"` would take
// another schema's. A migration cannot hold the schema's name, so it is put in as the statement runs.

/** The statements that we generate, each with the word that comes before the name of what it works on. */
const SHAPES: readonly (readonly [shape: RegExp, word: string])[] = [
  [/^(ALTER|CREATE|DROP|LOCK|COMMENT ON) TABLE "/, 'table'],
  [/^(ALTER|DROP|COMMENT ON) INDEX "/, 'index'],
  [/^DROP INDEX CONCURRENTLY "/, 'concurrently'],
  [/^DROP (MATERIALIZED )?VIEW "/, 'view'],
  [/^(ALTER|DROP) SEQUENCE "/, 'sequence'],
  [/^(ALTER|DROP) TYPE "/, 'type'],
  [/^DROP FUNCTION "/, 'function'],
  [/^DROP PROCEDURE "/, 'procedure'],
  [/^COMMENT ON COLUMN "/, 'column'],
  [/^(CREATE (UNIQUE )?INDEX( CONCURRENTLY)?|(CREATE|DROP) TRIGGER) "/, 'on'],
  [/^UPDATE "[^]*(" IS NULL|= numbered\.address)$|^UPDATE "[^]*" = NULL\s+WHERE "/, 'update'],
  [/^SELECT 1 FROM "[^]*\sLIMIT 1$|^SELECT setval\('"/, 'from'],
];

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

function unqualifiedTargets(sql: string): SqlToken[] {
  const [, word] = SHAPES.find(([shape]) => shape.test(sql)) ?? [];
  if (word === undefined) return [];
  const tokens = tokenize(sql, 'standard');
  const follows = (index: number, value: string): boolean => bare(tokens[index - 1]) === value;
  const subject = tokens.findIndex((_, index) => follows(index, word));
  // A column's name has one part more.
  const dot = word === 'column' ? 3 : 1;
  return tokens.filter(
    ({ kind }, index) =>
      kind === 'quotedName' &&
      (index === subject || follows(index, 'references')) &&
      tokens[index + dot]?.value !== '.',
  );
}
