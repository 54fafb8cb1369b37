import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { checkReplay } from '../check/helpers';
import { failureOf, ONE } from '../running/helpers';
import { createProject, describeEngines, POSTGRES } from '../support';
import { col, id, index, int, ref, table } from '../support/source';
import { deployed, items, price, setForAccount } from './deployment';

const SCHEMAS = `SELECT DISTINCT schemaname FROM pg_tables WHERE schemaname !~ '^pg_|^information'`;

describeEngines(
  'an unqualified name',
  (engine) => {
    const notes = (...members) => table('notes', [id, ...members]);

    test.each([
      { name: 'dropping it', to: [items()], answers: { drop: ['notes'] } },
      { name: 'dropping a column', to: [items(), notes()], answers: { drop: ['notes.price'] } },
      { name: 'retyping a column', to: [items(), notes(price(2))] },
      { name: 'indexing it', to: [items(), notes(price(4), index('by_price', ['price']))] },
      { name: 'referring to it', to: [items(ref('note', 'notes')), notes(price(4))] },
    ])("never reaches another schema's table where ours is missing: $name", async ({ to, answers }) => {
      const project = await createProject(engine, { schema: 'branch' });
      const config = await project.config();
      project.entities([items(), notes(price(4))]);
      await createMigration(config, { name: 'initial' });
      await migrateUp(config);
      await project.db.run('ALTER TABLE branch.notes SET SCHEMA public');
      project.entities(to);
      await createMigration(config, { name: 'change', answers });
      expect((await failureOf(migrateUp(config))).message).toMatch(/"branch"\."notes"[^]*notes" does not exist/);
    });

    test("of a hand-written statement still resolves along the account's path", async () => {
      const trial = await deployed(engine, items());
      await trial.db.run('CREATE SCHEMA shared', 'CREATE TABLE shared.log (path text)');
      await setForAccount(trial, 'search_path = shared');
      trial.project.migration(ONE, { up: [`INSERT INTO "log" VALUES (current_setting('search_path'))`] });
      await migrateUp({ ...trial.config, schema: 'branch' });
      expect(await trial.db.query('SELECT path FROM shared.log')).toEqual([['branch, shared, public']]);
    });

    test("is where a table goes that leaves its schema, also where that is the account's own", async () => {
      const trial = await deployed(engine, items());
      await trial.db.run('ALTER SCHEMA public RENAME TO app', 'CREATE SCHEMA public');
      await setForAccount(trial, 'search_path = app');
      await trial.generate([items(), table('notes', [id], { schema: 'archive' })]);
      await trial.generate([items(), notes()], { answers: { rename: ['archive.notes=notes'] } });
      await trial.up();
      expect(await trial.db.query(`SELECT schemaname FROM pg_tables WHERE tablename = 'notes'`)).toEqual([['app']]);
      expect(await trial.drift()).toEqual([]);
    });

    test('stays with the history, once another schema comes earlier on the path', async () => {
      const trial = await deployed(engine, items());
      await trial.db.run('CREATE SCHEMA AUTHORIZATION CURRENT_USER');
      await setForAccount(trial, 'search_path = "$user", public');
      await trial.generate([items(), notes(col('n', int()))]);
      await trial.up();
      expect(await trial.db.query(SCHEMAS)).toEqual([['public']]);
      expect(await trial.drift()).toEqual([expect.stringContaining(`SQL object ${trial.db.owner} `)]);
    });

    test('means the same schema in a scratch database', async () => {
      const project = await createProject(engine, {}, { administrator: true });
      const { db } = project;
      await db.run('CREATE SCHEMA app', `ALTER DATABASE ${db.name} SET search_path = app, public`);
      const config = await project.config();
      project.entities(items());
      await createMigration(config, { name: 'initial' });
      project.migration('29990101000000_seed', { up: ['INSERT INTO app.items DEFAULT VALUES'] });
      expect(await checkReplay(config)).toEqual([]);
    });
  },
  POSTGRES,
);
