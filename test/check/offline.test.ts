import { checkProject } from '../../src/check/check-project';
import { githubAnnotation } from '../../src/cli/github-annotations';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { createOfflineProject, testWith } from '../support';
import { code, col, id, int, table, varchar } from '../support/source';
import { git } from './helpers';

const [name, age] = [col('name', varchar(20)), col('age', int())];
const people = (...columns) => table('people', [id, ...columns]);

async function generate(project, source, migration = 'step') {
  project.entities(source);
  return createMigration(await project.config(), { name: migration, answers: { allowDrops: true } });
}

async function started(source = people(name, age)) {
  const project = createOfflineProject();
  await generate(project, source, 'initial');
  return project;
}

const check = async (project, options = {}) => checkProject(await project.config(), options);
const codesOf = async (project, options) => (await check(project, options)).findings.map((finding) => finding.code);
const lineAt = (project, { file, line }) => project.read(file.slice(project.dir.length)).split('\n')[line - 1];

test('passes where the migrations match the entities, whatever the classes are called', async () => {
  const project = await started();
  project.entities(table('people', [id, age, name], { className: 'Person' }));
  expect(await check(project)).toEqual({ ok: true, findings: [] });
});

test('passes where an expression is only spelt differently, for which no migration would be generated', async () => {
  const project = await started(people(col('age', int({ check: 'age>0' }))));
  expect(await generate(project, people(col('age', int({ check: '"age" > 0' }))))).toMatchObject({
    status: 'no-change',
  });
  expect(await check(project)).toEqual({ ok: true, findings: [] });
});

test('locates each change without a migration, and counts a new table once', async () => {
  const project = await started();
  project.entities([people(col('name', varchar(30))), table('pets', [id, name])]);
  const { ok, findings } = await check(project);
  expect(ok).toBe(false);
  expect(findings.map(({ message, location }) => [message.split(',')[0], lineAt(project, location)]).sort()).toEqual([
    ['column people.age is gone from the entities', expect.stringContaining('people')],
    ['column people.name has changed', expect.stringContaining('name: any')],
    ['table pets is new', expect.stringContaining('pets')],
  ]);
});

test('reports bad entities, a bad patch and a bad migration in one run', async () => {
  const project = await started();
  project.entities(people(col('name', {}), col('age', {})));
  project.write(project.migrationFiles()[0], '<<<<<<< HEAD');
  project.write('migrations/20990101000000_bad.migration.ts', 'export default class {');
  expect(await codesOf(project)).toEqual(['entity-invalid', 'entity-invalid', 'patch-damaged', 'migration-invalid']);
});

describe('hazards', () => {
  test('fail only when asked to, at the line of their step', async () => {
    const project = await started();
    await generate(project, [people(age), table('pets', [id])]);
    expect((await check(project)).findings).toEqual([]);

    const { ok, findings } = await check(project, { failOn: ['data-loss'] });
    expect([ok, findings.map((finding) => finding.code)]).toEqual([false, ['hazard-data-loss']]);
    const { file, line } = findings[0].location;
    expect(lineAt(project, { file, line })).toContain('m.sql(');
    expect(lineAt(project, { file, line }) + lineAt(project, { file, line: line + 1 })).toContain('DROP COLUMN "name"');
  });

  test.each([
    ['unused since spring', true],
    [' ', false],
  ])('accepted with the reason %j pass: %s', async (accepted, ok) => {
    const project = await started();
    const options = JSON.stringify({ hazards: [{ kind: 'blocks', message: 'scans' }], accepted });
    project.migration('20990101000000_scan', { up: [code(`m.sql('SELECT 1', ${options});`)] });
    expect((await check(project, { failOn: ['all'] })).ok).toBe(ok);
  });

  testWith('git')('--since judges only what a branch added, and warns of the other kinds', async () => {
    const project = await started();
    await generate(project, people(age), 'old');
    git(project, 'init', '-q', '-b', 'main');
    git(project, 'add', '.');
    git(project, 'commit', '-qm', 'Start');
    const options = { failOn: ['data-loss'], since: 'main' };
    expect(await check(project, options)).toEqual({ ok: true, findings: [] });

    const added = await generate(project, people(), 'new');
    expect((await check(project, options)).findings).toMatchObject([
      { code: 'hazard-data-loss', severity: 'error', migration: added.id },
      { code: 'hazard-breaks-code', severity: 'warning', migration: added.id },
    ]);
    await expect(check(project, { since: 'mian' })).rejects.toThrow(/cannot read the revision "mian"/);
    await expect(check(project, { since: '--long' })).rejects.toThrow(/cannot read the revision/);
  });

  test.each([
    [
      'DROP TABLE IF EXISTS crm.a, "B"',
      ['Drops table crm.a and', 'uses table crm.a', 'Drops table B and', 'uses table B'],
    ],
    [
      'alter table people drop constraint x, drop age, alter name drop default',
      ['Drops column people.age', 'uses column people.age'],
    ],
    ['ALTER TABLE people RENAME name TO label', ['uses column people.name fails once it is called label']],
    [
      'SELECT 1; ALTER TABLE ONLY crm.people RENAME TO persons;',
      ['uses table crm.people fails once it is called persons'],
    ],
    ['TRUNCATE people', ['Deletes every row of people']],
    ['DELETE FROM people', ['Deletes every row of people']],
    ['CREATE UNIQUE INDEX by_age ON people (age, name)', ['Blocks writes to people']],
    ['CREATE INDEX CONCURRENTLY ON people (age)', []],
    ['DELETE FROM people WHERE age < 0', []],
    [`INSERT INTO notes VALUES ('DROP TABLE people') -- TRUNCATE people`, []],
    ['CREATE TEMP TABLE a (n int, m int); CREATE INDEX ON a (n); ALTER TABLE a DROP m; DROP TABLE a', []],
  ])('are read from what is written by hand: %s', async (sql, phrases) => {
    const project = await started();
    project.migration('20990101000000_by-hand', { up: [sql] });
    const { findings } = await check(project, { failOn: ['all'] });
    expect(findings.map(({ message }) => message)).toEqual(phrases.map((phrase) => expect.stringContaining(phrase)));
    project.migration('20990101000000_by-hand', {
      up: [code(`m.sql(${JSON.stringify(sql)}, { accepted: 'agreed' });`)],
    });
    expect((await check(project, { failOn: ['all'] })).ok).toBe(true);
  });

  test.each([
    ['postgres', '/* a /* b */ c */ DROP TABLE people', 'hazard-data-loss'],
    ['postgres', 'WITH gone AS (DELETE FROM people RETURNING id) SELECT 1 FROM gone WHERE id > 0', 'hazard-data-loss'],
    ['postgres', 'EXPLAIN (ANALYZE) DELETE FROM people', 'hazard-data-loss'],
    ['postgres', 'EXPLAIN DELETE FROM people', undefined],
    ['postgres', '/* a /* b */ ; DROP TABLE people; */ SELECT setval(1, 2)', undefined],
    ['postgres', 'CREATE PROCEDURE p() BEGIN ATOMIC SELECT 1; DELETE FROM people; END', undefined],
    ['postgres', 'DO $$ BEGIN DELETE FROM people; END $$', 'not-judged'],
    ['postgres', 'SELECT tidy()', 'not-judged'],
    ['postgres', 'DROP TYPE mood CASCADE', 'not-judged'],
    ['postgres', code(`m.run('tidy', async () => {});`), 'not-judged'],
    ['postgres', code(`m.sql('CALL tidy()', { accepted: 'reviewed' });`), undefined],
    ['mysql', 'SET foreign_key_checks = 0; DROP TABLE people', 'hazard-data-loss'],
    ['mysql', 'ALTER TABLE people ADD n int /*!80000 , DROP age */', 'hazard-data-loss'],
    ['mysql', 'DELETE QUICK FROM people /*!90900 WHERE age < 0 */', 'hazard-data-loss'],
    ['mysql', 'ALTER TABLE people DROP PARTITION early', 'hazard-data-loss'],
    ['mysql', '/*M! DROP TABLE people */', undefined],
    ['mysql', 'DROP TEMPORARY TABLE people', undefined],
    ['mysql', 'CREATE PROCEDURE p() BEGIN DO 1; DROP TABLE people; END', undefined],
    ['mysql', `PREPARE s FROM 'DROP TABLE people'; EXECUTE s`, 'not-judged'],
    ['mariadb', '/*M!100500 DROP TABLE people */', 'hazard-data-loss'],
    ['mariadb', 'SET STATEMENT lock_wait_timeout = 1 FOR TRUNCATE people', 'hazard-data-loss'],
    ['mariadb', 'BEGIN NOT ATOMIC DO 1; DROP TABLE people; END', 'not-judged'],
  ])('are read as %s would: %j', async (dialect, step, expected) => {
    const project = createOfflineProject();
    project.configure({ dialect });
    project.entities(people());
    project.migration('20990101000000_by-hand', { up: [step] });
    const { findings } = await check(project, { failOn: ['data-loss'] });
    const severity = expected === 'not-judged' ? 'notice' : 'error';
    expect(findings.filter(({ migration }) => migration)).toMatchObject(expected ? [{ code: expected, severity }] : []);
  });

  test('are read from a step that was added to a generated migration', async () => {
    const project = await started();
    await generate(project, [people(name, age), table('pets', [id])], 'pets');
    const file = project.migrationFiles().find((each) => each.endsWith('pets.migration.ts'));
    project.write(file, project.read(file).replace('m.sql(', `m.sql('DROP TABLE people'); m.sql(`));
    expect(await codesOf(project, { failOn: ['data-loss'] })).toEqual(['hazard-data-loss']);
  });

  test('a misspelt kind is refused, not passed', async () => {
    await expect(check(await started(), { failOn: ['dataloss'] })).rejects.toThrow(/Did you mean "data-loss"/);
    await expect(check(await started(), { failOn: [''] })).rejects.toThrow(/no kind of hazard/);
  });
});

describe('--format github', () => {
  testWith('git')('names files from the top of the repository', async () => {
    const project = createOfflineProject();
    git(project, 'init', '-q');
    project.write('api/orm.config.json', project.read('orm.config.json'));
    project.entities(people());
    project.write('api/entities/people.ts', project.read('entities/schema.ts'));
    const { stdout } = await project.exits(4, 'check', '--config', 'api', '--format', 'github');
    expect(stdout).toMatch(
      /^::error file=api\/entities\/people\.ts,line=3,title=orm-cli%3A migration-needed::table people is new.*%0ARun/,
    );
  });

  testWith('git')("keeps the user's text inside one annotation", () => {
    const project = createOfflineProject();
    git(project, 'init', '-q');
    const location = { file: project.path('a,b:c.ts'), line: 2 };
    expect(
      githubAnnotation({ code: 'entity-warning', severity: 'warning', message: '100%0A\r\n::error::x', location }),
    ).toBe('::warning file=a%2Cb%3Ac.ts,line=2,title=orm-cli%3A entity-warning::100%250A%0D%0A::error::x');
  });
});
