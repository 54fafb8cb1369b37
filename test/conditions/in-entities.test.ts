import { createOfflineProject, createProject, describeEngines, POSTGRES } from '../support';
import { code, col, id, index, int, table, trigger, varchar } from '../support/source';

const where = (condition, params = {}) => code(`where(${JSON.stringify(condition)}, ${JSON.stringify(params)})`);

describeEngines('a condition in an entity', (engine) => {
  it('is a check, whose parameters stay text', async () => {
    const project = await createProject(engine);
    const condition = { $and: [{ $in: { taskState: [':a', ':b', null] } }, { $lte: { low: 'high' } }] };
    const check = where(condition, { a: 'new', b: 'a\\b") OR (1=1' });
    await project.deploy(
      table('tasks', [id, col('low', int()), col('high', int()), col('taskState', varchar(20), { name: 'state' })], {
        checkConstraint: { name: 'tasks_sound', check },
      }),
    );
    // MySQL stores a check with backslash escapes, and reads it back in the mode of whichever session opens the table.
    if (engine === 'mysql') await project.db.run(`SET sql_mode = 'STRICT_ALL_TABLES'`);
    const backslash = engine === 'mysql' ? '\\\\' : '\\';
    const insert = (values) => project.db.errorOf(`INSERT INTO tasks (state, low, high) VALUES ${values}`);
    expect(await insert(`('new', 1, 1), ('a${backslash}b") OR (1=1', 1, 2), (NULL, 1, 2)`)).toBeUndefined();
    expect((await insert(`('odd', 1, 2)`)).message).toContain('tasks_sound');
    expect((await insert(`('new', 2, 1)`)).message).toContain('tasks_sound');
  });

  it('decides whether a trigger fires', async () => {
    const project = await createProject(engine);
    const triggerFunction =
      engine === 'postgres' ? 'BEGIN NEW.rises = OLD.rises + 1; RETURN NEW; END;' : 'SET NEW.rises = OLD.rises + 1';
    const when = where({ $gt: { 'NEW.price': 'OLD.price' } });
    await project.deploy(
      table('goods', [
        trigger({ name: 'count_rises', timing: 'BEFORE', event: 'UPDATE', when, triggerFunction }),
        id,
        col('price', int()),
        col('rises', int({ defaultValue: 0 })),
      ]),
    );
    await project.db.run('INSERT INTO goods (price) VALUES (1), (9)', 'UPDATE goods SET price = 5');
    expect(await project.db.query('SELECT rises FROM goods ORDER BY id')).toEqual([['1'], ['0']]);
  });
});

describeEngines(
  'a condition in an index',
  (engine) => {
    it('limits it to some rows', async () => {
      const project = await createProject(engine);
      const condition = where({ $is: { closed: null } });
      await project.deploy(
        table('accounts', [
          index('one_open', ['owner'], { isUnique: true, condition }),
          id,
          col('owner', int()),
          col('closed', int()),
        ]),
      );
      await project.db.run('INSERT INTO accounts (owner, closed) VALUES (1, 1), (1, 2), (1, NULL)');
      expect((await project.db.errorOf('INSERT INTO accounts (owner) VALUES (1)')).message).toContain('one_open');
    });
  },
  POSTGRES,
);

it('reports a misspelt column with its file', async () => {
  const project = createOfflineProject();
  project.entities(table('goods', [id, col('price', int({ check: where({ $gte: { prize: 0 } }) }))]));
  const { stderr } = await project.exits(2, 'migration:create', 'initial');
  expect(stderr).toMatch(/found "prize"\. Did you mean "price"\?\n\s+entities\/schema\.ts:\d+/);
});
