import { deployed } from '../environments/deployment';
import { describeEngines, ENGINES } from '../support';
import {
  col,
  enumOf,
  foreignKey,
  id,
  index,
  int,
  MYSQL_FAMILY,
  POSTGRES,
  required,
  scenario,
  table,
  trigger,
  varchar,
  view,
} from './parts';

const part = (name, bounds, more = {}) => ({ name, bounds, ...more });
const range = (name, from, to, more?) => part(name, `FROM (${from}) TO (${to})`, more);
const below = (name, limit) => part(name, `LESS THAN (${limit})`);
const boxes = (partitions, members = [], options = {}) =>
  table('boxes', [col('width', int(required)), ...members], { partitionBy: 'RANGE (width)', partitions, ...options });
const rows = ['INSERT INTO boxes (width) VALUES (3), (15)'];
const [small, big, rest] = [range('small', 0, 10), range('big', 10, 20), part('rest', 'DEFAULT')];
const keyed = { primaryKeys: ['width'] };
const placed = 'SELECT tableoid::regclass, width FROM boxes ORDER BY 2';

describe('PostgreSQL', () => {
  const engines = POSTGRES;
  // The judge lists the rows of each partition too.
  const moves = { engines, rows, rewrites: true };

  scenario('a new partition takes its rows from the default, unseen by triggers and foreign keys', {
    ...moves,
    schema: (v) => [
      boxes(
        [small, ...v([], [big]), rest],
        [
          col('label', varchar(9)),
          trigger({
            name: 'mark',
            timing: 'BEFORE',
            event: 'INSERT',
            triggerFunction: `BEGIN NEW.label = coalesce(NEW.label, '') || '!'; RETURN NEW; END`,
          }),
        ],
        keyed,
      ),
      table('lids', [id, `${foreignKey({ table: 'boxes', onDelete: 'CASCADE' })} ${col('box', int())}`]),
    ],
    rows: [...rows, 'INSERT INTO boxes VALUES (70)', 'INSERT INTO lids (box) VALUES (15)'],
    returns: {
      [placed]: [
        ['small', 3],
        ['big', 15],
        ['rest', 70],
      ],
      'SELECT DISTINCT label FROM boxes': [['!']],
      'SELECT box FROM lids': [[15]],
    },
    restores: {
      [placed]: [
        ['small', 3],
        ['rest', 15],
        ['rest', 70],
      ],
    },
    rejects: ['INSERT INTO lids (box) VALUES (99)'],
  });

  scenario('an expression may name its partitioned table', {
    engines: POSTGRES,
    schema: (v) => boxes([small, big], [col('depth', v(int(), varchar(9)))]),
    rows: ['INSERT INTO boxes VALUES (3, 4)'],
    answers: { using: ['boxes.depth=public.boxes.depth + "boxes".width'] },
    returns: { 'SELECT depth FROM boxes': [['7']] },
    rewrites: true,
    lossy: true,
  });

  scenario('a partition is split', {
    ...moves,
    schema: (v) => boxes(v([range('small', 0, 20)], [small, big])),
    returns: {
      [placed]: [
        ['small', 3],
        ['big', 15],
      ],
    },
  });

  (ENGINES.includes('postgres') ? test : test.skip)(
    'rows move whole, past a column, a rule and a trigger that the entities lack',
    async () => {
      const trial = await deployed('postgres', boxes([rest]));
      await trial.db.run(
        'ALTER TABLE boxes ADD label text',
        `INSERT INTO boxes VALUES (15, 'kept')`,
        'CREATE RULE closed AS ON INSERT TO boxes DO INSTEAD NOTHING',
        `CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''seen''; END'`,
        'CREATE TRIGGER refuse AFTER DELETE ON rest FOR EACH ROW EXECUTE FUNCTION refuse()',
      );
      await trial.generate(boxes([big, rest]));
      await trial.up();
      expect(await trial.db.query('TABLE big')).toEqual([['15', 'kept']]);
      await trial.down();
      await trial.db.run('INSERT INTO boxes VALUES (1)');
      expect(await trial.db.query('TABLE rest')).toEqual([['15', 'kept']]);
      await expect(trial.db.run('DELETE FROM rest')).rejects.toThrow('seen');
    },
  );

  const divided = (limit, partitions) => range('most', 0, limit, { partitionBy: 'RANGE (width)', partitions });

  scenario('partitions move under a new one', {
    ...moves,
    schema: (v) => boxes(v([small, big], [divided(20, [small, big])])),
    restores: { 'SELECT count(*) FROM boxes': [[2]] },
  });

  scenario('partitions outlive the one that they divided', {
    ...moves,
    online: true,
    schema: (v) => boxes(v([divided(20, [small, big])], [small, big])),
    answers: { drop: ['most'] },
    returns: { 'SELECT count(*) FROM boxes': [[2]] },
  });

  scenario('a new part of a widened partition gives its rows back to the default', {
    ...moves,
    schema: (v) => boxes([divided(v(10, 20), v([small], [small, big])), rest]),
    returns: { 'TABLE big': [[15]] },
    restores: { 'TABLE rest': [[15]] },
  });

  scenario('bounds that leave a row out stop the run', {
    engines,
    rows,
    schema: (v) => boxes([range('small', 0, v(20, 10))]),
    fails: /no partition of relation/,
  });

  scenario('a partition, its table and its key column are renamed', {
    ...moves,
    schema: (v) => [
      table(
        v('boxes', 'crates'),
        [col('width', int(required), { name: v('width', 'size') }), index(undefined, ['width'])],
        {
          className: 'Box',
          partitionBy: `RANGE (${v('width', 'size')})`,
          partitions: [range(v('small', 'little'), 0, 10), big],
          ...keyed,
        },
      ),
    ],
    returns: { 'SELECT size FROM little': [[3]] },
  });

  scenario('a partition is partitioned, and the parts are renamed and stored otherwise', {
    ...moves,
    schema: (v) =>
      boxes(
        [
          range(v('all_boxes', 'any_box'), 0, 20, {
            partitionBy: 'HASH (width)',
            partitions: [0, 1].map((n) =>
              part(v(`h${n}`, `half${n}`), `WITH (MODULUS 2, REMAINDER ${n})`, {
                storage: v('fillfactor = 70', 'autovacuum_enabled = false'),
              }),
            ),
          }),
          ...v(
            [],
            [
              range('huge', 20, 99, {
                partitionBy: 'LIST (width)',
                comment: 'Rare',
                partitions: [part('odd', 'IN (21, 23)')],
              }),
            ],
          ),
        ],
        [index('by_width', ['width']), v(null, index('again', ['width'], { condition: 'width > 1' }))],
      ),
    returns: {
      "SELECT reloptions FROM pg_class WHERE relname = 'half0'": [['{autovacuum_enabled=false}']],
      'SELECT count(*) FROM boxes': [[2]],
    },
  });

  scenario('a dropped partition takes its rows along, and comes back empty', {
    ...moves,
    lossy: true,
    schema: (v) => [
      boxes([small, ...v([big], [])], [], keyed),
      table('lids', [id, `${foreignKey({ table: 'boxes' })} ${col('box', int())}`]),
    ],
    answers: { drop: ['big'] },
    hazards: ['data-loss'],
    returns: { [placed]: [['small', 3]] },
  });

  for (const online of [false, true]) {
    scenario('a partitioned table gains keys, and a column under a view of one partition is retyped', {
      engines,
      online,
      rows,
      schema: (v) => [
        table('shelves', [id]),
        boxes(
          [small, big],
          [
            col('label', varchar(v(9, 20))),
            `${v('', foreignKey({ table: 'shelves' }))} ${col('shelf', int())}`,
            v(null, index('by_label', ['label', 'width'], { isUnique: true })),
          ],
          v({}, { ...keyed, checkConstraint: { check: 'width > 0' } }),
        ),
        view('labels', 'SELECT label FROM small'),
      ],
      rejects: ['INSERT INTO boxes (width) VALUES (3)', 'INSERT INTO boxes (width, shelf) VALUES (4, 9)'],
    });
  }

  scenario('bounds are compared by their values', {
    engines,
    schema: (v) =>
      table('events', [col('at', { dataType: 'TIMESTAMPTZ' }), col('n', { dataType: 'BIGINT' })], {
        partitionBy: 'range ("at", (n+1))',
        partitions: v([], [part('early', `from (minvalue, minvalue) to ('2020-1-1', 5)`)]),
      }),
  });

  scenario('a value is added to the enum of a key, and stays', {
    engines,
    schema: (v) =>
      table('jobs', [col('state', enumOf(v(['new'], ['new', 'done'])))], {
        partitionBy: 'LIST (state)',
        partitions: [rest],
      }),
    unrestorable: /jobs_state_enum.*new/,
    accepts: [`INSERT INTO jobs VALUES ('done')`],
    lossy: true,
  });

  scenario('a table is stored otherwise', {
    engines,
    invisible: true,
    schema: (v) =>
      table('notes', [col('body', { dataType: 'TEXT' })], {
        storage: v('fillfactor = 70', 'toast.autovacuum_enabled = false'),
      }),
    returns: { "SELECT reloptions FROM pg_class WHERE relname = 'notes'": [[null]] },
    restores: { "SELECT reloptions FROM pg_class WHERE relname = 'notes'": [['{fillfactor=70}']] },
  });

  const refusals = {
    'partitioning a plain table': [
      (v) => boxes(undefined, [], v({ partitionBy: undefined }, {})),
      /cannot partition table boxes in place.\nDeclare/,
    ],
    'retyping a key': [
      (v) => table('boxes', [col('width', { dataType: v('INTEGER', 'BIGINT') })], { partitionBy: 'RANGE (width)' }),
      /cannot change the type of boxes.width/,
    ],
    'a key without the partition column': [(v) => boxes([], [v(null, id)]), /must include "width"/],
    "another engine's bounds": [(v) => boxes(v([], [below('small', 10)])), /needs bounds such as 'FROM/],
  };
  for (const [name, [schema, refused]] of Object.entries(refusals))
    scenario(`refuses ${name}`, { engines, schema, refused });
});

describe('MySQL', () => {
  const base = { engines: MYSQL_FAMILY, rows, invisible: true };
  const layout = `SELECT GROUP_CONCAT(partition_name ORDER BY partition_ordinal_position) FROM information_schema.partitions
    WHERE table_schema = DATABASE() AND table_name = 'boxes'`;
  const change = (name, schema, before, after, more = {}) =>
    scenario(name, { ...base, schema, returns: { [layout]: [[after]] }, restores: { [layout]: [[before]] }, ...more });
  const last = below('rest', 'MAXVALUE');
  const listed = (partitions) => boxes(partitions, [], { partitionBy: 'LIST (width)' });

  change(
    'a plain table is partitioned',
    (v) => boxes(v(undefined, [below('small', '5 + 5'), last]), [], v({ partitionBy: undefined }, {})),
    null,
    'small,rest',
  );
  change(
    'a range is split off',
    (v) => boxes([below('tiny', 1), ...v([], [below('small', 10)]), last]),
    'tiny,rest',
    'tiny,small,rest',
  );
  change('a range is appended', (v) => boxes([below('big', 20), ...v([], [below('huge', 99)])]), 'big', 'big,huge');
  change(
    'ranges are renamed and moved',
    (v) => boxes([below(v('a', 'b'), 2), below('c', v(10, 18)), below('d', v(20, 30))]),
    'a,c,d',
    'b,c,d',
  );
  change(
    'a value moves between lists',
    (v) => listed([part('a', v('IN (3, 15)', 'IN (3)')), part('b', v('IN (4)', 'IN (4, 15)'))]),
    'a,b',
    'a,b',
  );
  change(
    'a hash gets more partitions',
    (v) => boxes(undefined, [], { partitionBy: `HASH (width) PARTITIONS ${v(2, 3)}` }),
    'p0,p1',
    'p0,p1,p2',
  );
  change('a range is dropped', (v) => boxes([...v([below('small', 10)], []), last]), 'small,rest', 'rest', {
    answers: { drop: ['boxes.small'] },
    hazards: ['data-loss'],
    rewrites: true,
    lossy: true,
  });
  change(
    'the key column is renamed',
    (v) =>
      table('boxes', [col('width', int(required), { name: v('width', 'size') })], {
        partitionBy: `RANGE (${v('width', 'size')})`,
        partitions: [last],
      }),
    'rest',
    'rest',
    { invisible: false },
  );
  change(
    'a table is partitioned by its primary key',
    (v) => boxes(undefined, [], { ...keyed, partitionBy: v(undefined, 'KEY () PARTITIONS 2') }),
    null,
    'p0,p1',
  );
  change(
    'a list of several columns with a NULL is renamed',
    (v) =>
      boxes([part(v('a', 'b'), `IN ((3, NULL), (15, NULL), (1, 'x'))`)], [col('label', varchar(9))], {
        partitionBy: 'LIST COLUMNS (width, label)',
      }),
    'a',
    'b',
  );
  describeEngines(
    'a list that gained a value at run time',
    (engine) => {
      test('stops the run that would delete its rows', async () => {
        const trial = await deployed(engine, listed([part('a', 'IN (3)')]));
        await trial.db.run('ALTER TABLE boxes REORGANIZE PARTITION a INTO (PARTITION a VALUES IN (3, 15))', ...rows);
        await trial.generate(listed([part('a', 'IN (3, 4)')]));
        await expect(trial.up()).rejects.toThrow('fit none of its new lists');
        expect(await trial.db.query('SELECT count(*) FROM boxes')).toEqual([['2']]);
      });
    },
    MYSQL_FAMILY,
  );
  scenario('a list that leaves a row out stops the run', {
    ...base,
    schema: (v) => listed([part('a', v('IN (3, 15)', 'IN (3)'))]),
    fails: /no partition for value/,
  });
});
