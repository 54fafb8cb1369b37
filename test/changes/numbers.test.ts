import {
  MYSQL_FAMILY,
  POSTGRES,
  ada,
  col,
  define,
  enumOf,
  holding,
  int,
  name,
  people,
  retyped,
  scenario,
} from './parts';

const X = 'SELECT x FROM people ORDER BY id';
const digits = enumOf(['0', '1', '2']);
const between = (from, to) => (v) => people(col('x', v(from, to)));

describe('a number and an enum', () => {
  for (const answers of [{}, { using: ['people.x=x'] }]) {
    const [how, engines] = answers.using ? ['with --using', MYSQL_FAMILY] : ['by a cast', undefined];
    scenario(`go by spelling, ${how}`, {
      engines,
      schema: between(int(), digits),
      rows: holding(1, 2, 'NULL'),
      answers,
    });
    scenario(`go back by spelling, ${how}`, {
      engines,
      schema: between(digits, int()),
      rows: holding(`'0'`, `'2'`),
      answers,
    });
    scenario(`never go by position, ${how}`, {
      engines,
      schema: between(int(), digits),
      rows: holding(3),
      answers,
      fails: /do not fit/,
    });
  }
  scenario('are a question where no value spells a number', {
    schema: between(int(), enumOf(['low', 'high'])),
    refused: /--using 'people\.x=EXPRESSION'/,
  });
  scenario('go by spelling in a backfill', {
    schema: (v) => people(name, v(null, col('x', digits))),
    rows: [ada],
    answers: { backfill: ['people.x=id'] },
    returns: { [X]: [['1']] },
  });
  scenario('go by spelling for a set', {
    engines: MYSQL_FAMILY,
    schema: between(int(), { dataType: 'SET', values: ['4', '2', '1'] }),
    rows: holding(1, 4),
  });
  scenario('go by spelling from bits', {
    engines: MYSQL_FAMILY,
    schema: between({ dataType: 'BIT(8)' }, digits),
    rows: holding(1),
    answers: { using: ['people.x=x'] },
    rewrites: true,
    lossy: true,
    returns: { [X]: [['1']] },
  });
  scenario('go by spelling to bits', {
    engines: MYSQL_FAMILY,
    schema: between(digits, { dataType: 'BIT(8)' }),
    rows: holding(`'1'`),
    answers: { using: ['people.x=x'] },
    rewrites: true,
    lossy: true,
    returns: { 'SELECT x + 0 FROM people': [[1]] },
  });
});

describe('a number that fits', () => {
  const conversions = [
    ['DOUBLE PRECISION', 'NUMERIC(20, 17)', '0.30000000000000004', '0.30000000000000004'],
    ['NUMERIC(20, 17)', 'DOUBLE PRECISION', '0.30000000000000004', '0.30000000000000004'],
    ['FLOAT4', 'NUMERIC(14, 8)', '19.99', '19.99000000'],
    ['FLOAT4', 'NUMERIC(10, 2)', '1234567', '1234567.00'],
    ['FLOAT4', 'DOUBLE PRECISION', '19.99', '19.99'],
    ['DOUBLE PRECISION', 'FLOAT4', '19.99', '19.99'],
  ];
  for (const [from, to, value, result] of conversions) {
    scenario(`goes as ${value} from ${from} to ${to} and back`, {
      schema: retyped(from, to),
      rows: holding(value, 'NULL'),
      rewrites: true,
      returns: { [X]: [[result], [null]] },
    });
  }
  scenario('goes from a decimal to a boolean', {
    engines: POSTGRES,
    schema: retyped('NUMERIC(3, 1)', 'BOOLEAN'),
    rows: holding(0, 1),
    rewrites: true,
    returns: { 'SELECT id FROM people WHERE x': [[2]] },
  });
});

describe('a sequence whose start is raised', () => {
  const tickets = (before, after) => (v) => define('Sequence', { name: 'tickets', ...v(before, after) });
  const [NEXT, engines] = ['SELECT nextval(tickets)', ['mariadb' as const]];
  scenario('goes on from there', {
    engines,
    invisible: true,
    schema: tickets({}, { startWith: 5000, minValue: 5000 }),
    rows: [NEXT],
    returns: { [NEXT]: [[5000]] },
  });
  scenario('never goes back', {
    engines,
    invisible: true,
    schema: tickets({}, { startWith: 5000 }),
    rows: ['SELECT setval(tickets, 7000)'],
    returns: { [`${NEXT} > 7000`]: [[1]] },
  });
});

scenario('text that spells a whole number with a fraction or an exponent becomes an integer', {
  schema: retyped('VARCHAR(9)', 'INTEGER'),
  rows: holding(`'36.00'`, `'1e3'`, `'7'`),
  rewrites: true,
  lossy: true,
  returns: { 'SELECT sum(x) FROM people': [['1043']] },
});
