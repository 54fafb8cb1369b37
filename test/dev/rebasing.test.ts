import { describeEngines, type Project } from '../support';
import { col, varchar } from '../support/source';
import { Checkout } from './checkout';
import { develop, items, managerOf, named, numbers, removeMigration, started, title } from './helpers';

const LATER = '29990101000000';

describeEngines('after a rebase', (engine) => {
  test('the same steps under a new id keep their values', async () => {
    const project = await started(engine);
    await develop(project, items(title, ...numbers('weight')), 'weight');
    await project.db.run('UPDATE items SET weight = 3');
    removeMigration(project, 'weight');
    project.migration(`${LATER}_base`, { up: ['UPDATE items SET title = upper(title)'] });

    const { renamed, reverted, applied } = await managerOf(project).migrateDev('mass');
    expect([renamed.length, reverted, named(applied)]).toEqual([1, [], ['base']]);
    expect(await project.db.query('SELECT title, weight FROM items')).toEqual([['LAMP', '3']]);
    expect((await managerOf(project).status()).migrations.map(({ state }) => state)).toEqual(Array(3).fill('applied'));
  });

  test('the same steps make way for an earlier migration that needs the names of before', async () => {
    const project = await started(engine);
    const options = { rename: ['items.title=label'] };
    await develop(project, items(col('label', varchar(20))), 'label', options);
    removeMigration(project, 'label');
    project.migration(`${LATER}_base`, { up: ['UPDATE items SET title = upper(title)'] });

    expect((await managerOf(project).migrateDev('label', options)).renamed).toEqual([]);
    expect(await project.db.query('SELECT label FROM items')).toEqual([['LAMP']]);
  });

  test("--amend takes this branch's migration, though the base has a later one", async () => {
    const project = await started(engine);
    const checkout = new Checkout(project);
    checkout.commit();
    checkout.git('branch', 'main');
    await develop(project, items(title, ...numbers('weight')), 'weight');
    await project.db.run('UPDATE items SET weight = 3');
    checkout.commit();
    checkout.git('switch', 'main');
    project.migration(`${LATER}_rows`, { up: ['SELECT 1'] });
    project.entities(items(title, ...numbers('height')));
    await managerOf(project).createMigration('height');
    checkout.commit();
    const base = textsOf(project);
    checkout.git('rebase', 'main', 'b0');

    const before = textsOf(project);
    const amend = (options = {}) =>
      develop(project, items(title, ...numbers('height', 'weight', 'depth')), undefined, { amend: true, ...options });
    const plan = await amend({ dryRun: true });
    expect([named(plan.reverted), named(plan.applied)]).toEqual([['weight'], ['rows', 'height', 'weight']]);
    await expect(amend()).rejects.toThrow('items.weight');
    expect(textsOf(project)).toEqual(before);

    expect(named((await amend({ yes: true })).applied)).toEqual(['rows', 'height', 'weight']);
    expect(textsOf(project).slice(0, -2)).toEqual(base);
    expect(textsOf(project).at(-1)).toContain('depth');
  });
});

const textsOf = (project: Project) => project.migrationFiles().map((file) => project.read(file));
