import { MYSQL_FAMILY, POSTGRES, col, holding, people, retyped, scenario, settings, varchar } from './parts';

describe('a value that a server would change without a word', () => {
  scenario('is kept from text to bytea', {
    engines: POSTGRES,
    schema: retyped('TEXT', 'BYTEA'),
    rows: holding(String.raw`'C:\101'`),
    rewrites: true,
    returns: { 'SELECT length(x) FROM people': [[6]] },
  });
  scenario('is refused from a timestamp in text to a time', {
    engines: POSTGRES,
    schema: retyped('TEXT', 'TIME'),
    rows: holding(`'2027-01-04 09:30:00'`),
    fails: /do not fit/,
  });
  scenario('is refused from JSON that repeats a key', {
    engines: ['postgres', 'mysql'],
    schema: retyped('TEXT', 'JSONB'),
    rows: holding(`'{"a": 1, "a": 2}'`),
    fails: /do not fit/,
  });
  scenario('is refused from text to an interval that rounds it', {
    engines: POSTGRES,
    schema: retyped('TEXT', 'INTERVAL(0)'),
    rows: holding(`'1.5 seconds'`),
    fails: /do not fit/,
  });
  scenario('is kept from an address to text', {
    engines: POSTGRES,
    schema: retyped('INET', 'TEXT'),
    rows: holding(`'10.0.0.1'`, `'10.0.0.1/8'`),
  });
  scenario('is refused from a negative number to bits', {
    engines: MYSQL_FAMILY,
    schema: retyped('BIGINT', 'BIT(64)'),
    rows: holding(-1),
    fails: /do not fit/,
  });
  scenario('is refused from text to money', {
    engines: POSTGRES,
    schema: retyped('TEXT', 'MONEY'),
    rows: holding(`'1.2345'`),
    fails: /do not fit/,
  });
  scenario('is refused from text to money where a comma would be skipped', {
    engines: POSTGRES,
    schema: retyped('TEXT', 'MONEY'),
    rows: holding(`'1,5'`),
    fails: /do not fit/,
  });
  scenario('is kept from an amount in text to money', {
    engines: POSTGRES,
    schema: retyped('TEXT', 'MONEY'),
    rows: holding(`'-12.5'`, `'$1,234.50'`, `'1,000'`),
    rewrites: true,
    lossy: true,
    returns: { 'SELECT x::numeric FROM people ORDER BY id': [['-12.50'], ['1234.50'], ['1000.00']] },
  });
  scenario('is refused from JSON whose number has more digits than a double', {
    engines: ['mysql'],
    schema: retyped('TEXT', 'JSON'),
    rows: holding(`'{"a": 0.5}'`, `'{"a": 0.12345678901234567890}'`),
    fails: /do not fit/,
  });
  scenario('is kept from JSON whose long numbers fit', {
    engines: MYSQL_FAMILY,
    schema: retyped('TEXT', 'JSON'),
    rows: holding(`'[0.30000000000000004, 18446744073709551615, "123456789012345678901234567890"]'`),
  });
  scenario('is refused from bytes that are no text', {
    engines: MYSQL_FAMILY,
    schema: retyped('BLOB', 'TEXT'),
    rows: holding(`x'ff41'`),
    fails: /Incorrect string value/,
  });
  scenario('is refused from digits to a set', {
    engines: MYSQL_FAMILY,
    schema: (v) => people(col('x', v(varchar(9), { dataType: 'SET', values: ['a', 'b'] }))),
    rows: holding(`'3'`),
    fails: /do not fit/,
  });
  scenario('is refused from empty text to a time', {
    engines: MYSQL_FAMILY,
    schema: retyped('VARCHAR(40)', 'TIME'),
    rows: holding(`''`),
    fails: /do not fit/,
  });
  scenario('is refused from a fraction to a year', {
    engines: MYSQL_FAMILY,
    schema: retyped('VARCHAR(40)', 'YEAR'),
    rows: holding(`'2027.6'`),
    fails: /do not fit/,
  });
  scenario('is kept from a float to text', {
    engines: MYSQL_FAMILY,
    schema: retyped('FLOAT4', 'VARCHAR(30)'),
    rows: holding(1234567, 19.99),
    rewrites: true,
    returns: { 'SELECT x FROM people ORDER BY id': [['1234567'], ['19.99']] },
  });
});

describe('a guard', () => {
  scenario('lets 19.99 through from a float', {
    schema: retyped('NUMERIC(10, 2)', 'FLOAT4'),
    rows: holding('19.99'),
    rewrites: true,
  });
  scenario('counts the characters of a blob', {
    engines: MYSQL_FAMILY,
    schema: retyped('VARCHAR(3)', 'BLOB'),
    rows: holding(`'Adá'`),
    rewrites: true,
  });
  scenario('stops the migration before it drops a table', {
    schema: (v) => [people(col('x', { dataType: v('BIGINT', 'SMALLINT') })), v(settings, null)],
    rows: [...holding(70000), 'INSERT INTO settings (id) VALUES (1)'],
    answers: { allowDrops: true },
    fails: /do not fit|out of range/,
  });
});
