import { entryOf, groupBy } from '../../../support/collections';
import { DatabaseError } from '../../../support/errors';
import type { RawSqlObject, Unmodelled } from '../../shared/catalog/catalog';
import type { Connection } from '../../shared/connection/connection';
import type { TypeSystem } from '../../shared/schema/type-system';
import { quoteName } from '../quote';
import { inUsualMode } from './sql-mode';

/** Every value as text, under its column's name in lower case, with null as absent. */
export type Row<Required extends string, Optional extends string = never> = Readonly<
  Record<Required, string> & Partial<Record<Optional, string>>
>;

/** A character set with its collation. */
export interface Encoding {
  readonly charset?: string;
  readonly collation?: string;
}

export interface Source {
  /** The two servers' catalogs differ in their columns, and in how they write a default. */
  readonly mariadb: boolean;
  readonly types: TypeSystem;
  readonly database: string;
  readonly encoding: Encoding;
  readonly foldsTableNames: boolean;
  readonly version: string;
  readonly rows: <Result>(sql: string) => Promise<Result[]>;
  /** What `SHOW CREATE` says, or nothing if the account may not ask. */
  readonly definition: (kind: DefinedKind, name: string) => Promise<string | undefined>;
}

export type DefinedKind = 'TABLE' | 'VIEW' | 'FUNCTION' | 'PROCEDURE' | 'TRIGGER' | 'EVENT';

/** Collects what does not fit the model while the rest is read. */
export interface Leftovers {
  readonly sqlObjects: RawSqlObject[];
  readonly unmodelled: Unmodelled[];
}

const DENIED: ReadonlySet<number | undefined> = new Set([1044, 1142, 1143, 1227, 1305, 1370]);

export async function openSource(connection: Connection): Promise<Source> {
  const rows = async <Result>(sql: string): Promise<Result[]> => (await connection.query(sql)).map(asText) as Result[];
  const [session] = await rows<Row<'name' | 'charset' | 'collation' | 'folding' | 'version'>>(`
    SELECT schema_name AS name, @@lower_case_table_names AS folding, default_character_set_name AS charset,
      default_collation_name AS \`collation\`, VERSION() AS version
    FROM information_schema.schemata WHERE schema_name = DATABASE()`);
  if (session === undefined) {
    throw new DatabaseError(`${connection.label} names no database.`, {}, { hint: 'Add its name to the URL.' });
  }

  async function show(kind: DefinedKind, name: string): Promise<string | undefined> {
    try {
      const [row] = await rows<Row<never, string>>(`SHOW CREATE ${kind} ${quoteName(name)}`);
      const statement = row?.[kind === 'TRIGGER' ? 'sql original statement' : `create ${kind.toLowerCase()}`];
      return statement && inUsualMode(statement, row?.sql_mode ?? '');
    } catch (error) {
      if (error instanceof DatabaseError && DENIED.has(error.server.errno)) return undefined;
      throw error;
    }
  }
  const shown = new Map<string, Promise<string | undefined>>();
  return {
    mariadb: connection.dialect.name === 'mariadb',
    types: connection.dialect.types,
    database: session.name,
    encoding: { charset: session.charset, collation: session.collation },
    foldsTableNames: session.folding === '1',
    version: session.version,
    rows,
    definition: (kind, name) => entryOf(shown, `${kind} ${name}`, () => show(kind, name)),
  };
}

function asText(row: Record<string, unknown>): Record<string, string> {
  const text: Record<string, string> = {};
  for (const column in row) if (row[column] !== null) text[column.toLowerCase()] = String(row[column]);
  return text;
}

export function byTable<Result extends Row<'table_name'>>(rows: readonly Result[]): (table: string) => Result[] {
  const groups = groupBy(rows, (row) => row.table_name);
  return (table) => groups.get(table) ?? [];
}

/** Absent where it is the one that the object would inherit. */
export function ownEncoding(collation: string | undefined, inherited: Encoding): Encoding {
  return collation === undefined || collation === inherited.collation
    ? {}
    : { charset: charsetOf(collation), collation };
}

export function charsetOf(collation: string): string {
  return collation.replace(/_.*/, '');
}

/** An `ALTER TABLE` and its inverse. The name is a phrase, which no SQL can mention by accident. */
export function alteration(what: string, table: string, up: string, down: string, member?: string): RawSqlObject {
  const start = `ALTER TABLE ${quoteName(table)}`;
  return {
    name: member === undefined ? `${what} of ${table}` : `${what} ${member} on ${table}`,
    up: [`${start} ${up}`],
    down: [`${start} ${down}`],
    dependsOn: [table],
    subject: { name: table },
    member,
  };
}

/** The line of a table's definition that starts so, such as ``CONSTRAINT `fk` ``. */
export async function definitionLine(source: Source, table: string, start: string): Promise<string | undefined> {
  const lines = (await source.definition('TABLE', table))?.split('\n').map((line) => line.trim().replace(/,$/, ''));
  return lines?.find((line) => line.startsWith(`${start} `));
}
