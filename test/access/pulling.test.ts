import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { pullEntities } from '../../src/pull/pull-entities';
import { expectSameCatalog, Trial } from '../changes/trial';
import { createDatabase, createProject, describeEngines, POSTGRES, REPOSITORY } from '../support';
import { grant, policy } from '../support/source';
import { APP, OTHER, secured, shop } from './helpers';

const sourceOf = (project) =>
  readdirSync(project.path('entities'))
    .map((name) => project.read(`entities/${name}`))
    .join('\n');

const HISTORY = [
  [
    'CREATE SCHEMA crm',
    `GRANT USAGE ON SCHEMA crm TO ${APP}, PUBLIC`,
    `ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT SELECT ON TABLES TO ${APP}`,
    'CREATE TABLE items (id serial PRIMARY KEY, shop int)',
    'CREATE VIEW listed AS SELECT id FROM items',
    'CREATE SEQUENCE tickets',
    `CREATE FUNCTION pick(a int, b text DEFAULT 'x') RETURNS int LANGUAGE sql AS 'SELECT 1'`,
    `CREATE FUNCTION pick(a date) RETURNS int LANGUAGE sql AS 'SELECT 2'`,
    'CREATE POLICY own ON items USING ((SELECT true))',
  ],
  [
    'CREATE TABLE crm.leads (id int PRIMARY KEY)',
    'ALTER TABLE items ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY',
    `ALTER POLICY own ON items TO ${APP} USING (shop IN (SELECT id FROM crm.leads))`,
    'CREATE POLICY adds ON items AS RESTRICTIVE FOR INSERT WITH CHECK (pick(shop) = 1)',
    `GRANT UPDATE (shop) ON items TO ${APP} WITH GRANT OPTION`,
    `GRANT USAGE ON items_id_seq, tickets TO ${APP}`,
    'REVOKE ALL ON FUNCTION pick(int, text) FROM PUBLIC',
    `GRANT CREATE ON SCHEMA crm TO ${APP}`,
    `ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT INSERT ON TABLES TO ${APP}`,
  ],
  [
    'ALTER TABLE items NO FORCE ROW LEVEL SECURITY, DISABLE ROW LEVEL SECURITY',
    'DROP POLICY own ON items',
    `REVOKE ALL ON items, listed, tickets FROM ${APP}`,
    `REVOKE ALL ON SCHEMA crm FROM ${APP}`,
    `ALTER DEFAULT PRIVILEGES IN SCHEMA public REVOKE ALL ON TABLES FROM ${APP}`,
  ],
];

describeEngines(
  'pulling access',
  (engine) => {
    test('each pull follows the database, and its migration leads another there and back', async () => {
      const source = await createDatabase(engine);
      const project = await createProject(engine, { roles: [APP, 'PUBLIC'] });
      const trial = new Trial(project, await project.config());
      const defaults = (db) =>
        db.query('SELECT a.privilege_type FROM pg_default_acl, aclexplode(defaclacl) a ORDER BY 1');
      for (const statements of HISTORY) {
        await source.run(...statements);
        expect((await pullEntities({ ...trial.config, url: source.url })).notPulled).toEqual([]);
        const old = await project.db.catalog();
        await createMigration(trial.config);
        await trial.up();
        expectSameCatalog(await project.db.catalog(), await source.catalog(), 'after up');
        expect(await defaults(project.db)).toEqual(await defaults(source));
        await trial.down();
        expectSameCatalog(await project.db.catalog(), old, 'after down');
        await trial.up();
      }
    });

    test('drift is found in a policy, in row security and in what a managed role holds', async () => {
      const rule = policy({
        name: 'own',
        using: `shop in (select i.id from items i where i.id != current_setting('app.shop')::int)`,
      });
      const source = secured(shop, rule, grant({ to: [APP], privileges: ['SELECT'] }));
      const trial = await Trial.of(await createDatabase(engine), source, { roles: [APP] });
      await trial.db.run(`GRANT ALL ON items TO ${OTHER}`);
      expect(await trial.drift()).toEqual([]);
      expect((await pullEntities(trial.config)).notPulled).toEqual([{ message: expect.stringContaining(OTHER) }]);
      await trial.db.run(
        `ALTER POLICY own ON items USING (shop IN (SELECT i.id FROM items i WHERE i.id <> current_setting('app.user')::int))`,
        'ALTER TABLE items DISABLE ROW LEVEL SECURITY',
        `GRANT UPDATE (shop) ON items TO ${APP}`,
      );
      const subjects = [`grant on table items to ${APP}`, 'policy items.own', 'row security of items'];
      expect((await trial.drift()).sort()).toEqual(subjects.map((subject) => expect.stringContaining(subject)));
    });

    test('policies that the first release pulled as SQL show no change, and move into the model with no SQL', async () => {
      const project = await createProject(engine);
      cpSync(join(REPOSITORY, 'test/fixtures/raw-policies'), project.dir, { recursive: true });
      const trial = new Trial(project, await project.config());
      await migrateUp(trial.config);
      expect((await createMigration(trial.config)).status).toBe('no-change');
      expect(await trial.drift()).toEqual([]);

      expect((await pullEntities(trial.config)).notPulled).toEqual([]);
      expect(sourceOf(project)).not.toMatch(/CREATE POLICY|ROW LEVEL/);
      expect(await createMigration(trial.config)).toMatchObject({ status: 'created', up: [], down: [] });
      await trial.up();
      expect(await trial.drift()).toEqual([]);
    });
  },
  POSTGRES,
);
