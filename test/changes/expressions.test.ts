import {
  POSTGRES,
  ada,
  col,
  computed,
  enumOf,
  holding,
  id,
  index,
  int,
  name,
  people,
  required,
  retyped,
  scenario,
  shout,
  table,
  varchar,
  view,
} from './parts';

describe('a backfill', () => {
  scenario('reads a new column of another table once that is filled', {
    schema: (v) => [
      table('animals', [id, v(col('owner_id', int()), col('owner_slug', varchar(20)))]),
      people(name, v(null, col('slug', varchar(20)))),
    ],
    rows: [ada, 'INSERT INTO animals (owner_id) VALUES (1)'],
    lossy: true,
    answers: {
      drop: ['animals.owner_id'],
      backfill: ['people.slug=lower(name)', 'animals.owner_slug=(SELECT slug FROM people WHERE people.id = owner_id)'],
    },
    returns: { 'SELECT owner_slug FROM animals': [['ada']] },
  });
  scenario("leaves another table's column alone, though its own of that name is renamed", {
    schema: (v) => [
      table('clubs', [id, name]),
      people(col(v('name', 'full_name'), varchar(20)), col('club_id', int()), v(null, col('club', varchar(20)))),
    ],
    rows: [`INSERT INTO clubs (name) VALUES ('Chess')`, `INSERT INTO people (name, club_id) VALUES ('Ada', 1)`],
    answers: {
      rename: ['people.name=full_name'],
      backfill: ['people.club=(SELECT name FROM clubs WHERE clubs.id = club_id)'],
    },
    returns: { 'SELECT club FROM people': [['Chess']] },
  });
  scenario('reads a computed column that is dropped', {
    schema: (v) =>
      people(
        col('a', int()),
        v(computed('twice', { dataType: 'INTEGER', calculate: 'a * 2', stored: true }), col('b', int())),
      ),
    rows: [`INSERT INTO people (a) VALUES (2)`],
    answers: { drop: ['people.twice'], backfill: ['people.b=twice'] },
    returns: { 'SELECT b FROM people': [[4]] },
  });
  scenario('reads the old values of a column that is converted', {
    schema: (v) => people(col('name', varchar(v(20, 1))), v(null, col('long_name', varchar(20)))),
    rows: [ada],
    answers: { using: ['people.name=left(name, 1)'], backfill: ['people.long_name=name'] },
    rewrites: true,
    lossy: true,
    returns: { 'SELECT long_name FROM people': [['Ada']] },
  });
  scenario('splits a column', {
    schema: (v) => people(col('price', v(varchar(20), int())), v(null, col('currency', varchar(3)))),
    rows: [`INSERT INTO people (price) VALUES ('12 EUR')`],
    answers: {
      using: ['people.price=CAST(left(price, 2) AS DECIMAL)'],
      backfill: ['people.currency=right(concat(price), 3)'],
    },
    rewrites: true,
    lossy: true,
    returns: { 'SELECT currency FROM people': [['EUR']] },
  });
  scenario('reads a dropped table whose index gives up its name', {
    engines: POSTGRES,
    schema: (v) => [
      v(table('profiles', [id, col('email', varchar(20)), index('by_email', ['email'])]), null),
      people(name, ...v([], [col('email', varchar(20)), index('by_email', ['email'])])),
    ],
    rows: [ada],
    answers: {
      drop: ['profiles'],
      backfill: ['people.email=(SELECT email FROM profiles WHERE profiles.id = people.id)'],
    },
  });
  scenario('cannot read a column that becomes computed', {
    schema: (v) =>
      people(
        v(
          col('whole', varchar(20)),
          computed('whole', { dataType: 'VARCHAR', length: 20, calculate: 'upper(part)', stored: true }),
        ),
        v(null, col('part', varchar(20))),
      ),
    rows: [`INSERT INTO people (whole) VALUES ('ADA')`],
    refused: /reads column whole, which is replaced/,
    answers: { backfill: ['people.part=lower(whole)'] },
  });
  scenario('cannot read a view that is dropped', {
    engines: POSTGRES,
    schema: (v) => [
      people(name, v(null, col('n', int()))),
      v(view('counts', 'SELECT id, 1 AS total FROM people'), null),
    ],
    rows: [ada],
    refused: /reads view counts, which is dropped/,
    answers: { backfill: ['people.n=(SELECT total FROM counts WHERE counts.id = people.id)'] },
  });
});

describe('a conversion', () => {
  scenario('reads a new column once that is filled', {
    schema: (v) => people(name, col('x', v(int(), varchar(40))), v(null, col('slug', varchar(20)))),
    rows: [`INSERT INTO people (name, x) VALUES ('Ada', 7)`],
    rewrites: true,
    lossy: true,
    answers: { backfill: ['people.slug=lower(name)'], using: ['people.x=concat(length(slug), x)'] },
    returns: { 'SELECT x FROM people': [['37']] },
  });
  scenario('that breaks a unique key leaves the old values', {
    schema: retyped('VARCHAR(9)', 'VARCHAR(2)', { unique: true }),
    rows: holding(`'Ada'`, `'Adam'`),
    answers: { using: ['people.x=left(x, 2)'] },
    fails: /people_x_key/,
  });
  scenario('may fail under a unique key', {
    engines: POSTGRES,
    schema: retyped('VARCHAR(9)', 'VARCHAR(2)', { unique: true }),
    answers: { using: ['people.x=left(x, 2)'] },
    hazards: ['blocks', 'data-loss', 'may-fail'],
  });
  scenario('that breaks a check leaves the old values', {
    schema: retyped('VARCHAR(9)', 'VARCHAR(2)', { check: `x <> ''` }),
    rows: holding(`'Ada'`),
    answers: { using: [`people.x=substr(x, 5)`] },
    fails: /people_x_check/,
  });
  scenario('that leaves a required column empty leaves the old values', {
    engines: POSTGRES,
    online: true,
    schema: (v) => people(col('x', v(varchar(9), int({ nullable: false })))),
    rows: holding(`'Ada'`),
    answers: { using: [`people.x=substring(x FROM '[0-9]+')::integer`] },
    fails: /people.x|"x"/,
  });
  scenario('swaps two columns', {
    online: false,
    schema: (v) => people(col('a', v(varchar(9), int())), col('b', v(int(), varchar(9)))),
    rows: [`INSERT INTO people (a, b) VALUES ('36', 7)`],
    answers: { using: ['people.a=b', 'people.b=a'] },
    rewrites: true,
    lossy: true,
    returns: { 'SELECT a, b FROM people': [[7, '36']] },
  });
  scenario('cannot swap two columns online', {
    engines: POSTGRES,
    online: true,
    schema: (v) => people(col('a', varchar(v(9, 4))), col('b', varchar(v(9, 4)))),
    answers: { using: ['people.a=left(b, 4)', 'people.b=left(a, 4)'] },
    refused: /in a circle/,
  });
  for (const online of [false, true]) {
    scenario('looks a value up in another table, and sets off no trigger', {
      online,
      schema: (v, on) => [table('clubs', [id, name]), people(name, col('club', v(varchar(20), int())), shout(on, '!'))],
      rows: [
        `INSERT INTO clubs (name) VALUES ('Go'), ('Chess')`,
        `INSERT INTO people (name, club) VALUES ('Ada', 'Chess')`,
      ],
      answers: { using: ['people.club=(SELECT id FROM clubs WHERE clubs.name = people.club)'] },
      rewrites: true,
      lossy: true,
      returns: { 'SELECT name, club FROM people': [['Ada', 2]] },
    });
  }
  scenario('reads other rows of its own table', {
    engines: ['postgres', 'mariadb'],
    schema: retyped('INTEGER', 'BIGINT'),
    rows: holding(5, 7),
    answers: { using: ['people.x=x + (SELECT sum(other.x) FROM people other)'] },
    rewrites: true,
    lossy: true,
    returns: { 'SELECT x FROM people ORDER BY id': [[17], [19]] },
  });
  scenario('may call tables and their columns by their old names', {
    schema: (v) => [
      table(v('clubs', 'teams'), [id, col(v('name', 'title'), varchar(20))]),
      table(v('people', 'persons'), [id, name, col('x', v(int(), varchar(40))), v(col('gone', int()), null)]),
    ],
    rows: [`INSERT INTO clubs (name) VALUES ('Go')`, `INSERT INTO people (name, x, gone) VALUES ('Ada', 1, 9)`],
    answers: {
      rename: ['clubs=teams', 'people=persons', 'teams.name=title'],
      drop: ['persons.gone'],
      using: ['persons.x=concat(length(people.name), gone, (SELECT length(clubs.name) FROM clubs WHERE clubs.id = x))'],
    },
    rewrites: true,
    lossy: true,
    returns: { 'SELECT x FROM persons': [['392']] },
  });
});

describe('down', () => {
  scenario('takes back a new enum value that up filled in', {
    schema: (v) =>
      people(name, col('x', enumOf(v(['a'], ['a', 'unknown']), v({}, { ...required, defaultValue: 'unknown' })))),
    rows: [ada],
    rewrites: true,
  });
  scenario('takes back a filler that the old type is too short for', {
    schema: (v) => people(name, col('x', varchar(v(3, 20), v({}, { ...required, defaultValue: 'unknown' })))),
    rows: [ada],
    rewrites: true,
  });
  scenario('brings a divisor back nullable', {
    schema: (v) =>
      people(
        name,
        ...v(
          [col('qty', int(required)), computed('each', { dataType: 'INTEGER', calculate: '100 / qty', stored: true })],
          [],
        ),
      ),
    answers: { allowDrops: true },
    rows: ['INSERT INTO people (qty) VALUES (1)'],
    lossy: true,
    unrestorable: /^column people \| qty /,
  });
  scenario('brings a unique timestamp back nullable, since the clock gives every row the same', {
    schema: (v) =>
      table(
        'people',
        [id, name, v(col('at', { dataType: 'TIMESTAMP', ...required, defaultValue: 'CURRENT_TIMESTAMP' }), null)],
        v({ unique: [['name', 'at']] }, {}),
      ),
    answers: { allowDrops: true },
    rows: [`INSERT INTO people (name, at) VALUES ('a', '2020-01-01'), ('a', '2020-01-02')`],
    lossy: true,
    unrestorable: /\bat\b/,
  });
});
