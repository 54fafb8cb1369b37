import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { resolveMigration } from '../../src/migrations/commands/resolve';
import { describeEngines, MYSQL_FAMILY, POSTGRES } from '../support';
import { code } from '../support/source';
import { entry, failureOf, guard, idsOf, log, ONE, run, setUp, THREE, TWO } from './helpers';

const BROKEN = 'ALTER TABLE nowhere ADD m integer';
const journaled = (...up: unknown[]) => ({ up, transaction: false });

describeEngines('a journaled migration', (engine) => {
  test('says where it failed, and resumes at the mended step', async () => {
    const { project, config, logged, states } = await setUp(engine);
    project.migration(ONE, journaled(log(1), run(log(2)), BROKEN, log(3)));
    for (const _ of [1, 2]) {
      expect(await failureOf(migrateUp(config))).toMatchObject({
        code: 'migration',
        message: expect.stringMatching(`^${ONE} failed at step 3 of 4\n  ${BROKEN}\n  .*nowhere.*exist`),
        hint: 'Steps 1 to 2 are applied. Fix the rows or the step, then run `orm-cli migrate up` to resume.',
        location: { file: project.path(`migrations/${ONE}.migration.ts`), line: 8 },
      });
    }
    expect(await states()).toEqual(['half-applied']);
    project.migration(ONE, journaled(log(1), run(log(2)), 'ALTER TABLE log ADD m integer', log(3)));
    expect((await migrateUp(config, { dryRun: true })).sql).not.toContain(log(1));
    await migrateUp(config);
    expect([await logged(), await states()]).toEqual([[1, 2, 3], ['applied']]);
  });

  test('stays pending if its first step fails', async () => {
    const { project, config, states } = await setUp(engine);
    project.migration(ONE, journaled(BROKEN));
    expect((await failureOf(migrateUp(config))).hint).toMatch(/^Nothing of this migration is applied/);
    expect(await states()).toEqual(['pending']);
  });

  test('refuses an edit to a finished step until it is accepted', async () => {
    const { project, config, logged } = await setUp(engine);
    project.migration(ONE, journaled(log(1), BROKEN));
    await failureOf(migrateUp(config));
    project.migration(ONE, journaled(log(9), log(2)));
    expect(await failureOf(migrateUp(config))).toMatchObject({
      code: 'history',
      message: expect.stringContaining(log(1)),
    });
    await resolveMigration(config, ONE, 'accept-checksum');
    await migrateUp(config);
    expect(await logged()).toEqual([1, 2]);
  });

  test('runs again the guards directly before the failed step, and no earlier one', async () => {
    const { project, db, config, logged } = await setUp(engine);
    const steps = (last: string) =>
      journaled(
        guard('SELECT 1 FROM log', 'not empty'),
        log(1),
        guard('SELECT 1 FROM log WHERE n = 7', 'a seven'),
        last,
      );
    project.migration(ONE, steps(BROKEN));
    await failureOf(migrateUp(config));
    await db.run(log(7));
    project.migration(ONE, steps(log(2)));
    expect((await failureOf(migrateUp(config))).message).toMatch(/step 3 of 4[^]*a seven/);
    await db.run('DELETE FROM log WHERE n = 7');
    await migrateUp(config);
    expect(await logged()).toEqual([1, 2]);
  });

  test('makes its session settings again on resuming, and keeps them from the next migration', async () => {
    const { project, config, logged } = await setUp(engine);
    const [set, read] =
      engine === 'postgres'
        ? ['SET check_function_bodies = off', `current_setting('check_function_bodies')::boolean::integer`]
        : ['SET foreign_key_checks = 0', '@@foreign_key_checks'];
    project.migration(ONE, journaled(set, log(5), BROKEN));
    await failureOf(migrateUp(config));
    project.migration(ONE, journaled(set, log(5), `INSERT INTO log SELECT 10 + ${read}`));
    project.migration(TWO, { up: [`INSERT INTO log SELECT 20 + ${read}`] });
    await migrateUp(config);
    expect(await logged()).toEqual([5, 10, 21]);
  });

  test('rolls a failed data step back whole', async () => {
    const { project, config, logged } = await setUp(engine);
    project.migration(ONE, journaled(log(1), run(log(2), 'DELETE FROM nowhere')));
    expect((await failureOf(migrateUp(config))).message).toMatch(/step 2 of 2 \(fill\)\n {2}DELETE FROM nowhere/);
    expect(await logged()).toEqual([1]);
  });

  test('is finished before an older migration that arrives meanwhile, and blocks a revert', async () => {
    const { project, config } = await setUp(engine);
    project.migration(TWO, journaled(log(2), BROKEN));
    await failureOf(migrateUp(config));
    project.migration(ONE, entry(1));
    expect((await failureOf(migrateDown(config))).message).toBe(`${TWO} is half-applied.`);
    expect((await failureOf(migrateUp(config, { only: ONE }))).message).toBe(`${TWO} is half-applied.`);
    project.migration(TWO, journaled(log(2)));
    expect(idsOf(await migrateUp(config))).toEqual([TWO, ONE]);
  });

  test('can be given up, which lists its finished steps', async () => {
    const { project, config, states } = await setUp(engine);
    project.migration(ONE, journaled(log(1), BROKEN));
    await failureOf(migrateUp(config));
    expect((await project.cli('migrate', 'resolve', 'one', '--reverted')).stdout).toContain(`1. ${log(1)}`);
    expect(await states()).toEqual(['pending']);
  });

  test('resumes its down as well, and blocks an up until then', async () => {
    const { project, config, logged, states } = await setUp(engine);
    project.migration(ONE, { ...journaled(), down: [log(1), BROKEN] });
    await migrateUp(config);
    expect((await failureOf(migrateDown(config))).message).toMatch(`reverting ${ONE} failed at step 2 of 2`);
    expect(await states()).toEqual(['half-reverted']);
    expect((await failureOf(migrateUp(config))).hint).toContain(`migration:down ${ONE}`);
    project.migration(ONE, { ...journaled(), down: [log(1), log(2)] });
    await migrateDown(config);
    expect([await logged(), await states()]).toEqual([[1, 2], ['pending']]);
  });
});

describeEngines('a step', (engine) => {
  test('may not end the transaction', async () => {
    const { project, config, logged } = await setUp(engine);
    project.migration(ONE, { up: [log(1), 'COMMIT'] });
    expect((await failureOf(migrateUp(config))).message).toMatch(/step 2 .* begins or ends a transaction/);
    project.migration(ONE, { up: [run(log(1), 'COMMIT')] });
    expect((await failureOf(migrateUp(config))).message).toContain('cannot begin or end one');
    expect(await logged()).toEqual([]);
  });

  test('that forgets to await its query fails, and is rolled back', async () => {
    const { project, config, logged } = await setUp(engine);
    project.migration(ONE, { up: [code(`m.run('fill', async (db) => { db.query('${log(1)}'); });`)] });
    expect((await failureOf(migrateUp(config))).message).toContain('`await` missing');
    expect(await logged()).toEqual([]);
  });

  test('gets rows, passes parameters, and keeps a question mark in SQL without any', async () => {
    const { project, config, logged } = await setUp(engine);
    const insert = `INSERT INTO log VALUES (${engine === 'postgres' ? '$1' : '?'})`;
    const body = `const [row] = await db.query("SELECT '??' AS marks"); await db.query('${insert}', [row.marks.length]);`;
    project.migration(ONE, {
      up: [`INSERT INTO log VALUES (length('?'))`, code(`m.run('fill', async (db) => { ${body} });`)],
    });
    await migrateUp(config);
    expect(await logged()).toEqual([1, 2]);
  });
});

describeEngines(
  'on PostgreSQL',
  (engine) => {
    test('a failed migration is rolled back whole, with a caret at the fault', async () => {
      const { project, config, logged } = await setUp(engine);
      project.migration(ONE, { up: [log(1), 'SELECT n,\n  nn FROM log'] });
      expect((await failureOf(migrateUp(config))).message).toContain(
        '\n    nn FROM log\n    ^\n  column "nn" does not',
      );
      expect(await logged()).toEqual([]);
    });

    test('of several migrations, those before a failure stay, and none after it runs', async () => {
      const { project, config, logged } = await setUp(engine);
      project.migration(ONE, entry(1));
      project.migration(TWO, { up: [log(2), BROKEN, log(3)] });
      project.migration(THREE, entry(4));
      await failureOf(migrateUp(config));
      expect(await logged()).toEqual([1]);
    });

    test('code that swallows a failed query is not recorded, and is told why', async () => {
      const { project, config, states } = await setUp(engine);
      project.migration(ONE, { up: [code(`m.run('try', (db) => db.query('${BROKEN}').catch(() => {}));`)] });
      expect((await failureOf(migrateUp(config))).message).toContain('SAVEPOINT');
      expect(await states()).toEqual(['pending']);
    });

    test('a statement that needs no transaction says how to opt out', async () => {
      const { project, config } = await setUp(engine);
      project.migration(ONE, { up: ['CREATE INDEX CONCURRENTLY ON log (n)'] });
      expect((await failureOf(migrateUp(config))).message).toContain('`transaction = false`');
    });

    test('a deferred constraint fails the commit, and nothing is recorded', async () => {
      const { project, config, states } = await setUp(engine);
      project.migration(ONE, { up: ['ALTER TABLE log ADD UNIQUE (n) INITIALLY DEFERRED', log(1), log(1)] });
      expect((await failureOf(migrateUp(config))).message).toMatch(/failed at its commit[^]*Key \(n\)=\(1\)/);
      expect(await states()).toEqual(['pending']);
    });

    test.each(['"By n"', ''])('a failed concurrent build of an index named %j leaves no invalid one', async (name) => {
      const { project, db, config } = await setUp(engine);
      await db.run(log(1), log(1));
      project.migration(ONE, journaled(`CREATE UNIQUE INDEX CONCURRENTLY ${name} ON public.log (n)`));
      const validity = `SELECT indisvalid FROM pg_index WHERE indrelid = 'log'::regclass`;
      await failureOf(migrateUp(config));
      expect(await db.query(validity)).toEqual([]);
      await db.run('DELETE FROM log');
      await migrateUp(config);
      expect(await db.query(validity)).toEqual([['t']]);
    });

    test('a block that commits in batches runs outside a transaction', async () => {
      const { project, config, logged } = await setUp(engine);
      project.migration(ONE, journaled(`DO $$ BEGIN ${log(1)}; COMMIT; ${log(2)}; END $$`, 'VACUUM log'));
      await migrateUp(config);
      expect(await logged()).toEqual([1, 2]);
    });

    test('set_config is made again on resuming, as SET is', async () => {
      const { project, config, logged } = await setUp(engine);
      const set = `SELECT pg_catalog.set_config('app.n', '7', false)`;
      project.migration(ONE, journaled(set, log(1), BROKEN));
      await failureOf(migrateUp(config));
      project.migration(ONE, journaled(set, log(1), `INSERT INTO log VALUES (current_setting('app.n')::integer)`));
      await migrateUp(config);
      expect(await logged()).toEqual([1, 7]);
    });

    test('a migration that empties the search path is still recorded, and the next one runs', async () => {
      const { project, config, states } = await setUp(engine);
      project.migration(ONE, { up: [`SELECT set_config('search_path', '', false)`] });
      project.migration(TWO, entry(2));
      await migrateUp(config);
      expect(await states()).toEqual(['applied', 'applied']);
    });
  },
  POSTGRES,
);

describeEngines(
  'on MySQL',
  (engine) => {
    test('DDL in a data step is refused before it can commit the step halfway', async () => {
      const { project, config, logged } = await setUp(engine);
      project.migration(ONE, { up: [run(log(1), '/* hidden */ ALTER TABLE log ADD m integer')] });
      expect((await failureOf(migrateUp(config))).message).toContain('Move this to `m.sql`');
      expect(await logged()).toEqual([]);
    });

    test('a value that does not fit fails, a key of 0 stays, and a zero date is allowed', async () => {
      const { project, db, config, logged } = await setUp(engine);
      await db.run(log(0), log(1000));
      const kept = [
        `ALTER TABLE log ADD day date NOT NULL DEFAULT '0000-00-00'`,
        'ALTER TABLE log MODIFY n int AUTO_INCREMENT PRIMARY KEY',
      ];
      project.migration(ONE, { up: [...kept, 'ALTER TABLE log MODIFY n tinyint'] });
      expect((await failureOf(migrateUp(config))).message).toMatch(/step 3 of 3[^]*Out of range/);
      expect(await logged()).toEqual([0, 1000]);
    });

    test('a resumed run has the values that finished steps left in the session, and does not work them out anew', async () => {
      const { project, db, config } = await setUp(engine);
      await db.run('CREATE TABLE old (id integer AUTO_INCREMENT PRIMARY KEY) AUTO_INCREMENT = 7');
      const finished = [
        'INSERT INTO old VALUES ()',
        `SET @count = (SELECT count(*) FROM old), @bytes = X'ff00', @price = 1.50, @third = 1e0 / 3`,
        `SELECT CONCAT('é\\\\', max(id)) INTO @text FROM old`,
        `SET @sql = 'SELECT * FROM old'`,
        'PREPARE stale FROM @sql',
        `SET @sql = 'INSERT INTO log VALUES (1)'`,
        'PREPARE fill FROM @sql',
        'SET @sql = NULL, @checks = @@foreign_key_checks, foreign_key_checks = 0',
        'DROP TABLE old',
      ];
      project.migration(ONE, { up: [...finished, BROKEN] });
      await failureOf(migrateUp(config));
      const keep = `CREATE TABLE kept AS SELECT LAST_INSERT_ID() a, @count b, HEX(@bytes) c, CONCAT(@price) d,
        @third = 1e0 / 3 e, @text f, @sql IS NULL g, @checks h, @@foreign_key_checks i`;
      project.migration(ONE, { up: [...finished, keep, 'EXECUTE fill'] });
      await migrateUp(config);
      expect(await db.query('SELECT * FROM kept, log')).toEqual([
        ['7', '1', 'FF00', '1.50', '1', 'é\\7', '1', '1', '0', '1'],
      ]);
    });

    test('the journal keeps a statement as text, however a step has the session read strings', async () => {
      const { project, db, config } = await setUp(engine);
      const comment = `ALTER TABLE log COMMENT 'it''s \\'`;
      project.migration(ONE, { up: [`SET sql_mode = 'NO_BACKSLASH_ESCAPES,ANSI_QUOTES'`, comment, BROKEN] });
      expect((await failureOf(migrateUp(config))).message).toContain('step 3 of 3');
      expect(await db.query('SELECT statement FROM orm_migrations_journal')).toEqual([[comment]]);
    });

    test('a step of several statements that fails midway is left to resolve', async () => {
      const { project, config } = await setUp(engine);
      project.migration(ONE, { up: [`ALTER TABLE log ADD m integer; ${BROKEN}`] });
      expect((await failureOf(migrateUp(config))).hint).toContain('--step-redo');
      expect((await failureOf(migrateUp(config))).code).toBe('history');
    });
  },
  MYSQL_FAMILY,
);
