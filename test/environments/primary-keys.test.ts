import { describeEngines, POSTGRES } from '../support';
import { col, id, int, required, table, varchar } from '../support/source';
import { deployed, leaveBehind } from './deployment';

const [a, b, c] = ['a', 'b', 'c'].map((name) => col(name, int(required)));
const keyed = (primaryKeys: string[], ...columns: string[]) => table('pairs', columns, { primaryKeys });
const backfill = ['pairs.c=b'];

const SWAPS = [
  { name: 'a wider key', to: keyed(['a', 'b'], a, b) },
  { name: 'a backfilled column joins the key', to: keyed(['a', 'c'], a, b, c), answers: { backfill } },
  { name: 'a backfilled column replaces the key', to: keyed(['c'], b, c), answers: { backfill, drop: ['pairs.a'] } },
  { name: 'the old key allows NULL', to: keyed(['c'], col('a', int()), b, c), answers: { backfill } },
  { name: 'a numbered column replaces the key', to: table('pairs', [id, a, b]) },
  {
    name: 'the table is renamed too',
    to: table('twos', [a, b, c], { primaryKeys: ['c'], renamedFrom: 'pairs' }),
    answers: { backfill: ['twos.c=b'] },
  },
];

describeEngines(
  'the primary key of a published table can change',
  (engine) => {
    test.each(SWAPS)('$name', async ({ to, answers }) => {
      const trial = await deployed(engine, keyed(['a'], a, b));
      await trial.db.run('INSERT INTO pairs VALUES (1, 2)', 'CREATE PUBLICATION changes FOR TABLE pairs');
      await trial.generate(to, { answers });
      await trial.up();
      await trial.db.run('DROP PUBLICATION changes');
      expect(await trial.drift()).toEqual([]);
    });
  },
  POSTGRES,
);

describeEngines(
  'under sql_require_primary_key',
  (engine) => {
    const converted = {
      name: 'the key is converted',
      to: keyed(['a'], col('a', varchar(9, required)), b),
      answers: { using: [`pairs.a=CONCAT('k', a)`] },
    };

    test.each([...SWAPS, converted])('$name', async ({ to, answers }) => {
      const trial = await deployed(engine, keyed(['a'], a, b), { administrator: true });
      await trial.db.run('INSERT INTO pairs VALUES (1, 2)');
      await trial.generate(to, { answers });
      // An ordinary account cannot lift the setting, and a step that makes it stands in for that.
      const file = trial.project.migrationFiles().findLast((name) => name.endsWith('.ts'));
      trial.project.write(
        file,
        trial.project.read(file).replace(/\bup\(.*\{\n/, `$&m.sql('SET sql_require_primary_key = 1');\n`),
      );
      await trial.up();
      expect(await trial.drift()).toEqual([]);
    });

    test('an account that may lift it gets a table without a key', async () => {
      const trial = await deployed(engine, keyed(['a'], a, b), { administrator: true });
      leaveBehind(trial, 'sql_require_primary_key = 1');
      await trial.generate([keyed(['a'], a, b), table('loose', [a])]);
      await trial.up();
      expect(await trial.drift()).toEqual([]);
    });
  },
  ['mysql'],
);
