import { symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { designTypeOf } from '../../src/loader/run/decorator-runtime';
import { failure, load, main, projectWith } from './helpers';

describe('module syntax', () => {
  test('every form of import and export', async () => {
    const exports = await load({
      'main.ts': `import first, { b as second, type Shape } from './lib'; import * as lib from './lib';
        export * from './lib'; export * as all from './lib'; export { default as again } from './lib';
        export const { x, y: [z = 3], ...rest } = { x: 1, y: [], w: 4 }, more = 5;
        export const list = [{ a: 1, b: 2 }, 2], after = 6;
        export let größe = first + second + lib.b; export async function* generate() {}
        const hidden = 7; export { hidden as shown, second }; export default class extends Object {}
        export enum Kind { A = 'a' } export namespace Space { export const inner = 8; }`,
      'lib.ts': `export default 10; export const b = 20; export interface Shape {}`,
    });
    expect({ ...exports }).toMatchObject({ b: 20, again: 10, x: 1, z: 3, rest: { w: 4 }, more: 5, after: 6 });
    expect({ ...exports }).toMatchObject({ größe: 50, shown: 7, second: 20, Kind: { A: 'a' }, Space: { inner: 8 } });
    expect([exports.all.b, typeof exports.default, typeof exports.generate]).toEqual([20, 'function', 'function']);
  });

  test('leaves alone what only looks like it', async () => {
    const text = '\nimport x from "y";\nexport default 1; import("z") import.meta';
    const exports = await load({
      'main.ts': `const n = 8; export const pattern = /[\`'"/]/.source, half = n / 2 / 1, spaced = / \`/.source;
        /*\nexport const commented = \`;\n*/
        export const text = \`${text}\${\`\${{ a: '}' }.a}\`}${text}\`;
        export class Importer { import(file) { return file; } }
        export const last = new Importer().import('a');`,
    });
    expect({ ...exports, Importer: undefined }).toEqual({
      pattern: `[\`'"/]`,
      half: 4,
      spaced: ' `',
      text: `${text}}${text}`,
      last: 'a',
    });
  });

  test('top-level await, import() and import.meta', async () => {
    const project = projectWith({
      'main.ts': `import { late } from './late'; export const seen = [late, (await import('./late.js')).late, import.meta.dirname];`,
      'late.ts': `export const late = await Promise.resolve(1);`,
    });
    expect((await main(project)).seen).toEqual([1, 1, project.dir]);
  });

  test('CommonJS, export = and JSON', async () => {
    const { seen } = await load({
      'main.ts': `import whole, { part } from './old.cjs'; import assigned = require('./assigned'); import data from './data.json';
        export const seen = [whole.part, part, assigned(), data.n, require('./new').fresh, __filename.endsWith('main.ts')];`,
      'old.cjs': `#!/usr/bin/env node\nmodule.exports = { part: require('node:path').basename('a/b') };`,
      'assigned.ts': `import { fresh } from './new'; export = () => fresh;`,
      'new.ts': `export const fresh: number = 2;`,
      'data.json': '\ufeff{ "n": 3 }',
    });
    expect(seen).toEqual(['b', 'b', 2, 3, 2, true]);
  });

  test.each([
    ['a byte-order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('a file saved with %s', async (_, encode) => {
    expect((await load({ 'main.ts': encode('export const text = `é\nb`;\n') })).text).toBe('é\nb');
  });
});

describe('resolving', () => {
  test('orm-cli is the running copy, even where another is installed', async () => {
    const exports = await load({
      'main.ts': `export { Table } from 'orm-cli'; export const required = require('orm-cli').Table;`,
      'node_modules/orm-cli/index.js': `exports.Table = 'other';`,
    });
    const running = createRequire(import.meta.url)('orm-cli');
    expect([exports.Table, exports.required]).toEqual([running.Table, running.Table]);
  });

  test('paths and baseUrl, through extends and comments', async () => {
    const { seen } = await load({
      'tsconfig.json': `{ // why\n "extends": ["@tsconfig/absent", "./config/base"], }`,
      'config/base.json': `{ "compilerOptions": { "baseUrl": "../src", "paths": { "@lib/*": ["none/*", "lib/*"], "@one": ["lib/a"] } } }`,
      'main.ts': `import { a } from '@lib/a.js'; import { a as one } from '@one'; import { b } from 'deep'; export const seen = [a, one, b];`,
      'src/lib/a.ts': `export const a = 1;`,
      'src/deep/index.ts': `export const b = 2;`,
    });
    expect(seen).toEqual([1, 1, 2]);
  });

  test('packages: CommonJS, import-only and a workspace in TypeScript', async () => {
    const project = projectWith({
      'main.ts': `import old from 'old'; import { fresh } from 'fresh'; import { near } from 'near'; export const seen = [old(), fresh, near];`,
      'node_modules/old/index.js': `module.exports = () => 1;`,
      'node_modules/fresh/package.json': `{ "type": "module", "exports": { "import": "./main.js" } }`,
      'node_modules/fresh/main.js': `export const fresh = 2;`,
      'packages/near/package.json': `{ "main": "index.ts" }`,
      'packages/near/index.ts': `export const near: number = 3;`,
    });
    symlinkSync(project.path('packages/near'), project.path('node_modules/near'));
    expect((await main(project)).seen).toEqual([1, 2, 3]);
  });

  test('a cycle through a barrel', async () => {
    const { A, B } = await load({
      'main.ts': `export * from './base'; export * from './a'; export * from './b';`,
      'base.ts': `export class Base {} export const mark = () => {};`,
      'a.ts': `import { B, Base, mark } from './main'; export class A extends Base { @mark b: B; static other = () => B; }`,
      'b.ts': `import { A, Base, mark } from '.'; export class B extends Base { @mark a: A; static other = () => A; }`,
      'index.ts': `export * from './main';`,
    });
    expect([A.other(), B.other()]).toEqual([B, A]);
  });

  test('a chain of imports deeper than the stack', async () => {
    const link = (i) => [`m${i}.ts`, `import { n as m } from './m${i + 1}'; export const n = m + 1;`];
    const chain = Object.fromEntries(Array.from({ length: 3000 }, (_, i) => link(i)));
    expect((await load({ ...chain, 'm3000.ts': 'export const n = 0;', 'main.ts': `export * from './m0';` })).n).toBe(
      3000,
    );
  });

  test('runs the files afresh on each call', async () => {
    const project = projectWith({ 'main.ts': 'export const n = 1;' });
    await main(project);
    project.write('main.ts', 'export const n = 2;');
    expect((await main(project)).n).toBe(2);
  });
});

describe('decorators', () => {
  test('get the types that TypeScript would give', async () => {
    const { Thing, Later } = await load({
      'main.ts': `import { Words, Numbers, Shape } from './types'; import { Declared } from './declared'; const mark = () => {};
        @mark export class Thing { @mark text: string | null; @mark words: Words; @mark numbers: Numbers; @mark shape: Shape;
          @mark declared: Declared; @mark later: Later; constructor(@mark a: string) {} @mark method() {} @mark accessor held = 1; }
        @mark export class Later {}`,
      'types.ts': `export enum Words { A = 'a' } export enum Numbers { A } export interface Shape {}`,
      'declared.d.ts': `export interface Declared {}`,
    });
    const types = ['text', 'words', 'numbers', 'shape', 'declared'].map(
      (key) => designTypeOf(Thing.prototype, key).name,
    );
    expect([...types, Later.name]).toEqual(['String', 'String', 'Number', 'Object', 'Object', 'Later']);
  });

  test("a standard decorator of the user's own does not stop the file", async () => {
    const { Thing } = await load({
      'main.ts': `function bound(method, context) { context.addInitializer(() => {}); } export class Thing { @bound run() { return 1; } }`,
    });
    expect(new Thing().run()).toBe(1);
  });
});

describe('packages that are not installed', () => {
  test('known decorators do nothing, and what only a method uses is not missed', async () => {
    const { User } = await load({
      'main.ts': `import 'reflect-metadata'; import { IsEmail } from 'class-validator'; import * as swagger from '@nestjs/swagger';
        import { ObjectType, Field, ID } from 'type-graphql'; import bcrypt from 'bcrypt'; import { Moment } from 'moment';
        @ObjectType() export class User { @IsEmail() @swagger.ApiProperty({}) @Field(() => ID) at: Moment; hash() { return bcrypt.hash(); } }`,
    });
    expect(User.name).toBe('User');
    expect(() => new User().hash()).toThrow('cannot import "bcrypt"');
  });

  test.each([
    ['a decorator', `import { Money } from 'absent'; class A { @Money() a: number; }`],
    ['a base class', `import { Base } from 'absent'; class A extends Base {}`],
    ['a value', `import { limits } from 'absent'; export const n = limits.name;`],
    ['its side effects', `import 'absent';`],
  ])('using one for %s names the file, the line and the import', async (_, source) => {
    expect(await failure({ 'main.ts': `// one\n${source}` })).toBe(
      'main.ts:2 cannot import "absent": the package is not installed.',
    );
  });
});

describe('errors', () => {
  test('a missing file', async () => {
    expect(await failure({ 'main.ts': `import './a';`, 'a.ts': `\n\nimport { b } from './b'; b();` })).toBe(
      'a.ts:3 cannot import "./b": there is no such file.',
    );
  });

  test('a syntax error', async () => {
    expect(await failure({ 'main.ts': '\nconst a = ;' })).toBe('main.ts:2 syntax error: Unexpected token');
  });

  test('a throw, at its line in the source', async () => {
    const files = {
      'main.ts': `import { fail } from './é dir/a'; fail();`,
      'é dir/a.ts': `interface A {\n a: 1;\n}\n\nexport function fail(): A {\n\n  throw new Error('no');\n}`,
    };
    expect(await failure(files)).toBe('é dir/a.ts:7 this file threw as it ran: no');
  });

  test('a package that throws', async () => {
    expect(await failure({ 'main.ts': `import 'bad';`, 'node_modules/bad/index.js': `throw new Error('no');` })).toBe(
      'main.ts:1 cannot import "bad": no',
    );
  });

  test('a legacy code page', async () => {
    expect(await failure({ 'main.ts': Buffer.from('\n// é', 'latin1') })).toMatch(/^main.ts:2 .*legacy code page/);
  });
});
