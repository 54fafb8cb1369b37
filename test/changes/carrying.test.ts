import { readFileSync, writeFileSync } from 'node:fs';
import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { deployed, items, typed } from '../environments/deployment';
import { cuttingProxy } from '../running/cutting-proxy';
import { describeEngines, MYSQL_FAMILY, onCleanup, onServer, POSTGRES, type Engine } from '../support';
import { clientOf, runInClient } from '../support/client';
import { col, computed, define, foreignKey, id, index, int, required, table, trigger, varchar, view } from './parts';
import type { Trial } from './trial';

const ADMINISTRATOR = { administrator: true };
const backfill = { answers: { backfill: ['items.stock=5'] } };
const stock = col('stock', int(required));

/** To be called before the database is made, so that it goes after it. */
async function account(engine: Engine): Promise<string> {
  const name = `orm_test_${Math.random().toString(36).slice(2)}`;
  await onServer(engine, `CREATE USER ${name}`);
  onCleanup(() => onServer(engine, `DROP USER ${name}`));
  return name;
}

/** What the queries give is the same after `up`, which loses its connection at each of the texts, and after `down`. */
async function expectCarried(trial: Trial, queries: string[], cuts: RegExp[] = []): Promise<void> {
  const look = async () => {
    const found = [];
    for (const sql of queries) found.push(await trial.db.query(sql));
    return found;
  };
  const before = await look();
  for (const rows of before) expect(rows).not.toEqual([]);
  const proxy = await cuttingProxy(trial.db.url);
  for (const cut of cuts) {
    const at = (text: string) => cut.test(text) && !text.includes('orm_migrations');
    const up = () => migrateUp({ ...trial.config, url: proxy.url });
    expect([cut, await proxy.cutting({ at, deliver: true }, up)]).toEqual([cut, true]);
  }
  await trial.up();
  expect(await look()).toEqual(before);
  await migrateDown(trial.config, { yes: true });
  expect(await look()).toEqual(before);
  expect(await trial.db.query('SELECT step FROM orm_migrations_journal')).toEqual([]);
}

describeEngines(
  'making an object again on PostgreSQL',
  (engine) => {
    const acl = (column: string) => `(SELECT array_agg(a::text ORDER BY a::text) FROM unnest(${column}) a)::text`;
    const pass = `CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END'`;
    const listed = (length: number) => [
      items(col('title', varchar(length))),
      view('listed', 'SELECT id, title FROM items'),
    ];

    test.each([false, true])('keeps all that hangs on a view (online: %s)', async (online) => {
      const role = await account(engine);
      const trial = await deployed(engine, listed(20), ADMINISTRATOR);
      await trial.db.run(
        pass,
        `ALTER VIEW listed OWNER TO ${role}`,
        'GRANT SELECT ON listed TO pg_monitor WITH GRANT OPTION',
        'GRANT UPDATE (title) ON listed TO PUBLIC',
        `REVOKE DELETE ON listed FROM ${role}`,
        'ALTER DEFAULT PRIVILEGES GRANT INSERT ON TABLES TO pg_signal_backend',
        `COMMENT ON VIEW listed IS 'it''s 100% $$'`,
        `COMMENT ON COLUMN listed.title IS 'a \\ b'`,
        'ALTER VIEW listed SET (security_barrier)',
        `ALTER VIEW listed ALTER id SET DEFAULT 7`,
        'CREATE TRIGGER instead INSTEAD OF DELETE ON listed FOR EACH ROW EXECUTE FUNCTION pass()',
        'CREATE RULE never AS ON UPDATE TO listed DO INSTEAD NOTHING',
      );
      await trial.generate(listed(40), { online });
      await expectCarried(
        trial,
        [
          `SELECT relowner, ${acl('relacl')}, reloptions::text, obj_description(oid) FROM pg_class WHERE relname = 'listed'`,
          `SELECT attacl::text, atthasdef, col_description(attrelid, attnum) FROM pg_attribute WHERE attrelid = 'listed'::regclass ORDER BY attnum`,
          `SELECT pg_get_triggerdef(oid) FROM pg_trigger`,
          `SELECT definition FROM pg_rules WHERE tablename = 'listed'`,
        ],
        [/DROP VIEW/, /CREATE VIEW/],
      );
    });

    test('keeps the owner and the grants of a type that is retyped', async () => {
      const role = await account(engine);
      const types = (type: string) => [
        define('Domain', { name: 'amount', type }),
        define('Composite', { name: 'price', fields: [{ name: 'net', type: 'amount' }] }),
      ];
      const trial = await deployed(engine, types('integer'), ADMINISTRATOR);
      await trial.db.run(
        `ALTER DOMAIN amount OWNER TO ${role}`,
        `ALTER TYPE price OWNER TO ${role}`,
        'REVOKE ALL ON TYPE amount, price FROM PUBLIC',
        'GRANT USAGE ON TYPE amount, price TO pg_monitor',
      );
      await trial.generate(types('bigint'));
      await expectCarried(trial, [
        `SELECT typowner, ${acl('typacl')} FROM pg_type WHERE typname IN ('amount', 'price') ORDER BY typname`,
      ]);
    });

    test('does not carry an option that the entities gave up', async () => {
      const schema = (options) => [
        items(),
        `@View(${JSON.stringify({ name: 'listed', sql: 'SELECT id FROM items', ...options })}) export class Listed {}`,
      ];
      const trial = await deployed(engine, schema({ checkOption: 'LOCAL' }));
      await trial.generate(schema({}));
      await trial.up();
      expect(await trial.db.query(`SELECT reloptions FROM pg_class WHERE relname = 'listed'`)).toEqual([[null]]);
    });

    test('stops first where the view could not go back to its owner', async () => {
      const role = await account(engine);
      const trial = await deployed(engine, listed(20));
      await trial.db.asAdministrator(`ALTER VIEW listed OWNER TO ${role}`);
      const before = await trial.db.catalog();
      await trial.generate(listed(40), { online: true });
      await expect(trial.up()).rejects.toThrow(`may not give it back to its owner, ${role}`);
      expect(await trial.db.catalog()).toEqual(before);
    });

    test('keeps a function closed when its signature changes', async () => {
      const schema = (type: string) =>
        define('Function', {
          name: 'purge',
          parameters: `days ${type}, double precision, OUT n integer`,
          returns: 'integer',
          body: 'SELECT 1',
        });
      const trial = await deployed(engine, schema('integer'));
      await trial.db.run('REVOKE ALL ON FUNCTION purge FROM PUBLIC', `COMMENT ON FUNCTION purge IS 'careful'`);
      await trial.generate(schema('bigint'), { online: true });
      const query = `SELECT proacl::text, obj_description(oid, 'pg_proc') FROM pg_proc WHERE proname = 'purge'`;
      await expectCarried(trial, [query], [/DROP FUNCTION/]);
    });

    test('keeps a function closed whose old signature a dropped column needs to the end', async () => {
      const next = (type: string) =>
        define('Function', {
          name: 'next',
          parameters: `n ${type}`,
          returns: 'integer',
          attributes: 'IMMUTABLE',
          body: 'SELECT 1',
        });
      const trial = await deployed(engine, [
        next('integer'),
        items("@Column({ options: { dataType: 'INTEGER', defaultValue: sql`next(1)` } }) old: any;"),
      ]);
      await trial.db.run('REVOKE ALL ON FUNCTION next FROM PUBLIC');
      await trial.generate([next('bigint'), items()], { answers: { allowDrops: true } });
      await expectCarried(trial, [`SELECT proacl::text FROM pg_proc WHERE proname = 'next'`]);
    });

    test.each([false, true])('keeps what hangs on an index, a trigger and a column (online: %s)', async (online) => {
      const schema = (v) =>
        items(
          col('size', int(required)),
          computed('area', { dataType: 'INTEGER', calculate: v('size * 2', 'size * 3') }),
          index('by_size', v(['size'], ['size', 'id']), { isUnique: true }),
          trigger({
            name: 'retired',
            timing: v('BEFORE', 'AFTER'),
            event: 'UPDATE',
            triggerFunction: 'BEGIN RETURN NEW; END;',
          }),
        );
      const trial = await deployed(
        engine,
        schema((old) => old),
      );
      await trial.db.run(
        'ALTER TABLE items CLUSTER ON by_size, REPLICA IDENTITY USING INDEX by_size, DISABLE TRIGGER retired',
        'ALTER TABLE items ALTER area SET STATISTICS 7, ADD CONSTRAINT manual_check CHECK (area > 0)',
        `COMMENT ON INDEX by_size IS 'by hand'`,
        'CREATE UNIQUE INDEX manual_area ON items (area, size)',
        'CREATE STATISTICS manual_statistics ON area, size FROM items',
        'GRANT SELECT (area) ON items TO pg_monitor',
      );
      await trial.generate(
        schema((_, next) => next),
        { online },
      );
      await expectCarried(
        trial,
        [
          `SELECT indisclustered, indisreplident, obj_description(indexrelid) FROM pg_index WHERE indexrelid = 'by_size'::regclass`,
          'SELECT tgenabled FROM pg_trigger',
          `SELECT attacl::text, attstattarget FROM pg_attribute WHERE attrelid = 'items'::regclass AND attname = 'area'`,
          `SELECT indexdef FROM pg_indexes WHERE indexname = 'manual_area'`,
          `SELECT conname FROM pg_constraint WHERE conname = 'manual_check'`,
          'SELECT stxname FROM pg_statistic_ext',
        ],
        [/DROP COLUMN/, /CREATE UNIQUE INDEX CONCURRENTLY|CREATE UNIQUE INDEX "by_size/],
      );
    });

    test.each([false, true])('fills a column unseen by any trigger (online: %s)', async (online) => {
      const trial = await deployed(engine, items());
      await trial.db.run(
        'INSERT INTO items DEFAULT VALUES',
        `CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN RAISE 'seen'; END$$`,
        ...['a', 'b', 'c'].map((name) => `CREATE TRIGGER ${name} AFTER UPDATE ON items EXECUTE FUNCTION refuse()`),
        'ALTER TABLE items ENABLE ALWAYS TRIGGER b, DISABLE TRIGGER c',
      );
      await trial.generate(items(stock), { ...backfill, online });
      await expectCarried(trial, ['SELECT tgname, tgenabled FROM pg_trigger ORDER BY 1'], [/UPDATE "items"/]);
    });
  },
  POSTGRES,
);

describeEngines(
  'making an object again on MySQL',
  (engine) => {
    const triggers = `SELECT trigger_name, definer, sql_mode, action_order FROM information_schema.triggers
      WHERE trigger_schema = DATABASE() ORDER BY 1`;
    const touch = trigger({
      name: 'touch',
      timing: 'BEFORE',
      event: 'UPDATE',
      triggerFunction: 'SET NEW.n = NEW.n + 1',
    });
    const tally = 'CREATE TRIGGER tally BEFORE UPDATE ON items FOR EACH ROW SET NEW.n = NEW.n + 10';

    test('keeps definers, modes and grants when another account deploys', async () => {
      const role = await account(engine);
      const schema = (n: number) => [
        items(col('n', int())),
        view('listed', `SELECT id + ${n} AS id FROM items`),
        define('Procedure', { name: 'tidy', body: `BEGIN SELECT ${n}; END` }),
      ];
      const trial = await deployed(engine, schema(1), ADMINISTRATOR);
      await trial.db.run(
        `ALTER DEFINER = ${role} VIEW listed AS SELECT id + 1 AS id FROM items`,
        'DROP PROCEDURE tidy',
        `SET @mode = @@sql_mode, sql_mode = 'NO_ZERO_DATE'`,
        `CREATE DEFINER = ${trial.db.owner} PROCEDURE tidy() BEGIN SELECT 1; END`,
        'SET sql_mode = @mode',
        `GRANT EXECUTE ON PROCEDURE tidy TO ${role} WITH GRANT OPTION`,
      );
      await trial.generate(schema(2));
      await expectCarried(
        trial,
        [
          'SELECT definer FROM information_schema.views WHERE table_schema = DATABASE()',
          'SELECT definer, sql_mode FROM information_schema.routines WHERE routine_schema = DATABASE()',
          `SELECT proc_priv FROM mysql.procs_priv WHERE user = '${role}'`,
        ],
        [/DROP VIEW/, ...(engine === 'mysql' ? [/DROP PROCEDURE/] : []), /CREATE .*PROCEDURE `tidy`\(/],
      );
    });

    test('fills a column unseen by any trigger, and puts each back as it was', async () => {
      const trial = await deployed(engine, items(col('n', int()), touch));
      await trial.db.run('INSERT INTO items (n) VALUES (0)', tally);
      await trial.generate(items(col('n', int()), touch, stock), backfill);
      await expectCarried(
        trial,
        [triggers, 'SELECT n FROM items'],
        [/DROP TRIGGER `touch/, /DROP TRIGGER IF EXISTS/, /UPDATE `items`/, /TRIGGER `?tally`? BEFORE/],
      );
    });

    test('puts the triggers back when the update fails', async () => {
      const trial = await deployed(engine, items(col('n', int())));
      await trial.db.run('INSERT INTO items (n) VALUES (0)', tally);
      const before = await trial.db.query(triggers);
      await trial.generate(items(col('n', int()), stock), { answers: { backfill: ['items.stock=missing()'] } });
      await expect(trial.up()).rejects.toThrow(/missing/);
      expect(await trial.db.query(triggers)).toEqual(before);
      expect(await trial.db.query('SELECT step FROM orm_migrations_journal WHERE format = 2')).toEqual([]);
    });

    test("stops first at another account's trigger", async () => {
      const trial = await deployed(engine, items(col('n', int())));
      await trial.db.asAdministrator(tally);
      const before = await trial.db.catalog();
      const answers = { rename: ['items=goods'], backfill: ['goods.stock=5'] };
      await trial.generate(table('goods', [id, col('n', int()), stock]), { answers });
      await expect(trial.up()).rejects.toThrow(/trigger tally .* may not name another as a definer/);
      expect(await trial.db.catalog()).toEqual(before);
    });

    test('keeps the attributes of a column and of an index, and what others put on a copied column', async () => {
      const schema = (v) =>
        items(
          col('size', int()),
          typed('price', v('INTEGER', 'BIGINT')),
          col('note', varchar(v(20, 30))),
          typed('place', 'POINT', { comment: v(undefined, 'where') }),
          computed('area', { dataType: 'INTEGER', calculate: v('size * 2', 'size * 3') }),
          index('by_size', v(['size'], ['size', 'id'])),
        );
      const trial = await deployed(
        engine,
        schema((old) => old),
      );
      await trial.db.run(
        ...(engine === 'mysql'
          ? [
              'MODIFY place point SRID 4326',
              'MODIFY note varchar(20) /*!80023 INVISIBLE */',
              'ALTER INDEX by_size INVISIBLE',
            ]
          : [`MODIFY note varchar(20) COMPRESSED INVISIBLE CHECK (note <> '')`, 'ALTER INDEX by_size IGNORED']
        ).map((action) => `ALTER TABLE items ${action}`),
        'ALTER TABLE items ADD UNIQUE manual_price (size, price), ADD INDEX manual_alone (price), ADD INDEX manual_area (area, size)',
        'ALTER TABLE items ADD CONSTRAINT manual_check CHECK (price > 0)',
        'INSERT INTO items (size, price) VALUES (1, 5), (1, 6)',
      );
      await trial.generate(
        schema((_, next) => next),
        { answers: { using: ['items.price=price * 100'] } },
      );
      const here = `table_schema = DATABASE() AND table_name = 'items'`;
      await expectCarried(
        trial,
        [
          `SELECT column_name, extra, ${engine === 'mysql' ? 'srs_id' : `column_type LIKE '%COMPRESSED%'`} FROM information_schema.columns WHERE ${here} ORDER BY 1`,
          `SELECT index_name, column_name, ${engine === 'mysql' ? 'is_visible' : 'ignored'} FROM information_schema.statistics
           WHERE ${here} AND column_name <> 'id' ORDER BY 1, seq_in_index`,
          'SELECT constraint_name FROM information_schema.check_constraints WHERE constraint_schema = DATABASE() ORDER BY 1',
        ],
        [/DROP COLUMN `area`/, /DROP COLUMN `price`/],
      );
    });
  },
  MYSQL_FAMILY,
);

describeEngines('a generated migration', (engine) => {
  test('says what it carries in a word or two, which must fit the statement', async () => {
    const schema = (n: number) => [items(), view('listed', `SELECT ${n} AS n FROM items`)];
    const trial = await deployed(engine, schema(1));
    const { files } = await trial.generate(schema(2));
    const source = readFileSync(files[0], 'utf8');
    expect(source).toMatch(/DROP VIEW .listed.., \{ saves: 'view listed' \}\);/);
    writeFileSync(files[0], source.replace('DROP VIEW', 'DROP TABLE'));
    await expect(trial.up()).rejects.toThrow('`saves`, which does not fit its statement');
  });

  (clientOf(engine) ? test : test.skip).each([false, true])(
    'carries in a printed script, or stops it where a run can go on (online: %s)',
    async (online) => {
      const schema = (n: number, extra?) => [
        items(col('n', int()), extra),
        view('listed', `SELECT ${n} AS n FROM items`),
        define('Procedure', { name: 'tidy', body: engine === 'postgres' ? `BEGIN PERFORM ${n}; END` : `DO ${n}` }),
      ];
      const trial = await deployed(engine, schema(1));
      await trial.db.run(
        'INSERT INTO items (n) VALUES (0)',
        ...(engine === 'postgres'
          ? [
              'GRANT SELECT ON listed TO pg_monitor',
              `CREATE FUNCTION tally() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.n = 1; RETURN NEW; END'`,
              'CREATE TRIGGER tally BEFORE UPDATE ON items FOR EACH ROW EXECUTE FUNCTION tally()',
            ]
          : ['CREATE TRIGGER tally BEFORE UPDATE ON items FOR EACH ROW SET NEW.n = 1']),
      );
      await trial.generate(schema(2, stock), { ...backfill, online });
      const { sql } = await migrateUp(trial.config, { dryRun: true });
      const { stderr } = runInClient(trial.db, sql);
      expect(stderr).toMatch(engine === 'postgres' && !online ? /^$/ : /has something to carry/);
      await trial.up();
      await trial.db.run('INSERT INTO items (n, stock) VALUES (0, 7)', 'UPDATE items SET stock = 8 WHERE stock = 7');
      expect(await trial.db.query('SELECT n, stock FROM items ORDER BY id')).toEqual([
        ['0', '5'],
        ['1', '8'],
      ]);
      if (engine === 'postgres')
        expect(await trial.db.query(`SELECT has_table_privilege('pg_monitor', 'listed', 'SELECT')`)).toEqual([['t']]);
    },
  );

  test.each([
    ['required', []],
    ['nullable', ['INSERT INTO people (id) VALUES (1)', 'INSERT INTO pets (owner_id) VALUES (1)']],
  ])('brings a dropped foreign key back %s, as the rows allow', async (expected, rows) => {
    const schema = (...members) => [table('people', [id]), table('pets', [id, ...members])];
    const trial = await deployed(
      engine,
      schema(`${foreignKey({ table: 'people' })} ${col('owner_id', int(required))}`),
    );
    await trial.db.run(...rows);
    const before = await trial.db.catalog();
    await trial.generate(schema(), { answers: { allowDrops: true } });
    await trial.up();
    await trial.down();
    expect((await trial.db.catalog()).join() === before.join() ? 'required' : 'nullable').toBe(expected);
  });
});
