import { DIALECTS } from '../../src/dialects/registry';
import { readCatalog } from '../../src/dialects/shared/catalog/catalog';
import { withConnection } from '../../src/dialects/shared/connection/driver';
import { loadSchema } from '../../src/entities/load-schema';
import { creationStatements } from '../../src/migrations/generation/creation';
import { createProject, describeEngines } from '../support';

const PORTABLE = `INT, Integer, int4, SMALLINT, BIGINT, TINYINT, MEDIUMINT, NUMERIC, numeric(8), DECIMAL(8,2), FLOAT, float(10), float(30), REAL,
  DOUBLE, double precision, BOOLEAN, bool, string, VARCHAR, character varying(9), CHAR, char(3), TEXT, LONGTEXT, DATE, TIME, time(3), DATETIME,
  TIMESTAMP, timestamp(0), timestamp(6) with time zone, TIMESTAMPTZ, UUID, JSON, JSONB, BYTEA, BLOB, BIT, bit(5)`;

const OWN = {
  postgres:
    'int[], varchar(3)[], timetz(2), INTERVAL, interval(3), interval day to second, varbit(4), inet, tsvector, bpchar, bpchar(2), point',
  mysql:
    'int(11), int(5), tinyint(1), tinyint(1) unsigned, int unsigned, int(4) zerofill, int zerofill, decimal(5,2) unsigned, double(6,2), binary, varbinary(4), year, year(4), point, geometrycollection',
};

describeEngines('on a server', (engine) => {
  test('each written type is the one that the catalog reports', async () => {
    const written = `${PORTABLE}, ${OWN[engine] ?? OWN.mysql}`.split(/,\s+/);
    const project = await createProject(engine);
    const columns = written.map(
      (type, i) => `@Column({ name: '${i} ${type}', options: { dataType: '${type}' } }) c${i}: unknown;`,
    );
    project.entities(`@Table() export class T { ${columns.join('\n')} }`);
    const config = await project.config();
    const { ingot } = await loadSchema(config);
    await project.db.run(...(await creationStatements(ingot, config)));
    const found = await withConnection(config, (connection) => readCatalog(connection, config));
    const typesIn = ({ tables }) => Object.fromEntries(tables[0].columns.map(({ name, type }) => [name, type]));
    expect(typesIn(ingot)).toEqual(typesIn(found.ingot));
  });

  test('each default is the value that a row gets', async () => {
    const defaults = [
      ['VARCHAR(30)', `'CURRENT_TIMESTAMP'`, 'CURRENT_TIMESTAMP'],
      ['BIGINT', '9007199254740993n', '9007199254740993'],
      ['NUMERIC(4,2)', '-1.5', '-1.50'],
      ['DATE', `new Date('2020-02-03T23:00:00Z')`, '2020-02-03'],
      ['DATETIME(3)', `new Date('2020-02-03T04:05:06.789Z')`, '2020-02-03 04:05:06.789'],
      ['JSON', `['a']`, '["a"]'],
      ['JSON', `'[1]'`, '[1]'],
      ['JSON', `'word'`, '"word"'],
      ['INTEGER', 'sql`1 + ${2}`', '3'],
      ['BOOLEAN', 'true', engine === 'postgres' ? 't' : '1'],
      ['BYTEA', `Buffer.from('hi')`, engine === 'postgres' ? '\\x6869' : 'hi'],
      ...(engine === 'postgres' ? [['TEXT[]', `['a b', 'null', null, '"']`, '{"a b","null",NULL,"\\""}']] : []),
    ];
    const project = await createProject(engine);
    const columns = defaults.map(
      ([type, value], i) => `@Column({ options: { dataType: '${type}', defaultValue: ${value} } }) c${i}: unknown;`,
    );
    project.entities(
      `@Table({ name: 't' }) export class T { @Column({ options: { dataType: 'DATETIME(3)', defaultValue: 'now()' } }) at: Date; ${columns.join('\n')} }`,
    );
    const config = await project.config();
    await project.db.run(
      ...(await creationStatements((await loadSchema(config)).ingot, config)),
      'INSERT INTO t (at) VALUES (DEFAULT)',
    );
    const sql = `SELECT ${defaults.map((_, i) => `CONCAT(c${i}) AS c${i}`)} FROM t WHERE at IS NOT NULL`;
    const [row] = await withConnection(config, (connection) => connection.query(sql));
    expect(Object.values(row).map(String)).toEqual(defaults.map(([, , text]) => text));
  });
});

test.each([
  ['postgres', { name: 'INTEGER', length: 5 }, 'type integer has no length'],
  ['postgres', { name: 'varchar(5)', length: 6 }, 'contradicts length: 6'],
  ['postgres', { name: 'varchar(x)' }, 'varchar takes (length)'],
  ['postgres', { name: 'numeric', scale: 2 }, 'needs a precision'],
  ['postgres', { name: 'timestamp(7)' }, 'from 0 to 6'],
  ['postgres', { name: 'int', unsigned: true }, 'no unsigned'],
  ['mysql', { name: 'text[]' }, 'no arrays'],
  ['mysql', { name: 'char(256)' }, 'from 0 to 255'],
  ['mysql', { name: 'point', unsigned: true }, 'cannot be unsigned'],
  ['mysql', { name: 'enum' }, 'needs its values'],
])('%s refuses %j', (dialect, written, message) => {
  expect(() => DIALECTS[dialect].types.resolve(written)).toThrow(message);
});

test("a verbatim name is the engine's own, not a portable one", () => {
  const { resolve } = DIALECTS.mariadb.types;
  expect([false, true].map((verbatim) => resolve({ name: 'uuid', verbatim }).type)).toEqual([
    { name: 'char', length: 36 },
    { name: 'uuid' },
  ]);
});
