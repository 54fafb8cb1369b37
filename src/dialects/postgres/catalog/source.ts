import type { QualifiedName } from '../../../ingot/ingot';
import { displayName } from '../../../ingot/names';
import { withoutQualifier } from '../../../sql/rewrite';
import type { Attached, RawSqlObject } from '../../shared/catalog/catalog';
import type { Connection } from '../../shared/connection/connection';

export interface Source {
  readonly defaultSchema: string;
  /** As `server_version_num`. */
  readonly version: number;
  /** Rows as JSON gives them, with null as absent. */
  readonly rows: <Row>(sql: string) => Promise<Row[]>;
  readonly qualify: (row: Omit<NamedRow, 'oid'>) => QualifiedName;
  /** Takes the default schema out of the names in SQL that the server wrote. */
  readonly unqualify: (sql: string) => string;
}

export interface NamedRow {
  readonly oid: string;
  readonly schema: string;
  readonly name: string;
}

/** An SQL object that does not know yet what it depends on. */
export interface Draft extends RawSqlObject {
  /** The catalog entries that it creates. What they depend on, it does. */
  readonly oids: readonly string[];
  /** An entry that it needs, though the server does not record that. */
  readonly after?: string;
}

/** Objects made by initdb have smaller ids. */
export const FIRST_USER_OID = 16384;

export const IN_USER_SCHEMA = `n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'`;

/** Leaves out the members of an extension, and what the server makes as part of another object. */
export function standsAlone(catalog: string, oid: string): string {
  return `NOT EXISTS (SELECT FROM pg_depend part WHERE part.classid = '${catalog}'::regclass AND part.objid = ${oid}
    AND part.objsubid = 0 AND part.deptype IN ('e', 'i'))`;
}

/** Users' tables and views, as `c`, with their schemas, as `n`. */
export const RELATIONS = `pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace AND ${IN_USER_SCHEMA}
  AND ${standsAlone('pg_class', 'c.oid')}`;

/** For this transaction. */
const SETTINGS = {
  // Compiling a catalog query takes far longer than running it.
  jit: 'off',
  // The server must write SQL that any other reads back the same.
  TimeZone: 'UTC',
  DateStyle: 'ISO',
  IntervalStyle: 'postgres',
  extra_float_digits: '1',
  bytea_output: 'hex',
  quote_all_identifiers: 'off',
  standard_conforming_strings: 'on',
};

export async function openSource(connection: Connection, configuredSchema: string | undefined): Promise<Source> {
  async function rows<Row>(sql: string): Promise<Row[]> {
    const [result] = await connection.query<{ rows: string | null }>(
      `SELECT json_strip_nulls(json_agg(q))::text AS rows FROM (${sql}) q`,
    );
    return JSON.parse(result?.rows ?? '[]') as Row[];
  }
  const [session] = await rows<{ schema?: string; version: number }>(
    `SELECT current_schema() AS schema, current_setting('server_version_num')::int AS version,
      ARRAY[${Object.entries(SETTINGS)
        .map(([name, value]) => `set_config('${name}', '${value}', true)`)
        .join(', ')}] AS settings`,
  );
  const defaultSchema = configuredSchema ?? session?.schema ?? 'public';
  return {
    defaultSchema,
    version: session?.version ?? 0,
    rows,
    qualify: ({ schema, name }) => (schema === defaultSchema ? { name } : { schema, name }),
    unqualify: (sql) => withoutQualifier(sql, 'standard', defaultSchema),
  };
}

/** Something that belongs to a table or view. Its name is a phrase, which no SQL can mention by accident. */
export function attachment(
  what: string,
  { subject, member }: Attached,
  statements: { readonly up: readonly string[]; readonly down: readonly string[] },
  oids: readonly string[] = [],
): Draft {
  const owner = displayName(subject);
  const name = member === undefined ? `${what} of ${owner}` : `${what} ${member} on ${owner}`;
  return { name, ...statements, dependsOn: [owner], subject, member, oids };
}
