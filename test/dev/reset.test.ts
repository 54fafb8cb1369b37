import { POSTGRES, createProject, describeEngines } from '../support';
import { col, enumOf, id, ref, table, view } from '../support/source';
import { SEED, develop, items, managerOf, started, title } from './helpers';

const routine = (engine) =>
  engine === 'postgres'
    ? `CREATE FUNCTION installed() RETURNS int LANGUAGE sql AS 'SELECT 7'`
    : 'CREATE FUNCTION installed() RETURNS int DETERMINISTIC SQL SECURITY INVOKER RETURN 7';

describeEngines('db:reset', (engine) => {
  test('empties, migrates and seeds, and leaves what is ignored or installed', async () => {
    const project = await started(engine, { seed: 'seed.ts', ignore: ['queue_*'] }, SEED);
    const tags = table('tags', [id, ref('item_id', 'items'), col('state', enumOf(['new']))]);
    await develop(project, [items(title), tags, view('titles', 'SELECT title FROM items')], 'more');
    await project.db.run('CREATE TABLE queue_jobs (id serial PRIMARY KEY)', 'INSERT INTO queue_jobs VALUES (5)');
    await project.db.asAdministrator(routine(engine), ...(engine === 'postgres' ? ['CREATE EXTENSION citext'] : []));
    const catalog = await project.db.catalog();
    await project.db.run('CREATE TABLE stray (id int PRIMARY KEY)');

    await expect(managerOf(project).reset()).rejects.toThrow(/values:\n {2}resetting deletes the rows of items$/);
    await managerOf(project).reset({ yes: true });
    expect(await project.db.catalog()).toEqual(catalog);
    expect(await project.db.query('SELECT i.id, title, q.id, installed() FROM items i, queue_jobs q')).toEqual([
      ['1', 'Seed', '5', '7'],
    ]);
    await managerOf(project).seed();
    expect(await project.db.query('SELECT count(*) FROM items')).toEqual([['2']]);
  });

  test('drops an ignored table that a migration could not create again', async () => {
    const project = await started(engine, { ignore: ['notes', 'jobs'] });
    const up = ['CREATE TABLE notes (id int PRIMARY KEY)', 'CREATE TABLE IF NOT EXISTS jobs (id int PRIMARY KEY)'];
    project.migration('29990101000000_ignored', { up });
    await managerOf(project).migrateDev();
    await project.db.run('INSERT INTO jobs VALUES (5)');
    expect((await managerOf(project).reset({ yes: true })).dropped.sort()).toEqual(['table items', 'table notes']);
    expect(await project.db.query('SELECT id FROM jobs')).toEqual([['5']]);
  });

  test('is the way out of a damaged history, but only where the mark is', async () => {
    const project = await started(engine);
    for (const damage of [
      'DROP TABLE orm_migrations',
      'DROP TABLE orm_migrations_journal',
      'ALTER TABLE orm_migrations DROP COLUMN checksum',
    ]) {
      await project.db.run(damage);
      await managerOf(project).reset({ yes: true });
      expect((await managerOf(project).status()).migrations).toMatchObject([{ state: 'applied' }]);
    }
    await project.db.run('DROP TABLE orm_migrations', 'DROP TABLE orm_migrations_development');
    await expect(managerOf(project).reset({ yes: true })).rejects.toThrow('is not a development database');
  });

  test('drops nothing while a migration or the seed does not load', async () => {
    const project = await started(engine);
    await expect(managerOf(project).seed()).rejects.toThrow('names no seed');
    project.configure({ seed: 'absent.ts' });
    await expect(managerOf(project).reset({ yes: true })).rejects.toThrow('absent.ts, which does not exist');
    project.write('migrations/29990101000000_broken.migration.ts', 'export default 1;');
    await expect(managerOf(project).reset({ yes: true })).rejects.toThrow('broken');
    expect(await project.db.query('SELECT title FROM items')).toEqual([['Lamp']]);
  });
});

describeEngines(
  'db:reset among neighbours',
  (engine) => {
    test.each([
      ['CREATE VIEW queue_titles AS SELECT title FROM items', 'view queue_titles'],
      ['CREATE TABLE queue_jobs (item int REFERENCES items)', 'queue_jobs_item_fkey'],
    ])('stops where it would cascade to %s', async (sql, description) => {
      const project = await started(engine, { ignore: ['queue_*'] });
      await project.db.run(sql);
      await expect(managerOf(project).reset({ yes: true })).rejects.toThrow(description);
      expect(await project.db.query('SELECT title FROM items, orm_migrations')).toEqual([['Lamp']]);
    });

    test('leaves a schema that it shares', async () => {
      const project = await createProject(engine, { schema: 'shop' });
      const up = ['CREATE SCHEMA IF NOT EXISTS audit', 'CREATE TABLE IF NOT EXISTS audit.log (id int)'];
      project.migration('20200101000000_audit', { up });
      await managerOf(project).migrateDev();
      await project.db.run('CREATE TABLE audit.theirs AS SELECT 1 AS id');
      expect((await managerOf(project).reset()).dropped).toEqual(['table audit.log']);
    });

    test('with a schema of its own, drops elsewhere only what its migrations made', async () => {
      const project = await createProject(engine, { schema: 'shop' });
      const up = ['CREATE SCHEMA audit', 'CREATE TABLE audit.log (id int)', 'CREATE EXTENSION citext'];
      project.migration('20200101000000_audit', { up });
      await develop(project, items(title), 'initial');
      await project.db.run('CREATE TABLE public.items AS SELECT 1 AS id');
      const { dropped } = await managerOf(project).reset();
      expect(dropped).toEqual(['table items', 'table audit.log', 'extension citext', 'schema audit']);
      expect(await project.db.query('SELECT id FROM public.items')).toEqual([['1']]);
    });
  },
  POSTGRES,
);
