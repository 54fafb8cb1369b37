import { randomBytes } from 'node:crypto';
import { catalogQueries } from './catalog';
import { onCleanup } from './cleanup';
import { serverUrl, usualServerUrl, type Engine } from './engines';
import { openSession, runAt, type Row, type Session } from './session';

export type Tables = Map<string, { names: string[]; rows: Record<string, string | null>[] }>;

export interface DatabaseOptions {
  /** The product and the test's sessions log in as the server's administrator. */
  administrator?: boolean;
  /** An administrator's URL of another server than the run's. */
  server?: string;
}

export const quote = (name: string) => `"${name.replaceAll('"', '""')}"`;

/** Runs one statement as the administrator, outside any test's database. */
export function onServer(engine: Engine, sql: string): Promise<Row[]> {
  return runAt(engine, serverUrl(engine), sql);
}

/** An empty database, and an ordinary account that owns it and has no other right. Both go when the test ends. */
export async function createDatabase(engine: Engine, options: DatabaseOptions = {}): Promise<TestDatabase> {
  const database = new TestDatabase(engine, options);
  await database.create();
  onCleanup(() => database.drop());
  return database;
}

/** A database to compare results with: its server has default settings in any run. */
export function createReference(engine: Engine): Promise<TestDatabase> {
  return createDatabase(engine, { server: usualServerUrl(engine) });
}

export class TestDatabase {
  readonly name = `orm_test_${randomBytes(6).toString('hex')}`;
  /** The ordinary account. */
  readonly owner = `${this.name}_owner`;
  readonly url: string;
  readonly administratorUrl: string;
  private readonly server: string;
  private readonly sessions: Session[] = [];

  constructor(
    readonly engine: Engine,
    { administrator, server = serverUrl(engine) }: DatabaseOptions,
  ) {
    this.server = server;
    this.administratorUrl = Object.assign(new URL(server), { pathname: this.name }).href;
    const password = new URL(server).password && randomBytes(12).toString('hex');
    const account = administrator ? {} : { username: this.owner, password };
    this.url = Object.assign(new URL(this.administratorUrl), account).href;
  }

  async create(): Promise<void> {
    const { engine, name, owner } = this;
    const { username, password } = new URL(this.url);
    const secret = username === owner ? password : '';
    if (engine === 'postgres') {
      const role = `CREATE ROLE ${owner} LOGIN PASSWORD '${secret}'`;
      await runAt(engine, this.server, role, `CREATE DATABASE ${name} OWNER ${owner}`);
      // Before PostgreSQL 15 this schema does not belong to the database's owner.
      await this.asAdministrator(`ALTER SCHEMA public OWNER TO ${owner}`);
    } else {
      const user = `CREATE USER ${owner} IDENTIFIED BY '${secret}'`;
      await runAt(engine, this.server, user, `CREATE DATABASE ${name}`, `GRANT ALL ON ${name}.* TO ${owner}`);
    }
    await this.session();
  }

  /** Runs statements in this database as the administrator, and gives the rows of the last. */
  asAdministrator(...statements: string[]): Promise<Row[]> {
    return runAt(this.engine, this.administratorUrl, ...statements);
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
      for (const found of await this.query(sql)) {
        const row = this.engine === 'mysql' && kind === 'column' ? await this.withTrueDefault(found) : found;
        lines.push(`${kind} ${row.map((value) => value ?? '∅').join(' | ')}`);
      }
    }
    return lines
      .filter((line) => !line.includes('orm_migrations'))
      .map((line) => line.replaceAll(this.name, 'DB').replace(/_(utf8mb[34]|latin1)(?=\\?')/g, ''))
      .sort();
  }

  // MySQL's catalog has the default of a TIMESTAMP in the zone of whoever last altered the table.
  private async withTrueDefault(row: Row): Promise<Row> {
    const [table, column, type, , value] = row;
    if (!type.startsWith('timestamp') || !/^[1-9]/.test(value ?? '')) return row;
    const [[, definition]] = await this.query(`SHOW CREATE TABLE ${quote(table)}`);
    const [, after] = definition.split(`\n  ${quote(column)} `);
    return row.with(4, /DEFAULT '(.*?)'/.exec(after)[1]);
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
    const force = this.engine === 'postgres' ? ' WITH (FORCE)' : '';
    await runAt(this.engine, this.server, `DROP DATABASE ${this.name}${force}`, `DROP USER ${this.owner}`);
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
