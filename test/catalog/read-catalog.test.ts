import { readCatalog } from '../../src/dialects/shared/catalog/catalog';
import { withConnection } from '../../src/dialects/shared/connection/driver';
import { compareDatabase } from '../../src/drift/compare-database';
import { differences } from '../../src/ingot/difference';
import { creationStatements } from '../../src/migrations/generation/creation';
import { createOfflineProject, createProject, describeEngines, MYSQL_FAMILY, POSTGRES } from '../support';
import { SCHEMAS } from './schemas';

async function catalogOf(engine, statements, settings = {}, options?) {
  const project = await createProject(engine, settings, options);
  await project.db.run(...statements);
  const config = await project.config();
  const catalog = await withConnection(config, (connection) => readCatalog(connection, config));
  const table = (name) => catalog.ingot.tables.find((each) => each.name === name);
  const column = (name) => table('people').columns.find((each) => each.name === name);
  return { ...catalog, project, config, table, column };
}

const names = (objects) => objects.map(({ name }) => name);
const literal = (value) => ({ kind: 'literal', value });

describeEngines('reading a catalog', (engine) => {
  it('gives an ingot that builds the same database again, and that the database matches', async () => {
    const { ingot, unmodelled, project, config } = await catalogOf(engine, SCHEMAS[engine]);
    const copy = await catalogOf(engine, []);
    const rebuilt = await withConnection(copy.config, async (connection) => {
      for (const sql of await creationStatements(ingot, config)) await connection.query(sql);
      expect(await compareDatabase(connection, config, ingot)).toEqual({ differences: [], notCompared: [] });
      return readCatalog(connection, config);
    });
    expect(unmodelled).toEqual([]);
    expect(differences(ingot, rebuilt.ingot)).toEqual([]);
    expect(await copy.project.db.catalog()).toEqual(await project.db.catalog());
    expect(JSON.stringify(ingot)).not.toMatch(new RegExp(`${project.db.name}|DEFINER=|public\\.`));
  });

  it('leaves out history tables and what is ignored, with all that belongs to it', async () => {
    const { ingot, table } = await catalogOf(
      engine,
      [
        'CREATE TABLE orm_migrations (n integer)',
        'CREATE TABLE orm_migrations_journal (n integer)',
        'CREATE TABLE migrations (id integer, "timestamp" bigint, name text)',
        'CREATE TABLE typeorm_metadata (type text, "database" text, "schema" text, "table" text, name text, value text)',
        'CREATE TABLE bird_migrations (id integer, name text)',
        'CREATE TABLE queue_jobs (n integer) PARTITION BY HASH (n)',
        'CREATE TABLE people (queue_id integer, legacy integer)',
        'CREATE INDEX queue_order ON people (queue_id)',
      ],
      { ignore: ['queue_*', 'people.legacy'] },
    );
    expect(names(ingot.tables)).toEqual(['bird_migrations', 'people']);
    expect(ingot.sqlObjects).toEqual([]);
    expect(table('people')).toMatchObject({ columns: [{ name: 'queue_id' }], indexes: [] });
  });

  it('needs no more queries for more tables', async () => {
    const { project, config } = await catalogOf(engine, ['CREATE TABLE people (id integer PRIMARY KEY)']);
    const countQueries = () =>
      withConnection(config, async (connection) => {
        let count = 0;
        const query = (sql, params) => (count++, connection.query(sql, params));
        await readCatalog({ ...connection, query }, config);
        return count;
      });
    const few = await countQueries();
    for (let i = 0; i < 5; i++) {
      await project.db.run(
        `CREATE TABLE t${i} (n integer UNIQUE CHECK (n > 0), FOREIGN KEY (n) REFERENCES people (id))`,
      );
    }
    expect(await countQueries()).toBe(few);
  });
});

describeEngines(
  'reading a catalog',
  (engine) => {
    it('gives the canonical form', async () => {
      const { ingot, table, column } = await catalogOf(engine, SCHEMAS[engine]);
      expect(column('id')).toEqual({
        name: 'id',
        type: { name: 'integer' },
        nullable: false,
        generation: { kind: 'serial', sequence: { name: 'people_id_seq' } },
      });
      expect(column('name').default).toEqual(literal("it's \\ 😀"));
      expect(column('age').default).toEqual(literal('-1'));
      expect(column('born').default).toEqual({ kind: 'expression', sql: 'now()' });
      expect(column('big').default).toEqual(literal('5000000000'));
      expect(column('note')).not.toHaveProperty('default');
      expect(column('levels').type).toEqual({ name: 'enum', enum: { schema: 'Odd one', name: 'Level' }, array: true });
      expect(table('people').triggers[1]).toEqual({
        name: 'touched',
        timing: 'BEFORE',
        events: ['INSERT', 'UPDATE'],
        columns: ['name', 'age'],
        when: 'new.age > 1',
        action: { kind: 'call', routine: { name: 'touch' }, arguments: ["it's", '2'] },
      });
      expect(ingot.sequences).toContainEqual({ name: 'countdown', increment: '-1' });
      expect(names(ingot.routines)).toEqual(['glue', 'glue', 'is_even', 'rest', 'touch']);
    });

    it("keeps only the settings that a user made, whatever the server notes among a column's options", async () => {
      const { ingot } = await catalogOf(engine, [
        'CREATE TABLE people (a integer, b integer)',
        'ALTER TABLE people ALTER b SET (n_distinct = 5)',
      ]);
      expect(ingot.sqlObjects.flatMap(({ up }) => up)).toEqual(['ALTER TABLE "people" ALTER "b" SET (n_distinct=5)']);
    });

    it('lists what it has no statement for', async () => {
      const statements = ['CREATE FOREIGN DATA WRAPPER far', 'CREATE PUBLICATION news'];
      const { unmodelled } = await catalogOf(engine, statements, {}, { administrator: true });
      expect(unmodelled).toEqual(['foreign-data wrapper far', 'publication news']);
    });

    it('reads only its own schema, and those that it refers to, where one is configured', async () => {
      const statements = [
        ...['app', 'shared', 'other'].map((schema) => `CREATE SCHEMA ${schema}`),
        'CREATE TABLE shared.users (id integer PRIMARY KEY)',
        'CREATE TABLE app.tasks (owner integer REFERENCES shared.users)',
        'CREATE TABLE other.things (n integer)',
        'CREATE TABLE public.strays (n integer)',
      ];
      const { ingot } = await catalogOf(engine, statements, { schema: 'app' });
      expect(ingot.tables.map(({ schema, name }) => [schema, name])).toEqual([
        [undefined, 'tasks'],
        ['shared', 'users'],
      ]);
    });
  },
  POSTGRES,
);

describeEngines(
  'reading a catalog',
  (engine) => {
    it('gives the canonical form', async () => {
      const { table, column } = await catalogOf(engine, SCHEMAS[engine]);
      expect(column('tags')).toEqual({ name: 'tags', type: { name: 'json' }, nullable: true, default: literal('[]') });
      expect(column('bio').default).toEqual(literal("it's \\ é"));
      expect(column('word').default).toEqual(literal('NULL'));
      expect(column('made').default).toBeUndefined();
      expect(column('seen')).toMatchObject({
        default: { sql: 'CURRENT_TIMESTAMP(3)' },
        onUpdate: 'CURRENT_TIMESTAMP(3)',
      });
      expect(column('label').computed).toEqual({ expression: "concat(`name`,'é\\'s')", stored: false });
      expect(column('legacy').charset).toBe('latin1');
      expect(table('places').columns[1].charset).toBeUndefined();
      expect(names(table('people').checks)).toEqual(['sane']);
      expect(table('pets').indexes).toEqual([{ name: 'owned', parts: [{ column: 'owner' }] }]);
      expect(table('people').triggers[1].action).toEqual({
        kind: 'body',
        body: "SET NEW.word = 'it''s'",
        follows: 'first',
      });
    });

    it('translates a routine that was written in another sql_mode', async () => {
      const { ingot } = await catalogOf(engine, [
        `SET sql_mode = 'ANSI_QUOTES,NO_BACKSLASH_ESCAPES'`,
        String.raw`CREATE PROCEDURE p() SELECT 'a\b "c"' AS "d"`,
      ]);
      expect(ingot.routines[0].body).toBe('SELECT \'a\\\\b "c"\' AS `d`');
    });

    it('recovers characters that the catalog cannot hold, or says that it could not', async () => {
      const { table, column, unmodelled, project } = await catalogOf(engine, [
        `CREATE TABLE people (a varchar(5) DEFAULT '😀', b text DEFAULT ('😀'), CONSTRAINT calm CHECK (a <> '😡'))`,
      ]);
      expect(table('people').checks[0].expression).toBe("`a` <> '😡'");
      const [[version]] = await project.db.query('SELECT VERSION()');
      if (version === '8.0.19')
        return expect(unmodelled).toEqual(['people.a', 'people.b'].map((name) => expect.stringContaining(name)));
      expect(column('b').default).toEqual(literal('😀'));
      if (engine === 'mysql') expect(column('a').default).toEqual(literal('😀'));
      expect(unmodelled).toEqual(engine === 'mysql' ? [] : [expect.stringContaining('people.a')]);
    });
  },
  MYSQL_FAMILY,
);

it('reads the embedded database as it does a server', async () => {
  const config = await createOfflineProject('postgres').config({ url: 'embedded::memory:' });
  await withConnection(config, async (connection) => {
    for (const sql of SCHEMAS.postgres) await connection.query(sql);
    const { ingot, unmodelled } = await readCatalog(connection, config);
    expect(names(ingot.tables)).toEqual([
      'a.b',
      'animals',
      'birds',
      'defaults',
      'events',
      'keyless',
      'people',
      'ranges',
      'remarks',
    ]);
    expect(unmodelled).toEqual([]);
  });
});

describeEngines(
  'the default of a TIMESTAMP',
  (engine) => {
    it('is read in UTC, in whichever zone its table was last altered', async () => {
      const { column, project } = await catalogOf(engine, [
        `CREATE TABLE people (seen timestamp NULL DEFAULT '2027-01-01 00:00:00')`,
        `SET time_zone = '+12:45'`,
        'ALTER TABLE people ADD age integer',
        `SET time_zone = '+00:00'`,
      ]);
      expect(column('seen').default).toEqual({ kind: 'literal', value: '2027-01-01 00:00:00' });
      expect((await project.db.catalog()).join()).toContain('2027-01-01 00:00:00');
    });
  },
  MYSQL_FAMILY,
);
