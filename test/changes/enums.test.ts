import {
  MYSQL_FAMILY,
  POSTGRES,
  col,
  enumOf,
  id,
  index,
  people,
  required,
  scenario,
  table,
  varchar,
  view,
} from './parts';

const state =
  (from, to, options = () => ({})) =>
  (v) =>
    people(col('state', enumOf(v(from, to), options(v))));
const holding = (...values) => [`INSERT INTO people (state) VALUES ${values.map((value) => `('${value}')`)}`];
const states = (...values) => ({ 'SELECT state FROM people ORDER BY id': values.map((value) => [value]) });
const renaming = (...pairs) => ({ rename: pairs.map((pair) => `people.state.${pair}`) });

describe('an enum', () => {
  scenario('gains a value at the end', {
    schema: state(['new'], ['new', 'done']),
    rows: holding('new'),
    accepts: holding('done'),
    hazards: [],
  });
  scenario('gains a value that is its default at once', {
    schema: state(['new', 'done'], ['new', 'busy', 'done'], (v) => ({ defaultValue: v('new', 'busy') })),
    rows: holding('new', 'done'),
  });
  scenario('gains a value that a check, an index and a view use at once', {
    schema: (v, on) => [
      people(
        col('state', enumOf(v(['new'], ['new', 'odd']), v({}, { check: `state <> 'odd'` }))),
        on.postgres && v(null, index('odd', ['id'], { condition: `state = 'odd'` })),
      ),
      v(null, view('odd_ones', `SELECT id FROM people WHERE state = 'odd'`)),
    ],
    rows: holding('new'),
    rejects: holding('odd'),
  });
  scenario('gains a value that a backfill uses at once', {
    schema: state(['new'], ['new', 'odd'], (v) => v({}, required)),
    answers: { backfill: [`people.state='odd'`] },
    rows: holding('new'),
  });
  scenario('is reordered, and its rows keep their meaning', {
    schema: state(['a', 'b', 'c'], ['c', 'a', 'b'], () => ({ ...required, defaultValue: 'a' })),
    rows: holding('a', 'c'),
  });
  scenario('of digits is reordered', {
    schema: state(['1', '2', '3'], ['3', '1', '2'], () => ({ defaultValue: '2' })),
    rows: holding('1', '3'),
  });
  scenario('asks about a missing value', {
    schema: state(['new', 'odd'], ['new', 'even']),
    refused: /--rename people\.state\.odd=even\n.*--drop people\.state\.odd/,
  });
  scenario('loses an unused value', {
    schema: state(['new', 'odd', 'done'], ['new', 'done']),
    answers: { drop: ['people.state.odd'] },
    rows: holding('done'),
    rejects: holding('odd'),
  });
  scenario('keeps a value that is in use', {
    schema: state(['new', 'odd'], ['new']),
    answers: { allowDrops: true },
    rows: holding('odd'),
    fails: /do not fit/,
  });
  scenario('does not take a dropped value for one in another letter case', {
    schema: state(['odd'], ['ODD']),
    answers: { allowDrops: true },
    rows: holding('odd'),
    fails: /do not fit/,
  });
  scenario('maps a value by --using', {
    schema: state(['new', 'odd'], ['new']),
    rows: holding('odd'),
    rewrites: true,
    lossy: true,
    returns: states('new'),
    answers: { using: [`people.state=CASE WHEN state = 'odd' THEN 'new' ELSE state END`] },
  });
  scenario('renames a value that is the default', {
    schema: state(['new', 'done'], ['NEW', 'done'], (v) => ({ defaultValue: v('new', 'NEW') })),
    answers: renaming('new=NEW'),
    rows: holding('new', 'done'),
    rewrites: true,
    returns: states('NEW', 'done'),
  });
  scenario('swaps two values, and gains one', {
    schema: state(['on', 'off'], ['on', 'off', 'gone']),
    answers: renaming('on=off', 'off=on'),
    rows: holding('on', 'off'),
    rewrites: true,
    returns: states('off', 'on'),
  });
  scenario('swaps two values of a unique column', {
    schema: state(['a', 'b'], ['a', 'b', 'c'], () => ({ unique: true })),
    answers: renaming('a=b', 'b=a'),
    rows: holding('a', 'b'),
    rewrites: true,
    returns: states('b', 'a'),
  });
  scenario('renames one value to another that is dropped', {
    schema: state(['a', 'b', 'c'], ['b', 'c']),
    answers: { ...renaming('a=b'), drop: ['people.state.b'] },
    rows: holding('a', 'c'),
    rewrites: true,
    returns: states('b', 'c'),
  });
  scenario('comes from text', {
    schema: (v) =>
      people(col('state', v(varchar(9, { defaultValue: 'a' }), enumOf(['b', 'a'], { defaultValue: 'a' })))),
    rows: holding('a', 'b'),
  });
  scenario('does not take text for a position', {
    schema: (v) => people(col('state', v(varchar(9), enumOf(['a', 'b'])))),
    rows: holding('1'),
    fails: /do not fit/,
  });
  scenario('in an array loses one value and renames another', {
    engines: POSTGRES,
    schema: state(['a', 'b', 'c'], ['x', 'c'], (v) => ({ array: true, defaultValue: [v('a', 'x')] })),
    answers: { ...renaming('a=x'), allowDrops: true },
    rows: holding('{c,a}'),
    rewrites: true,
    returns: states('{c,x}'),
  });
  scenario('in an array keeps a value that is in use', {
    engines: POSTGRES,
    schema: state(['a', 'b'], ['a'], () => ({ array: true })),
    answers: { allowDrops: true },
    rows: holding('{a,b}'),
    fails: /do not fit/,
  });
  scenario('as a set renames a value', {
    engines: MYSQL_FAMILY,
    schema: state(['a', 'ab'], ['x', 'ab'], () => ({ dataType: 'SET' })),
    answers: renaming('a=x'),
    rows: holding('a,ab', ''),
    rewrites: true,
    returns: states('x,ab', ''),
  });
});

describe('a shared enum', () => {
  const sharing = (options) => (v) =>
    ['people', 'pets'].map((name) =>
      table(name, [id, col('state', { dataType: 'ENUM', defaultValue: 'b', ...options(v, name) })]),
    );
  const rows = [...holding('a'), `INSERT INTO pets (state) VALUES ('a')`];

  scenario('loses a value in every table', {
    schema: sharing((v) => ({ enumName: 'State', values: v(['a', 'x', 'b'], ['a', 'b']) })),
    answers: { allowDrops: true },
    rows,
  });
  scenario('has a value renamed through one of its columns', {
    engines: POSTGRES,
    schema: sharing((v) => ({ enumName: 'State', values: [v('a', 'x'), 'b'] })),
    answers: renaming('a=x'),
    rows,
    rewrites: true,
    returns: { 'SELECT state FROM pets': [['x']] },
  });
  scenario('is renamed', {
    engines: POSTGRES,
    schema: sharing((v) => ({ enumName: v('State', 'mood'), values: ['a', 'b'] })),
    rows,
    hazards: [],
  });
  scenario('is split in two', {
    engines: POSTGRES,
    schema: sharing((v, name) => ({ enumName: v('State', name === 'pets' ? 'State' : undefined), values: ['a', 'b'] })),
    rows,
  });
});
