import { createMigration } from '../../src/migrations/generation/create-migration';
import { ALL_ENGINES, createOfflineProject } from '../support';
import { col, enumOf, id, int, table, varchar } from './parts';

test.each(ALL_ENGINES)('the summary lists what the author changed, not what follows from it (%s)', async (engine) => {
  const project = createOfflineProject(engine);
  const config = await project.config();
  const entity = (name, ...members) =>
    table(name, [id, col('state', enumOf(['a'])), ...members], { className: 'Person' });
  project.entities(entity('users', col('email', varchar(20, { unique: true }))));
  await createMigration(config);

  project.entities(entity('people', col('email', varchar(40, { unique: true })), col('age', int())));
  const { changes, id: name } = await createMigration(config);
  expect(changes).toEqual([
    { action: 'rename', description: 'table users to people' },
    { action: 'alter', description: 'column people.email: varchar(20) to varchar(40)' },
    { action: 'create', description: 'column people.age' },
  ]);
  expect(name).toMatch(/_rename-users-to-people-and-2-more$/);
});
