import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { maskPasswords } from '../../src/cli/mask';
import type { Config } from '../../src/config/config';
import * as mysql from '../../src/dialects/mysql/connection/connect';
import * as postgres from '../../src/dialects/postgres/connection/connect';
import { DIALECTS } from '../../src/dialects/registry';
import { createFolder } from '../support';

// Nothing here connects.
function resolved(url: string, variables = {}, settings = {}, database?: string) {
  const config = { root: '/project', dialect: DIALECTS[url.split(':')[0]], url, ...settings } as Config;
  const target = (config.dialect.family === 'mysql' ? mysql : postgres).targetOf(config, database, {
    HOME: '/absent',
    PGSYSCONFDIR: '/absent',
    USER: 'me',
    ...variables,
  });
  if (target.kind === 'embedded') throw new Error('The URL names no server.');
  return { servers: target.servers, warnings: target.warnings.map(({ message }) => message) };
}

function homeWith(files: Record<string, string>): string {
  const home = createFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), text, { mode: 0o600 });
  }
  return home;
}

const at = (host: string, port: number) => ({ host, port });
const PG = { PGHOST: 'env', PGPORT: '7', PGUSER: 'eve', PGPASSWORD: 'pw', PGDATABASE: 'base', PGOPTIONS: '-c a=b' };
const PEM = '-----BEGIN CERTIFICATE-----';

test.each<[string, object, object[]]>([
  ['postgres://db/shop?dbname=other', {}, [{ database: 'other', label: 'postgres://db:5432/other' }]],
  ['postgres://db/shop?client_encoding=UTF8&load_balance_hosts=disable', {}, [at('db', 5432)]],
  ['postgres://db', {}, [{ user: 'me', database: 'me' }]],
  ['postgres://', PG, [{ label: 'postgres://eve@env:7/base', password: 'pw', options: '-c a=b' }]],
  [
    'postgres://ada:x@db:1/shop?options=-c%20c=d',
    PG,
    [{ label: 'postgres://ada@db:1/shop', password: 'x', options: '-c c=d' }],
  ],
  ['postgres://a:1,[::1]:2,%2Frun,b/shop', {}, [at('a', 1), at('::1', 2), at('/run', 5432), at('b', 5432)]],
  ['postgres:///shop?host=a,/run&port=9', {}, [at('a', 9), at('/run', 9)]],
  ['postgres:///shop', { PGHOST: 'a,b', PGPORT: '1,2' }, [at('a', 1), at('b', 2)]],
  ['postgres://:1/shop', {}, [at('localhost', 1)]],
  ['postgres:///shop?host=/run/.s.PGSQL.9', {}, [at('/run', 9)]],
  ['postgres://db/shop?hostaddr=192.0.2.1', {}, [{ host: '192.0.2.1', name: 'db' }]],
  ['postgres://db/shop?target_session_attrs=prefer-standby', {}, [{ wanted: 'standby' }, { wanted: 'any' }]],
  [
    'postgres://db/shop',
    { PGCONNECT_TIMEOUT: '3', PGAPPNAME: 'ci', PGTZ: 'Asia/Tokyo' },
    [{ connectTimeout: 3000, startup: { application_name: 'ci', TimeZone: 'Asia/Tokyo' } }],
  ],
  ['postgres://db/shop', { PGREQUIRESSL: '1' }, [{ tls: { mode: 'require' } }]],
  ['postgres://db/shop', { PGREQUIRESSL: '1', PGSSLMODE: 'disable' }, [{ tls: { mode: 'disable' } }]],
  ['postgres://db/shop', { PGSSLROOTCERT: 'system' }, [{ tls: { mode: 'verify-full' } }]],
  ['postgres://db/shop', { PGSSLROOTCERT: '/absent', PGSSLCERT: '/absent' }, [{ tls: { mode: 'prefer' } }]],
  [
    'postgres://db/shop?require_auth=!none,!password',
    {},
    [{ methods: ['md5', 'scram-sha-256', 'gss', 'sspi', 'oauth'] }],
  ],
  [
    'mysql:///shop',
    { ...PG, MYSQL_HOST: 'env', MYSQL_TCP_PORT: '7' },
    [{ ...at('env', 7), user: 'me', password: undefined }],
  ],
  ['mysql://ada@db/shop', { MYSQL_PWD: 'pw' }, [{ password: 'pw' }, { password: undefined }]],
  ['mysql://ada:own@db/shop', { MYSQL_PWD: 'pw' }, [{ password: 'own' }]],
  ['mysql://localhost/shop', { MYSQL_UNIX_PORT: '/my.sock' }, [{ host: '/my.sock' }, at('localhost', 3306)]],
  ['mysql://localhost:9/shop', { MYSQL_UNIX_PORT: '/my.sock' }, [at('localhost', 9)]],
  ['mysql://db?database=shop&tls-version=TLSv1.3', {}, [{ database: 'shop', tls: { minVersion: 'TLSv1.3' } }]],
  ['mysql://db/shop?useSSL=true', {}, [{ tls: { mode: 'require' } }]],
  ['mysql://db/shop?ssl-mode=PREFERRED&sslaccept=strict', {}, [{ tls: { mode: 'verify-full' } }]],
])('%s with %j is read', (url, variables, servers) => {
  expect(resolved(url, variables)).toMatchObject({ servers, warnings: [] });
});

test.each<[string, object, string]>([
  ['postgres://a,b,c/shop?port=1,2', {}, '2 ports for 3 hosts'],
  ['postgres://a,b/shop?hostaddr=192.0.2.1', {}, 'one address for each host'],
  [
    'postgres://db/shop?channel_binding=yes',
    {},
    '"channel_binding" in the database URL must be disable, prefer or require',
  ],
  ['postgres://db/shop', { PGTARGETSESSIONATTRS: 'master' }, 'PGTARGETSESSIONATTRS must be'],
  ['postgres://db/shop', { PGGSSENCMODE: 'require' }, 'PGGSSENCMODE asks for something'],
  ['postgres://%2Frun/shop?requirepeer=postgres', {}, '"requirepeer" in the database URL asks'],
  ['postgres://db/shop?sslcertmode=require', {}, '"sslcertmode" in the database URL asks'],
  ['postgres://db/shop?require_auth=md5,!password', {}, 'must list some of'],
  ['postgres://db/shop?sslnegotiation=direct', {}, 'needs sslmode=require'],
  ['postgres://db/shop?sslmode=verify-ca', { PGSSLROOTCERT: '/absent' }, 'cannot read a TLS file'],
  ['postgres://db/shop', { PGSERVICE: 'shop' }, 'the service "shop" is not defined'],
  ['mysql://db/shop?allowPublicKeyRetrieval=maybe', {}, 'must be true or false'],
])('%s with %j is refused', (url, variables, message) => {
  expect(() => resolved(url, variables)).toThrow(message);
});

test('an unknown parameter warns, and is named unless it may be part of a password', () => {
  expect(resolved('postgres://db/shop?db_nam=x&password=hun&ter2').warnings).toEqual([
    'the parameter "db_nam" in the database URL has no effect on orm-cli. Did you mean "dbname"?',
    'the parameter after the password in the database URL has no effect on orm-cli. In a password, write & as %26.',
  ]);
  expect(maskPasswords('postgres://db/shop?sslpassword=hunter2')).toBe('postgres://db/shop?sslpassword=***');
});

test('a service comes after the URL and before the environment', () => {
  const HOME = homeWith({
    '.pg_service.conf': '[a]\nport=1\n[shop]\n# ours\nhost=far\r\nuser=sam\ndbname=shop\n[b]\nport=2',
  });
  const { servers } = resolved('postgres://ada@/?service=shop', { ...PG, HOME });
  expect(servers).toMatchObject([{ label: 'postgres://ada@far:7/shop' }]);
});

test('the password file serves each host and scratch databases, and only if it is private', () => {
  const HOME = homeWith({ '.pgpass': '#a:*:*:*:no\na:9:*:*:no\na:*:shop:ada:one\\:\\\\\n*:*:shop:*:two\n' });
  const passwords = (database?: string) =>
    resolved('postgres://ada@a,b/shop', { HOME }, {}, database).servers.map(({ password }) => password);
  expect(passwords()).toEqual(['one:\\', 'two']);
  expect(passwords('scratch')).toEqual(['one:\\', 'two']);
  chmodSync(join(HOME, '.pgpass'), 0o644);
  expect(resolved('postgres://ada@a/shop', { HOME })).toMatchObject({
    servers: [{ password: undefined }],
    warnings: [expect.stringContaining('chmod 600')],
  });
});

test("psql's own authority counts, unless the config has `ssl`", () => {
  const HOME = homeWith({ '.postgresql/root.crt': PEM });
  const tls = (settings = {}) => resolved('postgres://db/shop?sslmode=require', { HOME }, settings).servers[0].tls;
  expect(tls()).toMatchObject({ mode: 'verify-ca', ca: PEM });
  expect(tls({ ssl: true })).toMatchObject({ mode: 'require', ca: undefined });
});
