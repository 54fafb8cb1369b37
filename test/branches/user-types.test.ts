import { readdirSync } from 'node:fs';
import { createOfflineProject, describeEngines, POSTGRES } from '../support';
import { col, id, table, view } from '../support/source';
import { expectBothOrdersAlike, generate, merge, problemsOf } from './helpers';

const percent = (limit) =>
  `export const p = defineDomain({ name: 'percent', type: 'int', check: 'VALUE <= ${limit}' });`;
const size = (...names) =>
  `export const s = defineComposite(${JSON.stringify({ name: 'size', fields: names.map((name) => ({ name, type: 'int' })) })});`;
const boxes = (...types) => table('boxes', [id, ...types.map((dataType, n) => col(`c${n}`, { dataType }))]);

describeEngines(
  'two branches',
  (engine) => {
    test('fit where one changes a domain and the other uses it', async () => {
      const base = [percent(100), boxes()];
      const merged = await merge(engine, {
        base,
        left: [percent(50), boxes()],
        right: [percent(100), boxes('percent')],
      });
      await expectBothOrdersAlike(merged);
    });

    test.each([
      [
        'an array of a changed domain',
        [percent(100), boxes()],
        [percent(50), boxes()],
        [percent(100), boxes('percent[]')],
      ],
      ['a field each', [size('a')], [size('a', 'b')], [size('a', 'c')]],
      [
        'a view of a dropped field',
        [size('a', 'b'), boxes('size')],
        [size('a'), boxes('size')],
        [size('a', 'b'), boxes('size'), view('flat', 'SELECT (c0).b FROM boxes')],
      ],
    ])('conflict over %s', async (_, base, left, right) => {
      const { config } = await merge(engine, { base, left, right });
      expect(problemsOf(config)).toEqual([expect.stringMatching(/domain percent|composite type size/)]);
    });
  },
  POSTGRES,
);

test('a patch has format 2 only where it holds or needs a new kind', async () => {
  const project = createOfflineProject('postgres');
  await generate(project, 'a', [boxes()]);
  await generate(project, 'b', [boxes(), percent(100)]);
  await generate(project, 'c', [boxes('percent'), percent(100)]);
  await generate(project, 'd', [boxes('percent', 'text'), percent(100)]);
  const patches = readdirSync(project.path('migrations')).filter((name) => name.endsWith('.ingot.json'));
  expect(patches.sort().map((name) => JSON.parse(project.read(`migrations/${name}`)).formatVersion)).toEqual([
    1, 2, 2, 1,
  ]);
});
