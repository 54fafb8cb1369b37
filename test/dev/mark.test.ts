import { POSTGRES, createOfflineProject, createProject, describeEngines, onCleanup, onServer } from '../support';
import { SEED, develop, items, managerOf, named, numbers, removeMigration, started, title } from './helpers';

const refusal = { code: 'history', hint: expect.stringContaining('--development') };

describeEngines('the development mark', (engine) => {
  test('keeps both commands from a database that migrate up built, until its name is spelt', async () => {
    const project = await createProject(engine);
    const manager = managerOf(project);
    project.entities(items(title));
    await manager.createMigration('initial');
    await manager.migrate('up');
    project.entities(items(title, ...numbers('weight')));

    await expect(manager.migrateDev('weight', { yes: true })).rejects.toMatchObject(refusal);
    await expect(manager.reset({ yes: true })).rejects.toMatchObject(refusal);
    await expect(manager.reset({ yes: true, development: 'other' })).rejects.toThrow('names "other"');
    expect(project.migrationFiles()).toHaveLength(2);
    await expect(project.db.query('SELECT * FROM orm_migrations_development')).rejects.toThrow('exist');

    await manager.migrateDev('weight', { development: project.db.name });
    expect((await manager.check({ db: true })).findings.filter(({ code }) => /drift/.test(code))).toEqual([]);
    expect((await manager.exportSchema('sql', { db: true })).content).not.toContain('orm_migrations');
  });

  test('is not given to a database that has a table, and does not hold under another name', async () => {
    const [original, copy] = [await started(engine), await createProject(engine)];
    await copy.db.run('CREATE TABLE orders (id int PRIMARY KEY)');
    await expect(develop(copy, items(title), 'initial', { yes: true })).rejects.toMatchObject(refusal);

    const [[content]] = await original.db.query(`SELECT content FROM orm_migrations_development WHERE id = '.mark'`);
    await copy.db.run(
      'CREATE TABLE orm_migrations_development (id varchar(9) PRIMARY KEY, content text)',
      `INSERT INTO orm_migrations_development VALUES ('.mark', '${content}')`,
    );
    await expect(managerOf(copy).reset({ yes: true })).rejects.toThrow(`its mark is for "${original.db.name}"`);
  });

  test('keeps the steps of what migrate up applies', async () => {
    const project = await started(engine);
    project.entities(items(title, ...numbers('weight')));
    await managerOf(project).createMigration('weight');
    await managerOf(project).migrate('up');
    removeMigration(project, 'weight');
    expect((await managerOf(project).migrate('up')).warnings[0].message).toMatch(/another branch.*migrate dev/);
    await expect(managerOf(project).migrate('down')).rejects.toMatchObject({
      hint: expect.stringMatching(/another branch.*migrate dev/),
    });
    expect(named((await develop(project, items(title))).reverted)).toEqual(['weight']);
    expect(await project.db.query('SELECT * FROM items')).toEqual([['1', 'Lamp']]);
  });

  test('is given to a database that was absent, which is seeded once even if the first seed fails', async () => {
    const project = await createProject(engine, { seed: 'seed.ts' }, { administrator: true });
    const name = `${project.db.name}_new`;
    onCleanup(() => onServer(engine, `DROP DATABASE IF EXISTS ${name}`));
    const manager = managerOf(project, `${project.db.url}_new`);
    project.entities(items(title));
    project.write('seed.ts', SEED.replace('; };', '; throw new Error("halfway"); };'));
    await expect(manager.migrateDev('initial')).rejects.toThrow('halfway');

    project.write('seed.ts', SEED);
    const runs = await Promise.all([manager.migrateDev(), manager.migrateDev()]);
    expect(runs.map(({ seeded }) => seeded).sort()).toEqual([false, true]);
  });
});

describeEngines(
  'an account that may not create databases',
  (engine) => {
    test('is told whom to ask', async () => {
      const project = await createProject(engine);
      await expect(managerOf(project, `${project.db.url}_new`).migrateDev()).rejects.toMatchObject({
        message: expect.stringContaining('cannot be made'),
        hint: expect.stringContaining('administrator'),
      });
    });
  },
  POSTGRES,
);

test('the embedded database needs no mark, even if migrate up built it', async () => {
  const project = createOfflineProject('postgres', { seed: 'seed.ts' });
  const manager = managerOf(project, 'embedded:db');
  project.write('seed.ts', SEED);
  project.entities(items(title));
  await manager.createMigration('initial');
  await manager.migrate('up');
  removeMigration(project, 'initial');
  project.entities(items(title, ...numbers('weight')));
  expect(await manager.migrateDev('again')).toMatchObject({ reverted: [{ reason: 'gone' }], seeded: true });
  expect(await manager.reset({ yes: true })).toMatchObject({ losses: ['resetting deletes the rows of items'] });
});
