import { cpSync } from 'node:fs';
import { checkProject } from '../../src/check/check-project';
import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { git } from '../check/helpers';
import { createOfflineProject, createProject, describeEngines, POSTGRES, testWith } from '../support';
import { col, enumOf, id, index, int, key, ref, table, trigger, varchar, view } from '../support/source';
import { expectBothOrdersAlike, generate, merge, problemsOf } from './helpers';

const name = (length = 20, options = {}) => col('name', varchar(length, options));
const [age, city] = [col('age', int()), col('city', varchar(20))];
const people = (...members) => table('people', [id, ...members]);
const pets = (...members) => table('pets', [id, ...members]);
const state = (property, values, options = {}) => col(property, enumOf(values, { enumName: 'state', ...options }));
const names = view('names', 'SELECT name, age FROM people');
const touch = (triggerName) =>
  trigger({ name: triggerName, timing: 'BEFORE', event: 'UPDATE', triggerFunction: 'SET NEW.id = NEW.id' });
const policy = `export const own = defineSql({ name: 'own', up: ['CREATE POLICY own ON people USING (age > 1)'], down: ['DROP POLICY own ON people'] });`;
const inCrm = (tableName) => table(tableName, [id], { schema: 'crm' });
const RELABEL = { left: { rename: ['people.state.new=fresh'] } };

describeEngines('independent branches', (engine) => {
  const cases = {
    'a column each': [people(name()), people(name(), age), people(name(), city)],
    'a rename and an index on another column': [
      people(name(), age),
      people(col('name', varchar(20), { name: 'label' }), age),
      people(name(), age, index('by_age', ['age'])),
    ],
    'two conversions under one view': [
      [people(name(), age), names],
      [people(name(30), age), names],
      [people(name(), col('age', { dataType: 'BIGINT' })), names],
    ],
    'a drop and a new reference': [people(name()), people(), [people(name()), pets(ref('owner', 'people'))]],
    ...(engine === 'postgres' && {
      'a table each in one new schema': [people(), [people(), inCrm('leads')], [people(), inCrm('deals')]],
      'a policy and the drop of a column that it does not name': [
        people(name(), age),
        people(age),
        [people(name(), age), policy],
      ],
      'a new enum value and a new column of that enum': [
        people(state('state', ['new'])),
        people(state('state', ['new', 'done'])),
        people(state('state', ['new']), state('former', ['new'], { defaultValue: 'new' })),
      ],
    }),
  };
  test.each(Object.entries(cases))('fit in both orders: %s', async (_, [base, left, right]) => {
    const merged = await merge(engine, { base, left, right });
    expect(problemsOf(merged.config)).toEqual([]);
    await expectBothOrdersAlike(merged);
  });
});

const CONFLICTS = [
  [
    'left drops or rebuilds schema crm, which right relies on',
    [people(), inCrm('leads')],
    people(),
    [people(), inCrm('leads'), inCrm('deals')],
  ],
  ['both change column people.name', people(name()), people(name(30)), people(name(40))],
  ['both change column people.age', people(), people(age), people(age)],
  [
    'both change primary key notes',
    table('notes', [age, city]),
    table('notes', [age, city], { primaryKeys: ['age'] }),
    table('notes', [age, city], { primaryKeys: ['city'] }),
  ],
  [
    'left renames table people, which right relies on',
    people(),
    table('persons', [id], { className: 'People' }),
    people(age),
  ],
  [
    'left drops or rebuilds table people, which right relies on',
    [people(), pets()],
    pets(),
    [people(), pets(ref('owner', 'people'))],
  ],
  [
    'left drops or rebuilds column people.age, which right relies on',
    people(age),
    people(),
    people(age, index('by_age', ['age'])),
  ],
  [
    'left changes the type or collation of column people.id, which right relies on',
    people(),
    table('people', [key('BIGINT')]),
    [people(), pets(ref('owner', 'people'))],
  ],
  [
    'left adds a column to table people, which right relies on',
    people(),
    people(age),
    [people(), view('everyone', 'SELECT * FROM people')],
  ],
  ['left drops or rebuilds column people.age, which right relies on', people(age), people(), [people(age), policy]],
  [
    'left drops or rebuilds view names, which right relies on',
    [people(name(), age), names],
    [people(name(30), age), names],
    [people(name(), col('age', { dataType: 'BIGINT' })), names, view('few', 'SELECT 1 AS one FROM names')],
  ],
  [
    'left renames table people, which right relies on',
    [people(age), pets(age)],
    [table('pets', [id, age], { className: 'People' }), table('people', [id, age], { className: 'Pets' })],
    [people(), pets(age)],
    { left: { rename: ['people=pets', 'pets=people'] } },
  ],
  ...[{ defaultValue: 'new' }, { check: `former <> 'new'` }].map((options) => [
    'left renames a value of enum state, which right relies on',
    people(state('state', ['new', 'done'])),
    people(state('state', ['fresh', 'done'])),
    people(state('state', ['new', 'done']), state('former', ['new', 'done'], options)),
    RELABEL,
  ]),
  [
    'with both, index pets.by_age needs a name that index people.by_age has already',
    [people(age), pets(age)],
    [people(age, index('by_age', ['age'])), pets(age)],
    [people(age), pets(age, index('by_age', ['age']))],
  ],
  [
    'trigger people.one and trigger people.two would fire in whichever order they are deployed',
    people(),
    people(touch('one')),
    people(touch('two')),
    {},
    'mysql',
  ],
].map(([why, base, left, right, answers, engine = 'postgres']) => ({
  why,
  sources: { base, left, right },
  answers,
  engine,
}));

test.each(CONFLICTS)('a conflict: $why', async ({ why, sources, answers, engine }) => {
  const { config } = await merge(engine, sources, answers);
  expect(problemsOf(config)).toEqual([`left and right come from different branches and conflict: ${why}.`]);
});

test('of three branches, names the two that conflict', async () => {
  const indexed = index('by_age', ['age']);
  const base = [people(age), pets(age)];
  const { project, config, created } = await merge('postgres', {
    base,
    left: [people(age, indexed), pets(age)],
    right: [people(age, city), pets(age)],
  });
  const third = createOfflineProject();
  for (const file of created.base.files) cpSync(file, file.replace(project.dir, third.dir));
  await generate(third, 'third', [people(age), pets(age, indexed)]);
  cpSync(third.path('migrations'), project.path('migrations'), { recursive: true });
  expect(problemsOf(config)).toEqual([expect.stringMatching(/^left and third come from different branches/)]);
});

test('names the patch that was generated on a pair which is gone', async () => {
  const project = createOfflineProject();
  await generate(project, 'base', people());
  const { files } = await generate(project, 'add', people(name()));
  await generate(project, 'widen', people(name(30)));
  project.remove(...files.map((file) => file.slice(project.dir.length)));
  expect(problemsOf(await project.config())).toEqual([
    expect.stringMatching(/^widen was generated when column people.name was not/),
  ]);
});

describeEngines(
  'git merge',
  (engine) => {
    const filler = ['a', 'b', 'c'].map((each) => col(each, int()));

    /** Leaves the repository on `left`, about to merge `right`. */
    async function forked(base, left, right) {
      // A replay on the server takes the right to create databases.
      const project = await createProject(engine, {}, { administrator: true });
      const commit = async (branch, source) => {
        git(project, 'checkout', '-b', branch, ...(branch === 'base' ? [] : ['base']));
        const created = await generate(project, branch, source);
        git(project, 'add', '.');
        git(project, 'commit', '-m', branch);
        return created;
      };
      git(project, 'init');
      await commit('base', base);
      const created = { right: await commit('right', right), left: await commit('left', left) };
      return { project, created, config: await project.config() };
    }

    testWith('git')('needs no further step where each branch adds a column to one table', async () => {
      const { project, config } = await forked(people(...filler), people(age, ...filler), people(...filler, city));
      await migrateUp(config);
      git(project, 'merge', 'right', '-m', 'Merge');
      expect(await checkProject(config)).toEqual({ ok: true, findings: [] });
      await migrateUp(config);
      expect(await checkProject(config, { db: true, replay: true })).toEqual({ ok: true, findings: [] });

      // What is generated after the merge knows of both.
      await generate(project, 'later', people(...filler));
      expect(await checkProject(config)).toEqual({ ok: true, findings: [] });
    });

    testWith('git')('reports what git merges cleanly but a database cannot, and the way out works', async () => {
      const { project, config, created } = await forked(
        people(age, ...filler),
        people(age, ...filler, index('by_age', ['age'])),
        people(col('age', int(), { name: 'years' }), ...filler),
      );
      await migrateUp(config);
      git(project, 'merge', 'right', '-m', 'Merge');
      const { left, right } = created;
      const { stdout } = await project.exits(4, 'check');
      expect(stdout).toContain(`${right.id} renames column people.age, which ${left.id} relies on.`);
      const [, patch, line] = /(migrations\/\S+\.ingot\.json):(\d+)/.exec(stdout);
      expect(project.read(patch).split('\n')[line - 1]).toContain('"column:people.age"');
      expect(stdout).toMatch(/orm-cli migration:down \d+_(left|right)/);
      await expect(migrateUp(config)).rejects.toMatchObject({ code: 'patches' });
      await project.exits(2, 'migration:create');

      await migrateDown(config, { only: left.id });
      git(project, 'rm', ...left.files);
      await project.cli('migration:create', 'again');
      await migrateUp(config);
      expect(await checkProject(config, { db: true })).toEqual({ ok: true, findings: [] });
    });
  },
  POSTGRES,
);
