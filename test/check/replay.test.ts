import { readFileSync, writeFileSync } from 'node:fs';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { SCHEMAS } from '../catalog/schemas';
import {
  createDatabase,
  createOfflineProject,
  createProject,
  describeEngines,
  onServer,
  POSTGRES,
  testWith,
} from '../support';
import { code, col, id, int, ref, required, table, varchar, view } from '../support/source';
import { checkReplay, git } from './helpers';

const people = (...members) => table('people', [id, ...members]);
const BY_HAND = '20990101000000_by-hand';

async function replaying(engine, project?) {
  // It takes the right to create databases.
  project ??= await createProject(engine, {}, { administrator: true });
  const config = await project.config();
  const generate = (name, source, options = {}) => (
    project.entities(source),
    createMigration(config, { name, ...options })
  );
  await generate('initial', people());
  const scratches = [];
  const replay = ({ onStep, ...options } = {}) =>
    checkReplay(config, {
      ...options,
      onEvent: ({ database, id }) => (database ? scratches.push(database) : onStep?.(id)),
    });
  async function leftovers() {
    const names = (
      await onServer(engine, engine === 'postgres' ? 'SELECT datname FROM pg_database' : 'SHOW DATABASES')
    ).flat();
    expect(scratches).toContainEqual(expect.stringContaining('/orm_replay_'));
    return names.filter((name) => scratches.some((label) => label.endsWith(`/${name}`)));
  }
  return { project, config, generate, replay, leftovers };
}

describeEngines('check --replay', (engine) => {
  it('passes generated migrations, and touches neither the target nor the server', async () => {
    const { project, generate, replay, leftovers } = await replaying(engine);
    const before = await project.db.catalog();
    await generate('add', people(col('code', varchar(9, { ...required, unique: true }))));
    await generate('drop', people(), { answers: { allowDrops: true } });
    expect(await replay()).toEqual([]);
    expect(await project.db.catalog()).toEqual(before);
    expect(await leftovers()).toEqual([]);
  });

  it('names the one migration whose edited steps miss its patch', async () => {
    const { generate, replay } = await replaying(engine);
    const { id: migration, files } = await generate('add', people(col('name', varchar(20))));
    await generate('later', people(col('name', varchar(20)), col('age', int())));
    const file = files.find((each) => each.endsWith('.ts'));
    writeFileSync(file, readFileSync(file, 'utf8').replace('(20)', '(30)'));
    expect(await replay()).toMatchObject([
      {
        code: 'replay-up-differs',
        migration,
        object: 'column:people.name',
        location: { file, line: 7 },
        found: 'varchar(30) NULL',
      },
    ]);
  });

  it('finds a down that leaves something behind', async () => {
    const { project, replay } = await replaying(engine);
    project.migration(BY_HAND, { up: ['CREATE TABLE left_over (n integer)'], down: ['SELECT 1'] });
    expect((await replay()).filter(({ severity }) => severity === 'error')).toMatchObject([
      { code: 'replay-down-differs', message: `the down of ${BY_HAND} leaves table left_over behind.` },
    ]);
  });

  it('lets only a dropped column come back without its NOT NULL', async () => {
    const { project, generate, replay } = await replaying(engine);
    await generate('add', people(col('age', int(required))));
    const loosen = engine === 'postgres' ? 'ALTER age DROP NOT NULL' : 'MODIFY age integer';
    project.migration(BY_HAND, { up: ['SELECT 1'], down: [`ALTER TABLE people ${loosen}`] });
    expect(await replay()).toMatchObject([{ code: 'replay-down-differs', object: 'column:people.age' }]);
  });

  it('warns of DDL written by hand until a state-only migration records it', async () => {
    const { project, generate, replay } = await replaying(engine);
    project.migration(BY_HAND, { up: ['ALTER TABLE people ADD age integer'], down: ['ALTER TABLE people DROP age'] });
    expect(await replay()).toMatchObject([{ severity: 'warning', migration: BY_HAND, object: 'column:people.age' }]);
    await generate('record', people(col('age', int())), { stateOnly: true });
    expect(await replay()).toEqual([]);
  });

  it('goes on after a down that failed without harm, stops at a failed up, and cleans up', async () => {
    const { project, replay, leftovers } = await replaying(engine);
    project.migration(BY_HAND, { up: ['SELECT 1'], down: ['DROP TABLE nowhere'] });
    project.migration('20990102000000_bad', { up: ['DROP TABLE elsewhere'] });
    project.migration('20990103000000_after', { up: ['SELECT 1'] });
    expect(await replay()).toMatchObject([
      { code: 'replay-failed', migration: BY_HAND, message: expect.stringContaining('DROP TABLE nowhere') },
      { code: 'replay-failed', migration: '20990102000000_bad' },
      { code: 'not-compared' },
    ]);
    expect(await leftovers()).toEqual([]);
  });

  it('lets a foreign key to a dropped table come back unvalidated', async () => {
    const { generate, replay } = await replaying(engine);
    await generate('add', [people(ref('pet', 'pets')), table('pets', [id])]);
    await generate('drop', people(col('pet', int())), { answers: { allowDrops: true } });
    expect(await replay()).toEqual([]);
  });

  it('does not mind the order in which `SELECT *` lists a column that came back', async () => {
    const { generate, replay } = await replaying(engine);
    const [age, city, everyone] = [col('age', int()), col('city', int()), view('everyone', 'SELECT * FROM people')];
    await generate('add', [people(age, city), everyone]);
    await generate('drop', [people(city), everyone], { answers: { allowDrops: true } });
    expect(await replay()).toEqual([]);
  });

  it('runs no statement that names the real database', async () => {
    const { project, replay } = await replaying(engine);
    const { db } = project;
    await db.run('CREATE TABLE precious (n integer)');
    project.migration(BY_HAND, {
      up: [engine === 'postgres' ? `ALTER DATABASE ${db.name} CONNECTION LIMIT 0` : `DROP TABLE ${db.name}.precious`],
    });
    expect(await replay()).toMatchObject([
      { code: 'replay-failed', message: expect.stringContaining('a replay must not touch') },
    ]);
    expect(await db.query('SELECT n FROM precious')).toEqual([]);
  });

  testWith('git')('with --since, only applies what the revision has', async () => {
    const { project, replay } = await replaying(engine);
    project.migration(BY_HAND, { up: ['CREATE TABLE old (n integer)'] });
    git(project, 'init');
    git(project, 'add', '.');
    git(project, 'commit', '-m', 'Start');
    project.migration('20990102000000_new', { up: ['CREATE INDEX by_n ON people (id)', 'INSERT INTO old VALUES (1)'] });
    const findings = (await replay({ since: 'HEAD' })).filter((finding) => finding.code.startsWith('replay'));
    expect(findings).toMatchObject([
      {
        code: 'replay-down-differs',
        migration: '20990102000000_new',
        object: 'index:people.by_n',
        location: { line: 5 },
      },
      { severity: 'warning', migration: '20990102000000_new' },
    ]);
  });

  it('cleans up when it is interrupted in a statement', async () => {
    const { project, replay, leftovers } = await replaying(engine);
    project.migration(BY_HAND, { up: [engine === 'postgres' ? 'SELECT pg_sleep(600)' : 'SELECT SLEEP(600)'] });
    const controller = new AbortController();
    const onStep = (migration) => migration === BY_HAND && setTimeout(() => controller.abort(), 100);
    await expect(replay({ signal: controller.signal, onStep })).rejects.toThrow('interrupted');
    expect(await leftovers()).toEqual([]);
  });

  it('leaves a given scratch database empty, whatever the migrations put in it', async () => {
    const { project, replay } = await replaying(engine);
    const scratch = await createDatabase(engine);
    const empty = await scratch.catalog();
    project.remove('migrations');
    project.entities('');
    project.migration(BY_HAND, {
      up: SCHEMAS[engine].filter((sql) => !sql.startsWith('SET')),
      down: ['DROP TABLE nowhere'],
    });
    const errors = (await replay({ scratchUrl: scratch.url })).filter(({ severity }) => severity === 'error');
    expect(errors).toMatchObject([{ message: expect.stringContaining('DROP TABLE nowhere') }]);
    expect(await scratch.catalog()).toEqual(empty);
    project.remove('migrations');
    expect(await replay({ scratchUrl: scratch.url })).toEqual([]);
  });

  it('refuses a scratch database that holds anything, even a history', async () => {
    const { replay } = await replaying(engine);
    const scratch = await createDatabase(engine);
    await scratch.run('CREATE TABLE orm_migrations (n integer)', 'INSERT INTO orm_migrations VALUES (1)');
    await expect(replay({ scratchUrl: scratch.url })).rejects.toThrow('is not empty: it has table orm_migrations');
    expect(await scratch.query('SELECT n FROM orm_migrations')).toEqual([['1']]);
  });
});

describeEngines(
  'Ctrl-C in check --replay',
  (engine) => {
    it('ends the process only once the temporary database is gone', async () => {
      const { project } = await replaying(engine);
      project.migration(BY_HAND, {
        up: [code(`m.run('wait', (db) => (console.log('waiting'), db.query('SELECT pg_sleep(600)')));`)],
      });
      const { child, done } = project.start('check', '--replay');
      child.stderr.on('data', (text) => text.includes('waiting') && setTimeout(() => child.kill('SIGINT'), 100));
      const { code: exitCode, stderr } = await done;
      expect([exitCode, stderr]).toEqual([130, expect.stringContaining('interrupted')]);
      const [scratch] = /orm_replay_\w+/.exec(stderr);
      expect(await onServer(engine, `SELECT 1 FROM pg_database WHERE datname = '${scratch}'`)).toEqual([]);
    });
  },
  POSTGRES,
);

it('replays on the embedded database where no server is named, and says so', async () => {
  const { replay } = await replaying('postgres', createOfflineProject('postgres', { schema: 'app' }));
  expect(await replay()).toMatchObject([{ severity: 'notice', message: expect.stringMatching(/embedded.*TEST_URL/) }]);
});
