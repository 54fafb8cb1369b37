import { MYSQL_FAMILY, POSTGRES, describeEngines } from '../support';
import { code, col, enumOf, foreignKey, id, int, table, varchar } from '../support/source';
import { develop, items, managerOf, named, numbers, removeMigration, started, title } from './helpers';

const LATER = '29990101000000';

describeEngines('migrate dev', (engine) => {
  test('reverts one in the middle, and leaves a later one that does not need it', async () => {
    const project = await started(engine);
    await develop(project, items(title, ...numbers('weight')), 'weight');
    await develop(project, items(title, ...numbers('weight', 'height')), 'height');
    await project.db.run('UPDATE items SET height = 2');
    removeMigration(project, 'weight');

    const result = await develop(project, items(title, ...numbers('height')));
    expect([named(result.reverted), result.applied, result.losses]).toEqual([['weight'], [], []]);
    expect(await project.db.query('SELECT * FROM items')).toEqual([['1', 'Lamp', '2']]);
  });

  test('reverts what builds on a changed one, by the steps that were applied', async () => {
    const project = await started(engine, { ignore: ['notes'] });
    const notes = (size) => ({
      up: [`CREATE TABLE notes (id int PRIMARY KEY, body varchar(${size}))`],
      down: ['DROP TABLE notes'],
    });
    project.migration(`${LATER}_notes`, notes(5));
    project.migration('29990102000000_fill', { up: [`INSERT INTO notes VALUES (1, 'a')`] });
    await develop(project, items(title, ...numbers('weight')), 'weight');
    await project.db.run('UPDATE items SET weight = 3');
    project.migration(`${LATER}_notes`, { ...notes(9), down: ['SELECT no_such_thing'] });

    await expect(managerOf(project).migrateDev()).rejects.toThrow('drops table notes, which has rows');
    const { reverted, applied } = await managerOf(project).migrateDev(undefined, { yes: true });
    expect(reverted.map(({ reason }) => reason)).toEqual(['in-the-way', 'changed']);
    expect(named(applied)).toEqual(['notes', 'fill']);
    expect(await project.db.query('SELECT weight, body FROM items, notes')).toEqual([['3', 'a']]);
  });

  test('steps back for an older migration that needs the names of before', async () => {
    const project = await started(engine);
    project.migration(`${LATER}_nothing`, { up: ['SELECT 1'] });
    await develop(project, items(col('label', varchar(20))), 'label', { rename: ['items.title=label'] });
    project.migration(`${LATER}_loud`, { up: ['UPDATE items SET title = upper(title)'] });
    expect(named((await managerOf(project).migrateDev()).applied)).toEqual(['loud', 'label']);
    expect(await project.db.query('SELECT label FROM items')).toEqual([['LAMP']]);
  });

  test('finds values under the names that they have now, and a refusal leaves all as it was', async () => {
    const project = await started(engine);
    await develop(project, items(title, ...numbers('weight', 'height')), 'sizes');
    const rename = ['items=goods', 'goods.weight=mass'];
    await develop(project, table('goods', [id, title, ...numbers('mass', 'height')]), 'names', { rename });
    await project.db.run('UPDATE goods SET mass = 3');
    for (const name of ['sizes', 'names']) removeMigration(project, name);

    const files = project.migrationFiles();
    await expect(develop(project, items(title, ...numbers('depth')), 'depth')).rejects.toMatchObject({
      code: 'question',
      message: expect.stringMatching(/values:\n.*_sizes drops column goods.mass, which holds values$/),
    });
    const plan = await managerOf(project).migrateDev('depth', { dryRun: true });
    expect([named(plan.reverted), named(plan.applied)]).toEqual([['names', 'sizes'], ['depth']]);
    expect(project.migrationFiles()).toEqual(files);
    expect(await project.db.query('SELECT mass FROM goods')).toEqual([['3']]);
  });

  test('amends a rename without asking, and takes back an amendment that is refused', async () => {
    const project = await started(engine);
    const label = col('label', varchar(20));
    await develop(project, items(label), 'label', { rename: ['items.title=label'] });
    await develop(project, items(label, ...numbers('stock')), undefined, { amend: true });
    expect(await project.db.query('SELECT label, stock FROM items')).toEqual([['Lamp', null]]);

    await project.db.run('UPDATE items SET stock = 1');
    const texts = () => project.migrationFiles().map((file) => project.read(file));
    const before = texts();
    await expect(develop(project, items(label), undefined, { amend: true })).rejects.toThrow('items.stock');
    expect(texts()).toEqual(before);
  });

  test('asks before an expression converts values a second time', async () => {
    const project = await started(engine);
    await develop(project, items(title, ...numbers('price')), 'price');
    await project.db.run('UPDATE items SET price = 2');
    const cents = col('price', { dataType: 'BIGINT' });
    await develop(project, items(title, cents), 'cents', { using: ['items.price=price * 100'] });
    const amending = develop(project, items(title, cents, ...numbers('stock')), undefined, { amend: true });
    await expect(amending).rejects.toThrow('items.price');
  });

  test('asks before it leaves converted values to a branch that does not expect them', async () => {
    const project = await started(engine);
    const number = col('title', int());
    await develop(project, items(number), 'length', { using: ['items.title=length(title)'] });
    removeMigration(project, 'length');
    await expect(develop(project, items(title))).rejects.toThrow('may not undo its --using on column items.title');
  });

  test.each([
    [`UPDATE items SET title = concat(title, '!')`, 'overwrites column items.title'],
    [`INSERT INTO items (title) VALUES ('Desk')`, 'inserts again into table items'],
  ])('asks before it repeats %s', async (sql, loss) => {
    const project = await started(engine);
    project.migration(`${LATER}_rows`, { up: [sql] });
    await managerOf(project).migrateDev();
    const rows = await project.db.rows();
    project.migration(`${LATER}_rows`, { up: [sql, 'SELECT 1'] });
    await expect(managerOf(project).migrateDev()).rejects.toThrow(`repeating ${LATER}_rows ${loss}`);
    expect(await project.db.rows()).toEqual(rows);
  });

  test('tells an update that was added by hand from a generated one', async () => {
    const project = await started(engine);
    const state = (value) => items(title, col('state', enumOf([value])));
    await develop(project, state('new'), 'state');
    await project.db.run(`UPDATE items SET state = 'new'`);
    await develop(project, state('fresh'), 'fresh', { rename: ['items.state.new=fresh'] });
    const file = project.migrationFiles().at(-1);
    const add = (sql) => project.write(file, project.read(file).replace('void {', `void { m.sql("${sql}");`));

    add('SELECT 1');
    await managerOf(project).migrateDev(undefined, { yes: true });
    add(`UPDATE items SET title = 'None'`);
    await expect(managerOf(project).migrateDev()).rejects.toThrow('overwrites column items.title');
    removeMigration(project, 'fresh');
    await develop(project, state('new'), undefined, { yes: true });

    await develop(project, state('mint'), 'mint', { rename: ['items.state.new=mint'] });
    removeMigration(project, 'mint');
    expect((await develop(project, state('new'))).losses).toEqual([]);
    expect(await project.db.query('SELECT title, state FROM items')).toEqual([['Lamp', 'new']]);
  });

  test('does not ask about an expression that only casts', async () => {
    const project = await started(engine);
    await project.db.run(`UPDATE items SET title = ' 12'`);
    const number = col('title', int());
    const type = engine === 'postgres' ? 'integer' : 'signed';
    await develop(project, items(number), 'number', { using: [`items.title=CAST(trim(title) AS ${type})`] });
    await develop(project, items(number, ...numbers('stock')), undefined, { amend: true });
    expect(await project.db.query('SELECT title, stock FROM items')).toEqual([['12', null]]);
  });

  test('offers a reset where the down is code', async () => {
    const project = await started(engine);
    project.migration(`${LATER}_code`, { up: ['SELECT 1'], down: [code(`m.run('undo', async () => {});`)] });
    await managerOf(project).migrateDev();
    removeMigration(project, 'code');
    await expect(managerOf(project).migrateDev(undefined, { yes: true })).rejects.toMatchObject({
      code: 'history',
      hint: expect.stringContaining('db:reset'),
    });
    await managerOf(project).reset({ yes: true });
    expect(await managerOf(project).migrateDev()).toMatchObject({ reverted: [], applied: [] });
  });
});

describeEngines(
  'a plan that fails after its reverts',
  (engine) => {
    test('loses nothing', async () => {
      const project = await started(engine);
      await develop(project, items(title, ...numbers('weight')), 'weight');
      await project.db.run('UPDATE items SET weight = 3');
      removeMigration(project, 'weight');
      project.migration(`${LATER}_broken`, { up: ['SELECT 1 / 0'] });
      await expect(develop(project, items(title), undefined, { yes: true })).rejects.toThrow('division by zero');
      expect(await project.db.query('SELECT weight FROM items')).toEqual([['3']]);

      removeMigration(project, 'broken');
      expect(named((await managerOf(project).migrateDev(undefined, { yes: true })).reverted)).toEqual(['weight']);
    });
  },
  POSTGRES,
);

describeEngines(
  'a half-applied migration',
  (engine) => {
    const notes = table('notes', [id, col('size', int())]);
    const note = `${foreignKey({ table: 'notes', key: 'id' })} ${col('note_id', int({ defaultValue: 7 }))}`;
    async function halfway() {
      const project = await started(engine);
      await expect(develop(project, [notes, items(title, note)], 'half')).rejects.toThrow('foreign key');
      expect((await managerOf(project).status()).migrations.at(-1).state).toBe('half-applied');
      return project;
    }

    test('is resumed', async () => {
      const project = await halfway();
      await project.db.run('INSERT INTO notes (id, size) VALUES (7, 4)');
      expect(await managerOf(project).migrateDev()).toMatchObject({ reverted: [], applied: [{}] });
      expect(await project.db.query('SELECT size FROM notes')).toEqual([['4']]);
    });

    test('is undone as far as it got, once its file is gone', async () => {
      const project = await halfway();
      await project.db.run('INSERT INTO notes (size) VALUES (4)');
      removeMigration(project, 'half');
      await expect(develop(project, items(title))).rejects.toThrow('drops table notes');
      await managerOf(project).migrateDev(undefined, { yes: true });
      expect([...(await project.db.rows())]).toMatchObject([['items', { rows: [{ title: 'Lamp' }] }]]);
      expect(await project.db.query('SELECT * FROM items')).toEqual([['1', 'Lamp']]);
      expect((await managerOf(project).status()).migrations.map(({ state }) => state)).toEqual(['applied']);
    });
  },
  MYSQL_FAMILY,
);

describeEngines(
  'migrate dev over partitions',
  (engine) => {
    test('asks before it drops an empty partition that an earlier revert fills', async () => {
      const boxes = (...partitions) => [
        items(title),
        table('boxes', numbers('width'), { partitionBy: 'RANGE (width)', partitions }),
      ];
      const rest = { name: 'rest', bounds: 'DEFAULT' };
      const project = await started(engine);
      await develop(project, boxes(), 'boxes');
      await develop(project, boxes(rest), 'rest');
      await develop(project, boxes({ name: 'small', bounds: 'FROM (0) TO (10)' }, rest), 'small');
      await project.db.run('INSERT INTO boxes VALUES (3)');
      for (const name of ['rest', 'small']) removeMigration(project, name);
      await expect(develop(project, boxes())).rejects.toThrow(/may lose values at: DROP TABLE .*rest/);
      expect(await project.db.query('TABLE boxes')).toEqual([['3']]);
    });
  },
  POSTGRES,
);
