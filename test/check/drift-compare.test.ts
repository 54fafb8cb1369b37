import { describeEngines, MYSQL_FAMILY, onCleanup, onServer, POSTGRES } from '../support';
import { code, col, computed, enumOf, id, index, int, ref, table, trigger, varchar, view } from '../support/source';
import { built, define, NONE, sql } from './comparing';

const VIEWS = {
  everything: 'select * from pets',
  adults: `SELECT id, upper(name) loud FROM people WHERE age >= 18 AND name NOT IN ('x', 'y')`,
  one: 'SELECT name FROM people WHERE id = 5',
  tally: 'SELECT p.name, count(*) AS n FROM people p JOIN pets ON owner_id = p.id GROUP BY p.name HAVING count(*) > 1',
  nested: `SELECT id FROM people WHERE id IN (SELECT owner_id FROM pets) AND age > (SELECT avg(age) FROM people)
    AND age < (SELECT max(age) FROM people) -- the middle`,
  merged: 'WITH old AS (SELECT id FROM adults) SELECT id FROM old UNION SELECT id FROM pets',
  ranked:
    "SELECT id, rank() OVER (ORDER BY age DESC) AS place, age + 1, coalesce(name, '?') FROM people ORDER BY 2 LIMIT 5",
};

function everything(engine) {
  const postgres = engine === 'postgres';
  const people = [
    id,
    col(
      'name',
      varchar(20, {
        defaultValue: "it's é",
        check: `name IN ('a', 'b') OR name LIKE 'it%' OR name = '😀'`,
        comment: 'née 😀',
      }),
    ),
    col('age', int({ defaultValue: 1, check: 'age != 13 and age between -1 and 150', nameOfCheckConstraint: 'sane' })),
    col('ok', { dataType: 'BOOLEAN', defaultValue: true, check: engine === 'mysql' ? 'ok OR age' : 'ok' }),
    col('price', { dataType: 'NUMERIC', precision: 10, scale: 2, defaultValue: 1.5 }),
    col('weight', { dataType: 'FLOAT', defaultValue: '1.2345678' }),
    col('code', { dataType: 'CHAR', length: 4, defaultValue: 'ab ' }),
    col('born', { dataType: 'TIMESTAMP', precision: 3, defaultValue: '2020-1-2' }),
    col('day', { dataType: 'DATE', defaultValue: sql('CURRENT_DATE') }),
    col('seen', { dataType: 'TIMESTAMP', defaultValue: 'now()' }),
    col('tags', { dataType: 'JSONB', defaultValue: { b: 1, a: [2] } }),
    col('bytes', { dataType: 'BLOB', defaultValue: code('new Uint8Array([1, 65])') }),
    col('three', int({ defaultValue: sql('1+2') })),
    col('five', int({ defaultValue: sql('5') })),
    col('state', enumOf(['new', 'done'], { defaultValue: 'new', check: `state <> 'done' OR NOT (age < 0)` })),
    computed('months', { dataType: 'INTEGER', calculate: '(age*12)+length(lower(name))', stored: true }),
    index('by_name', ['name', { name: 'age', order: 'DESC' }]),
    engine !== 'mariadb' && index('by_lower', [{ expression: 'LOWER( name )' }]),
    postgres && index('some', [{ name: 'name', opclass: 'text_ops' }], { condition: `name != 'x'` }),
    trigger({
      name: 'touch',
      timing: 'BEFORE',
      event: 'UPDATE',
      when: postgres ? 'OLD.name != NEW.name' : undefined,
      triggerFunction: postgres ? `\n  BEGIN RETURN NEW; END;\n` : `SET NEW.name = 'it''s';`,
    }),
  ];
  const twice = postgres
    ? {
        parameters: `n INT, label VARCHAR(5) = 'x'`,
        returns: 'INT',
        language: 'SQL',
        attributes: 'strict immutable',
        body: 'SELECT n * 2',
      }
    : { parameters: 'n INT', returns: 'INTEGER', attributes: 'NO SQL DETERMINISTIC', body: 'RETURN n * 2' };
  return [
    table('people', people),
    table('pets', [id, ref('owner_id', 'people', { name: 'owned', onDelete: 'CASCADE' })]),
    ...Object.entries(VIEWS).map(([name, query]) => view(name, query)),
    define('Function', { name: 'twice', ...twice }),
  ];
}

describeEngines('comparing a database', (engine) => {
  const postgres = engine === 'postgres';

  it("finds nothing where the server has only rewritten the user's SQL", async () => {
    const { compare, db } = await built(engine, everything(engine));
    expect(await compare()).toEqual(NONE);
    await db.run(`INSERT INTO people (id, name) VALUES (5, 'a')`);
    expect(await compare()).toEqual(NONE);
  });

  it('finds a hand-made change to each kind of object, and no more', async () => {
    const { newDriftAfter } = await built(engine, everything(engine));
    const alter = (clause) => `ALTER TABLE people ${clause}`;
    const replaceView = (name, from, to) => [
      `DROP VIEW ${name}`,
      `CREATE VIEW ${name} AS ${VIEWS[name].replace(from, to)}`,
    ];
    const changes = [
      [[alter('ALTER COLUMN price SET DEFAULT 1.51')], '~column:people.price'],
      [[alter('ALTER COLUMN three SET DEFAULT (1 + 3)')], '~column:people.three'],
      [[alter('ALTER COLUMN born DROP DEFAULT')], '~column:people.born'],
      [[alter(`ALTER COLUMN code SET DEFAULT 'AB'`)], '~column:people.code'],
      [[alter(postgres ? 'ALTER five TYPE bigint' : 'MODIFY five bigint DEFAULT 5')], '~column:people.five'],
      [[alter('ADD COLUMN extra integer')], '+column:people.extra'],
      [[alter('DROP COLUMN weight')], '-column:people.weight'],
      [
        [alter('DROP CONSTRAINT sane'), alter('ADD CONSTRAINT sane CHECK (age <> 14 AND age BETWEEN -1 AND 150)')],
        '~check:people.sane',
      ],
      [
        [`DROP INDEX by_name${postgres ? '' : ' ON people'}`, 'CREATE INDEX by_name ON people (name, age)'],
        '~index:people.by_name',
      ],
      [['ALTER TABLE pets DROP CONSTRAINT owned'], '-foreignKey:pets.owned'],
      [[`DROP TRIGGER touch${postgres ? ' ON people' : ''}`], '-trigger:people.touch'],
      [['CREATE TABLE strays (n integer PRIMARY KEY)'], '+table:strays'],
      [replaceView('one', '5', '6'), '~view:one'],
      [replaceView('tally', 'AS n', 'AS pets'), '~view:tally'],
      [replaceView('ranked', 'LIMIT 5', 'LIMIT 6'), '~view:ranked'],
      [replaceView('nested', 'max', 'min'), '~view:nested'],
      [
        [postgres ? 'ALTER FUNCTION twice STABLE' : 'ALTER FUNCTION twice READS SQL DATA'],
        expect.stringMatching(/^~routine:twice/),
      ],
      [[postgres ? `COMMENT ON TABLE pets IS 'x'` : `ALTER TABLE pets COMMENT 'x'`], '~table:pets'],
    ];
    for (const [statements, drift] of changes) expect(await newDriftAfter(...statements)).toEqual([drift]);
  });

  it('needs only an account that may read, and says what that cannot see', async () => {
    const { compare, db } = await built(engine, everything(engine));
    const user = postgres ? db.name : `${db.name}@'%', ${db.name}@localhost`;
    await onServer(engine, `CREATE USER ${user}`);
    onCleanup(() => db.drop().then(() => onServer(engine, `DROP USER ${user}`)));
    const url = Object.assign(new URL(db.url), { username: db.name, password: '' }).href;
    if (postgres) await db.asAdministrator(`ALTER USER ${user} SET default_transaction_read_only = on`);
    else await db.asAdministrator(`GRANT SELECT ON ${db.name}.* TO ${user}`);

    const blind = await compare(url);
    expect(blind.differences).toEqual([]);
    expect(blind.notCompared).toContainEqual(expect.stringMatching(/^view adults/));
    if (!postgres) expect(blind.notCompared).toContainEqual(expect.stringMatching(/^trigger people.touch/));

    await db.asAdministrator(
      postgres
        ? `GRANT SELECT ON ALL TABLES IN SCHEMA public TO ${user}`
        : `GRANT SHOW VIEW ON ${db.name}.* TO ${user}`,
    );
    await db.run('ALTER TABLE people DROP CONSTRAINT sane', 'ALTER TABLE people ADD CONSTRAINT sane CHECK (age > 0)');
    const { differences, notCompared } = await compare(url);
    expect(differences.map(({ key }) => key)).toEqual(['check:people.sane']);
    expect(notCompared.join()).not.toMatch(/view|check/);
  });

  it('takes what an SQL object creates for its work, whatever the object is called', async () => {
    const up = [
      'CREATE TABLE audit (id integer PRIMARY KEY, notes text)',
      'CREATE INDEX by_age ON people (age)',
      'ALTER TABLE people ADD CHECK (age > 0)',
      "ALTER TABLE people ALTER COLUMN name SET DEFAULT 'x'",
    ];
    const { compare, newDriftAfter } = await built(engine, [
      table('people', [id, col('age', int()), col('name', varchar(9))]),
      define('Sql', { name: 'extras', up, down: ['DROP TABLE audit'], dependsOn: ['people'] }),
    ]);
    expect(await compare()).toEqual({
      differences: [],
      notCompared: [expect.stringContaining('people.name'), expect.stringContaining('SQL object extras')],
    });
    expect(await newDriftAfter('CREATE TABLE notes (n integer)')).toEqual(['+table:notes']);
    expect(await newDriftAfter('CREATE INDEX by_name ON people (name)')).toEqual(['+index:people.by_name']);
    expect(await newDriftAfter('ALTER TABLE people ALTER COLUMN age SET DEFAULT 3')).toEqual(['~column:people.age']);
    expect(await newDriftAfter('DROP TABLE audit')).toEqual(['-sql:extras']);
  });
});

describeEngines(
  'comparing a database',
  (engine) => {
    it('accounts for objects without a model', async () => {
      const object = (name, up, dependsOn?) => define('Sql', { name, up, down: ['SELECT 1'], dependsOn });
      const { newDriftAfter } = await built(engine, [
        `export const citext = defineExtension('citext');`,
        table('people', [
          id,
          col('age', { dataType: 'public.Positive', defaultValue: 1 }),
          col('mail', { dataType: 'CITEXT', defaultValue: 'x' }),
        ]),
        object('my_domain', ['create domain positive int check (value > 0)']),
        object('log', [
          'create table events (id serial, day date, primary key (id, day)) partition by range (day)',
          'create index on events (day)',
          `do $$ begin execute 'create table events_rest partition of events default'; end $$`,
        ]),
        object(
          'rls',
          ['alter table people enable row level security', 'create policy own on people using (age > 1)'],
          ['people'],
        ),
      ]);
      expect(await newDriftAfter()).toEqual([]);
      expect(await newDriftAfter('CREATE POLICY other ON people USING (true)')).toEqual(['+policy:people.other']);
      expect(await newDriftAfter('ALTER TABLE people DISABLE ROW LEVEL SECURITY')).toEqual(['-sql:rls']);
      expect(await newDriftAfter('CREATE DOMAIN odd AS integer')).toEqual(['+domain:odd']);
      expect(await newDriftAfter('CREATE SEQUENCE spare')).toEqual(['+sequence:spare']);
      expect(await newDriftAfter('CREATE EXTENSION pg_trgm')).toEqual(['+extension:pg_trgm']);
      expect(await newDriftAfter('ALTER TABLE people ALTER id SET INCREMENT 2')).toEqual(['~column:people.id']);
    });
  },
  POSTGRES,
);

describeEngines(
  'comparing a database',
  (engine) => {
    it('sees through what is inherited or chosen by the server', async () => {
      const members = [
        id,
        col('a', varchar(9, { charset: 'latin1' })),
        col('b', varchar(9, { collation: 'utf8mb4_bin', check: `b <> 'é'` })),
        col('c', varchar(9, { charset: 'utf8', check: `c <> 'é'` })),
        col('d', { dataType: 'SET', values: ['x', 'y'], defaultValue: 'y,x' }),
        col('e', { dataType: 'BINARY', length: 4, defaultValue: 'ab' }),
        col('f', { dataType: 'BIT', length: 3, defaultValue: 5 }),
        col('g', int({ isZerofill: true, displayWidth: 4, defaultValue: 7, check: 'g != 1' })),
        col('h', { dataType: 'TIME', defaultValue: '8:00' }),
        index('whole', [{ name: 'a', length: 9 }]),
      ];
      const { db, compare, newDriftAfter } = await built(engine, [
        table('people', members, { charset: 'utf8mb4' }),
        table('tiny', [col('n', int({ check: 'n != 1', nameOfCheckConstraint: 'odd' }))], { engine: 'myisam' }),
      ]);
      await db.run('INSERT INTO tiny VALUES (7)');
      expect(await compare()).toEqual(NONE);
      const recheck = ['ALTER TABLE tiny DROP CONSTRAINT odd', 'ALTER TABLE tiny ADD CONSTRAINT odd CHECK (n != 2)'];
      expect(await newDriftAfter(...recheck)).toEqual(['~check:tiny.odd']);
      expect(await newDriftAfter('ALTER TABLE people MODIFY a varchar(9) COLLATE latin1_bin')).toEqual([
        '~column:people.a',
      ]);
      expect(await newDriftAfter('ALTER TABLE tiny ENGINE = InnoDB')).toEqual(['~table:tiny']);
    });
  },
  MYSQL_FAMILY,
);
