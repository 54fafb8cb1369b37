import { depthBound } from '../../src/loader/compile/depth-bound';
import { failure, load } from './helpers';

const around = (open, middle, close) => (n) => open.repeat(n) + middle + close.repeat(n);
const KINDS = {
  brackets: (n) => `export const a = ${around('[', '', ']')(n)};`,
  'brackets beside closers in text': (n) => `export const a = ${around('["]", /]/, /* ] */ ', '1', ']')(n)};`,
  operators: (n) => `export const a = ${'1 + '.repeat(n)}1;`,
  keywords: (n) => `export const a = ${'typeof '.repeat(n)}1;`,
  calls: (n) => `export const a = 'a'${'.trim()'.repeat(n / 2)};`,
  templates: (n) => `export const a = ${around('`${', '1', '}`')(n)};`,
  types: (n) => `export const a: ${around('Map<1, ', '1', '>')(n)} = 1;`,
  branches: (n) => `${'if (0) 1, 2; else '.repeat(n)}; export const a = 1;`,
  'brackets after a slash that only a parser can read': (n) =>
    `if (1) /'/.test(''); export const a = ${around('(', '1', ')')(n)};`,
};

describe.each(Object.entries(KINDS))('%s', (_, source) => {
  test('load at the stated limit', async () => {
    expect((await load({ 'main.ts': source(500) })).a).toBeDefined();
  });

  test('are never underrated', () => {
    expect(depthBound(source(5000), false)).toBeGreaterThanOrEqual(5000);
  });
});

test.each([
  ['the compiler', KINDS.types(100_000)],
  ['Node', `export const a = ${around('(() => ', '1', ')()')(1400)};`],
])('what is too deep for %s is refused by the name of its file', async (_, source) => {
  expect(await failure({ 'main.ts': `import './deep';`, 'deep.ts': source })).toMatch(/^deep.ts.* 500 levels/);
});

test('a long file is not taken for a deep one', () => {
  const step = "if (a < b) m.sql(`(${a / 2}`, { b: [/[/(]/, '('] }); else m.run(); // (\n";
  expect(depthBound(step.repeat(5000), false)).toBeLessThan(50);
});
