// Each folder of test/fixtures/format-* is a project and its database as a release left them, in the middle of a
// migration. Never edit or regenerate one: a change that fails here would fail on users' data. A new format adds a folder.
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { MigrationManager } from '../../src/api';
import { Project, REPOSITORY, createDatabase, describeEngines } from '../support';

const FIXTURES = join(REPOSITORY, 'test/fixtures');

async function restore(format, engine) {
  const project = new Project(engine, await createDatabase(engine));
  cpSync(join(FIXTURES, format, engine), project.dir, { recursive: true });
  const session = await project.db.session();
  if (engine !== 'postgres') await session.query(`SET sql_mode = 'STRICT_ALL_TABLES,NO_BACKSLASH_ESCAPES'`);
  for (const statement of project.read('database.sql').split(';\n\n')) await session.query(statement);
  const manager = new MigrationManager(undefined, { cwd: project.dir, url: project.db.url });
  return { project, db: project.db, manager };
}

const states = async (manager) => (await manager.status()).migrations.map(({ state }) => state);

for (const format of readdirSync(FIXTURES).filter((name) => name.startsWith('format-'))) {
  describeEngines(`a project in ${format}`, (engine) => {
    test('is opened, resumed, built upon and reverted', async () => {
      const { project, db, manager } = await restore(format, engine);
      expect(await manager.createMigration()).toEqual({ status: 'no-change', warnings: [] });
      // Unless a file's bytes differ, its checksum is not computed.
      for (const file of project.migrationFiles()) project.write(file, `${project.read(file)}\n`);
      expect(await states(manager)).toEqual(['applied', 'applied', 'applied', 'half-applied']);

      // Step 1 adds 1 and is done. Step 2 is in doubt, did not run, and is needed by step 4. Step 3 adds 10.
      await manager.migrate('up');
      expect(await db.query('SELECT full_name, visits FROM people')).toEqual([['Ada', '11']]);
      const { findings } = await manager.check({ db: true });
      expect(findings.filter(({ severity }) => severity !== 'notice')).toEqual([]);

      project.write('entities/schema.ts', project.read('entities/schema.ts').replace('length: 80', 'length: 90'));
      expect((await manager.createMigration('wider')).changes).toHaveLength(1);
      expect((await manager.migrate('up')).migrations).toHaveLength(1);
      await manager.migrate('down', { yes: true });
      expect(await db.catalog()).toEqual(await (await createDatabase(engine)).catalog());
    });
  });
}

describeEngines('data from a later release', (engine) => {
  test.each(['orm_migrations', 'orm_migrations_journal'])('in %s is refused and left alone', async (table) => {
    const { db, manager } = await restore('format-1', engine);
    await db.run(`UPDATE ${table} SET format = 999`);
    const before = await db.rows();
    await expect(manager.migrate('up')).rejects.toMatchObject({
      code: 'history',
      message: expect.stringContaining('format 999'),
      hint: 'Upgrade orm-cli.',
    });
    expect(await db.rows()).toEqual(before);
  });
});

test('a patch from a later release is refused', async () => {
  const project = new Project();
  cpSync(join(FIXTURES, 'format-1/postgres'), project.dir, { recursive: true });
  project.write(project.migrationFiles()[0], '{ "formatVersion": 999 }');
  await expect(new MigrationManager(project.dir).createMigration()).rejects.toMatchObject({
    problems: [{ code: 'patch-too-new', hint: expect.stringMatching(/upgrade/i) }],
  });
});
