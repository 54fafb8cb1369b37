import { setTimeout as sleep } from 'node:timers/promises';
import { migrationStatus } from '../../src/migrations/commands/status';
import type { OrmError } from '../../src/support/errors';
import { createProject, type DatabaseOptions, type Engine, type Project } from '../support';
import { code } from '../support/source';

export const [ONE, TWO, THREE] = ['20270101000000_one', '20270102000000_two', '20270103000000_three'];

export const log = (n: number) => `INSERT INTO log (n) VALUES (${n})`;
export const unlog = (n: number) => `DELETE FROM log WHERE n = ${n}`;
export const entry = (n: number) => ({ up: [log(n)], down: [unlog(n)] });
export const guard = (sql: string, message: string) => code(`m.guard(${JSON.stringify(sql)}, '${message}');`);
export const run = (...statements: string[]) =>
  code(
    `m.run('fill', async (db) => { ${statements.map((sql) => `await db.query(${JSON.stringify(sql)});`).join(' ')} });`,
  );
export const pause = (engine: Engine, seconds: number) =>
  `SELECT ${engine === 'postgres' ? 'pg_sleep' : 'SLEEP'}(${seconds})`;

/** A project whose database has a table `log`, in which data steps leave their numbers. */
export async function setUp(engine: Engine, settings = {}, options?: DatabaseOptions) {
  const project = await createProject(engine, settings, options);
  const { db } = project;
  await db.run('CREATE TABLE log (n integer)');
  const config = await project.config();
  return {
    project,
    db,
    config,
    logged: async () => (await db.query('SELECT n FROM log ORDER BY n')).map(([n]) => Number(n)),
    states: async () => (await migrationStatus(config)).migrations.map(({ state }) => state),
  };
}

export function failureOf(work: Promise<unknown>): Promise<OrmError> {
  return work.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );
}

const PATIENCE_SECONDS = 60;

/** Gives up before the test does, so that no loop outlives its test and the failure names what was awaited. */
export async function until(condition: () => unknown): Promise<void> {
  const deadline = Date.now() + PATIENCE_SECONDS * 1000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Still false after ${PATIENCE_SECONDS} seconds: ${condition}`);
    await sleep(10);
  }
}

/** Whether another session is running a statement that starts so. */
export async function isRunning({ engine, db }: Project, start: string): Promise<boolean> {
  const sql =
    engine === 'postgres'
      ? `SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND state = 'active' AND query LIKE '${start}%'`
      : `SELECT 1 FROM information_schema.processlist WHERE db = DATABASE() AND info LIKE '${start}%'`;
  return (await db.query(sql)).length > 0;
}

export const idsOf = ({ migrations }) => migrations.map(({ id }) => id);
