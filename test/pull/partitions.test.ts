import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { checkDatabase } from '../../src/check/database/check-database';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { pullEntities } from '../../src/pull/pull-entities';
import { expectBothOrdersAlike, merge, problemsOf } from '../branches/helpers';
import { define } from '../changes/parts';
import { expectSameCatalog, Trial } from '../changes/trial';
import { createDatabase, createProject, describeEngines, ENGINES } from '../support';
import { col, enumOf, index, int, table } from '../support/source';

const drift = async (config) => (await checkDatabase(config)).map(({ message }) => message);
const boxes = (partitions, ...members) =>
  table('boxes', [col('width', int()), ...members], { partitionBy: 'RANGE (width)', partitions });

describeEngines('partitions', (engine) => {
  const isPostgres = engine === 'postgres';
  const upTo = (name, limit) => ({
    name,
    bounds: isPostgres ? `FROM (${limit - 10}) TO (${limit})` : `LESS THAN (${limit})`,
  });

  test('one that is made at run time is no drift until a pull lists it', async () => {
    const db = await createDatabase(engine);
    const trial = await Trial.of(db, boxes([upTo('small', 10)]));
    await db.run(
      ...(isPostgres
        ? ['CREATE TABLE big PARTITION OF boxes FOR VALUES FROM (10) TO (20)', 'CREATE INDEX own ON big (width)']
        : ['ALTER TABLE boxes ADD PARTITION (PARTITION big VALUES LESS THAN (20))']),
    );
    expect(await trial.drift()).toEqual([]);

    await pullEntities(trial.config);
    expect(trial.project.read('entities/schema.ts')).toContain(upTo('big', 20).bounds);
    await db.run(isPostgres ? 'DROP TABLE small' : 'ALTER TABLE boxes DROP PARTITION small');
    expect(await trial.drift()).toEqual([expect.stringContaining('partition boxes.small')]);
  });

  test('other bounds are drift', async () => {
    const db = await createDatabase(engine);
    const trial = await Trial.of(db, boxes([upTo('small', 10)]));
    await db.run(
      ...(isPostgres
        ? ['DROP TABLE small', 'CREATE TABLE small PARTITION OF boxes FOR VALUES FROM (0) TO (11)']
        : ['ALTER TABLE boxes REORGANIZE PARTITION small INTO (PARTITION small VALUES LESS THAN (11))']),
    );
    expect(await trial.drift()).toEqual([expect.stringContaining('partition boxes.small')]);
  });

  test('two branches that each add one fit, unless their order matters', async () => {
    const [small, big, huge] = [upTo('small', 10), upTo('big', 20), upTo('huge', 30)];
    const merged = await merge(engine, {
      base: boxes([small]),
      left: boxes([small, big]),
      right: boxes([small, huge]),
    });
    expect(problemsOf(merged.config)).toEqual(
      isPostgres ? [] : [expect.stringContaining('comes after small, and so does')],
    );
    if (isPostgres) await expectBothOrdersAlike(merged);
  });

  // The first release pulled these projects. Never regenerate them.
  (engine === 'mysql' ? test.skip : test)(
    'raw SQL shows no change and no drift, and moves into the model without running any',
    async () => {
      const project = await createProject(engine);
      cpSync(join(import.meta.dirname, '../fixtures/raw-partitions', engine), project.dir, { recursive: true });
      const config = await project.config();
      await migrateUp(config);
      expect((await createMigration(config)).status).toBe('no-change');
      expect((await drift(config)).filter((message) => !message.startsWith('not compared'))).toEqual([]);

      await pullEntities(config);
      expect(await createMigration(config)).toMatchObject({ status: 'created', up: [], down: [] });
      await migrateUp(config);
      expect(await drift(config)).toEqual([]);
      const fresh = await createDatabase(engine);
      await Trial.copyOf(project, fresh);
      expectSameCatalog(await fresh.catalog(), await project.db.catalog(), 'built from the model');
    },
  );
});

(ENGINES.includes('postgres') ? test : test.skip)(
  'an online index covers unlisted partitions, and resumes where it stopped',
  async () => {
    const db = await createDatabase('postgres');
    const listed = [{ name: 'small', bounds: 'FROM (0) TO (10)' }];
    const trial = await Trial.of(db, boxes(listed));
    await db.run('CREATE TABLE rest PARTITION OF boxes DEFAULT', 'INSERT INTO boxes VALUES (3), (50), (50)');
    const indexes = () =>
      db.query(
        `SELECT indexrelid::regclass::text, indexrelid FROM pg_index WHERE indrelid IN (SELECT relid FROM pg_partition_tree('boxes')) ORDER BY 1`,
      );
    await trial.generate(boxes(listed, index('by_width', ['width'], { isUnique: true })), { online: true });

    await expect(trial.up()).rejects.toThrow(/could not create unique index "rest_width_idx"/);
    const built = await indexes();
    expect(built.map(([name]) => name)).toEqual(['small_width_idx']);

    await db.run('DELETE FROM rest');
    await trial.up();
    expect(await indexes()).toEqual([['by_width', expect.anything()], ['rest_width_idx', expect.anything()], ...built]);
    expect(await trial.drift()).toEqual([]);
  },
);

(ENGINES.includes('postgres') ? test : test.skip)("a key's enum gains a value and its partition at once", async () => {
  const jobs = (...states) =>
    table('jobs', [col('state', enumOf(states))], {
      partitionBy: 'LIST (state)',
      partitions: states.map((state) => ({ name: `${state}_jobs`, bounds: `IN ('${state}')` })),
    });
  const trial = await Trial.of(await createDatabase('postgres'), jobs('new'));
  const { warnings } = await trial.generate(jobs('new', 'done'));
  expect(warnings).toEqual([{ message: expect.stringContaining('each step commits by itself') }]);
  await trial.up();
  await trial.down();
  await trial.up();
  await trial.db.run(`INSERT INTO jobs VALUES ('done')`);
  expect(await trial.drift()).toEqual([]);
});

(ENGINES.includes('postgres') ? test : test.skip)('hand-written partitions move into the model and back', async () => {
  const boxes = (partitions) => table('boxes', [col('width', int())], { partitionBy: 'RANGE (width)', partitions });
  const raw = [
    boxes([]),
    define('Sql', {
      name: 'parts',
      up: [
        'CREATE TABLE rest PARTITION OF boxes DEFAULT PARTITION BY HASH (width)',
        'CREATE TABLE whole PARTITION OF rest FOR VALUES WITH (MODULUS 1, REMAINDER 0) WITH (fillfactor = 70)',
        'CREATE TABLE small PARTITION OF boxes FOR VALUES FROM (0) TO (10)',
      ],
      down: 'DROP TABLE small, rest',
    }),
  ];
  const whole = { name: 'whole', bounds: 'WITH (MODULUS 1, REMAINDER 0)', storage: 'fillfactor = 70' };
  const modelled = boxes([
    { name: 'small', bounds: 'FROM (0) TO (10)' },
    { name: 'rest', bounds: 'DEFAULT', partitionBy: 'HASH (width)', partitions: [whole] },
  ]);
  const trial = await Trial.of(await createDatabase('postgres'), raw);
  for (const schema of [modelled, raw]) {
    expect(await trial.drift()).toEqual([]);
    expect(await trial.generate(schema)).toMatchObject({ status: 'created', up: [], down: [] });
    await trial.up();
  }
});
