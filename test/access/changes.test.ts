import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { expectSameCatalog, showingSql, Trial } from '../changes/trial';
import { createDatabase, describeEngines, POSTGRES } from '../support';
import { col, enumOf, grant, id, index, int, key, policy, table, view } from '../support/source';
import { accessOf, APP, define, items, OTHER, secured, shop, statementsOf } from './helpers';

const roles = [APP, 'PUBLIC'];
const rule = (options) => policy({ name: 'own', to: [APP], using: 'shop = 1', ...options });
const may = (privileges, options) => grant({ to: [APP], privileges, ...options });
const wide = col('shop', { dataType: 'BIGINT' });
const runs = [{ to: [APP], privileges: ['EXECUTE'] }];
const purge = (parameters, grants) =>
  define('Function', { name: 'purge', parameters, returns: 'int', body: 'SELECT 1', grants });
const listed = `${may(['SELECT'])}\n${view('listed', 'SELECT shop FROM items')}`;
const usage = define('Grant', { schema: 'crm', to: [APP], privileges: ['USAGE'] });
const crm = define('Sql', { name: 'crm', up: 'CREATE SCHEMA crm', down: 'DROP SCHEMA crm' });
const note = define('Sql', {
  name: 'note',
  up: `COMMENT ON POLICY own ON items IS 'x'`,
  down: 'COMMENT ON POLICY own ON items IS NULL',
});
const reader = table('notes', [id, rule({ using: 'id IN (SELECT shop FROM items)' })], { rowSecurity: true });
const forced = table('items', [id, shop], { rowSecurity: 'forced' });

/** Before, after, whether it widens access, and how its statements start. */
const CASES = {
  'row security is turned on': [items(shop), secured(shop, rule()), false, ['CREATE POLICY', 'ALTER TABLE']],
  'row security is turned off': [secured(shop, rule()), items(shop), true, ['ALTER TABLE', 'DROP POLICY']],
  'row security is no longer forced': [forced, secured(shop), true],
  'a condition changes': [
    secured(shop, rule()),
    secured(shop, rule({ using: 'true', to: undefined })),
    true,
    ['ALTER POLICY'],
  ],
  'a policy is renamed': [secured(shop, rule()), secured(shop, rule({ name: 'mine' })), false, ['ALTER POLICY']],
  'a restrictive policy goes': [secured(shop, rule({ restrictive: true })), secured(shop), true],
  'a policy turns restrictive': [secured(shop, rule()), secured(shop, rule({ restrictive: true })), false],
  'a column is renamed under a policy and a grant': [
    secured(shop, rule(), may(['UPDATE'], { columns: ['shop'] })),
    secured(
      col('store', int(), { renamedFrom: 'shop' }),
      rule({ using: 'store = 1' }),
      may(['UPDATE'], { columns: ['store'] }),
    ),
    false,
    ['ALTER TABLE'],
  ],
  'a column widens under a commented policy': [[secured(shop, rule()), note], [secured(wide, rule()), note], false],
  "a column widens under another table's policy": [[items(shop), reader], [items(wide), reader], false],
  'a policy uses a new value of an enum': [
    secured(col('state', enumOf(['new'])), rule({ using: `state = 'new'` })),
    secured(col('state', enumOf(['new', 'done'])), rule({ using: `state = 'done'` })),
    true,
  ],
  'a grant narrows to a column': [
    items(shop, may(['ALL'])),
    items(shop, may(['SELECT'], { columns: ['shop'] })),
    false,
  ],
  'a grant can be passed on': [items(may(['SELECT'])), items(may(['SELECT'], { withGrantOption: true })), true],
  'a table is renamed with its sequence': [
    table('items', [key('SERIAL'), may(['USAGE'], { sequenceOf: 'id' })]),
    table('goods', [key('SERIAL'), may(['USAGE'], { sequenceOf: 'id' })], { renamedFrom: 'items' }),
    false,
  ],
  'a view is made again': [[items(shop), listed], [items(wide), listed], false],
  'a view is made again without its grant': [
    [items(shop), listed],
    [items(wide), view('listed', 'SELECT shop FROM items')],
    false,
  ],
  'a parameter widens': [purge('n int', runs), purge('n int8', runs), false],
  'a function is opened': [
    purge('n int'),
    purge('n int', [{ to: ['public'], privileges: ['ALL'] }]),
    true,
    ['GRANT EXECUTE'],
  ],
  'a schema comes with its grant': [items(), [items(), table('leads', [id], { schema: 'crm' }), usage], false],
  'a schema of free SQL comes with its grant': [items(), [items(), crm, usage], false],
  'an empty schema gets a table': [[crm, usage], [table('leads', [id], { schema: 'crm' }), usage], false],
  'the default schema is granted': [items(), [items(), define('Grant', { to: [APP], privileges: ['CREATE'] })], true],
};

describeEngines(
  'access',
  (engine) => {
    test.each(Object.entries(CASES))('%s', async (_, [before, after, widens, starts]) => {
      const db = await createDatabase(engine);
      await Trial.of(db, after, { roles });
      const fresh = await db.catalog();
      for (const online of [false, true]) {
        const trial = await Trial.of(db, before, { roles });
        const old = await db.catalog();
        const created = await trial.generate(after, { online });
        await showingSql(created, async () => {
          const hazards = created.up.flatMap(({ hazards = [] }) => hazards.map(({ kind }) => kind));
          expect(hazards.includes('widens-access')).toBe(widens);
          if (starts) expect(statementsOf(created.up).map((sql) => sql.split(' ', 2).join(' '))).toEqual(starts);
          await trial.up();
          expectSameCatalog(await db.catalog(), fresh, 'after up');
          expect((await trial.drift()).filter((line) => !line.includes('SQL object'))).toEqual([]);
          await trial.down();
          expectSameCatalog(await db.catalog(), old, 'after down');
        });
      }
    });

    test('an online migration that fails leaves every policy in place, and resumes', async () => {
      const rules = [rule(), rule({ name: 'limit', using: 'shop > 0', restrictive: true })];
      const trial = await Trial.of(await createDatabase(engine), secured(shop, ...rules));
      await trial.db.run('INSERT INTO items (shop) VALUES (70000), (70000)');
      const before = await accessOf(trial);
      const narrow = col('shop', { dataType: 'SMALLINT' });
      const { up } = await trial.generate(secured(narrow, ...rules, index('one', ['shop'], { isUnique: true })), {
        online: true,
      });
      expect(up.at(-1).sql).toContain('CONCURRENTLY');

      await expect(trial.up()).rejects.toMatchObject({
        hint: expect.stringContaining('Nothing of this migration is applied'),
      });
      expect(await accessOf(trial)).toEqual(before);
      await trial.db.run('UPDATE items SET shop = 1');
      await expect(trial.up()).rejects.toThrow('could not create unique index');
      expect(await accessOf(trial)).toEqual(before);
      await trial.db.run('UPDATE items SET shop = id');
      await trial.up();
      expect(await trial.drift()).toEqual([]);
    });

    test("a dry run's script keeps a group in one transaction", async () => {
      const trial = await Trial.of(await createDatabase(engine), secured(shop, rule()));
      await trial.generate(secured(wide, rule()), { online: true });
      const { sql } = await migrateUp(trial.config, { dryRun: true });
      const group = sql.split('COMMIT;').find((part) => part.includes('DROP POLICY'));
      expect(group).toMatch(/BEGIN[^]*DROP POLICY[^]*TYPE bigint[^]*CREATE POLICY/);
    });

    test("new objects shed a managed role's default privileges, and keep another's", async () => {
      const trial = await Trial.of(await createDatabase(engine), table('first', [id]), { roles });
      await trial.db.run(`ALTER DEFAULT PRIVILEGES GRANT UPDATE ON TABLES TO ${APP}, ${OTHER}`);
      await trial.db.run(`ALTER DEFAULT PRIVILEGES GRANT USAGE ON SEQUENCES TO ${APP}`);
      await trial.generate([table('first', [id]), items(may(['SELECT'])), purge('')]);
      await trial.up();
      expect(await accessOf(trial)).toEqual([
        `privilege items | ${APP} | SELECT | f`,
        `privilege items | ${OTHER} | UPDATE | f`,
      ]);
    });

    test('listing a role makes its privileges exact, and taking it off revokes nothing', async () => {
      const trial = await Trial.of(await createDatabase(engine), items());
      await trial.db.run(`GRANT DELETE ON items TO ${APP}`);
      for (const [listed, source] of [
        [[APP], items(may(['SELECT']))],
        [[], items()],
      ]) {
        trial.config.roles = listed;
        expect((await trial.generate(source)).status).toBe('created');
        await trial.up();
        expect(await accessOf(trial)).toEqual([`privilege items | ${APP} | SELECT | f`]);
      }
    });

    test('a missing role, or a managed deployer, stops a migration before its first change', async () => {
      const db = await createDatabase(engine);
      await expect(Trial.of(db, secured(shop, rule({ to: ['no one'] })), { online: true })).rejects.toThrow(
        'Role no one does not exist',
      );
      expect((await db.rows()).size).toBe(0);
      await expect(Trial.of(db, items(), { roles: [db.owner] })).rejects.toThrow('This account is under "roles"');
    });
  },
  POSTGRES,
);
