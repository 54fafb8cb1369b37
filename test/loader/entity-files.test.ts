import { chmodSync, symlinkSync } from 'node:fs';
import { entityFiles } from '../../src/entities/entity-files';
import { loadSchema } from '../../src/entities/load-schema';
import { Report } from '../../src/entities/report';
import { projectWith } from './helpers';

const OWN = `import { Column, PrimaryGeneratedColumn, Table } from 'orm-cli';\n`;

async function schemaOf(files, settings = {}) {
  const project = projectWith(files);
  project.configure(settings);
  const { ingot, warnings } = await loadSchema(await project.config());
  const tables = ingot.tables.map(({ name, columns }) => `${name}(${columns.map((column) => column.name)})`);
  return { tables, warnings: warnings.map(({ message, location }) => `${location.line} ${message}`) };
}

test('a base class and its heir that both import the barrel', async () => {
  const { tables } = await schemaOf({
    'entities/base.ts': `${OWN}import { Users } from '.'; export class Base { @PrimaryGeneratedColumn() id: number; static by = () => Users; }`,
    'entities/index.ts': `export * from './base'; export * from './users';`,
    'entities/users.ts': `${OWN}import { Base } from '.'; @Table() export class Users extends Base {}`,
  });
  expect(tables).toEqual(['Users(id)']);
});

test('a constant that a cycle leaves undefined is warned of', async () => {
  const { warnings } = await schemaOf({
    'entities/a.ts': `import { B } from './b'; export const LIMIT = 5, other = () => B;`,
    'entities/b.ts': `${OWN}import { LIMIT } from './a';
      @Table() export class B { @Column({ options: { dataType: 'VARCHAR', length: LIMIT } }) name: string; }`,
  });
  expect(warnings).toEqual([expect.stringMatching(/^2 "LIMIT" of ".\/a" is still undefined when this file uses it/)]);
});

test('a class that is not exported, after a top-level await', async () => {
  const source = `${OWN}const name = await Promise.resolve('late'); @Table({ name }) class A { @PrimaryGeneratedColumn() id: number; }`;
  expect((await schemaOf({ 'entities/a.ts': source })).tables).toEqual(['late(id)']);
});

test('a source and its compiled twin are one entity', async () => {
  const source = (column) => `${OWN}@Table() export class A { @PrimaryGeneratedColumn() ${column}; }`;
  const files = { 'entities/a.ts': source('fresh'), 'entities/a.js': source('stale') };
  expect((await schemaOf(files, { entities: ['entities/*.{ts,js}'] })).tables).toEqual(['A(fresh)']);
});

test("a standard decorator of the project's own makes a column", async () => {
  const { tables } = await schemaOf({
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@app/*": ["./*"] } } }',
    'money.ts': `${OWN}export const Money = (value, context) =>
      Column({ name: context.name + '_cents', options: { dataType: 'BIGINT' } })(value, context);`,
    'entities/base.ts': `${OWN}export class Base { @PrimaryGeneratedColumn() id!: number; }`,
    'entities/a.ts': `${OWN}import { Money } from '@app/money';\nimport { Base } from './base';
      @Table() export class A extends Base { @Money price!: number; }`,
  });
  expect(tables).toEqual(['A(id,price_cents)']);
});

test('a linked file and its target are one entity', async () => {
  const project = projectWith({
    'entities/a.ts': `${OWN}@Table() export class A { @PrimaryGeneratedColumn() id: number; }`,
  });
  symlinkSync(project.path('entities/a.ts'), project.path('entities/b.ts'));
  symlinkSync(project.path('entities'), project.path('linked'));
  project.configure({ entities: ['entities/*.ts', 'linked/*.ts'] });
  expect((await loadSchema(await project.config())).ingot.tables.map(({ name }) => name)).toEqual(['A']);
});

test('a folder that cannot be read is not taken for an empty one', async () => {
  const project = projectWith({ 'entities/closed/a.ts': '' });
  const config = await project.config();
  chmodSync(project.dir, 0o755);
  chmodSync(project.path('entities/closed'), 0);
  // Root may read anything.
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(65534);
  try {
    expect(() => entityFiles(config, new Report())).toThrow(
      'this folder may hold entities, but cannot be read (EACCES).',
    );
  } finally {
    if (isRoot) process.seteuid(0);
    chmodSync(project.path('entities/closed'), 0o755);
  }
});

test.each([
  ['a comment that looks like a decorator', '// ask @someone\n'],
  ["a decorator of the project's own", 'const note = () => {}; @note'],
])('a declared field is a column without experimentalDecorators, beside %s', async (_, other) => {
  const source = `${OWN}${other} @Table() export class A { @PrimaryGeneratedColumn() declare id: number; }`;
  expect((await schemaOf({ 'tsconfig.json': '{}', 'entities/a.ts': source })).tables).toEqual(['A(id)']);
});
