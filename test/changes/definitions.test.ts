import {
  MYSQL_FAMILY,
  POSTGRES,
  ada,
  code,
  col,
  computed,
  define,
  id,
  index,
  int,
  name,
  people,
  scenario,
  settings,
  shout,
  table,
  varchar,
  view,
} from './parts';

describe('a trigger', () => {
  scenario('changes its body', {
    schema: (v, on) => people(col('name', varchar(4)), shout(on, v('!', '!!'))),
    rows: [ada],
    accepts: [`UPDATE people SET name = 'Bo'`],
    rejects: [`UPDATE people SET name = 'Bob'`],
  });
  scenario('changes its event and gains a condition', {
    schema: (v, on) =>
      people(col('name', varchar(4)), shout(on, '!', v({}, { event: 'INSERT', when: `NEW.name <> 'Anna'` }))),
    rows: [ada],
    accepts: [`INSERT INTO people (name) VALUES ('Anna')`],
    rejects: [`INSERT INTO people (name) VALUES ('Otto')`],
  });
  scenario('keeps its turn when the one before it changes', {
    engines: MYSQL_FAMILY,
    schema: (v, on) =>
      people(
        name,
        shout(on, v('1', 'x'), { name: 'b', event: 'INSERT' }),
        shout(on, '2', { name: 'a', event: 'INSERT' }),
      ),
  });
  scenario('with a condition sits through a new type', {
    schema: (v, on) => people(col('name', varchar(v(20, 40))), shout(on, '!', { when: `NEW.name <> OLD.name` })),
    rows: [ada],
  });
  scenario('has its function renamed', {
    engines: POSTGRES,
    schema: (v, on) => people(name, shout(on, '!', { triggerFunctionName: v('old_shout', 'new_shout') })),
    rows: [ada],
  });
});

describe('a view', () => {
  const chain = (inner) => [view('a_names', 'SELECT name FROM b_people'), view('b_people', inner)];
  const returns = { 'SELECT name FROM a_names': [['Ada']] };

  scenario('in a chain sits through a new type', {
    schema: (v) => [...chain('SELECT id, name FROM people'), people(col('name', varchar(v(20, 40))))],
    rows: [ada],
    returns,
  });
  scenario('changes under another', {
    schema: (v) => [...chain(v('SELECT id, name FROM people', 'SELECT name FROM people')), people(name)],
    rows: [ada],
    returns,
  });
  scenario('of * shows a new column', {
    schema: (v) => [...chain('SELECT * FROM people'), people(name, v(null, col('age', int())))],
    rows: [ada],
    returns: { 'SELECT age FROM b_people': [[null]] },
  });
  scenario('takes the place of a renamed table', {
    schema: (v) => [table(v('people', 'persons'), [id, name]), v(null, view('people', 'SELECT id, name FROM persons'))],
    answers: { rename: ['people=persons'] },
    rows: [ada],
    returns: { 'SELECT name FROM people': [['Ada']] },
  });
  scenario('that groups by a key sits through its replacement', {
    engines: POSTGRES,
    schema: (v) => [
      table('people', [id, name], { primaryKeyName: v('a', 'b') }),
      view('names', 'SELECT name FROM people GROUP BY id'),
    ],
    rows: [ada],
  });
  scenario('becomes materialized', {
    engines: POSTGRES,
    rows: [ada],
    returns: { 'SELECT name FROM names': [['Ada']] },
    schema: (v) => [
      people(name),
      `@View({ name: 'names', sql: 'SELECT name FROM people', materialized: ${v(false, true)} }) export class Names {}`,
    ],
  });
});

describe('a function', () => {
  const twice = (on, { factor = 2, returns = 'integer', parameters = 'n integer' } = {}) =>
    define('Function', {
      name: 'twice',
      parameters,
      returns,
      attributes: on.postgres ? 'IMMUTABLE' : 'DETERMINISTIC',
      body: `${on.postgres ? 'SELECT' : 'RETURN'} n * ${factor}`,
    });
  const doubled = view('doubled', 'SELECT twice(id) AS n FROM people');

  scenario('changes its body under a view', {
    schema: (v, on) => [doubled, people(name), twice(on, { factor: v(2, 3) })],
    rows: [ada],
    returns: { 'SELECT n FROM doubled': [[3]] },
  });
  scenario('changes its signature under a view', {
    schema: (v, on) => [doubled, people(name), twice(on, v({}, { returns: 'bigint', parameters: 'n bigint' }))],
    rows: [ada],
  });
  scenario('changes its result under a default, a check and an index', {
    engines: POSTGRES,
    rows: [ada],
    schema: (v, on) => [
      people(
        name,
        col('age', int({ defaultValue: code('sql`twice(4)`'), check: 'twice(age) > 0' })),
        index('by_twice', [{ expression: 'twice(age)' }]),
      ),
      twice(on, v({}, { returns: 'bigint' })),
    ],
  });
  scenario('changes its body under a computed column, which is computed anew', {
    engines: POSTGRES,
    schema: (v, on) => [
      people(name, computed('n', { dataType: 'INTEGER', calculate: 'twice(id)' })),
      twice(on, { factor: v(2, 3) }),
    ],
    rows: [ada],
    rewrites: true,
    returns: { 'SELECT n FROM people': [[3]] },
  });
  scenario('reads a table that comes with it', {
    schema: (v, on) => [
      settings,
      ...v(
        [],
        [
          define('Function', {
            name: 'headcount',
            returns: 'bigint',
            attributes: on.postgres ? 'STABLE' : 'READS SQL DATA',
            body: `${on.postgres ? 'SELECT' : 'RETURN'} (SELECT count(*) FROM people)`,
          }),
          people(name),
        ],
      ),
    ],
    returns: { 'SELECT headcount()': [[0]] },
  });
  scenario('reads the table whose default calls it', {
    engines: POSTGRES,
    accepts: ['INSERT INTO people DEFAULT VALUES'],
    schema: (v) => [
      settings,
      ...v(
        [],
        [
          people(col('place', int({ defaultValue: code('sql`next_place()`') }))),
          define('Function', { name: 'next_place', returns: 'bigint', body: 'SELECT count(*) FROM people' }),
        ],
      ),
    ],
  });
  scenario('takes an enum that is rebuilt', {
    engines: POSTGRES,
    answers: { allowDrops: true },
    rows: [`INSERT INTO people (state) VALUES ('a')`],
    returns: { 'SELECT is_a(state) FROM people': [['t']] },
    schema: (v) => [
      people(col('state', { dataType: 'ENUM', enumName: 'mood', values: v(['a', 'b'], ['a']) })),
      define('Function', { name: 'is_a', parameters: 'm mood', returns: 'boolean', body: `SELECT m = 'a'` }),
    ],
  });
});

describe('a sequence', () => {
  const ticket = (on) =>
    col('ticket', {
      dataType: 'BIGINT',
      defaultValue: code(on.postgres ? "sql`nextval('tickets')`" : 'sql`nextval(tickets)`'),
    });

  scenario('comes with the default that uses it', {
    engines: ['postgres', 'mariadb'],
    schema: (v, on) => [
      people(name, v(null, ticket(on))),
      v(null, define('Sequence', { name: 'tickets', startWith: 100 })),
    ],
    rows: [ada],
    returns: { 'SELECT ticket FROM people': [[100]] },
  });
  scenario('changes its step, and goes on', {
    engines: POSTGRES,
    schema: (v, on) => [people(name, ticket(on)), define('Sequence', { name: 'tickets', incrementBy: v(1, 10) })],
    rows: [ada],
    returns: { [`SELECT nextval('tickets')`]: [[11]] },
  });
});

describe('defineSql', () => {
  const domain = (check) =>
    define('Sql', {
      name: 'positive',
      up: `CREATE DOMAIN positive AS integer CHECK (${check})`,
      down: 'DROP DOMAIN positive',
    });
  const log = (type) => define('Sql', { name: 'log', up: `CREATE TABLE log (line ${type})`, down: 'DROP TABLE log' });

  scenario('comes before the column of its type', {
    engines: POSTGRES,
    schema: (v) => [
      people(col('age', { dataType: v('INTEGER', code('sql`positive`')) })),
      v(null, domain('VALUE > 0')),
    ],
    rows: ['INSERT INTO people (age) VALUES (36)'],
    rejects: ['UPDATE people SET age = 0'],
  });
  scenario('is not changed under a column', {
    engines: POSTGRES,
    schema: (v) => [people(col('age', { dataType: code('sql`positive`') })), domain(v('VALUE > 0', 'VALUE > 1'))],
    refused: /columns use it/,
  });
  scenario('sits through a new type of what it depends on', {
    engines: POSTGRES,
    rows: [ada],
    schema: (v) => [
      people(col('name', varchar(v(20, 40)))),
      define('Sql', {
        name: 'own_rows',
        up: 'CREATE POLICY own_rows ON people USING (name = current_user)',
        down: 'DROP POLICY own_rows ON people',
        dependsOn: ['people'],
      }),
    ],
  });
  scenario('asks before it makes a table again', {
    schema: (v) => [settings, log(v('text', 'integer'))],
    refused: /--drop log/,
  });
  scenario('makes a table again once told to', {
    notCompared: /SQL object log/,
    schema: (v) => [settings, log(v('text', 'integer'))],
    answers: { drop: ['log'] },
    hazards: ['data-loss'],
  });
});
