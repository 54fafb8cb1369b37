import { Trial } from '../changes/trial';
import { createDatabase, describeEngines, POSTGRES } from '../support';
import { col, computed, enumOf, foreignKey, grant, id, index, int, key, policy, table } from '../support/source';
import { accessOf, APP, define, items, OTHER, secured, shop } from './helpers';

const roles = [APP];
const may = (privileges, options) => grant({ to: [APP], privileges, ...options });
const listed = (options) =>
  `@View(${JSON.stringify({ name: 'listed', sql: 'SELECT id FROM items', ...options })}) export class Listed {}`;
const purge = (options) => define('Function', { name: 'purge', returns: 'int', body: 'SELECT 1', ...options });
const raw = (up, down) => define('Sql', { name: 'raw', up, down });
const closing = (type: string) =>
  raw(
    [`CREATE FUNCTION purge(n ${type}) RETURNS int LANGUAGE sql AS 'SELECT 1'`, `COMMENT ON FUNCTION purge IS 'x'`],
    `DROP FUNCTION purge(${type})`,
  );
const ofType = (name: string) =>
  `SELECT has_type_privilege('${OTHER}', oid, 'USAGE'), obj_description(oid) FROM pg_type WHERE typname = '${name}'`;
const state = (values) => items(col('state', enumOf(values, { enumName: 'state' })));
const ruled = (dataType: string) => secured(col('shop', { dataType }), policy({ name: 'own', using: 'shop = 1' }));

/** Before, after, what is done by hand, and a query whose answer must stay. */
const KEPT = {
  'the readers of a changed view in free SQL': [
    [items(), raw('CREATE VIEW listed AS SELECT 1 AS n', 'DROP VIEW listed')],
    [items(), raw('CREATE VIEW listed AS SELECT 2 AS n', 'DROP VIEW listed')],
    [`GRANT SELECT ON listed TO ${OTHER}`],
    `SELECT has_table_privilege('${OTHER}', 'listed', 'SELECT')`,
  ],
  'a revoke on a commented function in free SQL': [
    closing('int'),
    closing('int8'),
    ['REVOKE ALL ON FUNCTION purge FROM PUBLIC'],
    `SELECT has_function_privilege('${OTHER}', oid, 'EXECUTE') FROM pg_proc WHERE proname = 'purge'`,
  ],
  'a revoke and a comment on an enum that loses a value': [
    state(['new', 'old']),
    state(['new']),
    ['REVOKE ALL ON TYPE state FROM PUBLIC', `COMMENT ON TYPE state IS 'x'`],
    ofType('state'),
  ],
  'a revoke on a domain that gets another type': [
    define('Domain', { name: 'amount', type: 'integer' }),
    define('Domain', { name: 'amount', type: 'bigint' }),
    ['REVOKE ALL ON TYPE amount FROM PUBLIC'],
    ofType('amount'),
  ],
  'the users of a sequence that becomes an identity': [
    table('items', [key('SERIAL')]),
    table('items', [id]),
    [
      `GRANT USAGE ON items_id_seq TO ${OTHER} WITH GRANT OPTION`,
      `ALTER DEFAULT PRIVILEGES GRANT UPDATE ON SEQUENCES TO ${APP}`,
    ],
    `SELECT a.grantee, a.privilege_type, a.is_grantable FROM pg_class, aclexplode(relacl) a WHERE relname = 'items_id_seq' ORDER BY 1, 2`,
  ],
  'the comment of a policy': [
    ruled('INTEGER'),
    ruled('BIGINT'),
    [`COMMENT ON POLICY own ON items IS 'x'`],
    `SELECT obj_description(oid, 'pg_policy') FROM pg_policy`,
  ],
};

describeEngines(
  'access to what is made again',
  (engine) => {
    test.each(Object.entries(KEPT))('keeps %s', async (_, [before, after, byHand, query]) => {
      const db = await createDatabase(engine);
      for (const online of [false, true]) {
        const trial = await Trial.of(db, before);
        await db.run(...byHand);
        const kept = await db.query(query);
        await trial.generate(after, { online, answers: { allowDrops: true } });
        await trial.up();
        expect(await db.query(query)).toEqual(kept);
        await trial.down();
        expect(await db.query(query)).toEqual(kept);
      }
    });

    test('a view in free SQL loses the options that its statement gave up', async () => {
      const schema = (head: string, tail: string) => [
        items(),
        raw(`CREATE VIEW listed ${head} AS SELECT id FROM items ${tail}`, 'DROP VIEW listed'),
      ];
      const trial = await Trial.of(
        await createDatabase(engine),
        schema('WITH (security_barrier)', 'WITH CHECK OPTION'),
      );
      await trial.generate(schema('', ''));
      await trial.up();
      expect(await trial.db.query(`SELECT reloptions FROM pg_class WHERE relname = 'listed'`)).toEqual([[null]]);
    });

    test('a grant that goes does not come back with its column', async () => {
      const area = (calculate: string) => computed('area', { dataType: 'INTEGER', calculate });
      const before = items(shop, area('shop * 2'), may(['SELECT'], { columns: ['area'] }));
      const trial = await Trial.of(await createDatabase(engine), before, { roles });
      await trial.generate(items(shop, area('shop * 3')));
      await trial.up();
      expect(await trial.db.query(`SELECT has_column_privilege('${APP}', 'items', 'area', 'SELECT')::text`)).toEqual([
        ['false'],
      ]);
    });

    test("undoing a role's listing revokes what it got on a view that is made again", async () => {
      const trial = await Trial.of(await createDatabase(engine), [items(), listed()]);
      trial.config.roles = roles;
      await trial.generate([items(), `${may(['SELECT'])}\n${listed({ sql: 'SELECT id, 1 AS n FROM items' })}`]);
      await trial.up();
      await trial.down();
      expect(await accessOf(trial)).toEqual([]);
    });

    test('a new column commits with the revoke that hides it', async () => {
      const trial = await Trial.of(await createDatabase(engine), items(shop, may(['SELECT'])), { roles });
      await trial.db.run('INSERT INTO items (shop) VALUES (1), (1)');
      const members = [shop, col('secret', int()), index('one', ['shop'], { isUnique: true })];
      await trial.generate(items(...members, may(['SELECT'], { columns: ['shop'] })), { online: true });
      await expect(trial.up()).rejects.toThrow('could not create unique index');
      expect(await trial.db.query(`SELECT has_column_privilege('${APP}', 'items', 'secret', 'SELECT')::text`)).toEqual([
        ['false'],
      ]);
    });

    test('rows move to a new partition under forced row security', async () => {
      const schema = (...partitions) => [
        table('items', [id], {
          rowSecurity: 'forced',
          partitionBy: 'LIST (id)',
          partitions: [...partitions, { name: 'rest', bounds: 'DEFAULT' }],
        }),
        table('notes', [id, `${foreignKey({ table: 'items', key: 'id' })} ${col('item', int())}`], {
          rowSecurity: 'forced',
        }),
      ];
      const trial = await Trial.of(await createDatabase(engine), schema());
      await trial.db.asAdministrator('INSERT INTO items VALUES (1), (2); INSERT INTO notes (item) VALUES (1)');
      await trial.generate(schema({ name: 'one', bounds: 'IN (1)' }));
      await trial.up();
      expect(await trial.db.query('SELECT id::text FROM one')).toEqual([['1']]);
      expect(await trial.drift()).toEqual([]);
      await trial.down();
      expect(await trial.db.query('SELECT id::text FROM rest ORDER BY 1')).toEqual([['1'], ['2']]);
    });

    test.each([
      ['function', purge(), purge({ attributes: 'SECURITY DEFINER' })],
      ['view', [items(), listed()], [items(), listed({ security: 'invoker' })]],
    ])('a %s that comes to run as its owner widens access', async (kind, before, after) => {
      const trial = await Trial.of(await createDatabase(engine), before);
      const { up, down } = await trial.generate(after);
      const widens = (steps) => steps.some(({ hazards = [] }) => hazards.some(({ kind }) => kind === 'widens-access'));
      expect([widens(up), widens(down)]).toEqual(kind === 'function' ? [true, false] : [false, true]);
    });

    test.each([
      ['TABLE items', [items(may(['SELECT'])), purge()]],
      ['FUNCTION purge', [items(), purge({ grants: [{ to: [APP], privileges: ['EXECUTE'] }] })]],
      ['SCHEMA public', [items(), purge(), define('Grant', { to: [APP], privileges: ['CREATE'] })]],
    ])("stops where a grant on another's %s would do nothing", async (object, after) => {
      const trial = await Trial.of(await createDatabase(engine), [items(), purge()], { roles });
      await trial.db.asAdministrator(`ALTER ${object} OWNER TO ${OTHER}`);
      await trial.db.asAdministrator(`GRANT ALL ON ${object} TO ${trial.db.owner}`);
      await trial.generate(after);
      await expect(trial.up()).rejects.toThrow(/owner/);
    });
  },
  POSTGRES,
);
