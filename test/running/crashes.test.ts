import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { resolveMigration } from '../../src/migrations/commands/resolve';
import { describeEngines, MYSQL_FAMILY, POSTGRES, type Engine } from '../support';
import { cuttingProxy, dieEverywhere } from './cutting-proxy';
import { failureOf, guard, isRunning, log, ONE, pause, run, setUp, until } from './helpers';

function representative(engine: Engine) {
  const postgres = engine === 'postgres';
  return {
    up: [
      'CREATE TABLE pets (id integer PRIMARY KEY, age integer)',
      log(1),
      guard('SELECT 1 FROM pets WHERE age < 0', 'an age is negative'),
      'ALTER TABLE pets RENAME COLUMN age TO years',
      run(log(2), log(3)),
      `CREATE INDEX ${postgres ? 'CONCURRENTLY ' : ''}pets_years ON pets (years)`,
      postgres ? 'ALTER TABLE pets RENAME TO animals' : 'RENAME TABLE pets TO animals',
    ],
    down: [
      postgres ? 'DROP INDEX CONCURRENTLY pets_years' : 'DROP INDEX pets_years ON animals',
      run(log(4), log(5)),
      'DROP TABLE animals',
    ],
  };
}

async function expectEveryCutToHeal(engine: Engine, steps) {
  const { project, db, config, logged } = await setUp(engine);
  project.migration(ONE, steps);
  const empty = await db.catalog();
  await migrateUp(config);
  const full = await db.catalog();
  await migrateDown(config);
  await db.run('DELETE FROM log', 'DROP TABLE orm_migrations, orm_migrations_journal');

  expect(await dieEverywhere(db.url, (url) => migrateUp({ ...config, url }))).toBeGreaterThan(steps.up.length);
  expect([await db.catalog(), await logged()]).toEqual([full, [1, 2, 3]]);

  const revert = (url: string) => migrateDown({ ...config, url }, { only: ONE });
  expect(await dieEverywhere(db.url, revert)).toBeGreaterThan(steps.down.length);
  expect([await db.catalog(), await logged()]).toEqual([empty, [1, 2, 3, 4, 5]]);
  expect(await db.query('SELECT id FROM orm_migrations UNION SELECT id FROM orm_migrations_journal')).toEqual([]);
}

describeEngines('a run that dies', (engine) => {
  test('in or after any statement of a journaled migration is finished by the next, up and down', () =>
    expectEveryCutToHeal(engine, { ...representative(engine), transaction: false }));

  test('by SIGKILL is waited for, while the server works on its statement', async () => {
    const { project, db, config, logged } = await setUp(engine);
    const slow = `CREATE TABLE copy AS ${pause(engine, 1)}${engine === 'postgres' ? '::text' : ''} AS slept`;
    project.migration(ONE, { up: [log(1), slow, log(2)] });
    const { child, done } = project.start('migrate', 'up');
    await until(() => isRunning(project, 'CREATE TABLE copy'));
    child.kill('SIGKILL');
    await done;
    await migrateUp(config);
    expect(await logged()).toEqual([1, 2]);
    expect(await db.query('SELECT count(*) FROM copy')).toEqual([['1']]);
  });
});

describeEngines(
  'a run that dies',
  (engine) => {
    test('in or after any statement of a transaction is finished by the next, up and down', () => {
      const steps = JSON.parse(JSON.stringify(representative(engine)).replaceAll('CONCURRENTLY ', ''));
      return expectEveryCutToHeal(engine, steps);
    });
  },
  POSTGRES,
);

describeEngines(
  'the step in doubt',
  (engine) => {
    async function dieAt(statement: string, deliver: boolean, ...preparation: string[]) {
      const context = await setUp(engine);
      await context.db.run(...preparation);
      context.project.migration(ONE, { up: [statement, log(1)] });
      const proxy = await cuttingProxy(context.db.url);
      // A short message that ends in the statement is the statement itself, and not its journal entry.
      const at = (text: string) => text.endsWith(statement) && text.length < statement.length + 12;
      expect(await proxy.cutting({ at, deliver }, () => migrateUp({ ...context.config, url: proxy.url }))).toBe(true);
      return context;
    }

    test.each([
      'CREATE TRIGGER touch BEFORE INSERT ON a FOR EACH ROW BEGIN SET NEW.n = 1; SET NEW.n = 2; END',
      'CREATE ALGORITHM = MERGE SQL SECURITY INVOKER VIEW `a view` AS SELECT n FROM a',
      'CREATE FUNCTION one() RETURNS integer DETERMINISTIC RETURN 1',
      'CREATE PROCEDURE count_down(n integer) REPEAT SET n = n - 1; UNTIL n < 0 END REPEAT',
      'DROP TABLE a, b',
      'ALTER TABLE a RENAME TO c',
    ])('is found done: %s', async (statement) => {
      const { config, logged } = await dieAt(
        statement,
        true,
        'CREATE TABLE a (n integer)',
        'CREATE TABLE b (n integer)',
      );
      await migrateUp(config);
      expect(await logged()).toEqual([1]);
    });

    test('is not taken for done because the application has added rows', async () => {
      const table = 'CREATE TABLE a (id integer AUTO_INCREMENT PRIMARY KEY)';
      const { db, config } = await dieAt('ALTER TABLE a ADD m integer', false, table);
      await db.run('INSERT INTO a VALUES (), ()');
      await migrateUp(config);
      expect(await db.query('SELECT count(m) FROM a')).toEqual([['0']]);
    });

    test('may not be edited once it turns out to be done', async () => {
      const { project, config } = await dieAt('ALTER TABLE log ADD m integer', true);
      project.migration(ONE, { up: ['ALTER TABLE log ADD m bigint', log(1)] });
      expect((await failureOf(migrateUp(config))).message).toMatch(/edited at or before step 1[^]*m integer/);
    });

    test.each([
      ['step-done', true],
      ['step-redo', false],
    ] as const)('is left to --%s where it swaps two tables of one shape', async (resolution, deliver) => {
      const tables = ['CREATE TABLE a AS SELECT 1 AS n', 'CREATE TABLE b AS SELECT 2 AS n'];
      const { db, config, logged } = await dieAt('RENAME TABLE a TO spare, b TO a, spare TO b', deliver, ...tables);
      const failure = await failureOf(migrateUp(config));
      expect(failure).toMatchObject({ code: 'history', hint: expect.stringMatching(/--step-done[^]*--step-redo/) });
      await resolveMigration(config, 'one', resolution);
      await migrateUp(config);
      expect(await db.query('SELECT n FROM a')).toEqual([['2']]);
      expect(await logged()).toEqual([1]);
    });

    test('is never run twice on a table that cannot roll back', async () => {
      const table = 'CREATE TABLE a ENGINE = MyISAM AS SELECT 1 AS n';
      const { db, config } = await dieAt('UPDATE a SET n = n + 1', true, table);
      expect((await failureOf(migrateUp(config))).hint).toContain('--step-done');
      expect(await db.query('SELECT n FROM a')).toEqual([['2']]);
    });
  },
  MYSQL_FAMILY,
);
