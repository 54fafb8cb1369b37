import {
  MYSQL_FAMILY,
  POSTGRES,
  ada,
  code,
  col,
  holding,
  int,
  name,
  people,
  required,
  retyped,
  scenario,
  varchar,
} from './parts';

const GUARD = /people\.x holds values that do not fit/;
const X = 'SELECT x FROM people ORDER BY id';

describe('a wider type', () => {
  scenario('keeps text', {
    schema: retyped('VARCHAR(5)', 'VARCHAR(40)'),
    rows: holding(`'Ada'`, 'NULL'),
    hazards: [],
    accepts: holding(`'Ada Augusta King'`),
  });
  scenario('keeps the default, the comment and NOT NULL', {
    schema: retyped('SMALLINT', 'BIGINT', { ...required, defaultValue: 7, comment: 'kept' }),
    rows: holding(-3),
    hazards: ['blocks'],
    rejects: holding('NULL'),
  });
  scenario('takes a varchar to text', {
    schema: retyped('VARCHAR(5)', 'TEXT', { defaultValue: 'é' }),
    rows: holding(`'é '`),
  });
  scenario('takes a number to text', {
    schema: retyped('INTEGER', 'VARCHAR(20)'),
    rows: holding(36),
    hazards: ['blocks', 'breaks-code', 'may-fail'],
  });
  scenario('takes a date to a timestamp', {
    schema: retyped('DATE', 'TIMESTAMP'),
    rows: holding(`'2027-01-04'`),
    rewrites: true,
    returns: { [X]: [['2027-01-04 00:00:00']] },
  });
  scenario('takes JSON to text and back', { schema: retyped('JSON', 'TEXT'), rows: holding(`'{"a": 1}'`) });
  scenario('widens the elements of an array', {
    engines: POSTGRES,
    schema: retyped('INTEGER', 'BIGINT', { array: true, defaultValue: [1] }),
    rows: holding(`'{1,NULL}'`),
  });
  scenario('takes json to jsonb', {
    engines: POSTGRES,
    schema: retyped('JSON', 'JSONB', { defaultValue: {} }),
    rows: holding(`'{"a": 1}'`),
  });
  scenario('takes a timestamp to a zoned one', {
    engines: POSTGRES,
    schema: retyped('TIMESTAMP', 'TIMESTAMPTZ', { defaultValue: 'CURRENT_TIMESTAMP' }),
    rows: holding(`'2027-01-04 09:30'`),
    rewrites: true,
  });
  scenario('gives CURRENT_TIMESTAMP the new precision', {
    schema: (v, on) =>
      people(
        col('x', {
          dataType: 'TIMESTAMP',
          precision: v(0, 3),
          defaultValue: 'CURRENT_TIMESTAMP',
          onUpdate: on.postgres ? undefined : 'CURRENT_TIMESTAMP',
        }),
      ),
    rows: holding(`'2027-01-04 09:30:00'`),
    rewrites: true,
  });
});

describe('a narrower type', () => {
  const narrowings = [
    ['VARCHAR(40)', 'VARCHAR(3)', `'Ada'`, `'Anna'`],
    ['VARCHAR(40)', 'VARCHAR(4)', `'Ada '`, `'Ada   '`],
    ['TEXT', 'VARCHAR(3)', `'Adá'`, `'Anna'`],
    ['VARCHAR(9)', 'CHAR(9)', undefined, `'Ada '`],
    ['NUMERIC(10, 4)', 'NUMERIC(10, 2)', '1.2300', '1.2345'],
    ['NUMERIC(10, 2)', 'INTEGER', '36', '36.5'],
    ['DOUBLE PRECISION', 'INTEGER', '36', '36.5'],
    ['DOUBLE PRECISION', 'NUMERIC(10, 2)', '0.25', '0.125'],
    ['DOUBLE PRECISION', 'FLOAT4', '0.5', '0.123456789012'],
    ['BIGINT', 'DOUBLE PRECISION', '36', '9007199254740993'],
    ['TIMESTAMP', 'DATE', `'2027-01-04 00:00:00'`, `'2027-01-04 09:30:00'`],
    ['TIMESTAMP(6)', 'TIMESTAMP(0)', `'2027-01-04 09:30:00'`, `'2027-01-04 09:30:00.5'`],
    ['TIMESTAMP(6)', 'TIMESTAMP(3)', `'2027-01-04 09:30:00.125'`, `'2027-01-04 09:30:00.1255'`],
    ['VARCHAR(30)', 'TIMESTAMP(0)', `'2027-01-04 09:30:00'`, `'2027-01-04 09:30:00.5'`],
    ['TIME(3)', 'TIME(0)', `'09:30:00'`, `'09:30:00.5'`],
    ['VARCHAR(20)', 'NUMERIC(10, 2)', `'1.25'`, `'1.255'`],
    ['VARCHAR(20)', 'DATE', `'2027-01-04'`, `'2027-01-04 09:30:00'`],
    ['INTEGER', 'VARCHAR(3)', '123', '1234'],
  ];
  for (const [from, to, fits, misfit] of narrowings) {
    if (fits)
      scenario(`takes ${fits} from ${from} to ${to}`, {
        schema: retyped(from, to),
        rows: holding(fits, 'NULL'),
        rewrites: true,
      });
    scenario(`refuses ${misfit} from ${from} to ${to}`, {
      schema: retyped(from, to),
      rows: holding(misfit),
      fails: GUARD,
    });
  }

  scenario('refuses an integer out of range', {
    schema: retyped('BIGINT', 'SMALLINT'),
    rows: holding(70000),
    fails: /out of range|do not fit/i,
  });
  scenario('refuses words as an integer', {
    schema: retyped('VARCHAR(9)', 'INTEGER'),
    rows: holding(`'Ada'`),
    fails: /invalid input|incorrect|do not fit/i,
  });
  scenario('refuses a fraction in text as an integer', {
    schema: retyped('VARCHAR(9)', 'INTEGER'),
    rows: holding(`'1.5'`),
    fails: /invalid input|do not fit/,
  });
  scenario('refuses empty text as an integer', {
    schema: retyped('VARCHAR(9)', 'INTEGER'),
    rows: holding(`''`),
    fails: /invalid input|incorrect|do not fit/i,
  });
  scenario('refuses 2 as a boolean', {
    engines: POSTGRES,
    schema: retyped('INTEGER', 'BOOLEAN'),
    rows: holding(2),
    fails: GUARD,
  });
  scenario('takes 0 and 1 as booleans', {
    schema: (v) => people(col('x', v(int({ defaultValue: 0 }), { dataType: 'BOOLEAN', defaultValue: false }))),
    rows: holding(0, 1),
    rewrites: true,
  });
  scenario('refuses long elements of an array', {
    engines: POSTGRES,
    schema: retyped('TEXT', 'VARCHAR(3)', { array: true }),
    rows: holding(`'{Ada,Anna}'`),
    fails: GUARD,
  });
  scenario('refuses a negative number as unsigned', {
    engines: MYSQL_FAMILY,
    schema: (v) => people(col('x', int({ isUnsigned: v(false, true) }))),
    rows: holding(-1),
    fails: /out of range|do not fit/i,
  });
  scenario('refuses characters that the new character set lacks', {
    engines: MYSQL_FAMILY,
    schema: (v) => people(col('x', varchar(9, { charset: v('utf8mb4', 'latin1') }))),
    rows: holding(`'日本'`),
    fails: /Incorrect string/,
  });
  scenario('takes text to a uuid', {
    schema: retyped('VARCHAR(40)', 'UUID'),
    rows: holding(`'3f2b8c1e-5a4d-4e6f-9b7a-1c2d3e4f5a6b'`),
  });
});

describe('--using', () => {
  scenario('is asked for where there is no cast', {
    schema: retyped('INTEGER', 'UUID'),
    refused: /--using 'people\.x=EXPRESSION'/,
  });
  scenario('converts where there is no cast', {
    schema: retyped('INTEGER', 'UUID', { unique: true }),
    rows: holding(7),
    rewrites: true,
    lossy: true,
    answers: { using: [`people.x=CASE WHEN x = 7 THEN '00000000-0000-0000-0000-000000000007' END`] },
    engines: MYSQL_FAMILY,
    returns: { [X]: [['00000000-0000-0000-0000-000000000007']] },
    restores: { [X]: [[null]] },
  });
  scenario('converts a required, unique column, which down must fill', {
    schema: retyped('INTEGER', 'UUID', { ...required, unique: true }),
    rows: holding(7, 8),
    rewrites: true,
    lossy: true,
    restores: { 'SELECT x FROM people ORDER BY 1': [[1], [2]] },
    engines: POSTGRES,
    answers: { using: [`people.x=lpad(x::text, 32, '0')::uuid`] },
  });
  scenario('waives the guard', {
    schema: retyped('NUMERIC(10, 4)', 'NUMERIC(10, 2)', { ...required, defaultValue: 0, check: 'x >= 0' }),
    rows: holding(1.2345),
    rewrites: true,
    lossy: true,
    answers: { using: ['people.x=round(x, 2)'] },
    returns: { [X]: [['1.23']] },
  });
  scenario('reads other columns, and the old name of its own', {
    schema: (v) => people(name, col('x', varchar(v(9, 4)), { name: v('x', 'y') })),
    rows: [`INSERT INTO people (name, x) VALUES ('Ada', 'Lovelace')`],
    rewrites: true,
    lossy: true,
    answers: { using: ['people.y=concat(left(name, 1), left(x, 1))'] },
    returns: { 'SELECT y FROM people': [['AL']] },
  });
  scenario('leaves the rows whole when its expression fails', {
    schema: retyped('VARCHAR(9)', 'VARCHAR(3)'),
    rows: holding(`'Anna'`),
    answers: { using: ['people.x=upper(x)'] },
    fails: /too long/,
  });
  scenario('must match a column whose type changes', {
    schema: (v) => people(name, v(null, col('x', int()))),
    answers: { using: ['people.name=1'] },
    refused: /matches no column whose type changes/,
  });
});

describe('a collation', () => {
  scenario('changes in place', {
    schema: (v, on) =>
      people(col('name', varchar(20, { unique: true, collation: v(undefined, on.postgres ? 'C' : 'utf8mb4_bin') }))),
    rows: [ada],
  });
  scenario('comes with an extension', {
    engines: POSTGRES,
    rows: [ada],
    returns: { [`SELECT count(*) FROM people WHERE name = 'ADA'`]: [[1]] },
    schema: (v) => [
      v(null, `export const citext = defineExtension('citext');`),
      people(col('name', { ...v(varchar(20), { dataType: 'CITEXT' }), defaultValue: code("sql`lower('X')`") })),
    ],
  });
});
