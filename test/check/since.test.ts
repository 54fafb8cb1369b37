import { renameSync } from 'node:fs';
import { basename } from 'node:path';
import { checkProject } from '../../src/check/check-project';
import { generate } from '../branches/helpers';
import { createFolder, createOfflineProject, createProject, describeEngines, Project } from '../support';
import { code, col, id, int, table, varchar } from '../support/source';
import { git } from './helpers';

const STOCK = '20990101000000_stock';
const LATER = '20990103000000_later';
const stockFile = `migrations/${STOCK}.migration.ts`;
const insert = (name) => `INSERT INTO people (id) VALUES (${name})`;

const since = async (project, options = {}) =>
  (await checkProject(await project.config(), { since: 'main', ...options })).findings;

function commit(project) {
  git(project, 'add', '-A');
  git(project, 'commit', '-qm', 'Work');
}

/** On a branch of a repository whose main has two migrations. */
async function branched(project = createOfflineProject(), repository = project) {
  await generate(project, 'initial', table('people', [id]));
  project.migration(STOCK, { up: ['SELECT 1', insert(1)] });
  git(repository, 'init', '-qb', 'main');
  commit(project);
  git(project, 'switch', '-qc', 'mine');
  return project;
}

async function onMain(project, work) {
  git(project, 'switch', '-q', 'main');
  await work();
  commit(project);
  git(project, 'switch', '-q', 'mine');
}

function shallowClone(project, branch) {
  const clone = new Project();
  git(clone, 'clone', '-q', '--depth=1', '--no-single-branch', `--branch=${branch}`, `file://${project.dir}`, '.');
  return clone;
}

test('an edit to the steps of a merged migration is an error at that step, and no other edit is', async () => {
  const project = await branched();
  project.migration(STOCK, { up: ['SELECT   1 -- first', insert(1)], down: ['DELETE FROM people'] });
  expect(await since(project)).toEqual([]);
  project.migration(STOCK, { up: ['SELECT 1', insert(2)] });
  expect(await since(project)).toMatchObject([
    { code: 'migration-edited', severity: 'error', location: { file: project.path(stockFile), line: 6 } },
  ]);
});

test('a merged migration may not be removed or renamed, in a subfolder too', async () => {
  const repository = new Project('postgres', undefined, createFolder());
  const project = await branched(
    new Project('postgres', undefined, repository.path('apps/[shop]')).scaffold(),
    repository,
  );
  renameSync(project.path(stockFile), project.path(`migrations/${LATER}.migration.ts`));
  expect(await since(project)).toMatchObject([
    { code: 'migration-missing', migration: STOCK, message: expect.stringContaining(`replaces it with ${LATER}`) },
  ]);
  project.remove('migrations');
  expect((await since(project)).filter(({ code }) => code === 'migration-missing')).toHaveLength(2);
});

test('an edit to what a merged migration imports is an edit', async () => {
  const project = createOfflineProject();
  const helper = (value) => project.write('lib/values.ts', `export const value = ${value};`);
  helper(1);
  project.migration(LATER, { up: [code("m.sql(`SELECT ${require('../lib/values').value}`);")] });
  await branched(project);
  expect(await since(project)).toEqual([]);
  helper(2);
  expect(await since(project)).toMatchObject([{ code: 'migration-edited', migration: LATER }]);
});

test("what the base has added or edited meanwhile is not the branch's doing", async () => {
  const project = await branched();
  await onMain(project, () => {
    project.migration(STOCK, { up: [insert(3)] });
    project.migration(LATER, { up: [insert(4)] });
  });
  expect(await since(project)).toEqual([]);
});

test('a conflict with what the base has added is found before the merge', async () => {
  const project = await branched();
  await onMain(project, () => generate(project, 'theirs', table('people', [id, col('age', int())])));
  const { files } = await generate(project, 'mine', table('people', [id, col('age', varchar(3))]));
  const findings = await since(project);
  expect(findings).toMatchObject([{ code: 'patch-conflict', object: 'column:people.age' }]);
  expect([undefined, project.path(`migrations/${basename(files[1])}`)]).toContain(findings[0].location?.file);
});

test('a shallow clone says what it cannot tell, and can tell at the merge of a pull request', async () => {
  const project = await branched();
  project.remove(stockFile);
  commit(project);
  project.write('notes.txt', 'more');
  commit(project);
  expect(await since(shallowClone(project, 'mine'), { since: 'origin/main' })).toMatchObject([
    { code: 'not-compared', severity: 'warning', message: expect.stringContaining(STOCK) },
  ]);
  git(project, 'switch', '-qc', 'merge', 'main');
  git(project, 'merge', '-q', '--no-ff', '--no-edit', 'mine');
  expect(await since(shallowClone(project, 'merge'), { since: 'origin/main' })).toMatchObject([
    { code: 'migration-missing', migration: STOCK },
  ]);
});

describeEngines('a replay since a base that has moved on', (engine) => {
  const MINE = '20990102000000_mine';
  const failures = async (project) =>
    (await since(project, { replay: true })).filter(({ severity }) => severity === 'error');

  test('tries the order of a deploy, and that of a new database', async () => {
    const project = await branched(await createProject(engine, {}, { administrator: true }));
    await onMain(project, () => project.migration(LATER, { up: ['ALTER TABLE people RENAME TO persons'] }));
    project.migration(MINE, { up: ['UPDATE people SET id = 2'] });
    expect(await failures(project)).toMatchObject([
      { code: 'replay-failed', migration: MINE, hint: expect.stringContaining(`after ${LATER}`) },
    ]);
    project.migration(MINE, { up: ['UPDATE persons SET id = 2'] });
    expect(await failures(project)).toMatchObject([
      { code: 'replay-failed', migration: MINE, hint: expect.stringContaining('A new database') },
    ]);
  });
});
