import fc from 'fast-check';
import type { Config } from '../../src/config/config';
import { targetOf as resolveTarget } from '../../src/dialects/postgres/connection/connect';
import { DIALECTS } from '../../src/dialects/registry';
import { createOfflineProject } from '../support';

const ROOT = '/project';
const firstOf = (target) => target.servers?.[0] ?? target;
const targetOf = (url: string, rest = {}) =>
  firstOf(resolveTarget({ root: ROOT, dialect: DIALECTS.postgres, url, ...rest } as Config, undefined, {}));

describe('a database URL', () => {
  test.each([
    [
      'postgresql://ada:p%40ss@db.example:6432/shop',
      { user: 'ada', password: 'p@ss', host: 'db.example', port: 6432, database: 'shop' },
    ],
    ['postgres://[::1]/shop', { host: '::1', port: 5432, label: 'postgres://[::1]:5432/shop' }],
    ['postgres:///shop?host=/run/postgresql', { host: '/run/postgresql', tls: { mode: 'disable' } }],
    ['postgres://%2Frun%2Fpostgresql/shop', { host: '/run/postgresql' }],
    ['postgres://db/shop?user=ada@corp&password=a@b', { user: 'ada@corp', password: 'a@b', host: 'db' }],
    ['postgres://db/shop?connection_limit=5&sslmode=require', { tls: { mode: 'require' } }],
    ['postgres://ada:100%zz?x#y/@z@db/shop', { password: '100%zz?x#y/@z', label: 'postgres://ada@db:5432/shop' }],
  ])('%s is read', (url, expected) => {
    expect(targetOf(url)).toMatchObject(expected);
  });

  test('gives any password back, escaped or not, and keeps it out of the label', () => {
    const passwords = fc.string({ minLength: 1, unit: fc.constantFrom(...'a1:/?#@[]&= \\é') });
    const property = fc.property(
      passwords,
      fc.boolean(),
      fc.constantFrom('', '?sslmode=disable'),
      (password, escaped, query) => {
        const url = `postgres://ada:${escaped ? encodeURIComponent(password) : password}@db/shop${query}`;
        expect(targetOf(url)).toMatchObject({
          password,
          label: 'postgres://ada@db:5432/shop',
        });
      },
    );
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test.each([
    ['ada:hunter2@db/shop', /does not start with a scheme/],
    ['postgres://ada:hunter2/shop', /host or port/],
    ['postgres://ada:hunter2@db:99999/shop', /port must be/],
    ['mysql://ada:hunter2@db/shop', /the dialect is "postgres"/],
    ['postgres://ada:hunter2@db/shop?sslmod=verify-full', /unknown TLS parameter/],
    ['postgres://ada:hunter2@db/shop?sslmode=yes', /sslmode must be/],
    ['postgres://ada:hunter2@db/shop?sslrootcert=absent.pem', /cannot read a TLS file/],
    ['postgres://ada:hunter2@db/shop?schema=crm', /"schema" parameter/],
    ['embedded:', /names no folder/],
    ['', /is empty/],
  ])('%j is refused without its password', (url, says) => {
    expect(() => targetOf(url)).toThrow(says);
    expect(() => targetOf(url)).not.toThrow(/hunter2/);
  });

  test('may be embedded only for PostgreSQL', () => {
    expect(() => targetOf('embedded:db', { dialect: DIALECTS.mysql })).toThrow('the embedded database is PostgreSQL');
  });
});

describe('a variable', () => {
  async function resolved(settings: object, dotEnv: string) {
    const project = createOfflineProject('postgres', settings);
    project.write('.env', dotEnv);
    return firstOf(resolveTarget(await project.config()));
  }

  test('comes from the environment first, then from .env, where it may use others', async () => {
    const connection = { host: '${ORM_HOST}', port: '${ORM_PORT}', password: '${PATH}', database: '${ORM_NAME}' };
    const dotEnv = '# ours\nPATH=ignored\nexport ORM_HOST="db"\nORM_PORT=6432\nORM_NAME=${ORM_HOST}_shop\n';
    const expected = { host: 'db', port: 6432, password: process.env.PATH, database: 'db_shop' };
    expect(await resolved({ url: undefined, connection }, dotEnv)).toMatchObject(expected);
  });

  test('is named when it is unset, empty or circular', async () => {
    await expect(resolved({ url: '${ORM_URL}' }, '')).rejects.toThrow('ORM_URL is not set');
    await expect(resolved({ url: '${ORM_URL}' }, 'ORM_URL=')).rejects.toThrow(/empty.*ORM_URL/);
    await expect(resolved({ url: '${ORM_URL}' }, 'ORM_URL=${ORM_URL}')).rejects.toThrow('refers to itself');
  });
});
