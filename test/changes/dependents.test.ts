import {
  MYSQL_FAMILY,
  POSTGRES,
  ada,
  code,
  col,
  define,
  enumOf,
  id,
  int,
  key,
  name,
  people,
  ref,
  scenario,
  table,
  varchar,
  view,
} from './parts';

describe('a column changes under', () => {
  scenario('a view of DISTINCT ON and *', {
    engines: POSTGRES,
    schema: (v) => [
      people(col('name', varchar(v(20, 40))), col('age', int())),
      view('firsts', 'SELECT DISTINCT ON (age) * FROM people'),
    ],
    rows: [ada],
  });
  scenario('a view of a function that returns its table', {
    engines: POSTGRES,
    schema: (v) => [
      people(col('name', varchar(v(20, 40)))),
      define('Function', { name: 'everyone', returns: 'SETOF people', body: 'SELECT * FROM people' }),
      view('names', 'SELECT name FROM everyone()'),
    ],
    rows: [ada],
  });
  scenario('a default that reads it', {
    engines: MYSQL_FAMILY,
    schema: (v) =>
      people(col(v('a', 'z'), int()), col('b', int({ defaultValue: code('sql`' + v('a', 'z') + ' + 1`') }))),
    answers: { rename: ['people.a=z'] },
    rows: ['INSERT INTO people (a) VALUES (1)'],
  });
  scenario('its own default', {
    engines: POSTGRES,
    schema: (v) =>
      people(
        col('x', { dataType: v('CHAR(3)', 'CHAR(5)'), defaultValue: 'a' }),
        col('y', { dataType: v('NUMERIC(5, 2)', 'NUMERIC(8, 3)'), defaultValue: 1 }),
        col('z', { dataType: v('VARCHAR(3)', 'VARCHAR(5)'), array: true, defaultValue: ['a'] }),
        col('w', { dataType: v('INTERVAL(3)', 'INTERVAL(6)'), defaultValue: '1 day' }),
      ),
  });
});

describe('a name or a number is wanted:', () => {
  scenario('a table takes the place of an enum', {
    engines: POSTGRES,
    schema: (v) => [
      people(name, v(col('role', enumOf(['a', 'b'], { enumName: 'role' })), ref('role_id', 'role'))),
      v(null, table('role', [id, name])),
    ],
    rows: [ada],
    answers: { allowDrops: true },
  });
  scenario('a sequence gets a higher minimum', {
    invisible: true,
    returns: { [`SELECT nextval('people_id_seq')`]: [[1000]] },
    engines: POSTGRES,
    schema: (v) => table('people', [key('INTEGER', v({}, { startWith: 1000, minValue: 1000 })), name]),
    rows: [ada],
  });
});
