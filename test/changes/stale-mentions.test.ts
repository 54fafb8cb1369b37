import { createMigration } from '../../src/migrations/generation/create-migration';
import { ALL_ENGINES, createOfflineProject } from '../support';
import { col, enumOf, id, int, name, people, shout, table, view } from './parts';

async function warningsOf(engine, before, after, rename = [], answers = {}) {
  const project = createOfflineProject(engine);
  const config = await project.config();
  project.entities(before);
  await createMigration(config);
  project.entities(after);
  const { warnings } = await createMigration(config, { answers: { allowDrops: true, rename, ...answers } });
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

  test('is a warning for a view, once an enum value is renamed', async () => {
    const schema = (first, compared) => [
      people(col('state', enumOf([first, 'done']))),
      view('open', `SELECT id FROM people WHERE state = '${compared}'`),
    ];
    const [before, rename] = [schema('new', 'new'), ['people.state.new=fresh']];
    expect(await warningsOf(engine, before, schema('fresh', 'new'), rename)).toEqual([
      'view open still says "new", but people.state.new is renamed to fresh',
    ]);
    expect(await warningsOf(engine, before, schema('fresh', 'fresh'), rename)).toEqual([]);
  });

  test('is a warning for a backfill, once an enum value is renamed', async () => {
    const state = (first) => col('state', enumOf([first, 'done']));
    const backfill = [`people.age=CASE WHEN state = 'new' THEN 0 ELSE 1 END`];
    const [before, after] = [people(state('new')), people(state('fresh'), age)];
    expect(await warningsOf(engine, before, after, ['people.state.new=fresh'], { backfill })).toEqual([
      'the --backfill of column people.age still says "new", but people.state.new is renamed to fresh',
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
