import { randomBytes } from 'node:crypto';
import { createConnection } from 'mysql2/promise';
import pg from 'pg';
import { catalogQueries } from './catalog';
import { onCleanup } from './cleanup';
import { serverUrl, type Engine } from './engines';

export type Row = (string | null)[];

export type Tables = Map<string, { names: string[]; rows: Record<string, string | null>[] }>;

export interface Session {
  query(sql: string): Promise<Row[]>;
  close(): Promise<void>;
}

/** A session that returns every value as text and reads "double quotes" as identifiers on all engines. */
export async function openSession(engine: Engine, url: string): Promise<Session> {
  if (engine === 'postgres') {
    const client = new pg.Client({ connectionString: url, types: { getTypeParser: () => (text) => text } });
    client.on('error', () => {});
    await client.connect();
    return { query: async (text) => (await client.query({ text, rowMode: 'array' })).rows, close: () => client.end() };
  }
  const client = await createConnection({ uri: url, rowsAsArray: true, typeCast: (field) => field.string('utf8') });
  client.on('error', () => {});
  await client.query(`SET sql_mode = 'ANSI_QUOTES,STRICT_ALL_TABLES,NO_BACKSLASH_ESCAPES'`);
  return { query: async (text) => (await client.query(text))[0] as Row[], close: async () => client.destroy() };
}

export const quote = (name: string) => `"${name.replaceAll('"', '""')}"`;

/** Runs one statement outside any test's database. */
export async function onServer(engine: Engine, sql: string): Promise<Row[]> {
  const admin = await openSession(engine, serverUrl(engine));
  return admin.query(sql).finally(admin.close);
}

/** An empty database, dropped when the test ends. */
export async function createDatabase(engine: Engine): Promise<TestDatabase> {
  const name = `orm_test_${randomBytes(6).toString('hex')}`;
  const url = Object.assign(new URL(serverUrl(engine)), { pathname: name }).href;
  await onServer(engine, `CREATE DATABASE ${name}`);
  const database = new TestDatabase(engine, name, url, await openSession(engine, url));
  onCleanup(() => database.drop());
  return database;
}

export class TestDatabase {
  private readonly sessions: Session[];

  constructor(
    readonly engine: Engine,
    readonly name: string,
    readonly url: string,
    session: Session,
  ) {
    this.sessions = [session];
  }

  query(sql: string): Promise<Row[]> {
    return this.sessions[0].query(sql);
  }

  async run(...statements: string[]): Promise<void> {
    for (const sql of statements) await this.query(sql);
  }

  /** A further session, closed with the database. */
  async session(): Promise<Session> {
    const session = await openSession(this.engine, this.url);
    this.sessions.push(session);
    return session;
  }

  /** The error that a statement gives, if any. Its effect is rolled back. */
  async errorOf(sql: string): Promise<Error | undefined> {
    await this.query('BEGIN');
    try {
      await this.query(sql);
      return undefined;
    } catch (error) {
      return error;
    } finally {
      await this.query('ROLLBACK');
    }
  }

  /** One sorted line for each object. Column order and the history tables are left out. */
  async catalog(): Promise<string[]> {
    const lines = [];
    for (const [kind, sql] of Object.entries(catalogQueries(this.engine))) {
      for (const row of await this.query(sql)) lines.push(`${kind} ${row.map((value) => value ?? '∅').join(' | ')}`);
    }
    return lines
      .filter((line) => !line.includes('orm_migrations'))
      .map((line) => line.replaceAll(this.name, 'DB').replace(/_(utf8mb[34]|latin1)(?=\\?')/g, ''))
      .sort();
  }

  /** The column names and the rows of each table of the default schema. */
  async rows(): Promise<Tables> {
    const schema = this.engine === 'postgres' ? `'public'` : 'DATABASE()';
    const columns = await this.query(`
      SELECT c.table_name, c.column_name FROM information_schema.columns c JOIN information_schema.tables t
        ON t.table_schema = c.table_schema AND t.table_name = c.table_name
      WHERE c.table_schema = ${schema} AND t.table_schema = ${schema}
        AND t.table_type = 'BASE TABLE' AND c.table_name NOT LIKE 'orm_migrations%'`);
    const tables: Tables = new Map();
    for (const table of new Set(columns.map(([name]) => name))) {
      const names = columns.filter(([owner]) => owner === table).map(([, name]) => name);
      const rows = await this.query(`SELECT ${names.map(quote)} FROM ${quote(table)}`);
      tables.set(table, { names, rows: rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]]))) });
    }
    return tables;
  }

  /** For a test that makes many databases. It is safe to call twice. */
  async drop(): Promise<void> {
    if (this.sessions.length === 0) return;
    await Promise.all(this.sessions.splice(0).map((session) => session.close()));
    await onServer(this.engine, `DROP DATABASE ${this.name}${this.engine === 'postgres' ? ' WITH (FORCE)' : ''}`);
  }
}

/** Compares the tables and columns that both snapshots have, in any order of rows. */
export function expectSameRows(actual: Tables, expected: Tables): void {
  for (const [table, before] of expected) {
    const after = actual.get(table);
    if (!after) continue;
    const shared = before.names.filter((name) => after.names.includes(name));
    const text = ({ rows }) => rows.map((row) => JSON.stringify(row, shared)).sort();
    expect({ [table]: text(after) }).toEqual({ [table]: text(before) });
  }
}
