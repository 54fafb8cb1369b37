import { existsSync, readdirSync } from 'node:fs';
import { testDatabase } from '../../src/dev/test-database';
import { withConnection } from '../../src/dialects/shared/connection/driver';
import { siblingUrl } from '../../src/dialects/shared/connection/target';
import { createOfflineProject, createProject, describeEngines, onServer, POSTGRES } from '../support';
import { onCleanup } from '../support/cleanup';
import { runAt } from '../support/session';
import { code } from '../support/source';

const FIRST = '20990101000000_items';
const SECOND = '20990102000000_stock';
const ITEMS = { up: ['CREATE TABLE items (n integer PRIMARY KEY)'] };
const stocking = (value) => ({
  up: [code(`m.run('stock', async (db) => void (await db.query('INSERT INTO items VALUES (' + ${value} + ')')));`)],
});

/** `used` lists the databases in which migrations have run. */
async function started(engine) {
  const project = await createProject(engine, {}, { administrator: true });
  project.migration(FIRST, ITEMS);
  const used: string[] = [];
  const onEvent = ({ kind, database }) => kind === 'connected' && used.push(database.split('/').at(-1));
  const databases = async (prefix) => {
    const sql = engine === 'postgres' ? 'SELECT datname FROM pg_database' : 'SHOW DATABASES';
    return (await onServer(engine, sql)).flatMap(Object.values).filter((name) => name.startsWith(prefix));
  };
  const templates = async () => (used[0]?.includes('draft') ? databases(used[0].split('draft')[0]) : []);
  onCleanup(async () => {
    for (const name of await templates()) await onServer(engine, `DROP DATABASE ${name}`);
  });
  const open = async (overrides = {}) => {
    const database = await testDatabase(await project.config(overrides), { onEvent });
    onCleanup(() => database.drop());
    return database;
  };
  const stock = async () =>
    (await runAt(engine, (await open()).url, 'SELECT n FROM items')).flatMap(Object.values).map(Number);
  return { project, used, databases, templates, open, stock };
}

describeEngines('a test database', (engine) => {
  test('is new and migrated for each of several calls at once, and goes with drop', async () => {
    const { project, open, databases } = await started(engine);
    const before = await project.db.catalog();
    const all = await Promise.all([open(), open(), open()]);
    for (const { url } of all) await runAt(engine, url, 'INSERT INTO items VALUES (1)');
    await all[0].drop();
    expect(await databases(new URL(all[0].url).pathname.slice(1))).toEqual([]);
    expect(await runAt(engine, all[1].url, 'SELECT n FROM items')).toHaveLength(1);
    expect(await project.db.catalog()).toEqual(before);
  });

  test('refuses a migration that names the configured database, and leaves nothing', async () => {
    const { project, open, used, databases } = await started(engine);
    const { name } = project.db;
    project.migration(SECOND, {
      up: [engine === 'postgres' ? `ALTER DATABASE ${name} CONNECTION LIMIT 0` : `CREATE TABLE ${name}.x (n integer)`],
    });
    await expect(open()).rejects.toThrow(`names the database ${name}`);
    expect(await databases(used[0])).toEqual([]);
  });

  test('does not need the configured database to exist', async () => {
    const { project, open, databases } = await started(engine);
    const { url } = await open({ url: `${project.db.url}_absent` });
    expect(await runAt(engine, url, 'SELECT n FROM items')).toEqual([]);
    expect(await databases(`${project.db.name}_absent`)).toEqual([]);
  });

  test('sweeps away those that were left more than a day ago', async () => {
    const { open, databases } = await started(engine);
    const name = new URL((await open()).url).pathname.slice(1);
    const left = name.replace(/_\d{13}_/, '_1000000000000_');
    await onServer(engine, `CREATE DATABASE ${left}`);
    await open();
    expect([await databases(left), await databases(name)]).toEqual([[], [name]]);
  });

  test('says what right it takes', async () => {
    const project = await createProject(engine);
    project.migration(FIRST, ITEMS);
    await expect(testDatabase(await project.config())).rejects.toThrow('would not create a test database');
  });
});

describeEngines(
  'the template',
  (engine) => {
    test('is built once, follows the code of a step and what it imports, and replaces the last', async () => {
      const { project, used, templates, stock } = await started(engine);
      project.migration(SECOND, stocking('value'));
      const file = `migrations/${SECOND}.migration.ts`;
      project.write(file, `import { value } from '../value';\n${project.read(file)}`);
      project.write('value.ts', 'export const value = 1;');
      expect(await Promise.all([stock(), stock(), stock()])).toEqual([[1], [1], [1]]);
      expect(used).toHaveLength(1);
      await onServer(engine, `CREATE DATABASE ${used[0]}`);
      project.write('value.ts', 'export const value = 2;');
      expect(await stock()).toEqual([2]);
      expect(await templates()).toEqual([expect.not.stringContaining('draft')]);
    });

    test('leaves to each copy a step that reads what no key can cover', async () => {
      const { project, stock } = await started(engine);
      const path = JSON.stringify(project.path('value.txt'));
      project.migration(SECOND, stocking(`require('node:fs').readFileSync(${path}, 'utf8')`));
      for (const value of [1, 2]) {
        project.write('value.txt', String(value));
        expect(await stock()).toEqual([value]);
      }
    });

    test('is a folder for the embedded database', async () => {
      const project = createOfflineProject(engine, { url: 'embedded:.orm/db' });
      project.migration(FIRST, ITEMS);
      const config = await project.config();
      const [first, second] = await Promise.all([testDatabase(config), testDatabase(config)]);
      const rows = await withConnection({ ...config, url: second.url }, (db) => db.query('SELECT n FROM items'));
      await Promise.all([first.drop(), second.drop()]);
      expect([rows, first.url === second.url]).toEqual([[], false]);
      expect(existsSync(first.url.slice('embedded:'.length))).toBe(false);
      expect(readdirSync(project.path('.orm'))).toEqual(['db-test-template']);
    });
  },
  POSTGRES,
);

test.each([
  [{ url: 'postgres://a:p/w@h:1/shop?sslmode=require&dbname=x' }, 'postgres://a:p/w@h:1/t?sslmode=require'],
  [{ url: 'postgres://' }, 'postgres:///t'],
  [
    { connection: { host: '::1', port: 7, user: 'a', password: 'p@', database: 'shop' } },
    'postgres://a:p%40@[::1]:7/t',
  ],
  [{ connection: { host: '/run/pg', database: 'shop' } }, 'postgres://localhost/t?host=%2Frun%2Fpg'],
])('the URL keeps the rest of %j', async (settings, url) => {
  const config = await createOfflineProject().config({ url: undefined, ...settings });
  expect(siblingUrl(config, 't', 'host')).toBe(url);
});
