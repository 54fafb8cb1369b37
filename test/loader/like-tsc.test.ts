import { designTypeOf } from '../../src/loader/run/decorator-runtime';
import { failure, load } from './helpers';

const tsconfig = (compilerOptions, rest = {}) => ({ 'tsconfig.json': JSON.stringify({ compilerOptions, ...rest }) });

describe('a file runs as it would after tsc', () => {
  test.each([
    [
      'a comment before a statement',
      `/* a */ import { n } from './lib';\n/** b */ export const seen = [n];\n/* c */ export * from './lib';`,
      [1],
    ],
    ['comments in a list of exports', `const a = [1];\nexport {\n  // it's }\n  a,\n  /** b */\n  a as seen,\n};`, [1]],
    ['a second variable after a template', 'export const text = `a;\n`, seen = [1];', [1]],
    ['names that are strings', `import { 'a, b' as odd } from './lib'; export const seen = [odd];`, [1]],
    [
      'an import named as one of CommonJS',
      `import { n as module, n as __dirname } from './lib'; export const seen = [module, __dirname];`,
      [1, 1],
    ],
    ['a top-level await of a call', `export const seen = await (async () => [2])();`, [2]],
    ['no this at the top', `export const seen = [this];`, [undefined]],
    [
      'divisions and patterns',
      'let é = 4; const a = [é++ / 2, "`/"], b = [é / 5, "`/"]; function f() { return / `/.source; }\nexport const seen = [a[0], b[0], f()];',
      [2, 1, ' `'],
    ],
    [
      'an enum of constants',
      `import { Base, WORD } from './lib'; const LOCAL = 'l'; enum E { A = Base.A, B = WORD, C = LOCAL, D = 'abc'.length }
      export const seen = Object.entries(E);`,
      [
        ['3', 'D'],
        ['A', 'a'],
        ['B', 'w'],
        ['C', 'l'],
        ['D', 3],
      ],
    ],
    [
      'a method named import, and a backtick in a pattern',
      "class A { import(a = 'b') { return a; } }\nconst kind = typeof / `/.exec('');\nexport const seen = [new A().import(), kind];",
      ['b', 'object'],
    ],
    [
      'a template that looks like compiled code',
      'enum E { A = "a".length }\nexport const seen = [`\n\tE[E["A"] = b] = "A";\nusing a = b`];',
      ['\n\tE[E["A"] = b] = "A";\nusing a = b'],
    ],
    [
      'exports of nothing',
      `export {} from './lib'; export const {} = {}; export const seen = ['😀']; export {};`,
      ['😀'],
    ],
    [
      'imports that are exported again',
      `import * as all from './lib'; import { n as m } from './lib'; import * as self from './main';
      export { all, m as default }; export const seen = [self.all.n, self.default];`,
      [1, 1],
    ],
    [
      'a default function before a bracket',
      `export const seen = []; export default function () {}\n[seen.push(1)];`,
      [1],
    ],
    [
      'module syntax and an enum between decorators',
      `const note = (..._) => () => {}; const WORD = 'w'; class A { @note() a; @note(import.meta) b; @note() c; }
      enum E { A = WORD } class B { @note() a; @note() b; } export const seen = Object.keys(E); class C { @note() a; }`,
      ['A'],
    ],
    ['a const enum', `import { Flags } from './lib'; export const seen = [Flags.B];`, [2]],
    [
      'a namespace in two parts',
      `namespace N { export const a = 1; }\nnamespace N { export const b = a + 1; }\nexport const seen = [N.b];`,
      [2],
    ],
    [
      'a variable of a namespace',
      `namespace N {\n  export let a = 1;\n  export const read = () => a;\n}\nN.a = 5;\nexport const seen = [N.read()];`,
      [5],
    ],
    ['using', `export const seen = [];\nfunction f() {\n  using held = null;\n  seen.push(held);\n}\nf();`, [null]],
    ['every name of a CommonJS file', `import { old } from './barrel'; export const seen = [old];`, [3]],
    [
      'a type that is passed on',
      `import { Shape } from './lib'; export { Shape }; export default Shape; export const seen = [];`,
      [],
    ],
    ['a style sheet', `import './look.css'; export const seen = [];`, []],
    ['import.meta.resolve', `export const seen = [/^file:.*lib.ts$/.test(import.meta.resolve('./lib.js'))];`, [true]],
  ])('%s', async (_, source, expected) => {
    const exports = await load({
      'main.ts': source,
      'lib.ts': `export const n = 1, WORD = 'w'; export { n as 'a, b' }; export enum Base { A = 'a' }
        export const enum Flags { A = 1, B = A << 1 } export interface Shape {}`,
      'barrel.ts': `export * from './old.cjs';`,
      'old.cjs': `exports.old = 3;`,
      'look.css': 'a { color: red }',
    });
    expect({ ...exports }.seen).toEqual(expected);
  });

  test.each([
    [{ target: 'ES2022' }, ['a', 'b']],
    [{ module: 'NodeNext' }, ['a', 'b']],
    [{ target: 'es2021' }, ['b']],
    [{ target: 'esnext', useDefineForClassFields: false }, ['b']],
  ])('fields without a value, under %j', async (options, expected) => {
    const source = `class Fields { a?: number; b = 1; } export const seen = Object.keys(new Fields());`;
    expect((await load({ ...tsconfig(options), 'main.ts': source })).seen).toEqual(expected);
  });

  test('.cts, .mts and .tsx files', async () => {
    const { seen } = await load({
      'main.ts': `import { c } from './c.cjs'; import { m } from './m.mjs'; import { x } from './x.js'; import e from './e.cjs';
        export const seen = [c, m, x, e];`,
      'c.cts': `import { m } from './m.mjs'; export const c: number = m - 1;`,
      'e.cts': `import path = require('node:path'); export = path.basename('a/e');`,
      'm.mts': `export const m: number = 2;`,
      'x.tsx': `export const x = 3, view = () => <b />;`,
    });
    expect(seen).toEqual([1, 2, 3, 'e']);
  });
});

describe("decorators of the project's own", () => {
  const files = {
    'main.ts': `import { note, seen } from './note'; class A { @note a = 1; } export { seen };`,
    'note.ts': `export const seen = []; export const note = (_, key) => void seen.push(key.kind ?? key);`,
  };

  test.each([
    ['standard without experimentalDecorators', tsconfig({}), 'field'],
    ['legacy with it', tsconfig({ experimentalDecorators: true }), 'a'],
    ['legacy where a base that is not installed may have it', tsconfig({}, { extends: 'absent' }), 'a'],
    [
      'legacy where a referenced tsconfig has it',
      {
        ...tsconfig({}, { references: [{ path: './tsconfig.app.json' }] }),
        'tsconfig.app.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
      },
      'a',
    ],
  ])('are %s', async (_, config, expected) => {
    expect((await load({ ...files, ...config })).seen).toEqual([expected]);
  });

  test('a standard one that throws has its line', async () => {
    const source = `interface A {\n  a: 1;\n}\nfunction no() {\n\n  throw new Error('no');\n}\nclass B { @no b = 1; }`;
    expect(await failure({ ...tsconfig({}), 'main.ts': source })).toBe('main.ts:6 this file threw as it ran: no');
  });

  test("get types beside orm-cli's, also of an enum's member and of a later class", async () => {
    const { A } = await load({
      'main.ts': `// import { mark } from 'orm-cli';
        import { Column } from 'orm-cli'; import { mark, Words } from './lib';
        export class A { @Column() @mark word: Words.A; @mark later: Later; } class Later {}`,
      'lib.ts': `export const mark = () => {}; export enum Words { A = 'a' }`,
    });
    expect(['word', 'later'].map((key) => designTypeOf(A.prototype, key))).toEqual([String, Object]);
  });
});

describe('an import without a value', () => {
  test.each([
    [
      `import { LIMT } from './lib'; export const options = { length: LIMT };`,
      '"./lib" has no export "LIMT". Did you mean "LIMIT"?',
    ],
    [`import { max } from './limits.json'; export const options = { max };`, '"./limits.json" has no export "max".'],
    [`import limit from './lib'; export const n = limit.n;`, '"./lib" has no default export.'],
    [
      `import { Colum } from 'orm-cli'; class A { @Colum() a: number; }`,
      '"orm-cli" has no export "Colum". Did you mean "Column"?',
    ],
    [
      `import sql from './view.sql'; export { sql };`,
      'cannot import "./view.sql": it is neither TypeScript, JavaScript nor JSON.',
    ],
  ])('%s', async (source, message) => {
    const files = {
      'main.ts': `\n${source}`,
      'lib.ts': 'export const LIMIT = 1;',
      'limits.json': '{}',
      'view.sql': 'SELECT 1',
    };
    expect(await failure(files)).toBe(`main.ts:2 ${message}`);
  });

  test('a base class in a cycle', async () => {
    const files = {
      'main.ts': `import './b'; export class A {}`,
      'b.ts': `\nimport { A } from './main'; class B extends A {}`,
    };
    expect(await failure(files)).toBe(
      'b.ts:2 "A" of "./main" is still undefined when this file uses it, since the files import each other.',
    );
  });
});
