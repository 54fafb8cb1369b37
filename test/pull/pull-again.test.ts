import { pullEntities } from '../../src/pull/pull-entities';
import { createProject, describeEngines, MYSQL_FAMILY, POSTGRES } from '../support';
import { entityFiles, expectExact, expectToCompile, pull, pulled } from './helpers';
import { KEYS } from './schemas';

/** A project whose entities built its database, which these statements then changed. */
async function changed(engine, source, statements) {
  const project = await createProject(engine);
  project.write('entities/schema.ts', source);
  await project.deploy();
  project.remove('migrations');
  await project.db.run('DROP TABLE IF EXISTS orm_migrations, orm_migrations_journal', ...statements);
  return project;
}

const HANDWRITTEN = `// Our people.
import { Column, Index, PrimaryGeneratedColumn, String as Text, Table } from 'orm-cli';

const SHORT = 20;

/** Someone we know. */
@Index({ indexName: 'by_age', columns: ['years'] })
@Table({ name: 'people' })
export class Human {
  @PrimaryGeneratedColumn() id!: number;

  /** What they are called. */
  @Text({ length: 40 })
  @Column({
    name: 'name',
    // Agreed with support.
    options: { nullable: false, check: "name   <>  ''" },
  })
  label!: Uppercase<string>; // shouted

  @Column({ name: 'age', options: { dataType: 'INT' } })
  years!: number | null;

  @Column({ options: { dataType: "VARCHAR", length: SHORT } })
  city!: string | null;

  @Column({ options: { dataType: 'TEXT' } })
  unused!: string | null;

  @Column({ options: { dataType: 'TEXT' } })
  motto!: string | null;

  greet( ):string { return this.label + this.motto }
}
`;

describeEngines('pulling again', (engine) => {
  const postgres = engine === 'postgres';

  test('changes what differs, and nothing that the user wrote', async () => {
    const project = await changed(engine, HANDWRITTEN, [
      postgres
        ? 'ALTER TABLE people ALTER name TYPE varchar(80), ALTER name DROP NOT NULL, ALTER city SET NOT NULL'
        : 'ALTER TABLE people MODIFY name varchar(80), MODIFY city varchar(20) NOT NULL',
      postgres ? 'DROP INDEX by_age' : 'DROP INDEX by_age ON people',
      'ALTER TABLE people DROP COLUMN unused, DROP COLUMN motto, ADD born_on date',
      'CREATE TABLE pets (owner_id int, CONSTRAINT owned FOREIGN KEY (owner_id) REFERENCES people (id))',
    ]);
    const { fileChanges, warnings } = await pull(project);
    expect(fileChanges).toEqual([
      { path: project.path('entities/pet.ts'), action: 'created' },
      { path: project.path('entities/schema.ts'), action: 'updated' },
    ]);
    expect(project.read('entities/schema.ts')).toBe(`// Our people.
import { Column, OneToMany, PrimaryGeneratedColumn, String as Text, Table } from 'orm-cli';
import type { Pet } from './pet';

const SHORT = 20;

/** Someone we know. */
@Table({ name: 'people' })
export class Human {
  @PrimaryGeneratedColumn() id!: number;

  /** What they are called. */
  @Text({ length: 80 })
  // Agreed with support.
  @Column({ name: 'name', options: { check: "name   <>  ''" } })
  label!: Uppercase<string> | null; // shouted

  @Column({ name: 'age', options: { dataType: 'INT' } })
  years!: number | null;

  @Column({ options: { dataType: "VARCHAR", length: SHORT, nullable: false } })
  city!: string;

  @Column({ name: 'born_on', options: { dataType: 'DATE' } })
  bornOn!: Date | null;

  motto!: string | null;

  @OneToMany({ table: 'pets', foreignKey: 'owner_id' })
  pets?: Pet[];

  greet( ):string { return this.label + this.motto }
}
`);
    expect(project.read('entities/pet.ts')).toContain('owner?: Human | null;');
    expect(warnings.map(({ message }) => message)).toEqual([
      'column people.unused is not in the database, so the property unused was removed.',
      'column people.motto is not in the database, so the property motto is now a plain one.',
    ]);
    expect((await pull(project)).fileChanges).toEqual([]);
    await expectExact(project);
  });

  test('follows keys, constraints and tables as they come and go', async () => {
    const project = await pulled(engine, KEYS);
    project.write('entities/tag.ts', project.read('entities/tag.ts').replace('parent?:', 'mother?:'));
    const dropKey = postgres ? 'DROP CONSTRAINT' : 'DROP FOREIGN KEY';
    await project.db.run(
      `ALTER TABLE tags ${dropKey} tags_parent_id_fkey`,
      `ALTER TABLE votes ${dropKey} vote_pair, ${dropKey} once`,
      `DROP TABLE post_tags`,
      `ALTER TABLE votes ADD PRIMARY KEY (post_id, tag_id), ADD CONSTRAINT positive CHECK (tag_id > 0)`,
      `ALTER TABLE a DROP CONSTRAINT a_b_c_key1`,
      `ALTER TABLE a ADD PRIMARY KEY (b_c)`,
      `ALTER TABLE a_b DROP CONSTRAINT a_b_c_key`,
      `ALTER TABLE a_b ADD post_id int, ADD CONSTRAINT a_b_post_id_key UNIQUE (post_id), ADD FOREIGN KEY (post_id) REFERENCES posts (id)`,
      `CREATE UNIQUE INDEX by_id ON tags (id)`,
      `ALTER TABLE tags ADD version int NOT NULL, ${postgres ? 'DROP CONSTRAINT tags_pkey CASCADE' : 'DROP PRIMARY KEY'}, ADD PRIMARY KEY (version, id)`,
      `ALTER TABLE tags ADD CONSTRAINT above FOREIGN KEY (parent_id) REFERENCES tags (id) ON DELETE SET NULL`,
      `CREATE VIEW slugs AS SELECT slug FROM posts`,
    );
    const { warnings } = await pull(project);
    expect(warnings.map(({ message }) => message)).toEqual([
      'table post_tags is not in the database, so its @Table was commented out.',
    ]);
    const files = entityFiles(project);
    expect(files['tag.ts']).toContain(`referenceColumn: 'id', name: 'above', onDelete: 'SET NULL' })\n  mother?:`);
    expect(files['post.ts']).not.toContain('ManyToMany');
    expect(files['post-tag.ts']).toContain(`// @Table({ name: 'post_tags'`);
    await expectExact(project);
    expectToCompile(project);
  });
});

describeEngines(
  'pulling again',
  (engine) => {
    test('updates enums, functions, views and triggers where they are', async () => {
      const project = await changed(
        engine,
        `import * as orm from 'orm-cli';

export const old = orm.defineSequence({ name: 'old' });

// Doubles.
export const double = orm.defineFunction({ name: 'twice', parameters: 'n int', returns: 'int', body: 'SELECT n * 2' });

@orm.Trigger({ name: 'touch', timing: 'BEFORE', event: 'INSERT', triggerFunction: 'BEGIN RETURN NEW; END' })
@orm.Table({ name: 'jobs', options: { unique: [['id', 'state'], { name: 'once', columns: ['code'] }] } })
export class Job {
  @orm.Integer({ isAutoIncrement: true }) id!: number;
  @orm.Column({ options: { values: ['new', 'done'] } }) state!: 'new' | 'done' | null;
  @orm.Column({ options: { dataType: 'varchar(9)' } }) code!: string | null;
}

@orm.View({ name: 'ids', sql: 'select id from jobs' })
export class Ids {}
`,
        [
          `DROP SEQUENCE old`,
          `ALTER TYPE jobs_state_enum ADD VALUE 'lost'`,
          `CREATE TYPE size AS ENUM ('s', 'l')`,
          `CREATE OR REPLACE FUNCTION twice(n int) RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT n + n'`,
          `CREATE FUNCTION one() RETURNS int LANGUAGE sql AS 'SELECT 1'`,
          `CREATE OR REPLACE FUNCTION jobs_touch_fn() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'`,
          `DROP TRIGGER touch ON jobs`,
          `CREATE TRIGGER touch AFTER INSERT ON jobs FOR EACH ROW EXECUTE FUNCTION jobs_touch_fn()`,
          `CREATE OR REPLACE VIEW ids AS SELECT id FROM jobs WHERE false`,
          `ALTER TABLE jobs DROP CONSTRAINT jobs_id_state_key, ADD PRIMARY KEY (id), ALTER code TYPE varchar(12),
             ADD size size, ADD n int DEFAULT one()`,
        ],
      );
      await pull(project);
      expect(project.read('entities/schema.ts')).toBe(`import * as orm from 'orm-cli';
import { Column, defineFunction, PrimaryGeneratedColumn, sql } from 'orm-cli';
import type { Size } from './enums';

// export const old = orm.defineSequence({ name: 'old' });

// Doubles.
export const double = orm.defineFunction({
  name: 'twice',
  parameters: 'n int',
  returns: 'int',
  body: 'SELECT n + n',
  attributes: 'IMMUTABLE',
});

@orm.Trigger({ name: 'touch', timing: 'AFTER', event: 'INSERT', triggerFunction: 'BEGIN RETURN NULL; END' })
@orm.Table({ name: 'jobs', options: { unique: { name: 'once', columns: ['code'] } } })
export class Job {
  @PrimaryGeneratedColumn() id!: number;
  @orm.Column({ options: { values: ['new', 'done', 'lost'] } }) state!: 'new' | 'done' | 'lost' | null;
  @orm.Column({ options: { dataType: 'VARCHAR', length: 12 } }) code!: string | null;

  @Column({ options: { dataType: 'ENUM', enumName: 'size' } })
  size!: Size | null;

  @Column({ options: { dataType: 'INTEGER', defaultValue: sql\`one()\` } })
  n!: number | null;
}

@orm.View({
  name: 'ids',
  sql: \`SELECT jobs.id
   FROM jobs
  WHERE false\`,
})
export class Ids {}

export const one = defineFunction({ name: 'one', returns: 'integer', body: 'SELECT 1' });
`);
      await expectExact(project);
      expectToCompile(project);
    });

    test('gives a junction a class once it differs from the usual one, and widens a generated key', async () => {
      const side = (name, other) => `@Table({ name: '${name}s' })
export class ${name.toUpperCase()} {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToMany({ foreignKey: '${other}_id' }) ${other}s?: unknown[];
}\n`;
      const imports = `import { ManyToMany, PrimaryGeneratedColumn, Table } from 'orm-cli';\n`;
      const project = await changed(engine, imports + side('x', 'y') + side('y', 'x'), [
        'ALTER TABLE xs ALTER id TYPE bigint',
        'ALTER TABLE xs_ys ALTER x_id TYPE bigint',
      ]);
      await pull(project);
      expect(project.read('entities/schema.ts')).toContain(`
  @PrimaryGeneratedColumn({ type: 'BIGINT' }) id!: string;
  @ManyToMany({ foreignKey: 'y_id', through: 'xs_ys' }) ys?: unknown[];
}`);
      await expectExact(project);
    });

    test('names what a base class or a constant keeps it from changing', async () => {
      const source = `import { Column, Table } from 'orm-cli';
abstract class Base {
  @Column({ options: { dataType: 'INT' } }) n!: number;
}
@Table({ name: 'a' }) export class A extends Base {}
@Table({ name: 'b' }) export class B extends Base {}
`;
      const project = await changed(engine, source, ['ALTER TABLE a ALTER n TYPE bigint']);
      const { fileChanges, notPulled } = await pullEntities(await project.config());
      expect(fileChanges).toEqual([]);
      expect(notPulled).toEqual([
        {
          message: 'column a.n is bigint NULL in the database, but integer NULL here. Change it by hand.',
          location: { file: project.path('entities/schema.ts'), line: 3 },
        },
      ]);
    });

    test.each([
      ['CRLF and a byte-order mark', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
      ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ])('keeps a file in %s', async (_, encode) => {
      const project = await pulled(engine, ['CREATE TABLE notes (a int)']);
      const text = project.read('entities/note.ts');
      project.write('entities/note.ts', encode(text));
      await project.db.run('ALTER TABLE notes ALTER a TYPE smallint');
      await pull(project);
      expect(project.read('entities/note.ts')).toBe(encode(text.replace('INTEGER', 'SMALLINT')).toString());
    });

    test.each([[['post', 'vote']], [['post-tag']], [['cover']]])('writes %p again once deleted', async (names) => {
      const project = await pulled(engine, KEYS);
      const whole = entityFiles(project);
      project.remove(...names.map((name) => `entities/${name}.ts`));
      await pull(project);
      expect(entityFiles(project)).toEqual(whole);
    });
  },
  POSTGRES,
);

describeEngines(
  'pulling again',
  (engine) => {
    test('keeps triggers in the order that they fire, and follows a change of collation', async () => {
      const trigger = (name, order = '') =>
        `CREATE TRIGGER ${name} BEFORE INSERT ON t FOR EACH ROW ${order} SET NEW.n = 1`;
      const project = await pulled(engine, [
        'CREATE TABLE t (n int, s char(2))',
        trigger('a'),
        trigger('b'),
        trigger('d'),
      ]);
      await project.db.run(trigger('c', 'FOLLOWS a'), 'ALTER TABLE t COLLATE latin1_bin');
      await pull(project);
      expect(project.read('entities/t.ts').match(/(?<=@Trigger\(\{ name: ')\w/g)).toEqual(['a', 'c', 'b', 'd']);
      await expectExact(project);
    });
  },
  MYSQL_FAMILY,
);
