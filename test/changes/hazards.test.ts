import {
  MYSQL_FAMILY,
  POSTGRES,
  col,
  enumOf,
  holding,
  id,
  index,
  int,
  name,
  people,
  required,
  scenario,
  settings,
  table,
  varchar,
} from './parts';

describe('hazards are found in', () => {
  scenario('a looser collation under a unique key', {
    engines: MYSQL_FAMILY,
    schema: (v) => people(col('x', varchar(9, { unique: true, collation: v('utf8mb4_bin', 'utf8mb4_general_ci') }))),
    hazards: ['blocks', 'may-fail'],
  });
  scenario('citext under a unique key', {
    engines: POSTGRES,
    schema: (v) => [
      `export const c = defineExtension('citext');`,
      people(col('x', { unique: true, dataType: v('TEXT', 'CITEXT') })),
    ],
    hazards: ['may-fail'],
  });
  scenario('a narrower character set for a table', {
    engines: MYSQL_FAMILY,
    schema: (v) => table('people', [id, name], { charset: v('utf8mb4', 'latin1') }),
    hazards: ['blocks', 'may-fail'],
  });
  scenario('a required column that loses its default', {
    schema: (v) => people(col('x', int({ ...required, defaultValue: v(1, undefined) }))),
    hazards: ['breaks-code'],
  });
  scenario('a removed enum value', {
    schema: (v) => people(col('x', enumOf(v(['a', 'b'], ['a'])))),
    answers: { allowDrops: true },
    hazards: ['blocks', 'breaks-code', 'may-fail'],
  });
  scenario('an index on MyISAM', {
    engines: MYSQL_FAMILY,
    schema: (v) => table('people', [id, name, v(null, index('i', ['name']))], { engine: 'MyISAM' }),
    hazards: ['blocks'],
  });
});

describe('an online plan asks for no lock that the server refuses', () => {
  scenario('beside a long unique key', {
    engines: ['mariadb'],
    online: true,
    schema: (v) =>
      people(
        col('x', varchar(2000, { unique: true })),
        col('name', varchar(20, v({}, required))),
        v(null, col('b', int())),
      ),
  });
  scenario('in a table that a unique index holds', {
    engines: MYSQL_FAMILY,
    online: true,
    schema: (v) =>
      table('people', [
        col('a', int({ unique: true, ...v(required, {}) })),
        col('b', int({ ...required, ...v({}, { unique: true }) })),
      ]),
    rows: ['INSERT INTO people (a, b) VALUES (1, 1)'],
  });
  scenario('for a longer enum in a table with a new character set', {
    engines: MYSQL_FAMILY,
    online: true,
    schema: (v) => table('people', [id, col('x', enumOf(v(['a'], ['a', 'b'])))], { charset: v('latin1', 'utf8mb4') }),
  });
});

describe('an online plan', () => {
  scenario('asks the rows before it drops a table', {
    engines: POSTGRES,
    online: true,
    schema: (v) => [people(col('x', varchar(v(9, 2)))), v(settings, null)],
    rows: [...holding(`'Ada'`), 'INSERT INTO settings (id) VALUES (1)'],
    answers: { allowDrops: true },
    fails: /do not fit/,
  });
});
