import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig } from '../../src/config/load-config';
import { DIALECTS } from '../../src/dialects/registry';
import { Project, REPOSITORY, createFolder } from '../support';

const TEXT = '{\n  "dialect": "mysql",\n  "migrations": "migrações",\n  "lockTimeout": "5s"\n}\n';

function load(content, name = 'orm.config.json', options = {}) {
  const project = new Project();
  project.write(name, content);
  return loadConfig({ cwd: project.dir, ...options });
}

const loadWith = (settings, options = {}) =>
  load(JSON.stringify({ dialect: 'postgres', ...settings }, null, 2), undefined, options);

test('fills in the defaults, and leaves variables unread', async () => {
  const config = await loadWith({ url: '${NOT_SET}' });
  expect(config).toEqual({
    root: config.root,
    dialect: DIALECTS.postgres,
    url: '${NOT_SET}',
    entities: ['entities/**/*.ts'],
    migrations: join(config.root, 'migrations'),
    migrationTable: 'orm_migrations',
    lockTimeout: 3000,
    waitTimeout: 600_000,
    online: false,
    ignore: [],
    foreignKeys: true,
  });
});

test('a URL from outside replaces the connection', async () => {
  const config = await loadWith({ connection: { database: 'a' } }, { url: 'postgres://host/b' });
  expect([config.url, config.connection]).toEqual(['postgres://host/b', undefined]);
});

test.each([
  [250, 250],
  ['250ms', 250],
  ['1.5s', 1500],
  ['2 min', 120_000],
  ['1H', 3_600_000],
])('reads the duration %j', async (lockTimeout, milliseconds) => {
  expect((await loadWith({ lockTimeout })).lockTimeout).toBe(milliseconds);
});

test('takes Windows paths, a lone pattern and other spellings of a dialect', async () => {
  expect(await loadWith({ dialect: 'PostgreSQL', entities: 'src\\**\\*.ts' })).toMatchObject({
    dialect: DIALECTS.postgres,
    entities: ['src/**/*.ts'],
  });
});

describe('finding the file', () => {
  test('walks up, and resolves paths from the config', async () => {
    const project = new Project('postgres', undefined, createFolder('my café '));
    project.write('orm.config.json', TEXT);
    project.write('src/deep/file.ts', '');
    expect((await loadConfig({ cwd: project.path('src/deep') })).migrations).toBe(project.path('migrações'));
  });

  test('takes a given file or folder, and names one that is not there', async () => {
    expect((await load(TEXT, 'db/other.json', { file: 'db/other.json' })).root).toMatch(/db$/);
    expect((await load(TEXT, 'db/orm.config.json', { file: 'db' })).root).toMatch(/db$/);
    await expect(load(TEXT, undefined, { file: 'none.json' })).rejects.toThrow(/no config at .*none\.json/);
    await expect(load(TEXT, undefined, { file: 'orm.config.json/x' })).rejects.toThrow(/no config at/);
  });

  test.each([
    ['ORM.Config.json', 'Rename ORM.Config.json to orm.config.json.'],
    ['orm.config.json.txt', 'Rename orm.config.json.txt to orm.config.json.'],
  ])('points at a config saved as %s', async (name, hint) => {
    await expect(load(TEXT, name)).rejects.toMatchObject({ hint });
  });

  test('finds a migrations folder whose accents are decomposed, and refuses one in another case', async () => {
    const project = new Project().scaffold({ migrations: 'db/migrações' });
    project.write('db/migrações/a'.normalize('NFD'), '');
    expect(readdirSync((await project.config()).migrations)).toEqual(['a']);
    project.configure({ migrations: 'DB/migrações' });
    if (!project.exists('DB')) await expect(project.config()).rejects.toThrow(/the folder is spelt "db.migra/);
  });

  test('does not choose between two', async () => {
    const project = new Project().scaffold();
    project.write('orm.config.ts', '');
    await expect(project.config()).rejects.toThrow(/orm\.config\.json and orm\.config\.ts/);
  });
});

test.each([
  ['with a byte-order mark', `\ufeff${TEXT}`],
  ['with CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['with CR', TEXT.replaceAll('\n', '\r')],
  ['as UTF-16 LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['as UTF-16 BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['as UTF-16 without a mark', Buffer.from(TEXT, 'utf16le')],
  ['with comments and a trailing comma', `// ours\n${TEXT.replace('"5s"', '/* long */ "5s",')}`],
])('reads a config saved %s', async (_, content) => {
  const expected = { dialect: DIALECTS.mysql, lockTimeout: 5000, migrations: expect.stringMatching(/migrações$/) };
  expect(await load(content)).toMatchObject(expected);
});

test.each([
  ['a legacy code page', Buffer.from(TEXT, 'latin1'), /legacy code page/, 3],
  ['UTF-32', Buffer.from(Uint32Array.from(`\ufeff${TEXT}`, (c) => c.charCodeAt(0)).buffer), /UTF-32/, undefined],
  ['an empty file', '\n', /is empty/, 1],
  ['a missing comma', TEXT.replace('"mysql",', '"mysql"'), /comma expected/, 3],
  ['single quotes', TEXT.replace('"5s"', "'5s'"), /straight double quotes/, 4],
  ['a lone backslash', TEXT.replace('migrações', 'db\\migrations'), /backslash/, 3],
  ['a key given twice', TEXT.replace('"migrations"', '"dialect"'), /"dialect" twice/, 3],
  ['conflict markers', TEXT.replace('  "lock', '<<<<<<< HEAD\n  "lock'), /conflict markers/, 4],
  ['a key in another case', TEXT.replace('lockTimeout', 'locktimeout'), /Did you mean "lockTimeout"/, 4],
  ['a list', '[]', /must be an object/, 1],
  ['endless nesting', '['.repeat(100_000), /deeper than 16/, 1],
  ['a huge file', `{${' '.repeat(1 << 20)}}`, /larger than 1 MiB/, undefined],
])('refuses %s, with its line', async (_, content, message, line) => {
  const error = await load(content).catch((thrown) => thrown);
  expect([error.message, error.location.line]).toEqual([expect.stringMatching(message), line]);
});

test.each([
  [{ dialect: undefined }, /has no "dialect"/],
  [{ dialect: 'postgress' }, /Did you mean "postgres"/],
  [{ migration: 'x' }, /unknown setting "migration". Did you mean "migrations"/],
  [{ connection: { database: 'a', username: 'b' } }, /"connection.username"/],
  [{ connection: { host: 'a' } }, /has no "connection.database"/],
  [{ connection: { database: 'a', port: 70_000 } }, /1 to 65535/],
  [{ connection: { database: 'a', password: 12345 } }, /^"connection.password" must be a string.$/],
  [{ connection: { database: 'a' }, url: 'b' }, /both "url" and "connection"/],
  [{ dialect: 'mysql', schema: 'a' }, /mysql has no schemas/],
  [{ ssl: { mode: 'verify' } }, /"ssl.mode" must be one of/],
  [{ online: 'true' }, /true or false/],
  [{ entities: ['a', 1] }, /"entities.1" must be a string/],
  [{ lockTimeout: '3' }, /must be a duration/],
  [{ lockTimeout: 0 }, /must be a duration/],
  [{ waitTimeout: '9999h' }, /must be a duration/],
  [{ migrationTable: 'x'.repeat(49) }, /at most 48 bytes/],
])('refuses %j', async (settings, message) => {
  await expect(loadWith(settings)).rejects.toMatchObject({ code: 'config', message: expect.stringMatching(message) });
});

describe('orm.config.ts', () => {
  test.each([
    ['an object', `export default settings;`],
    ['a promise', `export default Promise.resolve(settings);`],
    ['an async function', `export default async () => settings;`],
  ])('may export %s', async (_, ending) => {
    const source = `import type { OrmConfig } from 'orm-cli';\nconst settings: OrmConfig = { dialect: 'mariadb' };\n${ending}`;
    expect((await load(source, 'orm.config.ts')).dialect).toBe(DIALECTS.mariadb);
  });

  test.each([
    [`export const dialect = 'mysql';`, /no default export/],
    [`export default async () => { throw new Error('vault is sealed'); };`, /vault is sealed/],
    [`export default {`, /./],
    [`export default { dialect: 'mysql', onlin: true };`, /Did you mean "online"/],
  ])('is refused as %s', async (source, message) => {
    await expect(load(source, 'orm.config.ts')).rejects.toMatchObject({
      code: 'config',
      message: expect.stringMatching(message),
      location: { file: expect.stringMatching(/orm\.config\.ts$/) },
    });
  });
});

describe('what we publish', () => {
  const read = (name) => readFileSync(join(REPOSITORY, name), 'utf8');
  const schema = JSON.parse(read('orm.config.schema.json'));

  test('the example and the defaults of the JSON Schema are the real defaults', async () => {
    const defaults = Object.fromEntries(Object.entries(schema.properties).map(([key, rule]) => [key, rule.default]));
    const url = '${DATABASE_URL}';
    const real = {
      ...(await loadWith({ url })),
      root: expect.any(String),
      migrations: expect.stringMatching(/\Wmigrations$/),
    };
    expect(await loadWith({ ...defaults, dialect: 'postgres', url })).toEqual(real);
    expect(await load(read('orm.config.example.json'))).toEqual(real);
  });

  test.each([[], ['connection'], ['ssl'], ['typeorm']].map((path) => [path]))(
    'the JSON Schema has the settings that the loader knows under %j',
    async ([parent]) => {
      const unknown = { zzzzzzzz: 1 };
      const { hint } = await loadWith(parent ? { [parent]: unknown } : unknown).catch((thrown) => thrown);
      const { properties } = parent ? schema.properties[parent] : schema;
      expect(hint).toBe(`The settings here are ${Object.keys(properties).join(', ')}.`);
    },
  );
});
