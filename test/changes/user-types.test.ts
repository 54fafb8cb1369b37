import { POSTGRES, code, col, define, people, scenario, view } from './parts';

const on = (name, spec) => scenario(name, { engines: POSTGRES, ...spec });
const percent = (settings = {}) => define('Domain', { name: 'percent', type: 'integer', ...settings });
const filled = people(col('x', { dataType: 'percent' }));
const row = (value) => `INSERT INTO people (x) VALUES (${value})`;

describe('a domain', () => {
  on('in use gets other checks, a default, NOT NULL and a comment', {
    schema: (v) => [
      filled,
      view('shown', 'SELECT x FROM people'),
      define('Domain', { name: 'share', type: 'percent', check: 'VALUE > 0' }),
      define('Function', { name: 'half', parameters: 'p percent', returns: 'percent', body: 'SELECT p / 2' }),
      percent(
        v(
          { check: { top: 'VALUE <= 100', odd: 'VALUE <> 7', low: 'VALUE >= 0' } },
          { check: { top: 'VALUE <= 50', bottom: 'VALUE >= 0' }, nullable: false, defaultValue: 5, comment: `it's 1%` },
        ),
      ),
    ],
    rows: [row(3)],
    accepts: [row(7), row('DEFAULT')],
    rejects: [row(51), row(-1), row('NULL')],
    hazards: ['blocks', 'may-fail'],
  });
  on('keeps its old rule where a row breaks the new one', {
    online: true,
    schema: (v) => [filled, percent({ check: `VALUE <= ${v(100, 50)}` })],
    rows: [row(70)],
    fails: /violate the new constraint/,
  });
  for (const online of [false, true]) {
    on('gets a new rule under arrays', {
      online,
      schema: (v) => [
        people(col(v('x', 'y'), { dataType: 'percent[]', defaultValue: [] }, { renamedFrom: v(undefined, 'x') })),
        view('shown', `SELECT ${v('x', 'y')} FROM people`),
        percent({ check: `VALUE <= ${v(100, 50)}` }),
      ],
      rows: [row(`'{1,2}'`)],
      returns: { 'SELECT y FROM shown': [['{1,2}']] },
      rejects: [`UPDATE people SET y = '{51}'`],
    });
  }
  on('takes no new rule inside a composite value', {
    schema: (v) => [
      people(col('x', { dataType: 'mark' })),
      define('Composite', { name: 'mark', fields: [{ name: 'score', type: 'percent' }] }),
      percent({ check: `VALUE <= ${v(100, 50)}` }),
    ],
    refused: /people\.x holds it inside its values[^]*NOT VALID/,
  });
  on('lets go of a function that is made again', {
    schema: (v) => [
      filled,
      define('Function', {
        name: 'fits',
        parameters: v('n integer', 'n bigint'),
        returns: 'boolean',
        body: 'SELECT n < 9',
      }),
      percent({ check: 'fits(VALUE)' }),
    ],
    rows: [row(3)],
    rejects: [row(9)],
  });
  on('can do without the default of the one beneath', {
    schema: (v) => [
      percent({ defaultValue: 5 }),
      v(null, `export const share = defineDomain({ name: 'share', type: 'percent', defaultValue: sql\`NULL\` });`),
      people(v(null, col('x', { dataType: 'share' }))),
    ],
    lossy: true,
    returns: { [`${row('DEFAULT')} RETURNING x`]: [[null]] },
  });
  on('in use keeps its base type', {
    schema: (v) => [filled, percent({ type: v('integer', 'bigint') })],
    refused: /people\.x uses it: its base type changes from integer to bigint[^]*another name/,
  });
  on('gives way to one of another name and type', {
    schema: (v) => [
      people(col('x', { dataType: v('percent', 'wide') })),
      define('Enum', { name: v('mood', 'state'), values: ['a'] }),
      define('Domain', { name: v('percent', 'wide'), type: v('integer', 'bigint'), check: 'VALUE > 0' }),
    ],
    rows: [row(3)],
  });
  on('that no column has is made again, with what needs it', {
    schema: (v) => [
      percent({ type: v('integer', 'bigint') }),
      define('Composite', { name: 'mark', fields: [{ name: 'score', type: 'percent' }] }),
      define('Function', { name: 'best', returns: 'mark', body: 'SELECT ROW(100)::mark' }),
    ],
    returns: { 'SELECT score FROM best()': [[100]] },
  });
  on('outlasts the column that leaves it, and so does its enum', {
    schema: (v) => [
      people(col('x', { dataType: v('feeling', 'TEXT') })),
      v(define('Enum', { name: 'mood', values: ['low', 'high'] }), null),
      v(define('Domain', { name: 'feeling', type: 'mood' }), null),
    ],
    rows: [row(`'low'`)],
  });
});

describe('a composite type', () => {
  const size = (...fields) =>
    define('Composite', {
      name: 'size',
      fields: fields.map((field) => ({ name: field.split(' ')[0], type: field.split(' ')[1] ?? 'integer' })),
    });
  const sized = people(col('x', { dataType: 'size' }), col('many', { dataType: 'size[]' }));

  on('in use gains a field, which a view of all its fields shows', {
    schema: (v) => [sized, view('flat', 'SELECT (x).* FROM people'), v(size('width'), size('width', 'depth'))],
    rows: [row('ROW(3)')],
    rewrites: true,
    returns: { 'SELECT width, depth FROM flat': [[3, null]] },
    hazards: ['breaks-code'],
  });
  on('asks about a field that is gone', {
    schema: (v) => [sized, v(size('width'), size('breadth'))],
    refused: /--rename size\.width=breadth\n {2}--drop size\.width/,
  });
  on('swaps the names of two fields', {
    schema: (v) => [sized, v(size('width', 'depth'), size('depth', 'width'))],
    answers: { rename: ['size.width=depth', 'size.depth=width'] },
    rows: [row('ROW(3, 4)')],
    invisible: true,
    returns: { 'SELECT (x).width FROM people': [[4]] },
    restores: { 'SELECT (x).width FROM people': [[3]] },
  });
  on('loses a field once a backfill has read it', {
    schema: (v) => [
      people(col('x', { dataType: 'size' }), v(null, col('w', { dataType: 'INTEGER', nullable: false }))),
      v(size('width', 'depth'), size('depth')),
    ],
    answers: { drop: ['size.width'], backfill: ['people.w=(x).width'] },
    rows: [row('ROW(3, 4)')],
    rewrites: true,
    lossy: true,
    refill: ['UPDATE people SET x.width = 3'],
    returns: { 'SELECT w, (x).depth FROM people': [[3, 4]] },
    restores: { 'SELECT (x).width, (x).depth FROM people': [[null, 4]] },
  });
  const replaced = (field) => (v) => [
    people(col('x', { dataType: v('size', 'extent') }), col('many', { dataType: v('size[]', 'extent[]') })),
    v(size('width numeric'), size(field).replaceAll('size', 'extent')),
  ];
  on('gives way to one of another name', { schema: replaced('width numeric(9,0)'), rows: [row('ROW(3)')] });
  on('rounds no field on the way', {
    schema: replaced('width numeric(9,0)'),
    rows: [row('ROW(3.5)')],
    fails: /do not fit/,
  });
  on('is not cast to one of other fields', { schema: replaced('depth numeric'), refused: /--using 'people\.x=/ });
  on('in use keeps the type of a field', {
    schema: (v) => [sized, size(v('width', 'width bigint'))],
    refused: /the type of its field width changes from integer to bigint[^]*another name/,
  });
  on('in use keeps the order of its fields', {
    schema: (v) => [sized, v(size('width'), size('depth', 'width'))],
    refused: /add new ones at the end/,
  });
});

describe('an SQL object that moves into the model', () => {
  const raw = define('Sql', {
    name: 'percent',
    up: [`create domain percent int default 5 not null check (VALUE <= 100)`, `COMMENT ON DOMAIN percent IS 'share'`],
    down: 'DROP DOMAIN percent',
  });
  const modelled = (limit) =>
    percent({ defaultValue: 5, nullable: false, check: `value <= ${limit}`, comment: 'share' });

  on('stays as it is', {
    schema: (v) => [filled, v(raw, modelled(100))],
    rows: [row(3)],
    invisible: true,
    hazards: [],
  });
  on('may move back', { schema: (v) => [filled, v(modelled(100), raw)], rows: [row(3)], invisible: true, hazards: [] });
  on('is altered where it differs', {
    schema: (v) => [filled, v(raw, modelled(50))],
    rows: [row(3)],
    rejects: [row(51)],
  });
  on('is not taken for the same where its SQL is not understood', {
    schema: (v) => [
      people(col('x', { dataType: code('sql`percent`') })),
      v(
        define('Sql', {
          name: 'percent',
          up: `DO 'BEGIN CREATE DOMAIN percent int; END'`,
          down: 'DROP DOMAIN percent',
        }),
        percent(),
      ),
    ],
    refused: /needs the name of SQL object percent[^]*--state-only/,
  });
});
