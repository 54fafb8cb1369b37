import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { createDatabase, createProject, describeEngines, expectSameRows, type Engine } from '../support';
import { col, enumOf, id, index, int, ref, required, table, trigger, varchar, view } from '../support/source';
import { dieEverywhere } from './cutting-proxy';

/** Done twice or not at all, each of these changes leaves other rows. `v(a, b)` is `a` before and `b` after. */
function schema(engine: Engine, v) {
  const postgres = engine === 'postgres';
  const set = (value: string) =>
    postgres ? `BEGIN NEW.owner_id = ${value}; RETURN NEW; END;` : `BEGIN SET NEW.owner_id = ${value}; END`;
  return [
    table(v('people', 'persons'), [
      id,
      col('first', varchar(20)),
      col('last', varchar(20)),
      col('age', v(int(), { dataType: 'BIGINT' })),
      col('state', enumOf(v(['on', 'off'], ['on', 'off', 'gone']))),
      v(null, col('login', varchar(20, { ...required, unique: true }))),
      v(null, index('by_age', ['age'])),
    ]),
    table(
      'pets',
      [
        id,
        v(col('owner_id', int()), ref('owner_id', 'persons')),
        trigger({ name: 'adopt', timing: 'BEFORE', event: 'UPDATE', triggerFunction: set(v('1', '2')) }),
      ],
      postgres ? {} : { collation: v('utf8mb4_bin', undefined) },
    ),
    view('ages', `SELECT age FROM ${v('people', 'persons')}`),
  ];
}

const ROWS = [
  `INSERT INTO people (first, last, age, state) VALUES ('Ada', 'King', 36, 'on'), ('Bo', 'Ek', 7, 'off')`,
  'INSERT INTO pets (owner_id) VALUES (2)',
];

const answers = {
  rename: [
    'people=persons',
    'persons.first=last',
    'persons.last=first',
    'persons.state.on=off',
    'persons.state.off=on',
  ],
  using: ['persons.age=age * 12'],
  backfill: ['persons.login=lower(first)'],
};

describeEngines('a generated migration', (engine) => {
  // On MySQL, `online` only adds a clause to the same steps.
  test.each(engine === 'postgres' ? [false, true] : [false])(
    'that dies inside every statement ends as one that never died, up and down (online: %s)',
    async (online) => {
      const project = await createProject(engine);
      const config = await project.config();
      const [crashed, calm] = [project.db, await createDatabase(engine)];
      project.entities(schema(engine, (before) => before));
      await createMigration(config, { name: 'initial' });
      for (const db of [crashed, calm]) {
        await migrateUp({ ...config, url: db.url });
        await db.run(...ROWS);
      }
      project.entities(schema(engine, (_, after) => after));
      const created = await createMigration(config, { name: 'change', answers, online });

      for (const [direction, migrate] of [
        ['up', migrateUp],
        ['down', migrateDown],
      ] as const) {
        const run = (url: string) => migrate({ ...config, url }, { only: 'change', yes: true });
        await run(calm.url);
        const deaths = await dieEverywhere(crashed.url, run);
        expect(deaths).toBeGreaterThan(engine === 'postgres' && !online ? 3 : 3 * created[direction].length);
        expect(await crashed.catalog()).toEqual(await calm.catalog());
        expectSameRows(await crashed.rows(), await calm.rows());
        expect(await crashed.query('SELECT id FROM orm_migrations_journal')).toEqual([]);
      }
    },
  );
});
