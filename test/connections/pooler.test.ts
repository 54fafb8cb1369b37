import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { failureOf, guard, idsOf, isRunning, log, ONE, pause, run, setUp, TWO, until } from '../running/helpers';
import { ENGINES, openPlainSession } from '../support';
import { given, PGBOUNCER, startPgBouncer } from './servers';

const LOCKS = `SELECT 1 FROM pg_locks l JOIN pg_database d ON d.oid = l.database
  WHERE l.locktype = 'advisory' AND d.datname = current_database()`;

async function behindPooler(poolSize = 2, ...settings: string[]) {
  const context = await setUp('postgres');
  const url = await startPgBouncer(context.db.url, poolSize, ...settings);
  return { ...context, url, pooled: { ...context.config, url } };
}

given(PGBOUNCER, ENGINES.includes('postgres'))('behind PgBouncer in transaction mode', () => {
  test('each migration runs once, whichever way its deployer connects, and no lock or setting stays', async () => {
    const { project, db, url, config, pooled, logged } = await behindPooler();
    project.migration(ONE, { up: [`SET statement_timeout = '77s'`, pause('postgres', 0.3), run(log(1))] });
    project.migration(TWO, { up: ['CREATE INDEX CONCURRENTLY by_n ON log (n)', log(2)], transaction: false });
    const first = migrateUp(pooled);
    await until(() => isRunning(project, 'SELECT pg_sleep'));
    const results = await Promise.all([first, ...[pooled, pooled, pooled, config].map((one) => migrateUp(one))]);
    expect(results.flatMap(idsOf)).toEqual([ONE, TWO]);
    expect([await logged(), await db.query(LOCKS)]).toEqual([[1, 2], []]);

    const application = await openPlainSession('postgres', url);
    for (const _ of [1, 2]) {
      const settings = `SELECT current_setting('statement_timeout'), current_setting('lock_timeout')`;
      expect(await application.query(settings)).toEqual([['0', '0']]);
    }
    await application.close();
  });

  test.each(['SIGKILL', 'SIGINT'] as const)('%s strands no lock', async (signal) => {
    const { project, db, url, pooled, logged } = await behindPooler();
    project.migration(ONE, { up: [log(1), pause('postgres', 100)] });
    const { child, done } = project.start('migrate', 'up', '--url', url);
    await until(() => isRunning(project, 'SELECT pg_sleep'));
    child.kill(signal);
    await done;
    await until(async () => (await db.query(LOCKS)).length === 0);
    project.migration(ONE, { up: [log(1)] });
    await migrateUp(pooled);
    expect(await logged()).toEqual([1]);
  });

  test('our settings hold in each transaction, and the application keeps its own', async () => {
    const { project, db, config, logged } = await setUp('postgres');
    await db.asAdministrator(`ALTER DATABASE ${db.name} SET extra_float_digits = -2`);
    const url = await startPgBouncer(db.url, 2);
    const digits = `current_setting('extra_float_digits')::integer`;
    const steps = [guard(`SELECT WHERE ${digits} <> 1`, 'not ours'), `INSERT INTO log VALUES (${digits})`];
    project.migration(ONE, { up: steps });
    project.migration(TWO, { up: steps, transaction: false });
    await migrateUp({ ...config, url });
    expect(await logged()).toEqual([1, 1]);

    const application = await openPlainSession('postgres', url);
    for (const _ of [1, 2]) expect(await application.query(`SELECT ${digits} <> 1`)).toEqual([['t']]);
    await application.close();
  });

  test('a run stops once it has lost the lock', async () => {
    const { project, pooled, logged } = await behindPooler();
    project.migration(ONE, {
      up: [LOCKS.replace('SELECT 1', 'SELECT pg_terminate_backend(l.pid)'), pause('postgres', 0.2)],
    });
    project.migration(TWO, { up: [log(2)] });
    expect((await failureOf(migrateUp(pooled))).message).toContain('held the migration lock was lost');
    expect(await logged()).toEqual([]);
  });

  test('what needs a session of its own is refused before anything runs', async () => {
    const { project, pooled, logged } = await behindPooler();
    project.migration(ONE, { up: [log(1), `SET work_mem = '1GB'`], transaction: false });
    expect((await failureOf(migrateUp(pooled))).hint).toContain('directly');
    expect(await logged()).toEqual([]);
  });

  test.each(['', 'ignore_startup_parameters = options'])(
    'a schema that the pooler cannot keep is refused (%s)',
    async (setting) => {
      const { pooled } = await behindPooler(2, setting);
      expect((await failureOf(migrateUp({ ...pooled, schema: 'crm' }))).hint).toContain('directly');
    },
  );

  test('a pool of one is refused', async () => {
    const { db, pooled } = await behindPooler(1);
    expect((await failureOf(migrateUp(pooled))).hint).toContain('size of the pool');
    await until(async () => (await db.query(LOCKS)).length === 0);
  });
});
