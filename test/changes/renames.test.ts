import {
  POSTGRES,
  ada,
  col,
  enumOf,
  id,
  index,
  int,
  key,
  name,
  orphan,
  people,
  pet,
  ref,
  relation,
  scenario,
  shout,
  table,
  varchar,
  view,
} from './parts';

describe('a column', () => {
  scenario('without a partner is a question, likeliest first', {
    schema: (v) => people(col(v('name', 'full_name'), varchar(20)), v(null, col('age', int()))),
    refused: /--rename people\.name=full_name\n.*=age\n.*--drop people\.name/,
  });
  scenario('is renamed and retyped at once', {
    schema: (v) =>
      people(
        col(v('name', 'full_name'), varchar(v(20, 80), { unique: true, defaultValue: 'x' })),
        v(null, col('nick', varchar(20))),
      ),
    answers: { rename: ['people.name=full_name'] },
    rows: [ada],
    returns: { 'SELECT full_name, nick FROM people': [['Ada', null]] },
  });
  scenario('is renamed by its property', {
    schema: (v) => people(col('name', varchar(20), { name: v('name', 'Name') })),
    rows: [ada],
    returns: { 'SELECT "Name" FROM people': [['Ada']] },
    hazards: ['breaks-code'],
  });
  scenario('is renamed by renamedFrom, under a check, an index, a trigger and a view', {
    schema: (v, on) => {
      const column = v('name', 'label');
      return [
        people(
          col(column, varchar(20, { check: `${column} <> ''` }), v({}, { renamedFrom: 'name' })),
          index(undefined, [column]),
          shout(on, '!', { column }),
        ),
        view('names', `SELECT ${column} FROM people`),
      ];
    },
    rows: [ada],
    returns: { 'SELECT label FROM names': [['Ada']] },
    accepts: [`UPDATE people SET label = 'Bo'`],
    rejects: [`INSERT INTO people (label) VALUES ('')`],
  });
  scenario('of JSON is renamed', {
    schema: (v) => people(col('data', { dataType: 'JSON' }, { name: v('data', 'facts') })),
    rows: [`INSERT INTO people (data) VALUES ('[1]')`],
    rejects: [`UPDATE people SET facts = '['`],
  });
  scenario('swaps names with another', {
    schema: (v) => people(col(v('a', 'b'), varchar(20, { unique: true })), col(v('b', 'a'), int({ unique: true }))),
    answers: { rename: ['people.a=b', 'people.b=a'] },
    rows: [`INSERT INTO people (a, b) VALUES ('Ada', 36)`],
    rewrites: true,
    returns: { 'SELECT a, b FROM people': [[36, 'Ada']] },
  });
  scenario('swaps names with another of its type', {
    schema: () => people(col('a', int()), col('b', int())),
    answers: { rename: ['people.a=b', 'people.b=a'] },
    invisible: true,
    rows: [`INSERT INTO people (a, b) VALUES (1, 2)`],
    rewrites: true,
    returns: { 'SELECT a, b FROM people': [[2, 1]] },
  });
  scenario('leaves its name to a new one', {
    schema: (v) => people(name, v(null, col('old_name', varchar(20)))),
    answers: { rename: ['people.name=old_name'] },
    rows: [ada],
    rewrites: true,
    returns: { 'SELECT name, old_name FROM people': [[null, 'Ada']] },
  });
  scenario('takes the name of a dropped one', {
    schema: (v) => people(name, v(col('nick', varchar(20)), null)),
    answers: { rename: ['people.nick=name'], drop: ['people.name'] },
    rows: [`INSERT INTO people (name, nick) VALUES ('Augusta', 'Ada')`],
    rewrites: true,
    lossy: true,
    returns: { 'SELECT name FROM people': [['Ada']] },
    restores: { 'SELECT name, nick FROM people': [[null, 'Ada']] },
  });
  scenario('that an answer misspells is an error', {
    schema: (v) => people(name, v(null, col('age', int()))),
    answers: { rename: ['people.nmae=age'] },
    refused: /nmae.*Did you mean "people\.name"/,
  });
});

describe('a table', () => {
  const pets = (owner) => table('pets', [id, ref('owner_id', owner)]);

  scenario('is renamed with its key, sequence, enum, trigger function and a column', {
    schema: (v, on) => [
      table(v('people', 'persons'), [
        id,
        name,
        col(v('state', 'mood'), enumOf(['a', 'b'], { defaultValue: 'a' })),
        shout(on, '!', { name: undefined }),
      ]),
      pets(v('people', 'persons')),
    ],
    answers: { rename: ['people=persons', 'persons.state=mood'] },
    rows: [ada, pet],
    returns: { 'SELECT name, mood FROM persons': [['Ada', 'a']] },
    accepts: [`INSERT INTO persons (name) VALUES ('Bo')`],
    rejects: [orphan],
  });
  scenario('is renamed by its class', {
    schema: (v) => table(v('people', 'People'), [id, name], { className: 'Person' }),
    rows: [ada],
    returns: { 'SELECT name FROM "People"': [['Ada']] },
  });
  scenario('swaps names with another', {
    schema: (v) => [
      table(v('people', 'pets'), [id, name]),
      table(v('pets', 'people'), [id, ref('owner_id', v('people', 'pets'))]),
    ],
    answers: { rename: ['people=pets', 'pets=people'] },
    rows: [ada, pet],
    returns: { 'SELECT name FROM pets': [['Ada']] },
  });
  scenario('leaves its name to a new one', {
    schema: (v) => [people(name), v(null, table('archive', [id, name]))],
    answers: { rename: ['people=archive'] },
    rows: [ada],
    rewrites: true,
    returns: { 'SELECT name FROM archive': [['Ada']], 'SELECT name FROM people': [] },
  });
  scenario('takes its junction along', {
    schema: (v) => [
      table(v('people', 'authors'), [
        id,
        name,
        relation('ManyToMany', 'clubs', { foreignKey: 'club_id', referencedColumn: 'id' }),
      ]),
      table('clubs', [
        id,
        name,
        relation('ManyToMany', 'members', {
          table: v('people', 'authors'),
          foreignKey: v('person_id', 'author_id'),
          referencedColumn: 'id',
        }),
      ]),
    ],
    answers: { rename: ['people=authors'] },
    rows: [ada, `INSERT INTO clubs (id) VALUES (7)`, 'INSERT INTO clubs_people (club_id, person_id) VALUES (7, 1)'],
    returns: { 'SELECT club_id, author_id FROM authors_clubs': [[7, 1]] },
  });
  scenario('moves between schemas with its serial and enum', {
    engines: POSTGRES,
    schema: (v) => [
      table('people', [key('SERIAL'), name, col('state', enumOf(['a']))], { schema: v('crm', 'hr') }),
      pets(v('crm.people', 'hr.people')),
    ],
    rows: [`INSERT INTO crm.people (name) VALUES ('Ada')`, pet],
    returns: { 'SELECT name FROM hr.people': [['Ada']] },
    accepts: ['INSERT INTO hr.people DEFAULT VALUES'],
  });
  scenario('moves to a schema that has a table of its old name', {
    engines: POSTGRES,
    rows: [ada],
    returns: { 'SELECT name FROM crm.leads': [['Ada']] },
    schema: (v) => [
      table(v('people', 'leads'), [id, name], { className: 'Lead', schema: v(undefined, 'crm') }),
      table('people', [id], { schema: 'crm' }),
    ],
  });
  scenario('moves into a schema while another there takes its old name', {
    engines: POSTGRES,
    rows: [ada],
    rewrites: true,
    returns: { 'SELECT name FROM crm.pets': [['Ada']] },
    answers: { rename: ['people=crm.pets', 'pets=people'] },
    schema: (v) => [
      table(v('people', 'pets'), [id, name], { schema: v(undefined, 'crm') }),
      table(v('pets', 'people'), [id]),
    ],
  });
  scenario('swaps schemas with one of the same name', {
    engines: POSTGRES,
    rows: [ada],
    rewrites: true,
    returns: { 'SELECT name FROM crm.people': [['Ada']] },
    answers: { rename: ['people=crm.people', 'crm.people=people'] },
    schema: (v) => [
      table('people', [id, name], { className: 'Lead', schema: v(undefined, 'crm') }),
      table('people', [id], { schema: v('crm', undefined) }),
    ],
  });
});
