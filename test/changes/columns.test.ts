import {
  MYSQL_FAMILY,
  POSTGRES,
  ada,
  bo,
  code,
  col,
  computed,
  enumOf,
  id,
  index,
  int,
  key,
  name,
  people,
  ref,
  required,
  scenario,
  shout,
  table,
  varchar,
} from './parts';

const nameless = 'INSERT INTO people (name) VALUES (NULL)';
const aged = `INSERT INTO people (name, age) VALUES ('Ada', 36), ('Bo', 7)`;

describe('a new column', () => {
  scenario('has no hazard if it is nullable', {
    schema: (v) => people(name, v(null, col('age', int()))),
    rows: [ada],
    hazards: [],
  });
  scenario('gives existing rows its default', {
    schema: (v) =>
      people(
        name,
        ...v(
          [],
          [
            col('bio', { dataType: 'TEXT', defaultValue: '' }),
            col('tags', { dataType: 'JSON', ...required, defaultValue: [] }),
          ],
        ),
      ),
    rows: [ada],
    returns: { 'SELECT bio, tags FROM people': [['', '[]']] },
  });
  scenario('gives each row its own value of a volatile default', {
    schema: (v, on) =>
      people(
        name,
        v(
          null,
          col('token', {
            dataType: 'UUID',
            ...required,
            unique: true,
            defaultValue: code(on.postgres ? 'sql`gen_random_uuid()`' : 'sql`uuid()`'),
          }),
        ),
      ),
    rows: [ada, bo],
    returns: { 'SELECT count(DISTINCT token) FROM people': [[2]] },
  });
  scenario('invents no value if it is required', {
    schema: (v) => people(name, v(null, col('age', int(required)))),
    rows: [ada],
    fails: /null values|no value/,
    hazards: ['breaks-code', 'may-fail'],
  });
  scenario('takes bytes as a plain default', {
    engines: MYSQL_FAMILY,
    schema: (v) => people(name, v(null, col('mark', { dataType: 'VARBINARY(4)', defaultValue: code('sql`0x4101`') }))),
    rows: [ada],
    returns: {
      [`SELECT extra FROM information_schema.columns WHERE table_schema = DATABASE() AND column_name = 'mark'`]: [['']],
    },
  });
  scenario('keeps awkward text as text', {
    notCompared: /shows as "\?"/,
    schema: (v) =>
      people(
        name,
        v(
          null,
          col('odd', varchar(60, { defaultValue: "it's `${x}` \\n $$ ? :a;\n --", comment: "who's \\ `there`" }), {
            name: 'o"d`d ${y}',
          }),
        ),
      ),
    rows: [ada],
    returns: { 'SELECT "o""d`d ${y}" FROM people': [["it's `${x}` \\n $$ ? :a;\n --"]] },
  });
});

describe('a backfill', () => {
  const slug = (v) => v(null, col('slug', varchar(20, { ...required, unique: true })));
  const answers = { backfill: ['people.slug=lower(name)'] };
  const returns = { 'SELECT slug FROM people ORDER BY id': [['ada'], ['bo']] };

  scenario('fills a new column', { schema: (v) => people(name, slug(v)), answers, rows: [ada, bo], returns });
  scenario('sets off no trigger', {
    schema: (v, on) => people(name, slug(v), shout(on, '!')),
    answers,
    rows: [ada, bo],
    returns,
  });
  scenario('leaves an ON UPDATE column alone', {
    engines: MYSQL_FAMILY,
    answers,
    rows: [ada, bo, `UPDATE people SET seen = '2020-01-01'`],
    returns,
    schema: (v) => people(name, slug(v), col('seen', { dataType: 'TIMESTAMP', onUpdate: 'CURRENT_TIMESTAMP' })),
  });
  scenario('reads a column that is dropped', {
    schema: (v) => people(v(name, null), slug(v)),
    answers: { ...answers, drop: ['people.name'] },
    refill: [`UPDATE people SET name = concat('no. ', id)`],
    rows: [ada, bo],
    returns,
    lossy: true,
  });
  scenario('reads a table that is dropped', {
    refill: ['DELETE FROM people'],
    schema: (v) => [
      people(name, slug(v)),
      v(table('slugs', [id, ref('person', 'people'), col('word', varchar(20))]), null),
    ],
    answers: { drop: ['slugs'], backfill: ['people.slug=(SELECT word FROM slugs WHERE person = people.id)'] },
    rows: [ada, bo, `INSERT INTO slugs (person, word) VALUES (1, 'ada'), (2, 'bo')`],
    returns,
    lossy: true,
  });
  scenario('reads another new column, wherever that is declared', {
    schema: (v) => people(name, v(null, col('loud', varchar(20, required))), slug(v)),
    rows: [ada, bo],
    answers: { backfill: ['people.loud=upper(slug)', ...answers.backfill] },
    returns: { 'SELECT loud FROM people ORDER BY id': [['ADA'], ['BO']] },
  });
  scenario('runs under a deferred key', {
    engines: POSTGRES,
    rows: [ada, 'INSERT INTO pets DEFAULT VALUES'],
    answers: { backfill: ['pets.owner_id=1'] },
    rewrites: true,
    lossy: true,
    schema: (v) => [
      people(name),
      table('pets', [
        id,
        `@ForeignKey({ table: 'people', key: 'id', deferrable: 'deferred' }) ${col('owner_id', int(v({}, required)))}`,
      ]),
    ],
  });
  scenario('fills only the NULLs of a newly required column', {
    schema: (v) => people(col('name', varchar(20, v({}, required)))),
    answers: { backfill: [`people.name=concat('no. ', id)`] },
    rows: [ada, nameless],
    rewrites: true,
    lossy: true,
    returns: { 'SELECT name FROM people ORDER BY id': [['Ada'], ['no. 2']] },
  });
  scenario('that gives NULL fails, and invents nothing', {
    schema: (v) => people(name, slug(v)),
    answers,
    rows: [nameless],
    fails: /null values|violated|left rows without a value/,
  });
});

describe('a column that stays', () => {
  scenario('becomes required with its default', {
    schema: (v) => people(col('name', varchar(20, v({}, { ...required, defaultValue: 'unknown' })))),
    rows: [ada, nameless],
    rewrites: true,
    lossy: true,
    returns: { 'SELECT name FROM people ORDER BY id': [['Ada'], ['unknown']] },
    rejects: ['UPDATE people SET name = NULL'],
  });
  scenario('does not become required over NULLs', {
    schema: (v) => people(col('name', varchar(20, v({}, required)))),
    rows: [nameless],
    fails: /null values|violated|no value/,
  });
  scenario('becomes nullable', {
    schema: (v) => people(col('name', varchar(20, v(required, {})))),
    rows: [ada],
    accepts: [nameless],
    hazards: [],
  });
  scenario('changes its default and comment', {
    schema: (v) => people(col('name', varchar(20, v({ defaultValue: 'a', comment: 'one' }, { defaultValue: 'b' })))),
    rows: [ada],
    hazards: [],
  });
  scenario('does not become unique over duplicates', {
    schema: (v) => people(col('name', varchar(20, { unique: v(false, true) }))),
    rows: [ada, ada],
    fails: /duplicate|unique index/i,
  });
  scenario('gets no check that its rows violate', {
    schema: (v) => people(name, col('age', int(v({}, { check: 'age >= 18' })))),
    rows: [aged],
    fails: /people_age_check/,
  });
  scenario('gains and loses ON UPDATE', {
    engines: MYSQL_FAMILY,
    schema: (v) => people(name, col('seen', { dataType: 'TIMESTAMP', onUpdate: v(undefined, 'CURRENT_TIMESTAMP') })),
    rows: [ada],
  });
});

describe('a dropped column', () => {
  const dropping = (options) => ({
    schema: (v) => people(name, v(col('age', options), null)),
    answers: { drop: ['people.age'] },
    rows: [aged],
    lossy: true,
  });
  const AGES = 'SELECT age FROM people';

  scenario('is a question', { schema: (v) => people(name, v(col('age', int()), null)), refused: /--drop people\.age/ });
  scenario('comes back with the empty value', {
    ...dropping(int(required)),
    restores: { [AGES]: [[0], [0]] },
    hazards: ['breaks-code', 'data-loss'],
  });
  scenario('comes back with its default', {
    ...dropping(int({ ...required, defaultValue: 5 })),
    restores: { [AGES]: [[5], [5]] },
  });
  scenario('comes back nullable if it was unique', {
    ...dropping(int({ ...required, unique: true })),
    restores: { [AGES]: [[null], [null]] },
    unrestorable: /^column people \| age /,
  });
  scenario('comes back nullable if it was checked', {
    ...dropping(int({ ...required, check: 'age > 0' })),
    restores: { [AGES]: [[null], [null]] },
    unrestorable: /^column people \| age /,
  });
  scenario('comes back whatever its type', {
    schema: (v) =>
      people(
        name,
        ...v(
          ['TEXT', 'BOOLEAN', 'DATE', 'TIMESTAMP', 'TIME', 'UUID', 'JSON', 'NUMERIC(5, 2)'].map((dataType, n) =>
            col(`c${n}`, { dataType, ...required }),
          ),
          [],
        ),
        v(col('state', enumOf(['a', 'b'], required)), null),
      ),
    rows: [
      `INSERT INTO people VALUES (1, 'Ada', 'x', true, '2027-01-04', '2027-01-04', '09:30', '3f2b8c1e-5a4d-4e6f-9b7a-1c2d3e4f5a6b', '1', 1, 'b')`,
    ],
    answers: { allowDrops: true },
    lossy: true,
    restores: { 'SELECT c0, c2, c6, state FROM people': [['', '1970-01-01', '{}', 'a']] },
  });
  scenario('may be the last of its table', {
    schema: (v) => table('people', [col(v('name', 'age'), v(varchar(20), int()))]),
    answers: { drop: ['people.name'] },
    rows: [ada],
    returns: { [AGES]: [[null]] },
    lossy: true,
  });
});

describe('numbering', () => {
  const numbered = `INSERT INTO people (id, name) VALUES (1, 'Ada'), (5, 'Bo')`;
  const next = (number) => ({
    accepts: [`INSERT INTO people (name) VALUES ('Cy')`],
    returns: { [`SELECT count(*) FROM people WHERE id = ${number}`]: [[0]] },
  });
  const goesOnAt = (number) => ({
    returns: { [`SELECT nextval(pg_get_serial_sequence('people', 'id'))`]: [[number]] },
  });

  scenario('starts after the existing rows', {
    schema: (v) => table('people', [v(col('id', int({ primary: true })), id), name]),
    rows: [numbered],
    ...next(6),
  });
  scenario('keeps a row numbered 0', {
    schema: (v) => table('people', [v(col('id', int({ primary: true })), id), name]),
    rows: [`INSERT INTO people (id, name) VALUES (0, 'Ada'), (1, 'Bo')`],
  });
  scenario('comes with a new key', {
    schema: (v) => table('people', [v(null, id), name]),
    rows: [ada, bo],
    returns: { 'SELECT id FROM people ORDER BY 1': [[1], [2]] },
    ...next(3),
  });
  scenario('comes with a new key on two columns', {
    schema: (v) =>
      table('people', [v(null, col('id', int({ isAutoIncrement: true }))), col('name', varchar(20, required))], {
        primaryKeys: v(undefined, ['id', 'name']),
      }),
    rows: [ada, bo],
    returns: { 'SELECT id FROM people ORDER BY 1': [[1], [2]] },
    ...next(3),
  });
  scenario('is there for a backfill to read', {
    schema: (v) => table('people', [v(null, id), name, v(null, col('rank', int(required)))]),
    answers: { backfill: ['people.rank=id * 10'] },
    rows: [ada, bo],
    returns: { 'SELECT "rank" FROM people ORDER BY 1': [[10], [20]] },
  });
  scenario('widens with its column', {
    schema: (v) => table('people', [key(v('INTEGER', 'BIGINT')), name]),
    rows: [ada],
    accepts: [`INSERT INTO people (id) VALUES (5000000000)`],
  });
  for (const [from, to] of [
    ['SERIAL', 'BIGSERIAL'],
    ['SERIAL', 'BIGINT'],
    ['INTEGER', 'SERIAL'],
  ]) {
    scenario(`goes on from ${from} to ${to}, past a deleted row`, {
      engines: POSTGRES,
      schema: (v) => table('people', [key(v(from, to)), name]),
      rows: [ada, bo, 'DELETE FROM people WHERE id = 2'],
      ...goesOnAt(3),
      restores: goesOnAt(4).returns,
    });
  }
  scenario('changes its step', {
    engines: POSTGRES,
    schema: (v) => table('people', [key('INTEGER', v({}, { incrementBy: 10, always: true })), name]),
    rows: [ada],
    ...goesOnAt(11),
  });
});

describe('a computed column', () => {
  const months = (calculate, stored = true) => computed('months', { dataType: 'INTEGER', calculate, stored });
  const MONTHS = 'SELECT months FROM people ORDER BY id';
  const age = col('age', int());

  scenario('changes its expression under an index', {
    schema: (v) => people(name, age, months(v('age * 10', 'age * 12')), index('by_months', ['months'])),
    rows: [aged],
    rewrites: true,
    returns: { [MONTHS]: [[432], [84]] },
  });
  scenario('is a question where it replaces a plain one', {
    schema: (v) => people(age, v(col('months', int()), months('age * 12'))),
    refused: /people\.months becomes a computed one.*\n +--drop people\.months/,
  });
  scenario('keeps its values as a plain one', {
    schema: (v) => people(name, age, v(months('age * 12'), col('months', int()))),
    rows: [aged],
    accepts: ['UPDATE people SET months = 1'],
  });
  scenario('keeps its values as a plain one if it was virtual', {
    engines: MYSQL_FAMILY,
    schema: (v) =>
      people(name, age, v(months('age * 12', false), col('months', int())), index('by_months', ['months'])),
    rows: [aged],
  });
  scenario('warns that it replaces the values of a plain one', {
    answers: { drop: ['people.months'] },
    schema: (v) => people(name, age, v(col('months', int()), months('age * 12'))),
    rows: [aged],
    rewrites: true,
    lossy: true,
    hazards: ['blocks', 'data-loss'],
  });
  scenario('follows a renamed and widened source', {
    schema: (v) =>
      people(
        name,
        col('age', { dataType: v('SMALLINT', 'INTEGER') }, { name: v('age', 'years') }),
        months(`${v('age', 'years')} * 12`),
      ),
    rows: [aged],
  });
});
