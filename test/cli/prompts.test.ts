import {
  KEYS,
  POSTGRES,
  Project,
  createOfflineProject,
  createProject,
  describeEngines,
  inTerminal,
  testWith,
} from '../support';
import { col, id, int, required, table, varchar } from '../support/source';

const interactive = testWith('python3');

const people = (...columns) => table('people', [id, ...columns]);

async function changed(before, after) {
  const project = createOfflineProject();
  project.entities(before);
  await project.cli('migration:create', 'initial');
  project.entities(after);
  return project;
}

const latest = (project) => project.read(project.migrationFiles().at(-1));

interactive('init asks for the dialect', async () => {
  const project = new Project();
  const terminal = inTerminal(project, 'init');
  await terminal.answer(/Which database[^]*mariadb/, KEYS.down, KEYS.enter);
  expect((await terminal.done).code).toBe(0);
  expect(JSON.parse(project.read('orm.config.json')).dialect).toBe('mysql');
});

interactive('migration:create offers a name, asks before making the folder, and answers in colour', async () => {
  const project = createOfflineProject();
  project.entities(people());
  const terminal = inTerminal(project, 'migration:create');
  await terminal.answer(/Name of the migration.*people/, 'first', KEYS.enter);
  await terminal.answer(/folder migrations does not exist/, KEYS.enter);
  const { code, raw } = await terminal.done;
  expect([code, project.migrationFiles().at(-1)]).toEqual([0, expect.stringMatching(/_first\.migration\.ts$/)]);
  expect(raw).toContain('\u001b[32m+');
});

interactive('declining the folder writes nothing', async () => {
  const project = createOfflineProject();
  project.entities(people());
  const terminal = inTerminal(project, 'migration:create', 'first');
  await terminal.answer(/Create it/, 'n', KEYS.enter);
  expect([(await terminal.done).code, project.exists('migrations')]).toEqual([3, false]);
});

describe('a column without a partner', () => {
  const name = col('name', varchar(20));
  const renamed = () => changed(people(name), people(col('age', int()), col('full_name', varchar(20))));

  interactive('is renamed to the likeliest candidate on Enter', async () => {
    const project = await renamed();
    const terminal = inTerminal(project, 'migration:create', 'next');
    await terminal.answer(/people\.name[^]*dropped/, KEYS.enter);
    expect((await terminal.done).code).toBe(0);
    expect(latest(project)).toContain('RENAME COLUMN "name" TO "full_name"');
  });

  interactive.each([
    ['y', 0, 4],
    ['', 3, 2],
  ])('is dropped only on a yes: %j', async (key, code, files) => {
    const project = await changed(people(name), people());
    const terminal = inTerminal(project, 'migration:create', 'next');
    await terminal.answer(/Drop it/, key, KEYS.enter);
    expect([(await terminal.done).code, project.migrationFiles().length]).toEqual([code, files]);
  });

  interactive.each(['ctrlC', 'ctrlD'])('on %s, nothing is written and the cursor is back', async (key) => {
    const project = await renamed();
    const terminal = inTerminal(project, 'migration:create', 'next');
    await terminal.answer(/people\.name[^]*dropped/, KEYS[key]);
    const { code, raw, screen } = await terminal.done;
    expect([code, project.migrationFiles().length]).toEqual([130, 2]);
    expect(screen).toMatch(/error: interrupted\.\n$/);
    expect(raw.lastIndexOf('\u001b[?25h')).toBeGreaterThan(raw.lastIndexOf('\u001b[?25l'));
  });

  interactive('is not asked about under --json', async () => {
    const { code, screen } = await inTerminal(await renamed(), 'migration:create', '--json').done;
    expect([code, screen]).toEqual([3, expect.stringContaining('--rename people.name=full_name')]);
  });
});

interactive('a type without a cast asks for the expression', async () => {
  const project = await changed(people(col('code', int())), people(col('code', { dataType: 'UUID' })));
  const terminal = inTerminal(project, 'migration:create', 'next');
  await terminal.answer(/people\.code changes from integer to uuid/, 'md5(code::text)::uuid', KEYS.enter);
  expect((await terminal.done).code).toBe(0);
  expect(latest(project)).toContain('md5(code::text)::uuid');
});

describe('a new required column', () => {
  const added = () => changed(people(), people(col('rank', int(required))));

  interactive('asks how to fill the rows', async () => {
    const project = await added();
    const terminal = inTerminal(project, 'migration:create', 'next');
    await terminal.answer(/people\.rank is required[^]*table is empty/, KEYS.enter);
    await terminal.answer(/SQL expression for people\.rank/, 'id * 7', KEYS.enter);
    expect((await terminal.done).code).toBe(0);
    expect(latest(project)).toContain('id * 7');
  });

  interactive('takes an empty table for an answer, which amending remembers', async () => {
    const project = await added();
    const terminal = inTerminal(project, 'migration:create', 'next');
    await terminal.answer(/table is empty/, KEYS.down, KEYS.enter);
    expect((await terminal.done).code).toBe(0);
    project.entities(people(col('rank', int(required)), col('age', int())));
    expect((await inTerminal(project, 'migration:create', '--amend').done).code).toBe(0);
    expect(latest(project)).toMatch(/"rank" integer NOT NULL[^]*"age"/);
  });
});

describeEngines(
  'a down that loses data',
  (engine) => {
    interactive('goes ahead only on a yes', async () => {
      const project = await createProject(engine);
      await project.deploy(people());
      for (const [keys, code, tables] of [
        [KEYS.enter, 3, ['people']],
        [KEYS.ctrlC, 130, ['people']],
        [KEYS.ctrlD, 130, ['people']],
        [`y${KEYS.enter}`, 0, []],
      ]) {
        const terminal = inTerminal(project, 'migrate', 'down');
        await terminal.answer(/Drops table people[^]*Revert anyway/, keys);
        expect([(await terminal.done).code, [...(await project.db.rows()).keys()]]).toEqual([code, tables]);
      }
    });
  },
  POSTGRES,
);
