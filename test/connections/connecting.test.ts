import { DIALECTS } from '../../src/dialects/registry';
import { withConnection } from '../../src/dialects/shared/connection/driver';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { entry, failureOf, idsOf, ONE, run, setUp, TWO } from '../running/helpers';
import { createOfflineProject, describeEngines, MYSQL_FAMILY, POSTGRES, serverUrl } from '../support';
import { freePort } from '../support/servers/process.mjs';

const refusal = (config) => failureOf(withConnection(config, async () => {}));

describeEngines('connecting', (engine) => {
  test('explains a server that is down, and a database that is absent', async () => {
    const { db, config } = await setUp(engine);
    const down = await refusal({ ...config, url: `${engine}://ada:hunter2@127.0.0.1:${await freePort()}/shop` });
    expect(down.message).toMatch(/^cannot connect to \w+:\/\/ada@127\.0\.0\.1:\d+\/shop: .*ECONNREFUSED/);
    expect(down.hint).toContain('running');
    expect((await refusal({ ...config, url: `${db.url}_absent` })).hint).toContain('Create the database');
  });

  test('gives a bigint whole, and the last rows of a script', async () => {
    const { config } = await setUp(engine);
    const rows = await withConnection(config, (connection) =>
      connection.query('SELECT 1 AS a; SELECT 9007199254740993 AS b'),
    );
    expect(rows).toEqual([{ b: '9007199254740993' }]);
  });
});

describeEngines(
  'connecting',
  (engine) => {
    test('refuses the sibling dialect, and names the right one', async () => {
      const { config } = await setUp(engine);
      const { hint } = await refusal({ ...config, dialect: engine === 'mysql' ? DIALECTS.mariadb : DIALECTS.mysql });
      expect(hint).toContain(`"dialect": "${engine}"`);
    });

    test('needs a database to migrate', async () => {
      const { config } = await setUp(engine);
      const url = Object.assign(new URL(serverUrl(engine)), { pathname: '' }).href;
      expect((await failureOf(migrateUp({ ...config, url }))).message).toContain('names no database');
    });
  },
  MYSQL_FAMILY,
);

describeEngines(
  'a configured schema',
  (engine) => {
    test('is created by the first write, and has a history of its own', async () => {
      const { project, db, config } = await setUp(engine);
      project.migration(ONE, { up: ['CREATE TABLE pets (id integer)'] });
      await migrateUp(config);
      const schema = `Ada's "crm" \\`;
      await migrateUp({ ...config, schema }, { dryRun: true });
      expect(await db.query(`SELECT 1 FROM pg_namespace WHERE nspname LIKE 'Ada%'`)).toEqual([]);
      expect(idsOf(await migrateUp({ ...config, schema }))).toEqual([ONE]);
      const tables = await db.query(`SELECT schemaname FROM pg_tables WHERE tablename = 'pets' ORDER BY 1`);
      expect(tables).toEqual([[schema], ['public']]);
    });
  },
  POSTGRES,
);

describe('the embedded database', () => {
  test('keeps its data, has extensions, and admits one process at a time', async () => {
    const project = createOfflineProject('postgres', { url: 'embedded:.data/db' });
    project.migration(ONE, { up: ['CREATE EXTENSION citext', 'CREATE TABLE log (n integer, name citext)'] });
    project.migration(TWO, {
      up: [...entry(1).up, run('UPDATE log SET n = n + 1'), 'CREATE INDEX CONCURRENTLY ON log (n)'],
      transaction: false,
    });
    const results = await Promise.all([1, 2].map(() => project.cli('migrate', 'up', '--json')));
    expect(results.flatMap(({ stdout }) => idsOf(JSON.parse(stdout)))).toEqual([ONE, TWO]);
    expect((await project.cli('migrate', 'status')).stdout).toContain('2 applied');
  });

  test('is not made in a folder that holds other files', async () => {
    const project = createOfflineProject('postgres', { url: 'embedded:.' });
    expect((await project.exits(2, 'migrate', 'status')).stderr).toContain('holds other files');
  });
});
