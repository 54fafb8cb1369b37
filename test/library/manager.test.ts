import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import * as library from '../../src/api';
import { entry, idsOf, ONE, setUp, THREE, TWO } from '../running/helpers';
import { createFolder, createOfflineProject, createProject, describeEngines, POSTGRES, REPOSITORY } from '../support';
import { col, id, table, varchar } from '../support/source';

const { MigrationManager, ConfigError, PatchError, QuestionError, UsageError } = library;

const people = (...names: string[]) => table('people', [id, ...names.map((name) => col(name, varchar(20)))]);
const managerOf = (project) => new MigrationManager(undefined, { cwd: project.dir, url: project.db?.url });

describeEngines('MigrationManager', (engine) => {
  test('generates, applies and reverts, and asks by throwing', async () => {
    const project = await createProject(engine);
    const manager = managerOf(project);
    project.entities(people('name'));
    expect(await manager.createMigration('initial')).toMatchObject({ status: 'created' });
    expect(await manager.createMigration()).toMatchObject({ status: 'no-change' });
    await manager.migrate('up');
    await project.db.run(`INSERT INTO people (name) VALUES ('Ada')`);

    project.entities(people('title'));
    await expect(manager.createMigration('rename')).rejects.toThrow(QuestionError);
    await manager.createMigration('rename', { rename: ['people.name=title'] });
    await manager.migrationUp('rename');
    expect(await project.db.query('SELECT title FROM people')).toEqual([['Ada']]);

    await expect(manager.migrate('down')).rejects.toThrow(QuestionError);
    await manager.migrationDown('rename');
    expect(await project.db.query('SELECT name FROM people')).toEqual([['Ada']]);
    await manager.migrate('down', { yes: true });
    expect((await manager.status()).migrations.map(({ state }) => state)).toEqual(['pending', 'pending']);
  });
});

describeEngines(
  'MigrationManager',
  (engine) => {
    test('migrates all the way in either direction, unless it is told where to stop', async () => {
      const { project, logged } = await setUp(engine);
      const manager = managerOf(project);
      [ONE, TWO, THREE].forEach((name, i) => project.migration(name, entry(i + 1)));
      expect(idsOf(await manager.migrate('up', { to: 'two' }))).toEqual([ONE, TWO]);
      await manager.resolve('three', 'applied');
      expect(idsOf(await manager.migrate('down', { steps: 1 }))).toEqual([THREE]);
      expect(idsOf(await manager.migrate('down'))).toEqual([TWO, ONE]);
      expect(await logged()).toEqual([]);
    });

    test('warns of a URL parameter that has no effect', async () => {
      const project = await createProject(engine);
      const manager = new MigrationManager(undefined, { cwd: project.dir, url: `${project.db.url}?pool_size=5` });
      const warning = expect.objectContaining({ message: expect.stringContaining('pool_size') });
      const events = [];
      expect((await manager.migrate('up', { onEvent: (event) => events.push(event) })).warnings).toContainEqual(
        warning,
      );
      expect(events).toContainEqual({ kind: 'warning', warning });
      expect((await manager.status()).warnings).toEqual([warning]);
    });

    test('runs nothing on a call that is misspelt', async () => {
      const { project, logged } = await setUp(engine);
      const manager = managerOf(project);
      project.migration(ONE, entry(1));
      await expect(manager.migrate('up', { dryrun: true })).rejects.toThrow(/no option "dryrun".*dryRun/);
      await expect(manager.migrate('UP')).rejects.toThrow(UsageError);
      await expect(manager.migrationUp(undefined)).rejects.toThrow(UsageError);
      await expect(manager.migrationUp('')).rejects.toThrow(UsageError);
      expect(await logged()).toEqual([]);
    });

    test('adopts, checks and exports a database, with paths from its own folder', async () => {
      const { db } = await setUp(engine);
      const cwd = createFolder();
      const manager = new MigrationManager({ dialect: engine, url: db.url }, { cwd });
      expect((await manager.pull({ out: 'entities' })).fileChanges).toMatchObject([{ path: `${cwd}/entities/log.ts` }]);
      expect(await manager.check()).toMatchObject({ ok: false, findings: [{ code: 'migration-needed' }] });
      expect(await manager.baseline()).toMatchObject({ ok: true, marked: [expect.stringContaining('initial')] });
      expect(await manager.check({ db: true })).toMatchObject({ ok: true });
      expect(await manager.exportSchema('sql', { out: 'schema.sql' })).toMatchObject({
        content: expect.stringContaining('CREATE TABLE "log"'),
        file: `${cwd}/schema.sql`,
      });
    });

    test('applies neither of two branches that conflict, and still reports and reverts', async () => {
      const [project, branch] = [await createProject(engine), createOfflineProject(engine)];
      const manager = managerOf(project);
      project.entities(people());
      await manager.createMigration('initial');
      await manager.migrate('up');
      for (const file of project.migrationFiles()) branch.write(file, project.read(file));
      for (const [side, name] of [
        [project, 'ours'],
        [branch, 'theirs'],
      ] as const) {
        side.entities(people('name'));
        await managerOf(side).createMigration(name);
      }
      for (const file of branch.migrationFiles()) project.write(file, branch.read(file));

      await expect(manager.migrate('up')).rejects.toThrow(PatchError);
      expect((await manager.status()).migrations.map(({ state }) => state)).toEqual(['applied', 'pending', 'pending']);
      expect((await manager.migrate('down', { yes: true })).migrations).toHaveLength(1);
    });

    test('in an application, runs compiled migrations without entities, prints nothing, and lets it end', async () => {
      const { project, db, logged } = await setUp(engine);
      project.write(
        `built/${ONE}.migration.js`,
        `exports.default = class { up(m) { m.sql('INSERT INTO log VALUES (1)'); } down() {} };`,
      );
      const application = `
        const { MigrationManager } = require(${JSON.stringify(`${REPOSITORY}/dist/migrations.js`)});
        const loaded = (pattern) => Object.keys(require.cache).some((file) => pattern.test(file));
        const manager = new MigrationManager({ dialect: 'postgres', url: ${JSON.stringify(db.url)}, migrations: 'built' });
        const atImport = loaded(/node_modules.(pg|mysql2|rolldown|ts-morph|commander)/);
        manager.migrate('up').then(() => console.log(atImport, loaded(/node_modules.(mysql2|ts-morph|commander)/)));`;
      const output = await promisify(execFile)(process.execPath, ['-e', application], { cwd: project.dir });
      expect(output).toEqual({ stdout: 'false false\n', stderr: '' });
      expect(await logged()).toEqual([1]);
    });
  },
  POSTGRES,
);

describe('the config', () => {
  test('may be a path, and `true` asks for an empty migration', async () => {
    const project = createOfflineProject();
    const { files } = await new MigrationManager(project.path('orm.config.json')).createMigration('seed', true);
    expect(files).toEqual([expect.stringMatching(/migrations\/\d{14}_seed\.migration\.ts$/)]);
  });

  test('is checked inline as in a file', async () => {
    await expect(new MigrationManager({ dialect: 'sqlite' }).status()).rejects.toThrow(ConfigError);
  });
});
