import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { createProject, describeEngines, MYSQL_FAMILY, POSTGRES } from '../support';
import { col, id, int, table, trigger } from '../support/source';
import { checkDatabase } from './helpers';

const people = (...members) => table('people', [id, col('age', int({ defaultValue: 1 })), ...members]);

async function deployed(engine, settings = {}) {
  const project = await createProject(engine, settings);
  const config = await project.config();
  const generate = (name, source) => (project.entities(source), createMigration(config, { name }));
  const initial = await generate('initial', people());
  await migrateUp(config);
  const codes = async () => (await checkDatabase(config)).map(({ code }) => code);
  return { project, config, generate, initial, codes };
}

describeEngines('check --db', (engine) => {
  it('gives what was expected and what was found, and changes nothing', async () => {
    const { project, config, codes } = await deployed(engine);
    expect(await codes()).toEqual([]);
    await project.db.run('ALTER TABLE people ALTER COLUMN age SET DEFAULT 2');
    const before = await project.db.catalog();
    expect(await checkDatabase(config)).toMatchObject([
      {
        code: 'drift-changed',
        severity: 'error',
        object: 'column:people.age',
        location: { file: project.path('entities/schema.ts'), line: 6 },
        expected: expect.stringMatching(/^int\w* NULL DEFAULT '1'$/),
        found: expect.stringMatching(/^int\w* NULL DEFAULT '2'$/),
      },
    ]);
    expect(await project.db.catalog()).toEqual(before);
  });

  it('does not take a pending migration for drift', async () => {
    const { config, generate } = await deployed(engine);
    const { id: migration } = await generate('add-height', people(col('height', int())));
    expect(await checkDatabase(config)).toMatchObject([{ code: 'migration-pending', migration }]);
  });

  it('finds an edited and a missing migration', async () => {
    const { project, config, codes } = await deployed(engine);
    project.migration('20990101000000_by-hand', { up: ['SELECT 1'] });
    await migrateUp(config);
    project.migration('20990101000000_by-hand', { up: ['SELECT 2'] });
    expect(await codes()).toEqual(['migration-edited']);
    project.remove('migrations/20990101000000_by-hand.migration.ts');
    expect(await codes()).toEqual(['migration-missing', 'not-compared']);
  });

  it('creates no history table in a database that was never migrated', async () => {
    const project = await createProject(engine);
    project.entities(people());
    await createMigration(await project.config());
    expect(await checkDatabase(await project.config())).toMatchObject([{ code: 'migration-pending' }]);
    const schema = engine === 'postgres' ? `'public'` : 'DATABASE()';
    expect(await project.db.query(`SELECT 1 FROM information_schema.tables WHERE table_schema = ${schema}`)).toEqual(
      [],
    );
  });

  it('points to db:baseline in a database that something else built', async () => {
    const project = await createProject(engine);
    project.entities('');
    await project.db.run('CREATE TABLE people (n integer)');
    expect(await checkDatabase(await project.config())).toContainEqual(
      expect.objectContaining({ code: 'drift-extra', hint: expect.stringContaining('db:baseline') }),
    );
  });

  it("ignores a column's keys along with it", async () => {
    const { project, config } = await deployed(engine);
    await project.db.run(
      'ALTER TABLE people ADD legacy integer UNIQUE',
      'ALTER TABLE people ADD FOREIGN KEY (legacy) REFERENCES people (id)',
    );
    expect(await checkDatabase({ ...config, ignore: ['people.legacy'] })).toEqual([]);
  });

  it('leaves alone what is ignored, even where a migration made it', async () => {
    const { project, config } = await deployed(engine);
    await project.db.run('CREATE TABLE queue_jobs (n integer)', 'ALTER TABLE people DROP COLUMN age');
    expect(await checkDatabase(config)).toMatchObject([{ code: 'drift-extra' }, { code: 'drift-missing' }]);
    expect(await checkDatabase({ ...config, ignore: ['queue_*', 'people.age'] })).toEqual([]);
  });
});

describeEngines(
  'check --db',
  (engine) => {
    it('does not mind an ignored trigger that fires before one of ours', async () => {
      const { project, config, generate } = await deployed(engine);
      await project.db.run('CREATE TRIGGER tool_copy BEFORE UPDATE ON people FOR EACH ROW SET @n = 1');
      await generate(
        'touch',
        people(trigger({ name: 'touch', timing: 'BEFORE', event: 'UPDATE', triggerFunction: 'SET NEW.age = 1' })),
      );
      await migrateUp(config);
      expect(await checkDatabase({ ...config, ignore: ['tool_*'] })).toEqual([]);
    });

    it('does not take the finished steps of a half-applied migration for drift', async () => {
      const { project, config, generate, codes } = await deployed(engine);
      await project.db.run('INSERT INTO people (age) VALUES (1), (1)');
      await generate('more', [
        table('people', [id, col('age', int({ defaultValue: 1, unique: true })), col('height', int())]),
      ]);
      await expect(migrateUp(config)).rejects.toThrow(/Duplicate/);
      expect(await codes()).toEqual(['migration-half-applied', 'not-compared']);
    });
  },
  MYSQL_FAMILY,
);

describeEngines(
  'check --db',
  (engine) => {
    it("does not report another project's schema where it has one of its own", async () => {
      const { project, codes } = await deployed(engine, { schema: 'app' });
      await project.db.run('CREATE SCHEMA other', 'CREATE TABLE other.things (n integer)');
      expect(await codes()).toEqual([]);
      await project.db.run('CREATE TABLE app.things (n integer)');
      expect(await codes()).toEqual(['drift-extra']);
    });
  },
  POSTGRES,
);
