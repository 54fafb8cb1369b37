import { errorsOf, load } from './helpers';

const id = '@PrimaryGeneratedColumn() id: number;';
const col = (name, options) => `@Column({ options: { ${options} } }) ${name}: unknown;`;
const table = (members, above = '', options = '') =>
  `${above} @Table({ name: 't', options: { ${options} } }) export class T { ${id} ${members} }`;
const other = `@Table({ name: 'users' }) export class User { ${id} ${col('n', `type: 'int'`)} }`;

test('all come at once, each at its line, also in a base class of another file', async () => {
  const errors = await errorsOf({
    'base.ts': `import { Column } from 'orm-cli';\nexport class Base {\n\n  @Column() bare: string;\n}`,
    'entities/a.ts': `import { Column, ForeignKey, Index, Table, defineSql } from 'orm-cli'; import { Base } from '../base';
      @Index({ columns: ['bare'] })
      @Index({ columns: ['bar'] })
      @Table({ name: 'a' })
      export class A extends Base {
        @ForeignKey({ table: 'bb' })
        @Column({ options: { dataType: 'VARCHR', nulable: true } })
        x: string;
      }
      @Table({ name: 'b' }) export class B extends Base {}
      export const good = defineSql({ name: 'good', up: 'a', down: 'b' });
      export const half = defineSql({ name: 'half', up: 'a' });`,
  });
  expect(errors).toEqual([
    expect.stringMatching(/^..\/base.ts:4 @Column on Base.bare has no type/),
    'a.ts:3 an index names column "bar", which table "a" does not have. Did you mean "bare"?',
    'a.ts:6 a.x refers to table "bb", which no entity defines. Did you mean "b"?',
    'a.ts:7 @Column on A.x has no option "nulable". Did you mean "nullable"?',
    'a.ts:7 a.x has the type "VARCHR", which PostgreSQL does not know. Did you mean "varchar"?',
    'a.ts:12 defineSql needs the option "down".',
  ]);
});

test('every file that does not load is named, and a shared cause once', async () => {
  const files = {
    'entities/a.ts': `import './c';`,
    'entities/b.ts': `\nconst = 1;`,
    'entities/c.ts': `import 'absent';`,
  };
  expect(await errorsOf(files)).toEqual([
    expect.stringMatching(/^c.ts:1 cannot import "absent"/),
    expect.stringMatching(/^b.ts:2 syntax error/),
  ]);
});

test.each([
  [
    'an option outside `options`',
    table('@Column({ nullable: false }) @Integer() a;'),
    'takes "nullable" inside `options`',
  ],
  [
    'an option of the wrong kind',
    table(col('a', `type: 'varchar', length: '5'`)),
    'needs length to be a whole number, not "5"',
  ],
  ['two types', table(`@String({ type: 'TEXT' }) ${col('a', `type: 'int'`)}`), 'a second, different type'],
  ['a column decorator on a class', table('', '@Column()'), 'belongs on a property'],
  [
    'a default of another type',
    table(col('a', `type: 'uuid', defaultValue: 'gen_random_uuid()'`)),
    'An expression is written sql',
  ],
  ['a default outside the enum', table(col('a', `values: ['open'], defaultValue: 'opn'`)), 'Did you mean "open"?'],
  ['a default that is too long', table(col('a', `type: 'char(2)', defaultValue: 'abc'`)), 'longer than'],
  ['a repeated enum value', table(col('a', `values: ['x', 'x']`)), 'lists the value "x" twice'],
  [
    'an enum with two lists',
    table(col('a', `values: ['x'], enumName: 'e'`) + col('b', `values: ['y'], enumName: 'e'`)),
    'two lists of values',
  ],
  ['a generated text', table(col('a', `type: 'text', isAutoIncrement: true`)), 'only an integer or a UUID'],
  ['a nullable key', table(col('a', `type: 'int', primary: true, nullable: true`)), 'cannot be nullable'],
  ['a sequence option on a plain column', table(col('a', `type: 'int', startWith: 2`)), 'startWith without'],
  ['a start outside the range', table(col('a', `type: 'serial', startWith: 0`)), 'outside minValue and maxValue'],
  ["an extension's type without it", table(col('a', `type: 'citext'`)), `defineExtension('citext')`],
  [
    'a misspelt type beside an extension',
    `defineExtension('citext'); ${table(col('a', `type: 'VARCHR'`))}`,
    'Did you mean "varchar"?',
  ],
  ['two columns of one name', table(`@Integer() @Column({ name: 'id' }) a;`), 'column t.id is declared twice'],
  [
    'two tables of one name',
    `${table('')} @Table({ name: 't' }) export class U { ${id} }`,
    'table t is declared twice',
  ],
  [
    'an index named as a table',
    table('', `@Index({ indexName: 'users', columns: ['id'] })`) + other,
    'that index t.users has already',
  ],
  ['a name that is too long', table(`@Integer() @Column({ name: '${'é'.repeat(32)}' }) a;`), '64 bytes'],
  [
    'a key between unlike types',
    table(`@ForeignKey({ table: 'users' }) ${col('a', `type: 'text'`)}`) + other,
    'joins "a" (text) to users.id (integer)',
  ],
  [
    'a key to a column that is not unique',
    table(`@ForeignKey({ table: 'users', key: 'n' }) @Integer() a;`) + other,
    'neither its primary key nor unique',
  ],
  [
    'a key of unequal lengths',
    table('', `@ForeignKey({ table: 'users', columns: ['id'], key: ['id', 'n'] })`) + other,
    'pairs 1 of its columns with 2',
  ],
  [
    'ends that disagree',
    table(
      `@ForeignKey({ table: 'users', onDelete: 'CASCADE' }) @Integer() a; @ManyToOne({ table: 'users', foreignKey: 'a', onDelete: 'SET NULL' }) u;`,
    ) + other,
    'onDelete twice',
  ],
  [
    'a selector that pairs nothing',
    table(`@ManyToOne(() => User, (t) => [t.id]) u;`) + other,
    'must pair a property of each class',
  ],
  [
    'a target that is no table',
    `class Plain {} ${table(`@ManyToOne(() => Plain, (t, p) => [t.id, p.id]) u;`)}`,
    'class Plain, which is not a table',
  ],
  [
    'a one-sided many-to-many',
    table(`@ManyToMany({ foreignKey: 'user_id' }) users;`) + other,
    '"users" needs a @ManyToMany back to "t"',
  ],
  ['a condition on no column', table(col('a', `type: 'int', check: where({ $gt: { b: 1 } })`)), 'a condition on t:'],
  ['a trigger without a body', table('', `@Trigger({ timing: 'AFTER', event: 'INSERT' })`), 'needs a body'],
  ["MySQL's options", table('', '', `engine: 'MyISAM'`), 'PostgreSQL has no engine'],
  [
    'a key on a virtual column',
    table(`@ComputedColumn({ type: 'int', calculate: '1', stored: false, unique: true }) a;`),
    'is a virtual column, which can be in no key or index',
  ],
  ['a prefix index', table('@String() a;', `@Index({ columns: [{ name: 'a', length: 5 }] })`), 'no prefix indexes'],
  [
    'a value from a package that is not installed',
    `import { MAX } from 'absent'; ${table(col('a', `type: 'varchar', length: MAX`))}`,
    '"MAX" of "absent", which is not installed',
  ],
])('PostgreSQL refuses %s', async (_, source, message) => {
  expect(await errorsOf(source)).toEqual([expect.stringContaining(message)]);
});

test.each([
  ['a schema', table('', '', `schema: 'crm'`), 'MySQL has no schemas'],
  ['an extension', `defineExtension('citext');`, 'MySQL has no extensions'],
  ['a sequence', `defineSequence({ name: 's' });`, 'MySQL has no sequences'],
  ['a sequence option', `@Table() export class T { @PrimaryGeneratedColumn({ cache: 5 }) id; }`, 'so no cache'],
  [
    'a counter that is no key',
    `@Table() export class T { @Integer({ isAutoIncrement: true }) n; }`,
    'must be the first column of a key',
  ],
  ['a unique text', table(col('a', `type: 'text', unique: true`)), 'only a prefix of text column "a"'],
  ['a partial index', table('', `@Index({ columns: ['id'], options: { condition: 'id > 0' } })`), 'no partial indexes'],
  [
    'a key between integers of two sizes',
    table(`@ForeignKey({ table: 'users' }) ${col('a', `type: 'bigint'`)}`) + other,
    'Give both the same type',
  ],
  [
    'SET NULL on a required column',
    table(`@ForeignKey({ table: 'users', onDelete: 'SET NULL' }) ${col('a', `type: 'int', nullable: false`)}`) + other,
    'to be nullable',
  ],
  ['a deferrable unique', table('', '', `unique: { columns: ['id'], deferrable: true }`), 'no deferrable'],
  [
    'a trigger on two events',
    table('', `@Trigger({ timing: 'AFTER', event: ['INSERT', 'DELETE'], triggerFunction: 'SET @a = 1' })`),
    'one event',
  ],
  ['names that differ only in letter case', table('@Integer() ID;'), 'that column t.id has already'],
])('MySQL refuses %s', async (_, source, message) => {
  expect(await errorsOf(source, 'mysql')).toEqual([expect.stringContaining(message)]);
});

describe('patterns that match nothing', () => {
  const patch = { 'migrations/1_a.ingot.json': '{}' };
  const entity = `import { Table } from 'orm-cli'; @Table() export class T {}`;

  test('give an empty schema in a new project, and for a folder that was emptied', async () => {
    expect(await load({})).toMatchObject({
      ingot: { tables: [] },
      warnings: [{ message: expect.stringContaining('no file matches') }],
    });
    expect(await load({ ...patch, 'entities/.gitkeep': '' })).toMatchObject({ ingot: { tables: [] }, warnings: [] });
  });

  test.each([
    ['a folder that is gone', patch, ['entities/**/*.ts']],
    ['a misspelt folder', { 'entities/t.ts': entity }, ['entites/*.ts']],
    ['a misspelt ending', { 'entities/t.entity.ts': entity }, ['entities/*.entiy.ts']],
    ['one of two folders', { ...patch, 'entities/t.ts': entity }, ['entities/*.ts', 'more/*.ts']],
  ])('are an error for %s', async (_, files, entities) => {
    expect(await errorsOf(files, 'postgres', { entities })).toEqual([
      expect.stringContaining(`no file matches "${entities.at(-1)}"`),
    ]);
  });
});

test('entities see .env, with or without dotenv, and tests beside them are passed over', async () => {
  const { ingot } = await load({
    '.env': 'ENTITIES_TEST_PREFIX=app',
    'other.env': 'ENTITIES_TEST_SUFFIX=log',
    'entities/t.spec.ts': 'describe();',
    'entities/t.ts': `import { Table } from 'orm-cli'; import 'dotenv/config'; import dotenv from 'dotenv'; dotenv.config({ path: 'other.env' });
      @Table({ name: process.env.ENTITIES_TEST_PREFIX + process.env.ENTITIES_TEST_SUFFIX }) export default class T {}`,
  });
  expect([ingot.tables[0].name, process.env.ENTITIES_TEST_PREFIX]).toEqual(['applog', undefined]);
});
