import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { resolveMigration } from '../../src/migrations/commands/resolve';
import { createDatabase, describeEngines } from '../support';
import { clientOf, runInClient } from '../support/client';
import { code, col, id, int, table, trigger, view } from '../support/source';
import { entry, failureOf, guard, idsOf, log, ONE, run, setUp, THREE, TWO } from './helpers';

const PASSED = { failed: false, stderr: expect.not.stringContaining('ERROR') };
const stopped = (text: string) => ({ failed: true, stderr: expect.stringContaining(text) });

async function setUpScript(engine) {
  const context = await setUp(engine);
  const print = async () => (await migrateUp(context.config, { dryRun: true })).sql;
  return { ...context, print, runScript: async () => runInClient(context.db, await print()) };
}

describeEngines('the script of a dry run', (engine) => {
  const postgres = engine === 'postgres';
  const withClient = clientOf(engine) ? test : test.skip;
  const onPostgres = postgres ? withClient : test.skip;
  const onMysql = postgres ? test.skip : withClient;

  withClient('records what it does in both directions, and does it once', async () => {
    const { project, db, config, logged, states, print } = await setUpScript(engine);
    project.migration(ONE, entry(1));
    project.migration(TWO, { ...entry(2), transaction: false });
    const up = await print();
    expect(runInClient(db, up)).toEqual(PASSED);
    expect(runInClient(db, up)).toEqual(stopped('has run before'));
    await resolveMigration(config, TWO, 'applied');
    expect([await states(), await logged()]).toEqual([
      ['applied', 'applied'],
      [1, 2],
    ]);

    const { sql: down } = await migrateDown(config, { dryRun: true });
    project.migration(THREE, entry(3));
    await migrateUp(config);
    expect(runInClient(db, down)).toEqual(stopped('another state'));
    await migrateDown(config);
    expect(runInClient(db, down)).toEqual(PASSED);
    expect([await states(), await logged()]).toEqual([['applied', 'pending', 'pending'], [1]]);

    const { sql: last } = await migrateDown(config, { dryRun: true });
    expect([runInClient(db, last), runInClient(db, last)]).toEqual([PASSED, stopped('has run before')]);
  });

  withClient('builds what a run builds', async () => {
    const { project, db, print } = await setUpScript(engine);
    await db.run('DROP TABLE log');
    const body = (name: string, sql: string) => trigger({ name, timing: 'BEFORE', event: name, triggerFunction: sql });
    const triggers = postgres
      ? [body('INSERT', 'BEGIN NEW.n = 1; RETURN NEW; END;')]
      : [body('INSERT', 'SET NEW.n = 1'), body('UPDATE', 'BEGIN SET NEW.n = 1; SET NEW.n = 2; END')];
    project.entities([table('items', [...triggers, id, col('n', int())]), view('numbers', 'SELECT n FROM items')]);
    await project.cli('migration:create', 'first');
    const other = await createDatabase(engine);
    expect(runInClient(other, await print())).toEqual(PASSED);
    await project.cli('check', '--db', '--url', other.url);
    await migrateUp(await project.config());
    expect(await other.catalog()).toEqual(await db.catalog());
  });

  withClient('works on the database that the client names', async () => {
    const { project, logged, print } = await setUpScript(engine);
    project.migration(ONE, entry(1));
    const other = await createDatabase(engine);
    await other.run('CREATE TABLE log (n integer)');
    expect(runInClient(other, await print())).toEqual(PASSED);
    expect([await other.query('SELECT id FROM orm_migrations'), await logged()]).toEqual([[[ONE]], []]);
  });

  withClient('stops at a guard of any form, even where the client is told to go on', async () => {
    const { project, db, logged, print } = await setUpScript(engine);
    await db.run(log(1), log(1));
    const guards = (n: number) => [
      `SELECT n, n AS hits, n FROM log WHERE n = ${n}; -- why`,
      `WITH some_rows AS (SELECT n FROM log) SELECT n FROM some_rows GROUP BY n HAVING n = ${n} -- why`,
      `SELECT n FROM log LIMIT 1 OFFSET ${n}`,
      postgres ? `LOCK log; SELECT FROM log WHERE n = ${n}` : `SHOW TABLES LIKE '${n === 1 ? 'log' : 'none'}'`,
    ];
    for (const sql of guards(1)) {
      project.migration(ONE, { up: [guard(sql, 'has ones, 100%'), log(5)] });
      const { stderr } = runInClient(db, await print(), ...(postgres ? [] : ['--force', '--comments']));
      expect([sql, stderr, await logged()]).toEqual([sql, expect.stringContaining('has ones, 100%'), [1, 1]]);
    }
    project.migration(ONE, { up: [...guards(2).map((sql) => guard(sql, 'has twos')), log(5)] });
    expect([runInClient(db, await print()), await logged()]).toEqual([PASSED, [1, 1, 5]]);
  });

  withClient('stops at code and at an error, where a run or a new script goes on', async () => {
    const { project, db, config, logged, states, runScript } = await setUpScript(engine);
    const steps = [log(1), 'ALTER TABLE absent ADD n integer', log(2), run(log(3)), log(4)];
    project.migration(ONE, { up: steps, transaction: false });
    expect([await runScript(), await logged()]).toEqual([stopped('absent'), [1]]);
    await db.run('CREATE TABLE absent (m integer)');
    expect([await runScript(), await states()]).toEqual([stopped(`Step 4 of ${ONE} is code`), ['half-applied']]);
    expect([idsOf(await migrateUp(config)), await logged()]).toEqual([[ONE], [1, 2, 3, 4]]);

    project.write(`migrations/${TWO}.migration.ts`, 'export class Older { async up() {} }');
    expect(await runScript()).toEqual(stopped('is code'));
    await resolveMigration(config, TWO, 'applied');
    expect(await states()).toEqual(['applied', 'applied']);
  });

  withClient('keeps text as text', async () => {
    const { project, db, states, runScript } = await setUpScript(engine);
    const text = "l'été 🙂 $$ $body1$ :USER \\q\r\n\\! echo ;; //end\nDELIMITER x\n*/";
    const literal = `${postgres ? 'E' : ''}'${text.replaceAll('\\', '\\\\').replaceAll("'", "''")}'`;
    const message = JSON.stringify(text);
    const up = [
      code(`m.guard(${JSON.stringify(`SELECT ${literal} FROM log`)}, ${message});`),
      `CREATE TABLE texts (n integer,\ndelimiter text)${postgres ? '' : ' CHARSET utf8mb4'}`,
      '-- only a comment',
      code(
        `m.sql(${JSON.stringify(`INSERT INTO texts VALUES (1, ${literal});`)}, { hazards: [{ kind: 'blocks', message: ${message} }] });`,
      ),
    ];
    project.migration(`20270101000000_l'été $$ 🙂`, { up, transaction: false });
    expect([await runScript(), await states()]).toEqual([PASSED, ['applied']]);
    expect(await db.query('SELECT delimiter FROM texts')).toEqual([[text]]);

    for (const sql of ['SELECT 1\n\\q', "SELECT 'open", 'SELECT 1 /* open']) {
      project.migration(TWO, { up: [sql] });
      expect([(await runScript()).failed, await states()]).toEqual([true, ['applied', 'pending']]);
    }
  });

  withClient('leaves a step that has committed a part in doubt', async () => {
    const { project, config, runScript } = await setUpScript(engine);
    const steps = `CREATE TABLE part (n integer); ${postgres ? 'COMMIT;' : ''} DROP TABLE absent;`;
    project.migration(ONE, { up: [postgres ? `DO $$ BEGIN ${steps} END $$` : steps], transaction: false });
    expect(await runScript()).toEqual(stopped('absent'));
    expect(await runScript()).toEqual(stopped('An earlier run started step 1'));
    expect((await failureOf(migrateUp(config))).hint).toContain('--step-done');
  });

  onMysql('stops after a trigger that fails, and before one that follows a failure', async () => {
    const { project, db, logged, print } = await setUpScript(engine);
    const trigger = (table: string) => `CREATE TRIGGER one BEFORE INSERT ON ${table} FOR EACH ROW SET NEW.n = 1`;
    for (const first of [trigger('absent'), 'DROP TABLE absent']) {
      project.migration(ONE, { up: [first, trigger('log'), log(2)] });
      expect(runInClient(db, await print(), '--force', '--comments', '--show-warnings').stderr).toContain('absent');
      expect([await logged(), await db.query('SHOW TRIGGERS')]).toEqual([[], []]);
    }
  });

  onMysql('hands variables and prepared statements on', async () => {
    const { project, db, config, logged, runScript } = await setUpScript(engine);
    const set = `SET @n = 7, @text = 'é', @bytes = X'00FF', @none = NULL, @sql = '${log(8)}'`;
    const use = `INSERT INTO log SELECT @n WHERE @text = 'é' AND HEX(@bytes) = '00FF' AND @none IS NULL`;
    const up = [set, 'PREPARE later FROM @sql', log(1), 'DROP TABLE absent', run(log(2)), use, 'EXECUTE later'];
    project.migration(ONE, { up });
    expect(await runScript()).toEqual(stopped('absent'));
    await db.run('CREATE TABLE absent (m integer)');
    expect(await runScript()).toEqual(stopped('is code'));
    await migrateUp(config);
    expect(await logged()).toEqual([1, 2, 7, 8]);
  });

  onPostgres('builds an index again that a failed try left invalid', async () => {
    const { project, db, print } = await setUpScript(engine);
    await db.run(log(1), log(1));
    project.migration(ONE, {
      up: ['CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS once ON log (n)'],
      transaction: false,
    });
    const script = await print();
    expect(runInClient(db, script)).toEqual(stopped('duplicated'));
    await db.run('DELETE FROM log');
    expect(runInClient(db, script)).toEqual(PASSED);
    expect(await db.query(`SELECT indisvalid FROM pg_index WHERE indexrelid = 'once'::regclass`)).toEqual([['t']]);
  });

  onPostgres('shows guards the rows that a policy hides, and leaves it forced', async () => {
    const { project, db, logged, runScript } = await setUpScript(engine);
    await db.run(log(1), 'ALTER TABLE log ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY');
    for (const transaction of [true, false]) {
      project.migration(ONE, { up: [guard('SELECT FROM log', 'has rows')], transaction });
      expect([await runScript(), await logged()]).toEqual([stopped('has rows'), []]);
    }
    project.migration(ONE, { up: [guard('SELECT FROM log WHERE n = 2', 'has twos')] });
    expect([await runScript(), await logged()]).toEqual([PASSED, []]);
  });

  onPostgres("works in the config's schema, which it makes", async () => {
    const { project, db, config } = await setUpScript(engine);
    project.migration(ONE, { up: ['CREATE TABLE log (n integer)', log(1)] });
    const { sql } = await migrateUp({ ...config, schema: 'My App' }, { dryRun: true });
    expect(runInClient(db, sql)).toEqual(PASSED);
    expect(await db.query('SELECT id, n FROM "My App".orm_migrations, "My App".log')).toEqual([[ONE, '1']]);
  });
});
