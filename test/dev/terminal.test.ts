import { KEYS, POSTGRES, createOfflineProject, describeEngines, inTerminal } from '../support';
import { col, varchar } from '../support/source';
import { develop, items, numbers, removeMigration, started, title } from './helpers';

describeEngines(
  'on a terminal',
  (engine) => {
    test('migrate dev asks what migration:create asks, shows its plan, and asks before a loss', async () => {
      const project = await started(engine);
      await develop(project, items(title, ...numbers('weight')), 'weight');
      await project.db.run('UPDATE items SET weight = 3');
      removeMigration(project, 'weight');
      project.entities(items(col('label', varchar(20))));

      for (const [keys, code, files] of [
        [KEYS.ctrlC, 130, 2],
        [KEYS.enter, 3, 2],
        [`y${KEYS.enter}`, 0, 4],
      ]) {
        expect(await project.db.query('SELECT weight FROM items')).toEqual([['3']]);
        const terminal = inTerminal(project, 'migrate', 'dev');
        await terminal.answer(/renamed to label/, KEYS.enter);
        await terminal.answer(/Name of the migration/, 'label', KEYS.enter);
        await terminal.answer(
          /Plan:[^]*revert +\d+_weight[^]*apply +\d+_label[^]*items\.weight[^]*Revert anyway/,
          keys,
        );
        expect([(await terminal.done).code, project.migrationFiles().length]).toEqual([code, files]);
      }
      expect(await project.db.query('SELECT * FROM items')).toEqual([['1', 'Lamp']]);
    });

    test('db:reset asks before rows are lost', async () => {
      const project = await started(engine);
      const terminal = inTerminal(project, 'db:reset');
      await terminal.answer(/rows of items[^]*Reset anyway/, 'y', KEYS.enter);
      expect((await terminal.done).code).toBe(0);
      expect(await project.db.query('SELECT * FROM items')).toEqual([]);
    });
  },
  POSTGRES,
);

test.each([
  ['db:push', 'migrate dev'],
  ['migrate reset', 'db:reset'],
])('%s points to %s', async (typed, meant) => {
  const { stderr } = await createOfflineProject().exits(2, ...typed.split(' '));
  expect(stderr).toContain(`Did you mean \`orm-cli ${meant}\`?`);
});
