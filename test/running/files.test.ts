import { transformSync } from '@swc/core';
import { format } from 'prettier';
import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { resolveMigration } from '../../src/migrations/commands/resolve';
import { checksumOf } from '../../src/migrations/files/checksum';
import { listMigrationFiles } from '../../src/migrations/files/list-files';
import { loadMigrations } from '../../src/migrations/files/load-migrations';
import { textOf } from '../../src/migrations/files/step';
import { locateStep } from '../../src/migrations/files/step-location';
import { migrationSource as generatedSource } from '../../src/migrations/generation/migration-source';
import { createOfflineProject, describeEngines, MYSQL_FAMILY } from '../support';
import { code, migrationSource } from '../support/source';
import { entry, failureOf, guard, idsOf, log, ONE, run, setUp, unlog } from './helpers';

const SOURCE = migrationSource({
  up: [code('m.sql(`CREATE TABLE é (\n  n integer\n)`);'), guard('SELECT 1', 'no'), run(log(1))],
});

const older = (up: string, down = '') => `import { MigrationInterface, QueryRunner } from 'typeorm';
export class Older1700000000000 implements MigrationInterface {
  name = 'Older1700000000000';
  public async up(queryRunner: QueryRunner): Promise<void> { ${up} }
  public async down(queryRunner: QueryRunner): Promise<void> { ${down} }
}`;
const query = (sql: string) => `await queryRunner.query(${JSON.stringify(sql)});`;

function compiled(source: string, type: 'commonjs' | 'es6') {
  return transformSync(source, { jsc: { parser: { syntax: 'typescript' }, target: 'es2016' }, module: { type } }).code;
}

async function load(content: string | Buffer, extension = 'ts') {
  const project = createOfflineProject();
  project.write(`migrations/${ONE}.migration.${extension}`, content);
  return (await loadMigrations(await project.config()))[0];
}

describe('a checksum', () => {
  const sumOf = (sql: string, quoting: 'standard' | 'mysql' = 'standard') =>
    checksumOf([{ kind: 'sql', sql, hazards: [] }], quoting);

  test('is the one that databases already hold', async () => {
    expect((await load(SOURCE)).checksum).toBe('254d95babce265aca10290591077782671c1bd29aaaad2424ec2f91ed07eb19c');
  });

  test.each([
    ['CRLF and a byte-order mark', `\ufeff${SOURCE.replaceAll('\n', '\r\n')}`, 'ts'],
    ['UTF-16', Buffer.from(`\ufeff${SOURCE}`, 'utf16le'), 'ts'],
    [
      'comments, messages and the code of a data step',
      `// hello\n${SOURCE.replace("'no'", "'nay'").replace('(1)', '(2)')}`,
      'ts',
    ],
    ['compiling to CommonJS', compiled(SOURCE, 'commonjs'), 'js'],
    ['compiling to .cjs', compiled(SOURCE, 'commonjs'), 'cjs'],
    ['compiling to .mjs', compiled(SOURCE, 'es6'), 'mjs'],
  ])('survives %s', async (_, content, extension) => {
    expect(await load(content, extension)).toMatchObject({ id: ONE, checksum: (await load(SOURCE)).checksum });
  });

  test('ignores comments and layout in SQL, but not in its strings, nor a comment that MySQL runs', () => {
    expect(sumOf('-- why\nSELECT /* one */\n\t1 ')).toBe(sumOf('SELECT 1'));
    expect(sumOf(`SELECT 'a  b'`)).not.toBe(sumOf(`SELECT 'a b'`));
    expect(sumOf(`SELECT '-- a'`)).not.toBe(sumOf(`SELECT '-- b'`));
    expect(sumOf('SELECT 1 /*!50000 + 1 */', 'mysql')).not.toBe(sumOf('SELECT 1', 'mysql'));
  });
});

describe('a generated file', () => {
  const statements = [
    'CREATE TABLE "a" (\n  "n" integer\n)',
    "COMMENT ON TABLE a IS 'two\n      lines'",
    'CREATE FUNCTION f() RETURNS integer AS $$\n  SELECT 1\n$$',
    `CREATE VIEW v AS\n-- it's why\nSELECT '\\' AS "\`"`,
  ];
  const steps = statements.map((sql) => ({ kind: 'sql', sql, hazards: [] }) as const);
  const source = generatedSource({ template: 'migration', name: 'a', up: steps, down: steps, transaction: true });

  test.each([
    ['as it is written', async () => source, 'ts'],
    ['with CRLF', async () => source.replaceAll('\n', '\r\n'), 'ts'],
    [
      'after prettier',
      () => format(source, { parser: 'typescript', useTabs: true, printWidth: 40, semi: false }),
      'ts',
    ],
    ['compiled', async () => compiled(source, 'commonjs'), 'js'],
  ])('%s gives its statements, their checksum and their lines', async (_, rewrite, extension) => {
    const content = await rewrite();
    const migration = await load(content, extension);
    expect(migration.up.map(textOf)).toEqual(statements);
    expect(migration.checksum).toBe(checksumOf(steps, 'standard'));
    const fromLine = content.split('\n').slice(locateStep(migration, 'down', 2).line - 1);
    expect(fromLine.join('')).toMatch(/^\s*m\.sql\(\s*.CREATE FUNCTION(?![^]*down\()/);
  });

  test('keeps its checksum when an editor indents it anew', async () => {
    const table = generatedSource({ template: 'migration', name: 'a', up: [steps[0]], down: [], transaction: true });
    const tabbed = table.replace(/^(  )+/gm, (margin) => '\t'.repeat(margin.length / 2));
    expect((await load(tabbed)).checksum).toBe((await load(table)).checksum);
  });
});

describe('the folder', () => {
  function listed(...names: string[]) {
    const project = createOfflineProject();
    for (const name of names) project.write(`migrations/${name}`, '');
    return listMigrationFiles(project.path('migrations')).map(({ file }) => file.split('/').at(-1));
  }

  test('is ordered by time, across both kinds of id', () => {
    const names = [
      '2_a.migration.ts',
      '10_b.migration.ts',
      '20230101000000_c.migration.ts',
      '1700000000000-D.ts',
      '1700000000001_e.migration.ts',
      '20240101000000_f.migration.js',
    ];
    expect(listed(...names)).toEqual(names);
  });

  test('may hold helpers, patches and compiler output', () => {
    const others = [
      'a.migration.js',
      'a.migration.d.ts',
      'a.migration.js.map',
      'a.ingot.json',
      'helper.ts',
      '1700000000000-A.d.ts',
      '._a.migration.ts',
    ];
    expect(listed('a.migration.ts', ...others)).toEqual(['a.migration.ts']);
  });

  test('may not hold one migration twice', () => {
    expect(() => listed('a.migration.js', 'a.migration.mjs')).toThrow('are the same migration');
  });
});

describe('a faulty migration file', () => {
  test.each([
    ['export default class { async up() {} down() {} }', /`up` is async[^]*m\.run/],
    ['export default class { up() {} }', /no `down`/],
    ['export const a = 1;', /exports no class/],
    ['export class A { up() {} }\nexport class B { up() {} }', /several migrations/],
    ['export default class { up(m) { m.sql(undefined); } down() {} }', /needs a statement/],
    [`export default class { up(m) { m.sql('SELECT $1', [1]); } down() {} }`, /For parameters, use `m.run`/],
    [`export default class { up(m) { m.sql('SELECT 1', { acepted: 'x' }); } down() {} }`, /Did you mean "accepted"/],
    [
      `export default class { up() {} down(m) { m.sql('SELECT 1', { hazards: [{ kind: 'dataloss' }] }); } }`,
      /data-loss/,
    ],
    [`export default class { transaction = 'no'; up() {} down() {} }`, /true or false/],
    ['export default class {', /syntax error/],
  ])('is explained: %s', async (source, says) => {
    const { code, message, hint, location } = await failureOf(load(source));
    expect(`${message}\n${hint}`).toMatch(says);
    expect({ code, file: location.file }).toEqual({ code: 'usage', file: expect.stringContaining(ONE) });
  });
});

describeEngines('a migration', (engine) => {
  test('whose down throws is applied, and stays so', async () => {
    const { project, config, states } = await setUp(engine);
    project.migration(ONE, { up: [log(1)], down: [code(`throw new Error('there is no way back');`)] });
    await migrateUp(config);
    expect((await failureOf(migrateDown(config))).message).toContain('there is no way back');
    expect(await states()).toEqual(['applied']);
  });

  test('in the older class form runs as one step, compiled or not, before a later one of ours', async () => {
    const { project, config, logged, states } = await setUp(engine);
    const source = older(
      query(`ALTER TABLE log ADD m integer; ${log(1)};`),
      query(`${unlog(1)}; ALTER TABLE log DROP COLUMN m`),
    );
    project.write('migrations/1700000000000-Older.ts', source);
    project.migration(ONE, entry(2));
    expect(idsOf(await migrateUp(config))).toEqual(['1700000000000-Older', ONE]);
    expect(await logged()).toEqual([1, 2]);
    project.remove('migrations/1700000000000-Older.ts');
    project.write('migrations/1700000000000-Older.js', compiled(source, 'commonjs'));
    expect(await states()).toEqual(['applied', 'applied']);
    await migrateDown(config, { all: true });
    expect(await logged()).toEqual([]);
  });

  test('named as TypeORM names it may be the default export, and lack a down', async () => {
    const { project, config, logged, states } = await setUp(engine);
    const source = `export default class { async up(queryRunner) { ${query(log(1))} } }`;
    project.write('migrations/1700000000000-Older.ts', source);
    await migrateUp(config);
    expect((await failureOf(migrateDown(config))).message).toContain('no `down` method');
    expect([await logged(), await states()]).toEqual([[1], ['applied']]);
  });

  test('in the older class form is in doubt if it fails after a commit of its own', async () => {
    const { project, config, logged } = await setUp(engine);
    project.write('migrations/1700000000000-Older.ts', older(query(`${log(1)}; COMMIT; DELETE FROM nowhere`)));
    for (const _ of [1, 2]) expect((await failureOf(migrateUp(config))).hint).toContain('--step-done');
    expect(await logged()).toEqual([1]);
  });

  test('in the older class form is told that it can only query, and leaves nothing', async () => {
    const { project, config, logged, states } = await setUp(engine);
    project.write('migrations/1700000000000-Older.ts', older(`${query(log(1))} await queryRunner.createTable();`));
    expect((await failureOf(migrateUp(config))).message).toContain('`createTable`');
    expect([await logged(), await states()]).toEqual([[], ['pending']]);
  });
});

describeEngines(
  'a migration in the older class form',
  (engine) => {
    test('is in doubt only once some of its DDL has run', async () => {
      const { project, db, config, states } = await setUp(engine);
      const write = (...statements: string[]) =>
        project.write('migrations/1700000000000-Older.ts', older(statements.map(query).join('')));
      write('DROP TABLE nowhere');
      await failureOf(migrateUp(config));
      expect(await states()).toEqual(['pending']);
      write('CREATE TABLE a (n integer)', 'DROP TABLE nowhere');
      expect((await failureOf(migrateUp(config))).hint).toContain('--step-redo');
      await db.run('DROP TABLE a');
      await resolveMigration(config, 'Older', 'step-redo');
      write('CREATE TABLE a (n integer)');
      await migrateUp(config);
      expect(await states()).toEqual(['applied']);
    });
  },
  MYSQL_FAMILY,
);
