import { join } from 'node:path';
import { withConnection } from '../../src/dialects/shared/connection/driver';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { failureOf, idsOf, ONE } from '../running/helpers';
import { createOfflineProject } from '../support';
import { GALERA, given, MARIADB_BINARY, POSTGRES_BINARY, startMariadb, startPostgres } from './servers';

const PASSWORD = 'p@ss/w:rd#?&% é';

const SERVERS = [
  {
    engine: 'postgres',
    binary: POSTGRES_BINARY,
    start: startPostgres,
    encrypted: `SELECT 1 FROM pg_stat_ssl WHERE pid = pg_backend_pid() AND ssl`,
    account: `CREATE ROLE app LOGIN PASSWORD '${PASSWORD}'; CREATE SCHEMA "my app" AUTHORIZATION app`,
    restricted: { database: 'postgres', schema: 'my app' },
  },
  {
    engine: 'mariadb',
    binary: MARIADB_BINARY,
    start: startMariadb,
    encrypted: `SELECT 1 FROM information_schema.session_status WHERE variable_name = 'Ssl_cipher' AND variable_value <> ''`,
    account: `CREATE DATABASE app; GRANT ALL ON app.* TO app@localhost IDENTIFIED BY '${PASSWORD}'`,
    restricted: { database: 'app', schema: undefined },
  },
] as const;

for (const { engine, binary, start, encrypted, account, restricted } of SERVERS) {
  given(binary)(`a server with TLS (${engine})`, () => {
    let server;
    beforeAll(async () => {
      server = await start();
      await withConnection(await configOf({ url: server.url }), (connection) => connection.query(account));
    });
    const configOf = (settings) => createOfflineProject(engine, settings).config();
    const pem = (name: string) => join(server.folder, `${name}.pem`);
    const isEncrypted = async (settings) =>
      withConnection(await configOf(settings), async (connection) => (await connection.query(encrypted)).length > 0);

    function asApp(up: string[], schema: string | undefined = restricted.schema) {
      const connection = {
        host: '127.0.0.1',
        port: server.port,
        user: 'app',
        password: PASSWORD,
        database: restricted.database,
      };
      const project = createOfflineProject(engine, { url: undefined, connection, schema });
      project.migration(ONE, { up });
      return project.config();
    }

    test.each([
      ['', true],
      ['disable', false],
      ['allow', false],
      ['prefer', true],
      ['require', true],
    ])('sslmode=%s encrypts: %s', async (mode, expected) => {
      expect(await isEncrypted({ url: `${server.url}?sslmode=${mode}` })).toBe(expected);
    });

    test('is checked against a private authority', async () => {
      expect(await isEncrypted({ url: server.url, ssl: { ca: pem('ca') } })).toBe(true);
      expect(await isEncrypted({ url: `${server.url}?sslmode=verify-full&sslrootcert=${pem('ca')}` })).toBe(true);
      for (const ssl of [true, { ca: pem('stranger') }, { mode: 'require', ca: pem('stranger') }]) {
        expect((await failureOf(isEncrypted({ url: server.url, ssl }))).hint).toContain('Name the authority');
      }
    });

    test('must have the right name for verify-full, and not for verify-ca', async () => {
      const url = server.url.replace('127.0.0.1', 'localhost');
      expect(await isEncrypted({ url, ssl: { mode: 'verify-ca', ca: pem('ca') } })).toBe(true);
      expect((await failureOf(isEncrypted({ url, ssl: { ca: pem('ca') } }))).hint).toContain('verify-ca');
    });

    test('is reached through its socket', async () => {
      const url = `${server.url.replace('127.0.0.1', '')}?host=${server.socket}`;
      expect(await isEncrypted({ url })).toBe(false);
    });

    test('takes a password with special characters, escaped or not, and does not show a wrong one', async () => {
      const urlWith = (password: string) =>
        `${engine}://app:${password}@127.0.0.1:${server.port}/${restricted.database}`;
      for (const password of [PASSWORD, encodeURIComponent(PASSWORD)])
        expect(await isEncrypted({ url: urlWith(password) })).toBe(true);
      for (const password of ['hunter2', '']) {
        const failure = await failureOf(isEncrypted({ url: urlWith(password) }));
        expect(failure.hint).toContain('Check the user and the password');
        expect(JSON.stringify([failure, failure.stack])).not.toContain('hunter2');
      }
    });

    if (engine === 'postgres') {
      const appUrl = (query: string) =>
        `postgres://app:${encodeURIComponent(PASSWORD)}@127.0.0.1:${server.port}/postgres?${query}`;

      test('binds the channel where that is required, or refuses', async () => {
        expect(await isEncrypted({ url: appUrl('channel_binding=require') })).toBe(true);
        for (const url of [
          appUrl('channel_binding=require&sslmode=disable'),
          `${server.url}?channel_binding=require`,
        ]) {
          expect((await failureOf(isEncrypted({ url }))).message).toContain('channel_binding is required');
        }
      });

      test('logs in only by a method that require_auth allows', async () => {
        expect(await isEncrypted({ url: appUrl('require_auth=scram-sha-256') })).toBe(true);
        for (const url of [appUrl('require_auth=md5'), `${server.url}?require_auth=!none`]) {
          expect((await failureOf(isEncrypted({ url }))).message).toContain('require_auth does not allow');
        }
      });

      test('is reached at hostaddr, and checked against the name in host', async () => {
        const url = `${server.url}?hostaddr=127.0.0.1&sslrootcert=${pem('ca')}`;
        expect(await isEncrypted({ url })).toBe(true);
        expect((await failureOf(isEncrypted({ url: `${url}&host=db.invalid` }))).message).toContain('db.invalid');
      });

      test('ends the search for a host when it refuses the login', async () => {
        const hosts = `host=127.0.0.1,${server.socket}`;
        const { message } = await failureOf(isEncrypted({ url: appUrl(`${hosts}&password=wrong`) }));
        expect(message).toContain('password authentication failed');
      });

      test('names the setting to raise when a migration runs out of lock slots', async () => {
        const tables = Array.from({ length: 1000 }, (_, n) => `CREATE TABLE t${n} (id serial PRIMARY KEY, body text)`);
        expect((await failureOf(migrateUp(await asApp(tables)))).message).toContain('Raise max_locks_per_transaction');
      });

      test('tells an account that it may not create the schema', async () => {
        expect((await failureOf(migrateUp(await asApp([], 'absent')))).message).toContain('may not create it');
      });
    }

    test('lets an account migrate that may not create schemas, with a warning only on Galera', async () => {
      const result = await migrateUp(await asApp(['CREATE TABLE pets (id integer PRIMARY KEY)']));
      expect(idsOf(result)).toEqual([ONE]);
      expect(result.warnings).toEqual(
        engine === 'mariadb' && GALERA ? [{ message: expect.stringContaining('Galera') }] : [],
      );
    });
  });
}
