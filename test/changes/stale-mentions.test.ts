import { createMigration } from '../../src/migrations/generation/create-migration';
import { ALL_ENGINES, createOfflineProject } from '../support';
import { col, id, int, name, people, shout, table, view } from './parts';

async function warningsOf(engine, before, after) {
  const project = createOfflineProject(engine);
  const config = await project.config();
  project.entities(before);
  await createMigration(config);
  project.entities(after);
  const { warnings } = await createMigration(config, { answers: { allowDrops: true } });
  return warnings.map(({ message }) => message.split('. If')[0]);
}

describe.each(ALL_ENGINES)('SQL that still names a column (%s)', (engine) => {
  const on = { [engine]: true };
  const age = col('age', int());

  test('is a warning for a view, once the column is dropped', async () => {
    const ages = view('ages', 'SELECT age FROM people');
    expect(await warningsOf(engine, [people(name, age), ages], [people(name), ages])).toEqual([
      'view ages still says "age", but people.age is dropped',
    ]);
  });

  test('is a warning for the body of a trigger, once the column is renamed', async () => {
    const renamed = col('name', { dataType: 'TEXT' }, { name: 'label' });
    expect(await warningsOf(engine, people(name, shout(on, '!')), people(renamed, shout(on, '!')))).toEqual([
      expect.stringMatching(/^(trigger|function) \S+ still says "name", but people\.name is renamed to label$/),
    ]);
  });

  test('is no warning where another of its tables has that column', async () => {
    const rest = [
      table('pets', [id, age]),
      view('ages', 'SELECT pets.age FROM pets JOIN people ON people.id = pets.id'),
    ];
    expect(await warningsOf(engine, [people(age), ...rest], [people(), ...rest])).toEqual([]);
  });
});
