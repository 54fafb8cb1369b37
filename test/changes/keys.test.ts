import {
  MYSQL_FAMILY,
  POSTGRES,
  ada,
  bo,
  col,
  computed,
  foreignKey,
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
  required,
  scenario,
  settings,
  table,
  varchar,
} from './parts';

const seat = 'INSERT INTO seats (hall, seat) VALUES (1, 1)';
const seats = (options) => table('seats', [col('hall', int(required)), col('seat', int(required))], options);

describe('a primary key', () => {
  scenario('is added', {
    schema: (v) => seats(v({}, { primaryKeys: ['hall', 'seat'] })),
    rows: [seat],
    rejects: [seat],
  });
  scenario('is not added over duplicates', {
    schema: (v) => seats(v({}, { primaryKeys: ['hall'] })),
    rows: [seat, seat],
    fails: /duplicate|unique index/i,
  });
  scenario('is reordered', {
    schema: (v) => seats({ primaryKeys: v(['hall', 'seat'], ['seat', 'hall']) }),
    rows: [seat],
    rejects: [seat],
  });
  scenario('moves from a numbered column to a natural one', {
    schema: (v) => table('people', [v(id, null), col('name', varchar(20, v(required, { primary: true })))]),
    answers: { drop: ['people.id'] },
    rows: [ada, bo],
    rejects: [ada],
    lossy: true,
    restores: { 'SELECT id FROM people ORDER BY 1': [[1], [2]] },
  });
  scenario('moves from a natural column, which is dropped, to a numbered one', {
    schema: (v) => table('people', [v(col('name', varchar(20, { primary: true })), id)]),
    answers: { drop: ['people.name'] },
    rows: [ada, bo],
    lossy: true,
  });
  scenario('moves to a generated uuid', {
    schema: (v) => table('people', [v(id, key('UUID', { name: 'uuid' }).replace(' id:', ' uuid:')), name]),
    answers: { drop: ['people.id'] },
    rows: [ada, bo],
    lossy: true,
    returns: { 'SELECT count(DISTINCT uuid) FROM people': [[2]] },
  });
  scenario('widens under a foreign key', {
    schema: (v) => [
      table('people', [col('id', int(required)), col('name', varchar(20, required))], {
        primaryKeys: v(['id'], ['id', 'name']),
        unique: v(undefined, ['id']),
      }),
      table('pets', [id, ref('owner_id', 'people')]),
    ],
    rows: [`INSERT INTO people (id, name) VALUES (1, 'Ada')`, pet],
    rejects: [orphan],
  });
  scenario('loses a column that has only two values', {
    schema: (v) =>
      table('people', [col('id', int(required)), v(col('alive', { dataType: 'BOOLEAN', ...required }), null)], {
        primaryKeys: v(['id', 'alive'], ['id']),
      }),
    answers: { allowDrops: true },
    rows: ['INSERT INTO people (id, alive) VALUES (1, true), (2, true), (3, false)'],
    lossy: true,
  });
  scenario('gets a name', {
    engines: POSTGRES,
    schema: (v) => seats({ primaryKeys: ['seat'], primaryKeyName: v(undefined, 'pk_seats') }),
    rows: [seat],
    hazards: [],
  });
});

describe('a foreign key', () => {
  const pets = (...members) => table('pets', [id, ...members]);

  scenario('is added to a column', {
    schema: (v) => [people(name), pets(v(col('owner_id', int()), ref('owner_id', 'people')))],
    rows: [ada, pet],
    rejects: [orphan],
    hazards: ['blocks', 'may-fail'],
  });
  scenario('is not added over orphans', {
    schema: (v) => [people(name), pets(v(col('owner_id', int()), ref('owner_id', 'people')))],
    rows: [orphan],
    fails: /foreign key/,
  });
  scenario('changes its actions', {
    schema: (v) => [
      people(name),
      pets(ref('owner_id', 'people', v({}, { onDelete: 'SET NULL', onUpdate: 'CASCADE' }))),
    ],
    rows: [ada, pet],
    accepts: ['DELETE FROM people'],
  });
  scenario('is retyped at both ends, and along a chain', {
    schema: (v) => {
      const type = v('INTEGER', 'BIGINT');
      return [
        table('people', [key(type), name, ref('boss_id', 'people', { type })]),
        pets(ref('owner_id', 'people', { type })),
        table('bios', [
          `${foreignKey({ table: 'people', key: 'id' })} ${col('id', { dataType: type, primary: true })}`,
        ]),
      ];
    },
    rows: [ada, pet, 'INSERT INTO bios (id) VALUES (1)'],
    rejects: [orphan],
  });
  scenario('goes from integers to text at both ends', {
    schema: (v) => [
      table('people', [v(id, col('id', varchar(20, { primary: true }))), name]),
      pets(ref('owner_id', 'people', { type: v('INTEGER', 'VARCHAR(20)') })),
    ],
    rows: [ada, pet],
    rejects: [orphan],
  });
  scenario('goes to uuids at both ends by expressions, and back without its values', {
    schema: (v) => [
      table('people', [key(v('INTEGER', 'UUID')), name]),
      pets(ref('owner_id', 'people', { type: v('INTEGER', 'UUID') })),
    ],
    rows: [ada, bo, pet],
    rewrites: true,
    lossy: true,
    answers: (on) => ({
      using: ['people.id=id', 'pets.owner_id=owner_id'].map((answer) =>
        answer.replace(
          /=(\w+)/,
          on.postgres ? `=lpad($1::text, 32, '0')::uuid` : `=concat('00000000-0000-0000-0000-00000000000', $1)`,
        ),
      ),
    }),
    returns: { 'SELECT name FROM people JOIN pets ON owner_id = people.id': [['Ada']] },
    restores: { 'SELECT count(DISTINCT id) FROM people': [[2]] },
  });
  scenario('is composite, on a unique that comes with it', {
    schema: (v) => [
      table('bookings', [
        id,
        col('h', int()),
        col('s', int()),
        v(null, foreignKey({ columns: ['h', 's'], table: 'seats', key: ['hall', 'seat'] })),
      ]),
      seats(v({}, { unique: ['hall', 'seat'] })),
    ],
    rows: [seat],
    accepts: ['INSERT INTO bookings (h, s) VALUES (1, 1)'],
    rejects: ['INSERT INTO bookings (h, s) VALUES (2, 1)'],
  });
  scenario('closes a circle of new tables', {
    schema: (v) => [settings, ...v([], [people(ref('pet_id', 'pets')), pets(ref('owner_id', 'people'))])],
    rejects: [orphan],
    hazards: [],
  });
  scenario('outlives the table that it referred to', {
    schema: (v) => [v(people(name), null), pets(v(ref('owner_id', 'people'), col('owner_id', int())))],
    answers: { drop: ['people'] },
    rows: [ada, pet],
    lossy: true,
    unrestorable: /^constraint pets \| pets_owner_id_fkey/,
    restores: { 'SELECT owner_id FROM pets': [[1]] },
  });
  scenario('comes back over the values of a computed column', {
    answers: { drop: ['pets.owner_id'] },
    schema: (v) => [
      people(name),
      pets(
        v(ref('owner_id', 'people'), computed('owner_id', { dataType: 'INTEGER', calculate: 'age * 2', stored: true })),
        col('age', int()),
      ),
    ],
    rows: [ada, 'INSERT INTO pets (owner_id, age) VALUES (1, 7)'],
    rewrites: true,
    lossy: true,
    unrestorable: /^constraint pets \| pets_owner_id_fkey/,
  });
  scenario('gives up its own index for one of the user', {
    schema: (v) => [people(name), pets(ref('owner_id', 'people'), v(null, index('by_owner', ['owner_id', 'id'])))],
    rows: [ada, pet],
    rejects: [orphan],
  });
  scenario('keeps an index beside a descending one', {
    schema: (v) => [
      people(name),
      pets(
        v(col('owner_id', int()), ref('owner_id', 'people')),
        index('by_owner', [{ name: 'owner_id', order: 'DESC' }]),
      ),
    ],
    rows: [ada, pet],
  });
  scenario('becomes one-to-one', {
    schema: (v) => [
      people(name),
      pets(
        v(
          ref('owner_id', 'people'),
          `${col('owner_id', int())} ${relation('OneToOne', 'owner', { table: 'people', foreignKey: 'owner_id', referenceColumn: 'id' })}`,
        ),
      ),
    ],
    rows: [ada, pet],
    rejects: [pet, orphan],
  });
  scenario('has a name of the kind that MySQL makes up, and its table is renamed', {
    schema: (v) => [
      people(name),
      table(v('pets', 'animals'), [id, ref('owner_id', 'people', { name: 'pets_ibfk_1' })], { className: 'Pet' }),
    ],
    rows: [ada, pet],
  });
});

describe('an index', () => {
  const indexed =
    (columns, options, type = varchar(20)) =>
    (v) =>
      people(col('name', type), col('age', int()), v(null, index('lookup', columns, options)));

  scenario('is renamed, not rebuilt', {
    schema: (v) => people(name, index(v('a', 'b'), ['name'])),
    rows: [ada],
    hazards: [],
  });
  scenario('swaps names with another', {
    schema: (v) => people(name, col('age', int()), index(v('a', 'b'), ['name']), index(v('b', 'a'), ['age'])),
    rows: [ada],
  });
  scenario('moves to another table under its name', {
    schema: (v) => [
      people(name, v(index('lookup', ['name']), null)),
      table('pets', [id, name, v(null, index('lookup', ['name']))]),
    ],
    rows: [ada],
  });
  scenario('takes the place of a unique constraint', {
    schema: (v) =>
      people(
        col('name', varchar(20, v({ unique: true }, {}))),
        v(null, index('people_name_key', ['name', 'id'], { isUnique: true })),
      ),
    rows: [ada],
  });
  scenario('is on an expression', {
    engines: ['postgres', 'mysql'],
    schema: indexed([{ expression: 'lower(name)' }], { isUnique: true }),
    rows: [ada],
    rejects: [`INSERT INTO people (name) VALUES ('ADA')`],
  });
  scenario('is partial and covering', {
    engines: POSTGRES,
    schema: indexed([{ name: 'name', order: 'DESC', opclass: 'text_pattern_ops' }], {
      condition: 'age > 18',
      included: ['age'],
    }),
    rows: [ada],
  });
  for (const [method, dataType] of [
    ['isHash', 'TEXT'],
    ['isGin', 'JSONB'],
    ['isGist', 'TSVECTOR'],
    ['isSpgist', 'TEXT'],
    ['isBrin', 'TEXT'],
  ]) {
    scenario(method, { engines: POSTGRES, schema: indexed(['name'], { [method]: true }, { dataType }) });
  }
  scenario('is full-text', { engines: MYSQL_FAMILY, schema: indexed(['name'], { isFulltext: true }), rows: [ada] });
  scenario('is spatial', {
    engines: MYSQL_FAMILY,
    schema: indexed(['name'], { isSpatial: true }, { dataType: 'POINT', ...required }),
  });
  scenario('gets a prefix as its column becomes text', {
    engines: MYSQL_FAMILY,
    schema: (v) =>
      people(
        col('name', v(varchar(20), { dataType: 'TEXT' })),
        index('lookup', [{ name: 'name', length: v(undefined, 10) }]),
      ),
    rows: [ada],
  });
});

describe('a table', () => {
  scenario('changes its comment', {
    schema: (v) => table('people', [id, name], { comment: v('one', undefined) }),
    rows: [ada],
    hazards: [],
  });
  scenario('changes its engine', {
    engines: MYSQL_FAMILY,
    schema: (v) => table('people', [id, name], { engine: v(undefined, 'MyISAM') }),
    rows: [ada],
    hazards: ['blocks'],
  });
  scenario('changes its character set, and keeps its text a text', {
    engines: MYSQL_FAMILY,
    rows: [`INSERT INTO people (name) VALUES ('Adá')`],
    schema: (v) =>
      table(
        'people',
        [id, name, col('bio', { dataType: 'TEXT' }), col('code', varchar(5, { collation: 'ascii_bin' }))],
        { charset: v('latin1', undefined) },
      ),
  });
  scenario('goes with its child and the circle between them', {
    schema: (v) => [
      settings,
      ...v([people(name, ref('pet_id', 'pets')), table('pets', [id, ref('owner_id', 'people')])], []),
    ],
    answers: { allowDrops: true },
    rows: [ada, pet],
    lossy: true,
    hazards: ['breaks-code', 'data-loss'],
  });
});
