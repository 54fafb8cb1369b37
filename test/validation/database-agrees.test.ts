import fc from 'fast-check';
import { createConnection } from 'mysql2/promise';
import pg from 'pg';
import { Column, Table } from '../../src';
import { loadSchema } from '../../src/entities/load-schema';
import { creationStatements } from '../../src/migrations/generation/creation';
import { InsertModelValidator, ValidationErrorList } from '../../src/validation';
import { createProject, describeEngines, onCleanup } from '../support';
import { col, table } from '../support/source';

const near = (...limits) =>
  fc.tuple(fc.constantFrom(...limits), fc.bigInt(-2n, 2n)).map(([limit, step]) => limit + step);
const powers = [7n, 8n, 15n, 16n, 23n, 31n, 32n, 53n, 63n, 64n].flatMap((bits) => [2n ** bits, -(2n ** bits)]);
const wholes = near(0n, 1901n, 2155n, ...powers).chain((n) => fc.constantFrom(n, String(n), Number(n)));
const numbers = fc.oneof(
  fc.constantFrom('1e-65', '1.23456e-60', '0e999', '0e-999', `0.${'3'.repeat(200)}`, `${'0'.repeat(200)}1`),
  fc.double(),
  fc.constantFrom(999.99, 999.994, 999.995, -999.995, 1000, -0.001, 3.4e38, 3.5e38, 1e-45, 1e-46, -0),
  fc.constantFrom('999.994999', '999.995', '.5', '5.', '+1', '1e2', '1e3', '1e999', '1e-999', ' 1', '0x1', '-0', 'NaN'),
);
const texts = fc.oneof(
  fc.string({
    unit: fc.constantFrom('a', ' ', 'é', '€', 'ж', '😀', '\u0301', '\0', "'", '\\', '\ud800'),
    maxLength: 6,
  }),
  fc.tuple(fc.constantFrom('a', 'é', '😀'), fc.constantFrom(63, 64, 127, 128, 255, 256)).map(([c, n]) => c.repeat(n)),
);
const days = [
  '0000-01-01',
  '0001-01-01',
  '1970-01-01',
  '1970-01-02',
  '2023-02-29',
  '2024-02-29',
  '2038-01-17',
  '2038-01-20',
  '9999-12-31',
];
const clocks = [
  '00:00',
  '9:30',
  '23:59:59',
  '23:59:59.9999',
  '24:00:01',
  '12:60',
  '-01:00:00',
  '837:59:59.9',
  '839:00:00',
];
const zones = fc.constantFrom('', '', 'Z', '+02:00', '-1400', '+16:00');
const moments = fc.oneof(
  fc.date(),
  fc.constantFrom(...days).chain((day) => fc.constantFrom(day, new Date(day))),
  fc
    .tuple(fc.constantFrom(...days), fc.constantFrom('T', ' '), fc.constantFrom(...clocks), zones)
    .map((parts) => parts.join('')),
);
const times = fc.tuple(fc.constantFrom(...clocks), zones).map((parts) => parts.join(''));
const choices = fc.constantFrom('on', 'off', 'ON', 'on ', '', 'on,off', 'on,', 1);
const deep = (levels) => (levels === 0 ? 1 : [deep(levels - 1)]);
const documents = fc.oneof(fc.jsonValue(), texts, fc.constantFrom(31, 32, 99, 101, 1000).map(deep));
const bytes = fc.uint8Array({ maxLength: 6 }).map((array) => Buffer.from(array));
const strays = fc.oneof(fc.constantFrom(null, undefined, true, 1.5, [], {}), wholes, numbers, texts, moments);

const EVERYWHERE = [
  [{ dataType: 'SMALLINT' }, wholes],
  [{ dataType: 'INTEGER', nullable: false }, wholes],
  [{ dataType: 'BIGINT', nullable: false, defaultValue: 1 }, wholes],
  [{ dataType: 'NUMERIC', precision: 5, scale: 2 }, numbers],
  [{ dataType: 'NUMERIC' }, numbers],
  [{ dataType: 'REAL' }, numbers],
  [{ dataType: 'DOUBLE PRECISION' }, numbers],
  [{ dataType: 'BOOLEAN' }, fc.constantFrom(true, false, 0, 1, 2, 'yes')],
  [{ dataType: 'VARCHAR', length: 3, nullable: false }, texts],
  [{ dataType: 'CHAR', length: 2 }, texts],
  [{ dataType: 'TEXT' }, texts],
  [{ dataType: 'ENUM', values: ['on', 'off'] }, choices],
  [{ dataType: 'UUID' }, fc.uuid()],
  [{ dataType: 'DATE' }, moments],
  [{ dataType: 'TIMESTAMP' }, moments],
  [{ dataType: 'TIME' }, times],
  [{ dataType: 'JSON' }, documents],
];
const POSTGRES_ONLY = [
  [{ dataType: 'TIMESTAMPTZ' }, moments],
  [{ dataType: 'TIMETZ' }, times],
  [{ dataType: 'JSONB' }, documents],
  [{ dataType: 'BYTEA' }, bytes],
  [{ dataType: 'VARCHAR', length: 3, array: true }, fc.array(fc.option(texts), { maxLength: 2 })],
];
const MYSQL_ONLY = [
  [{ dataType: 'TINYINT', isUnsigned: true }, wholes],
  [{ dataType: 'MEDIUMINT' }, wholes],
  [{ dataType: 'BIGINT', isUnsigned: true }, wholes],
  [{ dataType: 'DECIMAL', precision: 5, scale: 2, isUnsigned: true }, numbers],
  [{ dataType: 'FLOAT' }, numbers],
  [{ dataType: 'YEAR' }, wholes],
  [{ dataType: 'DATETIME' }, moments],
  [{ dataType: 'TINYTEXT', charset: 'utf8mb4' }, texts],
  [{ dataType: 'VARCHAR', length: 3, charset: 'latin1' }, texts],
  [{ dataType: 'VARCHAR', length: 3, charset: 'utf8mb3' }, texts],
  [{ dataType: 'SET', values: ['on', 'off'] }, choices],
  [{ dataType: 'VARBINARY', length: 3 }, bytes],
];

/** Sends values as an application would: as the driver's parameters. */
async function openDriver(engine, url) {
  if (engine === 'postgres') {
    const client = new pg.Client({ connectionString: url });
    client.on('error', () => {});
    await client.connect();
    onCleanup(() => client.end());
    return (name, value) =>
      client.query(
        `INSERT INTO ${name} (v) VALUES (${value === undefined ? 'DEFAULT' : '$1'})`,
        value === undefined ? [] : [value],
      );
  }
  const client = await createConnection({ uri: url });
  onCleanup(() => client.destroy());
  await client.query(`SET sql_mode = 'TRADITIONAL'`);
  return (name, value) =>
    client.query(`INSERT INTO ${name} (v) VALUES (${value === undefined ? 'DEFAULT' : '?'})`, [value]);
}

describeEngines('what the insert validator accepts', (engine) => {
  it('the database accepts too', async () => {
    const columns = [...EVERYWHERE, ...(engine === 'postgres' ? POSTGRES_ONLY : MYSQL_ONLY)];
    const project = await createProject(engine);
    if (engine !== 'postgres') await project.db.run(`ALTER DATABASE ${project.db.name} CHARACTER SET utf8mb4`);
    project.entities(columns.map(([options], i) => table(`t${i}`, [col('v', options)])));
    const config = await project.config();
    await project.db.run(...(await creationStatements((await loadSchema(config)).ingot, config)));
    const insert = await openDriver(engine, project.db.url);
    const validator = new InsertModelValidator({ dialect: engine });

    for (const [i, [options, values]] of columns.entries()) {
      class Row {}
      Column({ options })(Row.prototype, 'v');
      Table()(Row);
      let accepted = 0;
      const property = fc.asyncProperty(fc.oneof(values, values, values, strays), async (v) => {
        const refusal = await validator.validate({ v }, Row).catch((error) => error);
        if (refusal) return expect(refusal).toBeInstanceOf(ValidationErrorList);
        accepted++;
        const sent = options.dataType.startsWith('JSON') && v !== null ? JSON.stringify(v) : v;
        await insert(`t${i}`, sent).catch((error) => {
          throw new Error(`${JSON.stringify(options)}: ${error.message}`);
        });
      });
      await fc.assert(property, { seed: 7, numRuns: Number(process.env.ORM_TEST_RUNS ?? 200) });
      expect([options, accepted > 5]).toEqual([options, true]);
    }
  });
});
