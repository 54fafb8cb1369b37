// SQL that a server keeps in other words than it was written in is no drift, and a real change to it is.
import { describeEngines, MYSQL_FAMILY, POSTGRES } from '../support';
import { col, computed, enumOf, id, index, int, table, trigger, varchar, view } from '../support/source';
import { built, define, NONE, sql } from './comparing';

const COLUMNS = [
  id,
  col('n', int()),
  col('m', { dataType: 'NUMERIC', precision: 8, scale: 2 }),
  col('s', varchar(20)),
  col('d', { dataType: 'DATE' }),
  col('j', { dataType: 'JSONB' }),
  col('e', enumOf(['a', 'b'])),
];

const DEFAULTS = {
  all: [
    ['BIGINT', '9007199254740993'],
    ['NUMERIC(10, 3)', '-0.10'],
    ['DOUBLE PRECISION', 1e21],
    ['REAL', 0.1],
    ['VARCHAR', `a\\b'c"\n\t%_`],
    ['VARCHAR', 'NULL'],
    ['VARCHAR', sql('NULL')],
    ['TEXT', ''],
    ['TIMESTAMP', '2020-01-02T03:04:05'],
    ['JSONB', { a: `it's \\ "é"` }],
    ['UUID', 'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'],
    ['INTEGER', sql('floor(1.5) * -2')],
  ],
  postgres: [
    ['INTERVAL', sql(`interval '90 min'`)],
    ['TIMESTAMP', sql(`now() at time zone 'utc'`)],
    ['INET', '10.0.0.1/32'],
    ['INT4RANGE', '[1,2]'],
  ],
  mysql: [
    ['YEAR', '99'],
    ['FLOAT', 16777217],
    ['DATETIME', sql('now() + interval 1 day')],
    ['JSON', sql(`json_object('a', 1)`)],
  ],
};

const CHECKS = {
  all: [
    'not (n > 1 and m < 2)',
    'n in (1)',
    'n not between 1 and 2',
    `substring(s from 1 for 2) = 'ab'`,
    `d >= DATE '2020-01-01'`,
    '(n, m) <> (1, 2)',
    `e = 'a' or e in ('a','b')`,
    'n > 0 AND (m > 0 AND n < 9) -- why',
  ],
  postgres: [`s similar to 'a%'`, `j ? 'a'`, `s = any('{a,b}')`, 'n between symmetric 2 and 1'],
  mysql: [`s not rlike 'a'`, 'n div 2 > 0 && n mod 2 = 0', 's <> "x"', 'n & 0x0F = 1'],
};

const VIEWS = {
  all: [
    'SELECT a.n, b.s FROM base a LEFT JOIN base b USING (id)',
    'SELECT a.id FROM base a RIGHT JOIN base b ON a.id = b.n',
    'SELECT n, s FROM base EXCEPT SELECT id, s FROM base',
    'SELECT n FROM base UNION SELECT m FROM base',
    'SELECT s AS label, count(*) c FROM base GROUP BY label ORDER BY c, label',
    'SELECT n AS id, id AS n FROM base ORDER BY id',
    'WITH RECURSIVE r(k) AS (SELECT 1 UNION ALL SELECT k + 1 FROM r WHERE k < 5) SELECT * FROM r',
    'SELECT id, sum(n) OVER w AS r FROM base WINDOW w AS (PARTITION BY s ORDER BY id ROWS 1 PRECEDING)',
  ],
  postgres: ['TABLE base', 'SELECT id, x.* FROM base, LATERAL jsonb_each(j) x'],
  mysql: ['SELECT s AS label, n k FROM base ORDER BY label DESC, k + 1', 'SELECT id FROM base LIMIT 1, 2'],
};

describeEngines('rewritten SQL', (engine) => {
  const own = (cases) => [...cases.all, ...(engine === 'postgres' ? cases.postgres : cases.mysql)];

  it('is no drift, and a change to it is', async () => {
    const { compare, newDriftAfter } = await built(engine, [
      table('base', [...COLUMNS, computed('fixed', { dataType: 'VARCHAR', calculate: `'x'` })], {
        checkConstraint: own(CHECKS).map((check, i) => ({ name: `check${i}`, check })),
      }),
      table(
        'defaults',
        own(DEFAULTS).map(([dataType, defaultValue], i) => col(`c${i}`, { dataType, defaultValue })),
      ),
      view('whole', 'SELECT * FROM base'),
      ...own(VIEWS).map((query, i) => view(`v${i}`, query)),
    ]);
    expect(await compare()).toEqual(NONE);
    const replace = (i, from, to) =>
      newDriftAfter(`DROP VIEW v${i}`, `CREATE VIEW v${i} AS ${VIEWS.all[i].replace(from, to)}`);
    const columns = 'fixed, e, j, d, s, m, n, id';
    expect(await newDriftAfter('DROP VIEW whole', `CREATE VIEW whole AS SELECT ${columns} FROM base`)).toEqual([]);
    expect(await newDriftAfter('DROP VIEW whole', `CREATE VIEW whole AS SELECT ${columns.slice(6)} FROM base`)).toEqual(
      ['~view:whole'],
    );
    expect(await replace(1, 'RIGHT', 'LEFT')).toEqual(['~view:v1']);
    expect(await replace(2, 'SELECT id', 'SELECT n')).toEqual(['~view:v2']);
    expect(await replace(5, 'BY id', 'BY n')).toEqual(['~view:v5']);
  });
});

describeEngines(
  'rewritten SQL',
  (engine) => {
    it('has the collation of an index where the server puts it', async () => {
      const { compare, newDriftAfter } = await built(engine, [
        table('people', [
          col('a', varchar(9, { collation: 'C' })),
          col('b', varchar(9)),
          index('inherited', [{ expression: 'lower(a)' }]),
          index('given', [{ expression: 'lower(b) collate "C"' }, { expression: 'b collate "C"' }], {
            condition: 'true',
          }),
        ]),
      ]);
      expect(await compare()).toEqual(NONE);
      const again = ['DROP INDEX inherited', 'CREATE INDEX inherited ON people (lower(a) COLLATE "POSIX")'];
      expect(await newDriftAfter(...again)).toEqual(['~index:people.inherited']);
    });

    it('is judged in policies and domains too', async () => {
      const object = (name, ...up) => define('Sql', { name, up, down: ['SELECT 1'] });
      const { compare, newDriftAfter } = await built(engine, [
        table('people', [id, col('name', varchar(9))]),
        table('pets', [id]),
        object(
          'first',
          `create policy own on people for update using (name = current_user and id in (select id from pets))`,
        ),
        object('second', 'create policy own on public.pets as permissive to public with check (pets.id != 0);'),
        object(
          'short',
          `create domain short varchar(5) default 'x' not null check (value != '') check (length(value) < 4)`,
        ),
        object(
          'year',
          'create domain year as int',
          'alter domain year add constraint recent check (value between 1900 and 2100)',
        ),
        object('level', 'create domain level as int default 1'),
      ]);
      expect(await compare()).toEqual(NONE);
      expect(await newDriftAfter('ALTER POLICY own ON people USING (true)')).toEqual(['~policy:people.own']);
      expect(await newDriftAfter('ALTER POLICY own ON pets TO pg_monitor')).toEqual(['~policy:pets.own']);
      expect(await newDriftAfter('ALTER DOMAIN short DROP NOT NULL')).toEqual(['~domain:short']);
      expect(await newDriftAfter('ALTER DOMAIN year DROP CONSTRAINT recent')).toEqual(['~domain:year']);
      expect(await newDriftAfter('ALTER DOMAIN level SET DEFAULT 2')).toEqual(['~domain:level']);
    });

    it("does not depend on the database's settings for output", async () => {
      const defaults = [
        ['DATE', '2020-01-02'],
        ['INTERVAL', '26 hours 1 month'],
        ['DOUBLE PRECISION', sql(`'0.1234567890123456'`)],
        ['TEXT', 'a\\b'],
      ].map(([dataType, defaultValue], i) => col(`c${i}`, { dataType, defaultValue }));
      const { compare, db } = await built(engine, [
        table('people', [id, ...defaults]),
        view('everyone', 'SELECT * FROM people'),
      ]);
      const settings = [
        `DateStyle = 'SQL, DMY'`,
        'IntervalStyle = sql_standard',
        'extra_float_digits = -5',
        'quote_all_identifiers = on',
      ];
      await db.run(...settings.map((setting) => `ALTER DATABASE ${db.name} SET ${setting}`));
      expect(await compare()).toEqual(NONE);
    });
  },
  POSTGRES,
);

describeEngines(
  "a server's own choices",
  (engine) => {
    it("are no drift: a trigger's condition inside its body, and a draw from a sequence", async () => {
      const touch = trigger({
        name: 'touch',
        timing: 'BEFORE',
        event: 'UPDATE',
        when: 'NEW.n != 1',
        triggerFunction: 'SET NEW.n = 2;',
      });
      const draws = engine === 'mariadb';
      const { compare } = await built(engine, [
        table('notes', [col('n', int({ defaultValue: draws ? sql('NEXT VALUE FOR tickets') : 0 })), touch]),
        draws && define('Sequence', { name: 'tickets' }),
      ]);
      expect(await compare()).toEqual(NONE);
    });

    it('are no drift: text in the binary character set, and a generated key', async () => {
      const generating = engine === 'mysql' ? ['SET sql_generate_invisible_primary_key = ON'] : [];
      const { compare } = await built(
        engine,
        table('notes', [col('code', varchar(9, { charset: 'binary' }))]),
        ...generating,
      );
      expect(await compare()).toEqual(NONE);
    });
  },
  MYSQL_FAMILY,
);
