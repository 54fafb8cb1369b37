import { relative } from 'node:path';
import { loadSchema } from '../../src/entities/load-schema';
import { csdlOf } from '../../src/export/csdl';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { createOfflineProject } from '../support';
import { install, withImports } from './install';
import { ID } from './schemas';

function projectOf(files, engine = 'postgres', settings = {}, version = 'typeorm') {
  const project = install(createOfflineProject(engine, { entities: ['src/**/*.entity.ts'], ...settings }), version);
  const all = typeof files === 'string' ? { 'src/a.entity.ts': withImports(files) } : files;
  for (const [name, content] of Object.entries(all)) project.write(name, content);
  return project;
}

const load = async (...args) => loadSchema(await projectOf(...args).config());
const namesOf = ({ ingot }) => ingot.tables.map((table) => table.name);
const typesOf = (table) => Object.fromEntries(table.columns.map(({ name, type }) => [name, type.name]));

/** The errors, or else the warnings, each as `file:line message`. */
async function remarksOn(...args) {
  const project = projectOf(...args);
  const problems = await loadSchema(await project.config()).then(
    ({ warnings }) => warnings,
    (error) => error.problems ?? Promise.reject(error),
  );
  const place = ({ file, line = '' }) => `${relative(project.dir, file)}:${line} `;
  return problems.map(({ message, location }) => `${location ? place(location) : ''}${message}`);
}

const NOTE = withImports(`@Entity() export class Note { ${ID} }`);
const DATA_SOURCE = { typeorm: { dataSource: 'src/data-source.ts' } };

describe('an application', () => {
  it('loads with aliases, barrels, cycles, .env and packages that are not installed', async () => {
    const schema = await load({
      'tsconfig.json': `{ "compilerOptions": { "paths": { "@app/*": ["./src/*"] } } }`,
      '.env': 'USER_TABLE=members',
      'src/index.ts': `export * from './users/user.entity'; export * from './posts/post.entity.js';`,
      'src/config.ts': `import { ConfigService, registerAs } from '@nestjs/config'; import { z } from 'zod';
        export default registerAs('app', () => z.object({}).parse(process.env));
        export const table = new ConfigService().get('USER_TABLE'); export const Email = z.string().email();`,
      'src/base.ts': `import { PrimaryGeneratedColumn } from 'typeorm'; import { AggregateRoot } from '@nestjs/cqrs';
        import { randomKey } from 'some-key-maker';
        export abstract class Base extends AggregateRoot { ${ID} key = randomKey(); }`,
      'src/users/user.entity.ts': `import 'reflect-metadata'; import * as orm from 'typeorm';
        import { ApiProperty } from '@nestjs/swagger'; import { Field, ObjectType } from '@nestjs/graphql';
        import { IsEmail } from 'class-validator'; import { EncryptionTransformer } from 'typeorm-encrypted';
        import { Post } from '@app/index'; import { Base } from 'src/base'; import { table } from '../config';
        @ObjectType() @orm.Entity(table) export class User extends Base {
          @ApiProperty() @Field() @IsEmail() @orm.Column({ transformer: new EncryptionTransformer({}) }) email: string;
          @orm.OneToMany(() => Post, (post) => post.author) posts: Post[];
        }`,
      'src/posts/post.entity.ts': `import { Entity, ManyToOne, type Relation } from 'typeorm';
        import { Column } from 'typeorm/decorator/columns/Column'; import { User } from '..'; import { Base } from '../base';
        @Entity() export default class Post extends Base { @Column() title: string; @ManyToOne(() => User) author: Relation<User>; }
        export { Post };`,
    });
    expect(schema.ingot.tables.map((table) => [table.name, ...Object.keys(typesOf(table))])).toEqual([
      ['members', 'id', 'email'],
      ['post', 'id', 'title', 'authorId'],
    ]);
  });

  it('gets the column types that tsc would infer', async () => {
    const { ingot } = await load({
      'node_modules/type-graphql/index.js': `exports.Field = () => () => { throw new Error('no type'); };`,
      'src/types/index.ts': `export * from './kinds'; export { Level as Grade } from './kinds';`,
      'src/types/kinds.ts': `export enum Role { Admin = 'admin' } export const enum Level { Low, High }
        export type Id = number; export type Key = Id; export const SIZES = ['s', 'm'] as const;
        export type Size = (typeof SIZES)[number];`,
      'src/a.entity.ts': `import { Column, Entity, PrimaryColumn } from 'typeorm';
        import { Role, Level } from './types'; import type { Grade, Key, Size } from './types'; import type * as all from './types';
        import { Field } from 'type-graphql'; type Flag = true | false;
        @Entity() export class Thing { @PrimaryColumn() id: Key; @Column() role: Role; @Column() level: Level;
          @Column() grade: Grade; @Column() size: Size; @Column() flag: Flag; @Column() other: all.Role;
          @Column() only: Role.Admin; @Field() @Column() seen?: Date | null;
        }`,
    });
    expect(Object.values(typesOf(ingot.tables[0])).join(' ')).toBe(
      'integer varchar integer integer varchar boolean varchar varchar timestamp',
    );
  });

  it("keeps a column that is declared through NestJS's applyDecorators", async () => {
    const { ingot } = await load({
      'src/a.entity.ts': `import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
        import { applyDecorators } from '@nestjs/common'; import { IsEmail } from 'class-validator';
        const Email = () => applyDecorators(IsEmail(), Column());
        @Entity() export class A { ${ID} @Email() email: string; }`,
    });
    expect(typesOf(ingot.tables[0])).toEqual({ id: 'integer', email: 'varchar' });
  });

  it('may bring its entities in a package', async () => {
    const schema = await load({
      'node_modules/models/index.js': `const { Entity, PrimaryColumn } = require('typeorm');
        class Shared {} PrimaryColumn('int')(Shared.prototype, 'id'); Entity()(Shared); exports.Shared = Shared;`,
      'src/a.entity.ts': `export { Shared } from 'models';`,
    });
    expect(namesOf(schema)).toEqual(['shared']);
  });

  it('may name one table in an entity and in a @JoinTable', async () => {
    const source = (options) => `@Entity() export class Tag { ${ID} }
      @Entity() export class Post { ${ID} @ManyToMany(() => Tag) @JoinTable({ name: 'tagging', ${options} }) tags: Tag[]; }
      @Entity() export class Tagging { @PrimaryColumn() postId: number; @PrimaryColumn() tagId: number; @Column() rank: number; }`;
    const [alone, merged] = [await load(source('synchronize: false')), await load(source(''))];
    expect(alone.ingot.tables[2]).toMatchObject({ name: 'tagging', columns: { length: 3 }, foreignKeys: [] });
    expect(merged.ingot.tables[2]).toMatchObject({ columns: { length: 3 }, foreignKeys: { length: 2 } });
    expect([alone.warnings.length, merged.warnings.length]).toEqual([0, 1]);
  });
});

it("leaves out an unmanaged table's enum, but not its namesake in another schema", async () => {
  const { ingot } = await load(`
    @Entity('log', { synchronize: false }) export class Old { ${ID} @Column('enum', { enum: ['a'] }) kind: string; }
    @Entity('log', { schema: 'audit' }) export class New { ${ID} }`);
  expect(ingot).toMatchObject({ tables: [{ schema: 'audit', name: 'log' }], enums: [] });
});

it('does not load TypeORM for a project that does not use it', async () => {
  const project = createOfflineProject();
  project.write('node_modules/typeorm/index.js', 'process.exit(9);');
  project.entities(`@Table() export class A { @PrimaryGeneratedColumn() id: number; }`);
  expect((await project.cli('schema:export', '--format', 'sql')).stdout).toContain('CREATE TABLE "A"');
});

describe('a data source', () => {
  const loadWith = (source, files = { 'src/note.entity.ts': NOTE }) =>
    load({ ...files, 'src/data-source.ts': withImports(source) }, 'postgres', DATA_SOURCE);

  it.each([
    `export default new DataSource({ type: 'postgres', entities: [__dirname + '/**/*.entity{.ts,.js}'] });`,
    `export const source = new DataSource({ type: process.env.UNSET, entities: ['dist/**/*.entity.js'] });`,
    `export default Promise.resolve(new DataSource({ entities: ['dist/src/*.(view-)?entity{.ts,.js}'] }));`,
    `import { Note } from './note.entity'; export const options = { entities: { Note } };`,
    `module.exports = { type: 'postgres', autoLoadEntities: true } as DataSource['options'];`,
  ])('finds the sources of its entities: %s', async (source) => {
    const stale = `module.exports = new (require('typeorm').EntitySchema)({ name: 'stale', columns: {} });`;
    const files = { 'src/note.entity.ts': NOTE, 'dist/old.entity.js': stale };
    expect(namesOf(await loadWith(source, files))).toEqual(['note']);
  });

  it('never connects, and does not start the application', async () => {
    const source = `export const source = new DataSource({ type: 'postgres', driver: { Pool: class { constructor() { process.exit(7); } } } });`;
    const files = (tail) => ({ 'src/note.entity.ts': NOTE, 'src/data-source.ts': withImports(source + tail) });
    for (const tail of ['source.initialize().then(() => process.exit(8));', 'await source.initialize();']) {
      const { stdout } = await projectOf(files(tail), 'postgres', DATA_SOURCE).cli('schema:export', '--format', 'sql');
      expect(stdout).toContain('CREATE TABLE "note"');
    }
  });

  it("decides MariaDB's UUID type by its own `type`", async () => {
    const typeFor = async (type) => {
      const source = withImports(`@Entity() export class A { @PrimaryGeneratedColumn('uuid') id: string; }
        export const options = { type: '${type}', entities: [A] };`);
      return (await load({ 'src/data-source.ts': source }, 'mariadb', DATA_SOURCE)).ingot.tables[0].columns[0].type;
    };
    expect([await typeFor('mariadb'), await typeFor('mysql')]).toEqual([
      { name: 'uuid' },
      { name: 'varchar', length: 36 },
    ]);
  });

  it.each([
    ['export const port = 1;', /exports neither a DataSource nor the options/],
    ['export const a = new DataSource({}), b = new DataSource({});', /several data sources/],
    [`export default { entities: ['models/*.ts'] };`, /no file matches the data source's entities: models/],
    [`export default { type: 'sqlite' };`, /has the type "sqlite", but the config's dialect is "postgres"/],
  ])('is refused: %s', (source, message) => expect(loadWith(source)).rejects.toThrow(message));
});

describe('errors', () => {
  it.each([
    ['\n@Entity() export class A { @Column() x: number; }', /^src\/a.entity.ts:2 .*"A" does not have a primary column/],
    [
      `@Entity() export class A { ${ID}\n@Column() x: object; }`,
      /^src\/a.entity.ts:2 .*"Object" in "A.x".*Give the column a `type`/,
    ],
    [
      `@Entity() class B { ${ID} } @Entity() export class A { ${ID}\n@ManyToOne(() => B) b: B; }`,
      /:2 relation A.b refers to a class that no entity file exports/,
    ],
    [`@Entity() export class A { ${ID}\n@Column({ default: 'x' }) n: number; }`, /:2 a.n: the default is "x"/],
    [
      `import { Kind } from '@nestjs/common'; @Entity() export class A { ${ID}\n@Column('enum', { enum: Kind }) k: string; }`,
      /:2 a.k: "Kind" of "@nestjs\/common" cannot be its enum/,
    ],
    [
      `\nimport { audited } from 'audit-kit'; @audited() @Entity() export class A { ${ID} }`,
      /^src\/a.entity.ts:2 cannot import "audit-kit"/,
    ],
  ])('name the place: %s', async (source, message) => {
    expect(await remarksOn(source)).toEqual([expect.stringMatching(message)]);
  });

  it('say so where TypeORM is not installed', async () => {
    const project = createOfflineProject();
    project.write('entities/note.ts', NOTE);
    expect((await project.exits(2, 'migration:create')).stderr).toMatch(/cannot import "typeorm".*\n.*note.ts:1/);
  });

  it('refuse a table in another database', async () => {
    const source = `@Entity({ database: 'other' }) export class A { ${ID} }`;
    expect(await remarksOn(source, 'mysql')).toEqual([expect.stringContaining("A has `database: 'other'`")]);
  });
});

describe('an option that TypeORM passes over', () => {
  const source = `@Entity({ engine: 'InnoDB' }) @Check('positive', 'n > 0') @Index('some', ['n'], { where: 'n > 1' })
    export class A { ${ID} @Column({ unsigned: true }) n: number; @UpdateDateColumn() at: Date; }`;
  const optionsOn = async (engine) =>
    (await remarksOn(source, engine)).map((each) => /leaves out (.*) on/.exec(each)[1]);

  it('is named in a warning', async () => {
    expect(await optionsOn('postgres')).toEqual(['`engine`', '`unsigned`']);
    expect(await optionsOn('mysql')).toEqual(['the check "positive"', '`where`']);
  });
});

it('does not freeze a default of new Date() into a migration', async () => {
  const { ingot, warnings } = await load(`@Entity() export class A { ${ID}
    @Column({ default: new Date() }) now: Date; @Column({ default: new Date(0) }) epoch: Date; }`);
  expect(ingot.tables[0].columns.map((column) => column.default)).toEqual([
    undefined,
    { kind: 'expression', sql: 'now()' },
    { kind: 'literal', value: '1970-01-01 00:00:00' },
  ]);
  expect(warnings).toHaveLength(1);
});

it('gives a narrowing its hazards', async () => {
  const source = (length) => `@Entity() export class A { ${ID} @Column({ length: ${length} }) name: string; }`;
  const project = projectOf(source(20));
  await createMigration(await project.config());
  project.write('src/a.entity.ts', withImports(source(10)));
  const { hazards } = await createMigration(await project.config());
  expect(hazards.map(({ kind }) => kind)).toContain('may-fail');
});

it('describes relations and views as OData metadata', async () => {
  const { models } = await load(`class Name { @Column() first: string; }
    @Entity() export class User { ${ID} @Column(() => Name) name: Name; @Column('bigint', { default: 5 }) quota: string;
      @OneToMany(() => Post, (post) => post.author) posts: Post[]; @ManyToMany(() => Post) @JoinTable() likes: Post[]; }
    @Entity() export class Post { ${ID} @ManyToOne(() => User, (user) => user.posts) author: User; }
    @ViewEntity({ expression: 'SELECT 1 AS total' }) export class Totals { @ViewColumn() total: number; }`);
  const { entities, functions } = csdlOf(models);
  expect(Object.keys(entities)).toEqual(['Post', 'User']);
  expect(entities.User).toMatchObject({
    nameFirst: { $Type: 'Edm.String' },
    quota: { $Type: 'Edm.Int64', $DefaultValue: 5 },
    posts: { $Type: 'Collection(Post)', $ReferentialConstraint: { id: 'Post/authorId' } },
    likes: { $Type: 'Collection(Post)' },
  });
  expect(entities.Post.author.$ReferentialConstraint).toEqual({ authorId: 'User/id' });
  expect(functions.Totals.properties).toEqual({ total: { $Type: 'Edm.Int32', $Nullable: true } });
});

it.each([
  ['postgres', `= ANY('{"a,b"}')`],
  ['mysql', `= ANY('a,b')`],
])("gives a view's parameters their values on %s", async (engine, array) => {
  const where = `n.id > -:least AND n.title IN (:...titles) AND n.title <> ':least' AND n.title = ANY(:all)`;
  const { ingot } = await load(
    `@Entity() export class Note { ${ID} @Column() title: string; }
    @ViewEntity({ expression: (source) => source.createQueryBuilder().select('n.id').from(Note, 'n')
      .where("${where}", { least: -5, titles: ["it's", ':least'], all: ['a,b'] }) }) export class Few {}`,
    engine,
  );
  for (const part of ['> -(-5)', `IN ('it''s', ':least')`, `<> ':least'`, array])
    expect(ingot.views[0].sql).toContain(part);
  // TypeORM compares its own text with this row's.
  expect(ingot.sqlObjects.map(({ up }) => up.join()).join()).toContain(':...titles');
});

it('names a version of TypeORM that it cannot read, once', async () => {
  const project = createOfflineProject();
  project.write('node_modules/typeorm/package.json', '{ "name": "typeorm", "version": "0.2.45" }');
  project.write('node_modules/typeorm/index.js', '');
  for (const name of ['a', 'b']) project.write(`entities/${name}.ts`, NOTE);
  await expect(loadSchema(await project.config())).rejects.toMatchObject({
    problems: [{ message: expect.stringContaining('TypeORM 0.2.45 is not supported') }],
  });
});
