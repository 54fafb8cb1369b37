// The smallest changes that someone can make by hand are each found, as that object's.
import { describeEngines } from '../support';
import { col, computed, enumOf, id, index, int, ref, table, trigger, varchar, view } from '../support/source';
import { built, define, NONE, sql } from './comparing';

function schema(engine) {
  const postgres = engine === 'postgres';
  const touch = (name) =>
    trigger({
      name,
      timing: 'BEFORE',
      event: 'UPDATE',
      when: postgres ? 'NEW.n > 1' : undefined,
      triggerFunction: postgres ? `BEGIN NEW.s = 'a'; RETURN NEW; END;` : `SET NEW.s = 'a'`,
    });
  const people = [
    id,
    col('n', int({ unique: true })),
    col('s', varchar(9, { check: `s <> 'a'`, nameOfCheckConstraint: 'not_a' })),
    col('low', varchar(9, { defaultValue: sql(`lower('a')`) })),
    col('big', { dataType: 'BIGINT', defaultValue: '9007199254740993' }),
    col('note', varchar(9, { comment: 'a' })),
    col('state', enumOf(['new', 'done'])),
    col('seen', { dataType: 'TIMESTAMP', precision: 3 }),
    col('at', { dataType: 'TIMESTAMP', onUpdate: postgres ? undefined : 'CURRENT_TIMESTAMP' }),
    col('m', int({ check: 'm > 1 AND m < 5 OR m = 9', nameOfCheckConstraint: 'grouped' })),
    computed('twice', { dataType: 'INTEGER', calculate: 'n * 2' }),
    index('by_s', ['s'], postgres ? { condition: 'n > 1' } : {}),
    index('by_note', ['note']),
    touch('one'),
    touch('two'),
  ];
  return [
    table('people', people),
    table('pets', [id, ref('owner', 'people', { name: 'owned' }), ref('vet', 'people', { name: 'treated' })]),
    table('tags', [col('a', int()), col('b', int())], { primaryKeys: ['a', 'b'] }),
    view('named', `SELECT id FROM people WHERE s = 'a'`),
    view('sorted', 'SELECT id FROM people ORDER BY n LIMIT 3'),
    view('joined', 'SELECT p.id FROM people p JOIN pets ON owner = p.id'),
    view('plain', 'SELECT id FROM pets'),
    define(
      'Function',
      postgres
        ? { name: 'f', returns: 'text', language: 'sql', body: `SELECT 'a'` }
        : { name: 'f', returns: 'text', attributes: 'NO SQL', body: `RETURN 'a'` },
    ),
    engine !== 'mysql' && define('Sequence', { name: 'tickets' }),
  ];
}

const people = (clause) => `ALTER TABLE people ${clause}`;
const recheck = (name, condition) => [
  people(`DROP CONSTRAINT ${name}`),
  people(`ADD CONSTRAINT ${name} CHECK (${condition})`),
];

const EVERYWHERE = [
  ['~check:people.not_a', ...recheck('not_a', `s <> 'A'`)],
  ['~check:people.grouped', ...recheck('grouped', 'm > 1 AND (m < 5 OR m = 9)')],
  ['~column:people.low', people(`ALTER low SET DEFAULT (upper('a'))`)],
  ['~column:people.big', people('ALTER big SET DEFAULT 9007199254740992')],
  [
    '~foreignKey:pets.owned',
    'ALTER TABLE pets DROP CONSTRAINT owned',
    'ALTER TABLE pets ADD CONSTRAINT owned FOREIGN KEY (owner) REFERENCES people (id) ON UPDATE CASCADE',
  ],
  ['~view:named', `CREATE OR REPLACE VIEW named AS SELECT id FROM people WHERE s = 'A'`],
  ['~view:sorted', 'CREATE OR REPLACE VIEW sorted AS SELECT id FROM people ORDER BY n DESC LIMIT 3'],
  ['~view:joined', 'CREATE OR REPLACE VIEW joined AS SELECT p.id FROM people p JOIN pets ON vet = p.id'],
];

const ON_POSTGRES = [
  ['~enum:people_state_enum', `ALTER TYPE people_state_enum ADD VALUE 'late'`],
  ['~column:people.seen', people('ALTER seen TYPE timestamp(2)')],
  ['~column:people.note', `COMMENT ON COLUMN people.note IS 'A'`],
  ['~column:people.twice', people('ALTER twice DROP EXPRESSION')],
  ['~column:pets.id', 'ALTER TABLE pets ALTER id SET GENERATED ALWAYS'],
  ['~primaryKey:tags', 'ALTER TABLE tags DROP CONSTRAINT tags_pkey, ADD PRIMARY KEY (b, a)'],
  ['~unique:people.people_n_key', people('DROP CONSTRAINT people_n_key, ADD UNIQUE (n) DEFERRABLE')],
  ['~foreignKey:pets.treated', 'ALTER TABLE pets ALTER CONSTRAINT treated INITIALLY DEFERRED'],
  ['~index:people.by_s', 'DROP INDEX by_s', 'CREATE INDEX by_s ON people (s) WHERE n > 2'],
  ['~index:people.by_note', 'ALTER INDEX by_note SET (fillfactor = 50)'],
  [
    '~trigger:people.one',
    'DROP TRIGGER one ON people',
    'CREATE TRIGGER one BEFORE UPDATE ON people FOR EACH ROW WHEN (OLD.n > 1) EXECUTE FUNCTION people_one_fn()',
  ],
  ['+sql:settings of people', people('DISABLE TRIGGER two')],
  ['+sql:settings of tags', 'ALTER TABLE tags SET UNLOGGED'],
  ['~view:plain', 'ALTER VIEW plain SET (check_option = local)'],
  ['~routine:f()', `CREATE OR REPLACE FUNCTION f() RETURNS text LANGUAGE sql AS $$SELECT 'A'$$`],
  ['~sequence:tickets', 'ALTER SEQUENCE tickets CYCLE'],
  ['+sql:spare', 'CREATE SCHEMA spare'],
];

const onMysql = (engine) => [
  ['~column:people.state', people(`MODIFY state enum('done', 'new')`)],
  ['~column:people.seen', people('MODIFY seen timestamp(2) NULL')],
  ['~column:people.at', people('MODIFY at timestamp NULL')],
  ['~column:people.note', people(`MODIFY note varchar(9) COMMENT 'A'`)],
  ['~column:people.twice', people('MODIFY twice int AS (n * 3)')],
  ['~column:pets.id', 'ALTER TABLE pets MODIFY id int NOT NULL'],
  ['~column:tags.a', 'ALTER TABLE tags MODIFY a int unsigned NOT NULL'],
  ['~primaryKey:tags', 'ALTER TABLE tags DROP PRIMARY KEY, ADD PRIMARY KEY (b, a)'],
  ['~table:tags', 'ALTER TABLE tags COLLATE utf8mb4_bin'],
  ['~index:people.by_s', people('DROP INDEX by_s, ADD INDEX by_s (s(5))')],
  [
    '+sql:visibility of by_note on people',
    people(`ALTER INDEX by_note ${engine === 'mysql' ? 'INVISIBLE' : 'IGNORED'}`),
  ],
  [
    expect.stringMatching(/^~trigger:people.two/),
    'DROP TRIGGER two',
    `CREATE TRIGGER two BEFORE UPDATE ON people FOR EACH ROW SET NEW.s = 'A'`,
  ],
  ['~view:plain', 'CREATE OR REPLACE SQL SECURITY INVOKER VIEW plain AS SELECT id FROM pets'],
  ['~routine:f()', 'DROP FUNCTION f', `CREATE FUNCTION f() RETURNS text NO SQL RETURN 'A'`],
  ['+sql:nightly', 'CREATE EVENT nightly ON SCHEDULE EVERY 1 DAY DISABLE DO SELECT 1'],
  ...(engine === 'mariadb' ? [['~sequence:tickets', 'ALTER SEQUENCE tickets INCREMENT 2']] : []),
];

describeEngines('a small change by hand', (engine) => {
  it('is found in each kind of object, and rows are none', async () => {
    const { compare, db, newDriftAfter } = await built(engine, schema(engine));
    await db.run('INSERT INTO people (n) VALUES (1), (2)', engine === 'postgres' ? 'ANALYZE' : 'ANALYZE TABLE people');
    expect(await compare()).toEqual(NONE);
    for (const [drift, ...statements] of [...EVERYWHERE, ...(engine === 'postgres' ? ON_POSTGRES : onMysql(engine))]) {
      expect({ statements, found: await newDriftAfter(...statements) }).toEqual({ statements, found: [drift] });
    }
  });
});
