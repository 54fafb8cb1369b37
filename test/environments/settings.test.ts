import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { migrationStatus } from '../../src/migrations/commands/status';
import { failureOf, ONE, setUp, TWO, until } from '../running/helpers';
import { describeEngines, MYSQL_FAMILY, POSTGRES } from '../support';
import { code, col, id, int, ref, table, varchar } from '../support/source';
import { deployed, items, leaveBehind, price, setForAccount, typed } from './deployment';

describeEngines('the settings of a step', (engine) => {
  const [name, read] =
    engine === 'postgres' ? ['work_mem', `current_setting('work_mem')`] : ['time_zone', '@@time_zone'];
  const [own, earlier] = engine === 'postgres' ? ['7MB', '9MB'] : ['+07:00', '+09:00'];
  const note = (n: number) => `INSERT INTO seen VALUES (${n}, ${read})`;
  const stated = (sql: string, value = own) =>
    code(`m.sql(${JSON.stringify(sql)}, { settings: { ${name}: '${value}' } });`);

  test.each([true, false])('hold for it alone, in a resumed run too (transaction: %s)', async (transaction) => {
    const { project, db, config } = await setUp(engine);
    await db.run('CREATE TABLE seen (n integer, value varchar(20))', 'INSERT INTO log VALUES (1)');
    const blocked = code(`m.guard('SELECT 1 FROM log', 'not yet');`);
    project.migration(ONE, {
      up: [`SET ${name} = '${earlier}'`, stated(note(1)), blocked, stated(note(2)), note(3)],
      transaction,
    });
    await failureOf(migrateUp(config));
    await db.run('DELETE FROM log');
    await migrateUp(config);
    expect((await db.query('SELECT value FROM seen ORDER BY n')).flat()).toEqual([own, own, earlier]);
  });

  test('count in the checksum, and a name cannot carry SQL', async () => {
    const { project, config, states } = await setUp(engine);
    project.migration(ONE, { up: [stated('SELECT 1')] });
    await migrateUp(config);
    project.migration(ONE, { up: [stated('SELECT 1', earlier)] });
    expect(await states()).not.toEqual(['applied']);
    project.migration(ONE, { up: [code(`m.sql('SELECT 1', { settings: { 'a = 1; --': 1 } });`)] });
    expect((await failureOf(migrationStatus(config))).message).toContain('`settings` gives a string or a number');
  });
});

describeEngines(
  "whatever the account's settings",
  (engine) => {
    test('a guard sees the row that it waited for', async () => {
      const tables = (scale: number) => ['a', 'b'].map((name) => table(name, [id, price(scale)]));
      const trial = await deployed(engine, tables(4));
      await setForAccount(trial, `default_transaction_isolation = 'repeatable read'`);
      await trial.generate(tables(2));
      await trial.db.run('BEGIN', 'INSERT INTO b (price) VALUES (1.2345)');
      const failure = failureOf(trial.up());
      await until(
        async () =>
          (await trial.db.query(`SELECT 1 FROM pg_locks WHERE NOT granted AND relation = 'b'::regclass`)).length,
      );
      await trial.db.run('COMMIT');
      expect((await failure).message).toContain('do not fit');
    });

    test('values and defaults are the same, and are no drift', async () => {
      const before = [typed('f', 'DOUBLE PRECISION'), typed('b', 'BYTEA'), typed('at', 'TIMESTAMPTZ')];
      const trial = await deployed(engine, items(...before));
      await trial.db.run(`INSERT INTO items (f, b, at) VALUES (9007199254740991, 'a', '2024-03-01 23:00+00')`);
      await setForAccount(
        trial,
        ...['extra_float_digits = 0', 'bytea_output = escape', `TimeZone = 'Asia/Kolkata'`, `DateStyle = 'German'`],
        ...['standard_conforming_strings = off', 'quote_all_identifiers = on', 'IntervalStyle = sql_standard'],
      );
      const added = [
        col('copy', varchar(100)),
        typed('since', 'TIMESTAMPTZ', { defaultValue: '2020-01-01 00:00' }),
        typed('span', 'INTERVAL', { defaultValue: '-1 day 2 hours' }),
      ];
      const answers = { backfill: [String.raw`items.copy=concat_ws('\', f, b, at)`] };
      await trial.generate(items(...before, ...added), { answers });
      await trial.up();
      expect(await trial.db.query('SELECT copy, since, span FROM items')).toEqual([
        [String.raw`9.007199254740991e+15\\x61\2024-03-01 23:00:00+00`, '2020-01-01 00:00:00+00', '-1 days +02:00:00'],
      ]);
      expect(await trial.drift()).toEqual([]);
    });

    test('a hand-written statement keeps its zone and its statement_timeout, and no migration has an idle timeout', async () => {
      const trial = await deployed(engine, items(col('seen', varchar(100))));
      await setForAccount(
        trial,
        `TimeZone = 'Asia/Tokyo'`,
        `statement_timeout = '9min'`,
        `idle_in_transaction_session_timeout = '8min'`,
      );
      const names = ['TimeZone', 'statement_timeout', 'idle_in_transaction_session_timeout', 'extra_float_digits'];
      trial.project.migration(ONE, { up: ['SET extra_float_digits = -3'] });
      trial.project.migration(TWO, {
        up: [`INSERT INTO items (seen) SELECT concat_ws(' ', ${names.map((name) => `current_setting('${name}')`)})`],
      });
      await trial.up();
      expect(await trial.db.query('SELECT seen FROM items')).toEqual([['Asia/Tokyo 9min 0 1']]);
    });
  },
  POSTGRES,
);

describeEngines(
  'whatever an earlier migration has set',
  (engine) => {
    test('tables, values and defaults are the same, and are no drift', async () => {
      const trial = await deployed(engine, items(col('size', int())));
      await trial.db.run('INSERT INTO items (size) VALUES (2)');
      leaveBehind(
        trial,
        ...['default_storage_engine = MyISAM', `time_zone = '+05:30'`, 'sql_select_limit = 0', 'sql_safe_updates = 1'],
        ...['group_concat_max_len = 4', 'div_precision_increment = 0', 'explicit_defaults_for_timestamp = 0'],
      );
      const added = [
        col('copy', varchar(40)),
        typed('since', 'TIMESTAMP', { defaultValue: code('new Date(86400000)') }),
      ];
      const answers = { backfill: [`items.copy=CONCAT(size / 8, (SELECT GROUP_CONCAT(' and more')))`] };
      const parts = table('parts', [id, ref('item', 'items'), typed('at', 'TIMESTAMP', { nullable: false })]);
      await trial.generate([items(col('size', int()), ...added), parts], { answers });
      await trial.up();
      expect(await trial.db.query('SELECT copy, UNIX_TIMESTAMP(since) FROM items')).toEqual([
        ['0.2500 and more', '86400'],
      ]);
      expect((await trial.db.errorOf('INSERT INTO parts (item, at) VALUES (99, NOW())'))?.message).toContain(
        'foreign key',
      );
      expect(await trial.drift()).toEqual([]);
    });
  },
  MYSQL_FAMILY,
);
