import { load, tablesOf } from './helpers';

const id = '@PrimaryGeneratedColumn() id: number;';
const int = (name, options = '') => `@Column({ options: { dataType: 'INTEGER', ${options} } }) ${name}: number;`;
const keysOf = (table) =>
  table.foreignKeys.map((key) => `${key.columns}>${key.references.name}.${key.referencedColumns}`);
const namesOf = (objects) => objects.map((each) => each.name);

describe('names', () => {
  const source = `@Index({ columns: ['a', { expression: 'a + 1' }] })
    @Trigger({ timing: 'before', event: 'insert', triggerFunction: 'BEGIN END;' })
    @Table({ name: 't', options: { checkConstraint: [{ check: 'a > 1' }, { check: 'a > 2' }] } }) export class T { ${id}
      @ForeignKey({ table: 't' }) ${int('a', `check: 'a > 0'`)} ${int('b', 'unique: true')}
      @Column({ options: { dataType: 'ENUM', values: ['x'] } }) e: string; }`;

  test('are derived on PostgreSQL', async () => {
    const { ingot } = await load(source);
    const [t] = ingot.tables;
    const members = [
      t.primaryKey,
      t.columns[0].generation.sequence,
      t.uniques,
      t.checks,
      t.foreignKeys,
      t.indexes,
      t.triggers,
    ];
    expect(namesOf([members, ingot.enums, ingot.routines].flat(2)).join(' ')).toBe(
      't_pkey t_id_seq t_b_key t_a_check t_check t_check1 t_a_fkey t_a_expr_idx t_before_insert_trigger t_e_enum t_before_insert_trigger_fn',
    );
  });

  test('on MySQL a unique is an index, and an index that covers a key backs it', async () => {
    const { t } = await tablesOf(source, 'mysql');
    expect([t.primaryKey.name, t.uniques, namesOf(t.indexes)]).toEqual(['PRIMARY', [], ['t_b_key', 't_a_expr_idx']]);
    expect(namesOf((await tablesOf(source.replace(`'a', {`, `'b', {`), 'mysql')).t.indexes)).toContain('t_a_fkey');
  });

  test('give way to a given name and to each other, whatever the order of the classes', async () => {
    const classes = [
      `@Table({ name: 'a_b' }) export class AB { ${int('c', 'unique: true')} }`,
      `@Table({ name: 'a' }) export class A { ${int('b_c', 'unique: true')} }`,
      `@Table({ name: 'a_b_c_key' }) export class Taken {}`,
    ];
    for (const order of [classes, classes.toReversed()]) {
      const { a, a_b } = await tablesOf(order.join('\n'));
      expect(namesOf([...a.uniques, ...a_b.uniques])).toEqual(['a_b_c_key1', 'a_b_c_key2']);
    }
  });

  test('underscored turns only derived names to snake case, and lists take properties', async () => {
    const { http_request: table } =
      await tablesOf(`@Table({ options: { underscored: true, primaryKeys: ['userID'], unique: ['keptName'] } })
      export class HTTPRequest { ${int('userID')} @Integer() @Column({ name: 'Kept' }) keptName: number; }`);
    expect([table.primaryKey.columns, table.uniques[0].columns, table.columns[0].nullable]).toEqual([
      ['user_id'],
      ['Kept'],
      false,
    ]);
  });

  test('the default schema is left out', async () => {
    const schemas = async (settings) =>
      (
        await load(
          ['public', 'app']
            .map(
              (schema) => `@Table({ name: '${schema}', options: { schema: '${schema}' } }) export class T${schema} {}`,
            )
            .join('\n'),
          'postgres',
          settings,
        )
      ).ingot.tables.map((table) => table.schema);
    expect([await schemas({}), await schemas({ schema: 'app' })]).toEqual([
      ['app', undefined],
      [undefined, 'public'],
    ]);
  });
});

describe('columns', () => {
  test("a base's come first, and a subclass may redefine one", async () => {
    const { T } = await tablesOf(`@Index({ columns: ['a'] }) abstract class Base { ${id} ${int('a')} }
      @Table() export class T extends Base { ${int('b')} @String() a: string; }`);
    expect([T.columns.map(({ name, type }) => `${name} ${type.name}`), namesOf(T.indexes)]).toEqual([
      ['id integer', 'a varchar', 'b integer'],
      ['T_a_idx'],
    ]);
  });

  test('generated values', async () => {
    const source = `@Table() export class T { @PrimaryGeneratedColumn({ type: 'UUID' }) id: string;
      @Column({ options: { dataType: 'BIGSERIAL', unique: true, startWith: 5, incrementBy: 1 } }) n: number; }`;
    const shown = async (engine) =>
      (await tablesOf(source, engine)).T.columns.map((column) => column.default?.sql ?? column.generation);
    expect(await shown('postgres')).toEqual([
      'gen_random_uuid()',
      { kind: 'serial', sequence: { name: 'T_n_seq', start: '5' } },
    ]);
    expect(await shown('mysql')).toEqual(['uuid()', { kind: 'autoIncrement', start: '5' }]);
  });

  test('an identity keeps only the options that are not defaults', async () => {
    const { T } =
      await tablesOf(`@Table() export class T { @PrimaryGeneratedColumn({ type: 'SMALLINT', always: true, sequenceName: 's',
      minValue: 3, startWith: 3, maxValue: 32767, cache: 1, isCycle: true }) id: number; }`);
    expect(T.columns[0].generation).toEqual({
      kind: 'identity',
      always: true,
      sequence: { name: 's', min: '3', cycle: true },
    });
  });

  test('enums are shared by name, come from TypeScript, and may be unused', async () => {
    const source = `enum Level { Low, High } export const mood = defineEnum({ name: 'mood', values: ['up'] }); defineEnum({ name: 'spare', values: [] });
      @Table() export class T { @Column({ options: { dataType: 'ENUM', enumName: 'level' } }) a; @Column({ options: { values: Level, enumName: 'level' } }) b;
        @Column({ options: { dataType: 'mood' } }) c; }`;
    const { ingot } = await load(source);
    expect(ingot.enums.map(({ name, values }) => `${name}(${values})`)).toEqual(['mood(up)', 'spare()', 'level(0,1)']);
    expect(ingot.tables[0].columns.map(({ type }) => type.enum.name)).toEqual(['level', 'level', 'mood']);
    const inline = (await load(source, 'mysql')).ingot;
    expect([inline.enums, inline.tables[0].columns.map(({ type }) => type.values)]).toEqual([
      [],
      [['0', '1'], ['0', '1'], ['up']],
    ]);
  });

  test("a collation brings its character set, and one that is the table's is left out", async () => {
    const { T } = await tablesOf(
      `@Table({ options: { collation: 'UTF8_bin', engine: 'innodb' } }) export class T {
      @String({ collation: 'utf8mb3_bin' }) a: string; @String({ collation: 'latin1_bin' }) b: string; }`,
      'mysql',
    );
    expect([T, ...T.columns].map(({ charset, collation }) => [charset, collation])).toEqual([
      ['utf8mb3', 'utf8mb3_bin'],
      [undefined, undefined],
      ['latin1', 'latin1_bin'],
    ]);
    expect(T.engine).toBeUndefined();
  });

  test('a type may come from an extension or an SQL object', async () => {
    const { T } =
      await tablesOf(`export const objects = [defineExtension('citext'), defineSql({ name: 'year', up: 'CREATE DOMAIN year AS int', down: 'DROP DOMAIN year' })];
      @Table() export class T { @Column({ options: { dataType: 'CITEXT[]' } }) a; @Column({ options: { dataType: 'year' } }) b; @Column({ options: { dataType: sql\`"Odd"\` } }) c; }`);
    expect(T.columns.map(({ type }) => type)).toEqual([
      { name: 'citext', array: true },
      { name: 'year' },
      { name: '"Odd"' },
    ]);
  });

  test('renamedFrom gives hints, and locate gives lines', async () => {
    const { hints, locate } = await load(
      `@Table({ name: 'b', renamedFrom: 'a' })\nexport class B {\n @Column({ renamedFrom: 'x', options: { type: 'int' } }) y: number; }`,
    );
    expect(hints).toEqual([
      { table: { name: 'b' }, from: 'a' },
      { table: { name: 'b' }, column: 'y', from: 'x' },
    ]);
    expect(['table:b', 'column:b.y', 'table:c'].map((key) => locate(key)?.line)).toEqual([3, 5, undefined]);
  });
});

describe('relations', () => {
  const both = (person, pet) =>
    tablesOf(
      `@Table({ name: 'people' }) export class Person { ${id} ${person} } @Table({ name: 'pets' }) export class Pet { ${id} ${int('ownerId')} ${pet} }`,
    );

  test('both ends give one constraint, with the options of either', async () => {
    const { pets } = await both(
      `@OneToMany(() => Pet, (person, pet) => [person.id, pet.ownerId], { onDelete: 'cascade' }) pets;`,
      `@ManyToOne(() => Person, (pet, person) => [pet.ownerId, person.id], { name: 'owned' }) owner;`,
    );
    expect(pets.foreignKeys).toEqual([
      {
        name: 'owned',
        columns: ['ownerId'],
        references: { name: 'people' },
        referencedColumns: ['id'],
        onDelete: 'CASCADE',
      },
    ]);
  });

  test('a one-to-one is held by the side that is not the key, whichever declares it', async () => {
    const { people, pets } = await both(
      `@OneToOne(() => Pet, (person, pet) => [person.id, pet.ownerId]) pet;`,
      `@OneToOne(() => Person, (pet, person) => [pet.ownerId, person.id]) owner;`,
    );
    expect([keysOf(people), keysOf(pets), namesOf(pets.uniques)]).toEqual([
      [],
      ['ownerId>people.id'],
      ['pets_ownerId_key'],
    ]);
  });

  test('a one-to-many by names finds the table that has the column', async () => {
    const there = await both(`@OneToMany({ foreignKey: 'ownerId', referenceColumn: 'id' }) pets;`, '');
    const here = await both(`${int('petId')} @OneToMany({ foreignKey: 'petId', referenceColumn: 'id' }) pets;`, '');
    expect([keysOf(there.pets), keysOf(here.people)]).toEqual([['ownerId>people.id'], ['petId>pets.id']]);
  });

  test('many-to-many gives one junction for each pair of sides', async () => {
    const side = (property, table, column, through) =>
      `@ManyToMany({ table: '${table}', foreignKey: '${column}', through: ${through} }) ${property};`;
    const tables = await both(
      side('a', 'pets', 'pet_id') +
        side('b', 'pets', 'pet_id', `'sitters'`) +
        side('c', 'people', 'friend_id') +
        side('d', 'people', 'person_id'),
      side('a', 'people', 'person_id') + side('b', 'people', 'person_id', `'sitters'`),
    );
    expect(Object.values(tables).map(({ name, junction }) => `${name}${junction ? '*' : ''}`)).toEqual([
      'people',
      'people_people*',
      'people_pets*',
      'pets',
      'sitters',
    ]);
    expect([tables.people_pets.primaryKey.columns, keysOf(tables.people_pets)]).toEqual([
      ['person_id', 'pet_id'],
      ['person_id>people.id', 'pet_id>pets.id'],
    ]);
  });

  test('an ignored table is left out, and may be referred to', async () => {
    const source = `@Table({ name: 'queue_jobs' }) export class Job { ${id} }
      @Table() export class T { @ForeignKey({ table: 'queue_jobs' }) ${int('a')} @ForeignKey({ table: 'auth.users', key: 'id' }) ${int('b')} }`;
    const tables = await tablesOf(source, 'postgres', { ignore: ['queue_*', 'auth.*'] });
    expect([Object.keys(tables), keysOf(tables.T)]).toEqual([['T'], ['a>queue_jobs.id', 'b>users.id']]);
  });
});

describe('triggers and other objects', () => {
  test('PostgreSQL: a shared function, arguments, columns and a condition', async () => {
    const shared = `timing: 'AFTER', triggerFunctionName: 'audit', triggerFunction: 'BEGIN RETURN NULL; END;'`;
    const { ingot } = await load(`@Trigger({ name: 'a', event: ['DELETE', 'INSERT'], perStatement: true, ${shared} })
      @Trigger({ name: 'b', event: 'UPDATE', columns: ['id'], when: where({ $gt: { 'NEW.id': 1 } }), ${shared} })
      @Trigger({ name: 'c', event: 'INSERT', timing: 'BEFORE', triggerFunctionName: 'built_in', arguments: ['x'] }) @Table() export class T { ${id} }`);
    expect(namesOf(ingot.routines)).toEqual(['audit']);
    expect(ingot.tables[0].triggers).toMatchObject([
      { events: ['INSERT', 'DELETE'], perStatement: true },
      { columns: ['id'], when: 'NEW."id" > 1' },
      { action: { kind: 'call', routine: { name: 'built_in' }, arguments: ['x'] } },
    ]);
  });

  test('MySQL: those of one timing and event fire from the top down', async () => {
    const trigger = (name, event) =>
      `@Trigger({ name: '${name}', timing: 'BEFORE', event: '${event}', triggerFunction: 'SET @n = 1;' })`;
    const { T } = await tablesOf(
      `${trigger('z', 'INSERT')} ${trigger('u', 'UPDATE')} ${trigger('a', 'INSERT')} @Table() export class T { ${id} }`,
      'mysql',
    );
    expect(T.triggers.map(({ action }) => action)).toEqual(
      [undefined, undefined, 'z'].map((follows) => ({ kind: 'body', body: 'SET @n = 1', follows })),
    );
  });

  test('views, routines, sequences and extensions, exported or not', async () => {
    const { ingot } = await load(`defineExtension('citext'); defineExtension('citext', { schema: 'public' });
      export const s = defineSequence({ name: 's', type: 'int', incrementBy: -1, maxValue: -1 });
      export const f = defineFunction({ name: 'f', parameters: 'a int', returns: 'int', body: 'SELECT a', attributes: 'IMMUTABLE' });
      export const p = defineProcedure({ name: 'p', schema: 'x', body: ' BEGIN END' });
      @View({ name: 'v', sql: 'SELECT 1;', security: 'invoker', checkOption: 'local' }) class V {}`);
    expect(ingot).toMatchObject({
      extensions: [{ name: 'citext' }],
      routines: [
        { name: 'f', language: 'sql', returns: 'int' },
        { schema: 'x', name: 'p', parameters: '', language: 'plpgsql' },
      ],
    });
    expect(ingot.sequences).toEqual([{ name: 's', type: 'integer', increment: '-1' }]);
    expect(ingot.views).toEqual([
      { name: 'v', className: 'V', sql: 'SELECT 1', security: 'invoker', checkOption: 'LOCAL' },
    ]);
    expect(JSON.parse(JSON.stringify(ingot))).toEqual(ingot);
  });

  test('warnings: || on MySQL, and a class without @Table', async () => {
    const { warnings } = await load(
      `export class Lost { ${id} }\n@Table() export class T { ${int('a', `check: "a || a"`)} ${int('b', `check: "b <> '||'"`)} }`,
      'mysql',
    );
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('Lost has no @Table'),
      expect.stringMatching(/T_a_check.*\|\| means OR/),
    ]);
  });
});
