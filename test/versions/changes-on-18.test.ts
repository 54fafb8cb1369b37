import { scenario } from '../changes/scenario';
import { POSTGRES } from '../support';
import { col, computed, id, int, required, table } from '../support/source';
import { describePostgresIf, IS_18 } from './helpers';

const describe18 = await describePostgresIf(IS_18);

const engines = POSTGRES;
const n = col('n', int(required));
const twice = (options) => computed('twice', { dataType: 'INTEGER', calculate: 'n * 2', stored: false, ...options });
const rows = ['INSERT INTO items (n) VALUES (4)'];

describe18('a virtual column', () => {
  scenario('is added without rewriting the table', {
    engines,
    schema: (v) => table('items', [id, n, v(null, twice({}))]),
    rows,
    returns: { 'SELECT twice FROM items': [[8]] },
    hazards: [],
  });
  scenario('becomes stored', {
    engines,
    schema: (v) => table('items', [id, n, twice({ stored: v(false, true) })]),
    rows,
  });
  scenario('keeps its values and its comment as a plain one', {
    engines,
    schema: (v) => {
      const traits = { ...required, comment: 'Doubled' };
      return table('items', [id, n, v(twice(traits), col('twice', int(traits)))]);
    },
    rows,
    accepts: ['UPDATE items SET twice = 1'],
  });
  scenario('outlives its source as a plain one', {
    engines,
    schema: (v) => table('items', [id, v(col('n', int()), null), v(twice({}), col('twice', int()))]),
    answers: { drop: ['items.n'] },
    rows,
    returns: { 'SELECT twice FROM items': [[8]] },
    lossy: true,
    refill: ['UPDATE items SET n = 4'],
  });
});

// The scenarios' judge compares the names of NOT NULL constraints, where the server has them.
describe18('the name of a NOT NULL', () => {
  const long = 'é'.repeat(24);
  scenario('follows its table and its column', {
    engines,
    schema: (v) =>
      table(v('items', "it's"), [id, col('n', int(required), { name: v('n', 'm'), renamedFrom: v(undefined, 'n') })], {
        className: 'Item',
        renamedFrom: v(undefined, 'items'),
      }),
    rows,
  });
  scenario('is shortened as the server does it', {
    engines,
    schema: (v) =>
      table(v('items', `x${long}`), [col('n', int(required), { name: long })], {
        className: 'Item',
        renamedFrom: v(undefined, 'items'),
      }),
  });
});
