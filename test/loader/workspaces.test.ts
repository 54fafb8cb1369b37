import { mkdirSync, symlinkSync } from 'node:fs';
import { loadModules } from '../../src/loader/load-modules';
import { projectWith } from './helpers';

/** A monorepo whose `app` has the package `shared` linked in. */
async function seenBy(source, files) {
  const project = projectWith({ 'app/main.ts': source, 'shared/package.json': '{}', ...files });
  mkdirSync(project.path('app/node_modules'), { recursive: true });
  symlinkSync(project.path('shared'), project.path('app/node_modules/shared'));
  const [{ seen }] = await loadModules([project.path('app/main.ts')], { root: project.path('app') });
  return seen;
}

const options = (compilerOptions) => JSON.stringify({ compilerOptions });

test("a package's source, by the tsconfig's customConditions", async () => {
  const files = {
    'app/tsconfig.json': options({ customConditions: ['source'] }),
    'shared/package.json': JSON.stringify({ exports: { source: './src/index.ts', default: './dist/index.js' } }),
    'shared/src/index.ts': `export const seen: string = 'source';`,
    'shared/dist/index.js': `exports.seen = 'stale';`,
  };
  expect(await seenBy(`export { seen } from 'shared';`, files)).toBe('source');
});

test('a package that is not built', async () => {
  const files = { 'shared/package.json': '{ "main": "dist/index.js" }' };
  await expect(seenBy(`import { Base } from 'shared'; class A extends Base {}`, files)).rejects.toMatchObject({
    message: 'cannot import "shared": the package is there, but not the file that this names.',
    hint: expect.stringContaining('build it'),
  });
});

test("a package's TypeScript file without an extension, its folder by a path, and both as one module", async () => {
  const source = `import { one } from 'shared/src/a'; import { one as other } from '../shared'; export const seen = one === other;`;
  const files = {
    'shared/package.json': '{ "main": "src/a.js" }',
    'shared/src/a.ts': 'export const one: object = {};',
  };
  expect(await seenBy(source, files)).toBe(true);
});

test("a file outside the project has the project's paths", async () => {
  const files = {
    'app/tsconfig.json': options({ paths: { '@libs/*': ['../libs/*'] } }),
    'libs/a.ts': `export { seen } from '@libs/b';`,
    'libs/b.ts': `export const seen = 1;`,
  };
  expect(await seenBy(`export { seen } from '@libs/a';`, files)).toBe(1);
});

test("a base by a package's exports, with ${configDir} and an option taken back", async () => {
  const files = {
    'app/tsconfig.json': '{ "extends": "shared/strict", "compilerOptions": { "baseUrl": null } }',
    'shared/package.json': '{ "exports": { "./strict": "./configs/one.json" } }',
    'shared/configs/one.json': options({ baseUrl: '.', paths: { '~/*': ['${configDir}/src/*'] } }),
    'app/src/a.ts': `export const seen = 1;`,
  };
  expect(await seenBy(`export { seen } from '~/a';`, files)).toBe(1);
});

test("package.json's imports, naming the compiled file", async () => {
  const files = {
    'app/package.json': '{ "type": "module", "imports": { "#lib/*": "./src/*.js" } }',
    'app/src/a.ts': `export const seen: number = 1;`,
  };
  expect(await seenBy(`export { seen } from '#lib/a';`, files)).toBe(1);
});
