import { baseline } from '../../src/check/baseline';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { createDatabase, createProject, describeEngines } from '../support';
import { col, int, table, varchar } from '../support/source';
import { checkDatabase } from './helpers';

const CREATE = `CREATE TABLE people (age integer DEFAULT 1, CONSTRAINT sane CHECK (age <> 13))`;
const people = (...members) =>
  table('people', [
    col('age', int({ defaultValue: 1, check: 'age != 13', nameOfCheckConstraint: 'sane' })),
    ...members,
  ]);

async function existing(engine, source = people()) {
  const project = await createProject(engine);
  await project.db.run(CREATE, 'INSERT INTO people VALUES (36)');
  project.entities(source);
  return { project, config: await project.config() };
}

describeEngines('db:baseline', (engine) => {
  it('writes the initial migration and records it, without running it', async () => {
    const { project, config } = await existing(engine);
    const before = await project.db.catalog();
    expect(await baseline(config)).toMatchObject({
      ok: true,
      findings: [],
      marked: [expect.stringMatching(/_initial$/)],
    });
    expect(await project.db.catalog()).toEqual(before);
    expect(await project.db.query('SELECT age FROM people')).toEqual([['36']]);
    expect(await checkDatabase(config)).toEqual([]);
    expect(await baseline(config)).toMatchObject({ ok: true, files: [], marked: [] });

    const copy = await createDatabase(engine);
    await migrateUp({ ...config, url: copy.url });
    expect(await copy.catalog()).toEqual(before);
  });

  it('lists a mismatch, exits with 4, and writes and records nothing', async () => {
    const { project } = await existing(engine, people(col('name', varchar(9))));
    await project.db.run('CREATE TABLE strays (n integer)');
    const { stdout } = await project.exits(4, 'db:baseline', '--json');
    expect(JSON.parse(stdout)).toMatchObject({
      ok: false,
      findings: [
        { code: 'drift-extra', object: 'table:strays' },
        { code: 'drift-missing', object: 'column:people.name', file: 'entities/schema.ts' },
      ],
    });
    expect(project.exists('migrations')).toBe(false);
    expect(await project.db.errorOf('SELECT 1 FROM orm_migrations')).toBeDefined();
  });

  it('refuses patches that say something other than the entities', async () => {
    const { project, config } = await existing(engine, people(col('name', varchar(9))));
    await createMigration(config, { name: 'initial' });
    project.entities(people());
    expect(await baseline(config)).toMatchObject({ ok: false, findings: [{ code: 'migration-needed' }], marked: [] });
  });

  it('warns where it records a hand-written migration in a database that has a history', async () => {
    const { project, config } = await existing(engine);
    await baseline(config);
    project.migration('20990101000000_seed', { up: ['INSERT INTO people VALUES (1)'] });
    expect(await baseline(config)).toMatchObject({
      ok: true,
      findings: [{ severity: 'warning', migration: '20990101000000_seed' }],
    });
  });

  it('refuses while TypeORM has a migration left to run', async () => {
    const { project, config } = await existing(engine);
    await project.db.run(
      'CREATE TABLE migrations (id integer, "timestamp" bigint, name text)',
      `INSERT INTO migrations VALUES (1, 1700000000009, 'People1700000000009')`,
    );
    const source = (name) => `export class ${name} { async up() {} async down() {} }`;
    project.write('migrations/1700000000000-People.ts', source('People1700000000009'));
    project.write('migrations/1800000000000-Seed.ts', source('Seed1800000000000'));
    expect(await baseline(config)).toMatchObject({
      ok: false,
      findings: [{ code: 'migration-pending', migration: '1800000000000-Seed' }],
    });
  });

  it('adopts a folder of migrations in the older class form', async () => {
    const { project, config } = await existing(engine);
    await project.db.run('CREATE TABLE migrations (id integer, "timestamp" bigint, name text)');
    project.write(
      'migrations/1700000000000-People.ts',
      `export class People1700000000000 {
        async up(runner) { await runner.query(${JSON.stringify(CREATE)}); }
        async down(runner) { await runner.query('DROP TABLE people'); }
      }`,
    );
    const { marked } = await baseline(config);
    expect(marked).toEqual(['1700000000000-People', expect.stringMatching(/_baseline$/)]);
    expect(await checkDatabase(config)).toEqual([]);

    const copy = await createDatabase(engine);
    await migrateUp({ ...config, url: copy.url });
    expect(await checkDatabase({ ...config, url: copy.url })).toEqual([]);
  });
});
