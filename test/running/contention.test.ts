import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { describeEngines, POSTGRES } from '../support';
import { code } from '../support/source';
import { failureOf, idsOf, isRunning, log, ONE, pause, run, setUp, TWO, until } from './helpers';

async function holdTable(db) {
  const report = await db.session();
  await report.query('BEGIN');
  await report.query('SELECT * FROM log');
  return () => report.query('COMMIT');
}

describeEngines('deployers', (engine) => {
  test('twenty at once apply each migration once, a concurrent index build included', async () => {
    const { project, logged } = await setUp(engine);
    project.migration(ONE, { up: [pause(engine, 1), run(log(1))] });
    const index = `CREATE INDEX ${engine === 'postgres' ? 'CONCURRENTLY' : ''} by_n ON log (n)`;
    project.migration(TWO, { up: [index, log(2)], transaction: false });
    const results = await Promise.all(Array.from({ length: 20 }, () => project.cli('migrate', 'up', '--json')));
    expect(results.flatMap(({ stdout }) => idsOf(JSON.parse(stdout)))).toEqual([ONE, TWO]);
    expect(await logged()).toEqual([1, 2]);
  });

  test('name the holder of the lock when they give up, and do not wait for another database', async () => {
    const { project, config, states } = await setUp(engine);
    project.migration(ONE, { up: [pause(engine, 100)] });
    const first = new AbortController();
    const holding = failureOf(migrateUp(config, { signal: first.signal }));
    await until(() => isRunning(project, pause(engine, 100)));
    const { message } = await failureOf(migrateUp({ ...config, waitTimeout: 50 }));
    expect(message).toMatch(/^(process|connection) \d+ of \w+ from .* still holds the migration lock/);
    await migrateUp({ ...(await setUp(engine)).config, waitTimeout: 0 });
    expect(await states()).toEqual(['pending']);
    first.abort();
    await holding;
  });

  test('notice a step that lets go of the lock', async () => {
    const { project, config } = await setUp(engine);
    project.migration(ONE, {
      up: [`SELECT ${engine === 'postgres' ? 'pg_advisory_unlock_all' : 'RELEASE_ALL_LOCKS'}()`],
    });
    expect((await failureOf(migrateUp(config))).message).toContain('lock was lost');
  });
});

describeEngines('a busy table', (engine) => {
  test('is tried again, and readers get through meanwhile', async () => {
    const { project, db, config, logged } = await setUp(engine, { lockTimeout: 100 });
    project.migration(ONE, { up: [log(1)] });
    project.migration(TWO, { up: [log(2), 'ALTER TABLE log ADD m integer'] });
    const release = await holdTable(db);
    const events = [];
    const running = migrateUp(config, { onEvent: ({ kind }) => events.push(kind) });
    await until(() => events.includes('retrying'));
    await until(() => isRunning(project, 'ALTER TABLE log'));
    await db.run('SELECT * FROM log');
    await release();
    await running;
    expect(await db.query('SELECT m FROM log')).toEqual([[null], [null]]);
    expect(await logged()).toEqual([1, 2]);
  });
});

describeEngines(
  'a busy table',
  (engine) => {
    test('is given up after seven attempts', async () => {
      const { project, db, config } = await setUp(engine, { lockTimeout: 1 });
      project.migration(ONE, { up: ['ALTER TABLE log ADD m integer'] });
      await holdTable(db);
      expect((await failureOf(migrateUp(config))).hint).toMatch(/7 attempts.*lockTimeout/);
    });

    test('does not time out a concurrent index build, and an interrupted one is redone', async () => {
      const { project, db, config } = await setUp(engine, { lockTimeout: 1 });
      project.migration(ONE, { up: ['CREATE INDEX CONCURRENTLY by_n ON log (n)'], transaction: false });
      const writer = await db.session();
      await writer.query(`BEGIN; ${log(1)}`);
      const controller = new AbortController();
      const events = [];
      const building = failureOf(
        migrateUp(config, { signal: controller.signal, onEvent: ({ kind }) => events.push(kind) }),
      );
      const waitedLong = `SELECT 1 FROM pg_stat_activity WHERE datname = current_database()
        AND wait_event_type = 'Lock' AND clock_timestamp() - query_start > '200 ms'`;
      await until(async () => (await db.query(waitedLong)).length > 0);
      controller.abort();
      await building;
      expect(events).not.toContain('retrying');
      const validity = `SELECT indisvalid FROM pg_index WHERE indrelid = 'log'::regclass`;
      expect(await db.query(validity)).toEqual([['f']]);
      await writer.query('COMMIT');
      await migrateUp(config);
      expect(await db.query(validity)).toEqual([['t']]);
    });
  },
  POSTGRES,
);

describeEngines('a signal', (engine) => {
  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const)('%s cancels the statement, and the next run resumes', async (signal, exit) => {
    const { project, config, logged } = await setUp(engine);
    project.migration(ONE, { up: [log(1), run(log(2), pause(engine, 100))] });
    const { child, done } = project.start('migrate', 'up');
    await until(() => isRunning(project, pause(engine, 100)));
    child.kill(signal);
    expect(await done).toMatchObject({ code: exit, stderr: expect.stringContaining('interrupted at step 2 of 2') });
    expect(await isRunning(project, pause(engine, 100))).toBe(false);
    project.migration(ONE, { up: [log(1), run(log(2))] });
    await migrateUp(config);
    expect(await logged()).toEqual([1, 2]);
  });

  test('stops DDL that waits for a table', async () => {
    const { project, db, config, states } = await setUp(engine, { lockTimeout: 100_000 });
    project.migration(ONE, { up: ['ALTER TABLE log ADD m integer'] });
    await holdTable(db);
    const controller = new AbortController();
    const running = failureOf(migrateUp(config, { signal: controller.signal }));
    await until(() => isRunning(project, 'ALTER TABLE log'));
    controller.abort();
    expect((await running).message).toContain('interrupted at step 1');
    expect(await states()).toEqual(['pending']);
  });

  test('stops code that waits for something else', async () => {
    const { project, config } = await setUp(engine);
    project.migration(ONE, { up: [code(`m.run('wait', () => new Promise(() => {}));`)] });
    const controller = new AbortController();
    const onEvent = ({ kind }) => kind === 'step' && setTimeout(() => controller.abort(), 100);
    expect((await failureOf(migrateUp(config, { signal: controller.signal, onEvent }))).message).toContain(
      'interrupted',
    );
  });
});
