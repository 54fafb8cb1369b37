import { baseline } from '../../src/check/baseline';
import { checkProject } from '../../src/check/check-project';
import { migrateDev } from '../../src/dev/migrate-dev';
import { resetDatabase } from '../../src/dev/reset';
import { withConnection } from '../../src/dialects/shared/connection/driver';
import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { migrationStatus } from '../../src/migrations/commands/status';
import { loadMigrations } from '../../src/migrations/files/load-migrations';
import { createOfflineProject, createProject, describeEngines, POSTGRES } from '../support';
import { install, withImports } from './install';
import {
  column,
  dataSource,
  idOf,
  idsOf,
  lampProject,
  LAMPS,
  nameOf,
  runByTypeOrm,
  sql,
  step,
  useQueryRunner,
} from './migrations';

describeEngines(
  "TypeORM's migrations",
  (engine) => {
    it('run on the embedded database', async () => {
      const project = await lampProject(engine);
      useQueryRunner(project);
      const config = await project.config({ url: `embedded:${project.path('data')}` });
      await migrateUp(config);
      expect(await withConnection(config, (db) => db.query('SELECT * FROM lamps'))).toEqual([{ id: 2, watts: 60 }]);
    });

    it("are those of the data source's patterns and of the history, in the order of their classes", async () => {
      const project = await lampProject(engine);
      dataSource(project, `migrations: ['dist/migrations/*.js', 'migrations/2020/*.ts', 'shop/changes/*.ts']`);
      const add = (n) => sql(`INSERT INTO lamps SELECT count(*), ${n} FROM lamps`);
      step(project, 2, add(2), { path: 'migrations/1600000000009-Late.ts' });
      step(project, 3, add(3), { path: 'migrations/2020/stock.v2.ts' });
      step(project, 4, add(4), { path: 'shop/changes/prices.ts' });
      step(project, 5, add(5), { path: 'migrations/archive/1600000000005-Never.ts' });
      step(project, 6, add(6), { path: 'migrations/archive/1600000000006-Once.ts' });
      await runByTypeOrm(project, project.db, { 1: LAMPS, 6: 'SELECT 1' });
      const config = await project.config();
      expect(idsOf(await migrateUp(config))).toEqual([
        '1600000000009-Late',
        '1600000000003-stock.v2',
        '1600000000004-prices',
      ]);
      expect(await column(project.db, 'SELECT watts FROM lamps ORDER BY id')).toEqual(['2', '3', '4']);
      expect(idsOf(await migrationStatus(config))).toContain('1600000000006-Once');
      expect(await migrateUp(config)).toMatchObject({ migrations: [], warnings: [] });
    });

    it('find what TypeORM makes on connecting, which a replay does not hold against them', async () => {
      const project = install(await createProject(engine));
      project.write(
        'entities/lamp.ts',
        withImports(
          `@Entity('lamps') export class Lamp { @PrimaryGeneratedColumn('uuid', { primaryKeyConstraintName: 'lamps_key' }) id: string; }`,
        ),
      );
      const create = 'CREATE TABLE lamps (id uuid DEFAULT uuid_generate_v4() CONSTRAINT lamps_key PRIMARY KEY)';
      step(project, 1, sql(create), { down: sql('DROP TABLE lamps') });
      dataSource(project, `migrationsTableName: 'versions'`);
      const config = await project.config();
      await migrateUp(config);
      await baseline(config);
      expect(
        (await checkProject(config, { replay: true })).findings.filter(({ severity }) => severity === 'error'),
      ).toEqual([]);

      project.write(
        'entities/view.ts',
        withImports(`@ViewEntity({ expression: 'SELECT 1 AS n' }) export class One { @ViewColumn() n: number; }`),
      );
      step(project, 2, sql(`INSERT INTO typeorm_metadata (type) VALUES ('VIEW')`));
      expect(idsOf(await migrateUp(config))).toEqual([idOf(2)]);
    });

    it('leave the transaction where the class or the data source says so', async () => {
      const project = await lampProject(engine);
      const index = (name) => sql(`CREATE INDEX CONCURRENTLY ${name} ON lamps (watts)`);
      step(project, 2, index('a'), { more: 'transaction = false;' });
      await migrateUp(await project.config());
      dataSource(project, `migrationsTransactionMode: 'none'`);
      step(project, 3, index('b'));
      expect(idsOf(await migrateUp(await project.config()))).toEqual([idOf(3)]);
    });

    it('leave nothing behind when a query fails, even where they use the data source itself', async () => {
      const project = await lampProject(engine);
      dataSource(project, '');
      const top = `import source from '../source'; import { Lamp } from '../entities/lamp';`;
      step(project, 2, `await source.getRepository(Lamp).save({ id: 1, watts: 1 }); ${sql('SELECT nothing')}`, { top });
      await expect(migrateUp(await project.config())).rejects.toThrow(/SELECT nothing[^]*"nothing" does not exist/);
      expect(await column(project.db, 'SELECT name FROM migrations UNION ALL SELECT id::text FROM lamps')).toEqual([
        nameOf(1),
      ]);
    });

    it('fail where a query that nothing awaits fails', async () => {
      const project = await lampProject(engine);
      step(project, 2, `runner.query('SELECT nothing');`);
      expect((await project.exits(1, 'migrate', 'up')).stderr).toMatch(/"nothing" does not exist[^]*`await` missing/);
      expect(await column(project.db, 'SELECT name FROM migrations')).toEqual([nameOf(1)]);
    });

    it('are recorded before ours, so that `down` does not begin with one', async () => {
      const project = await lampProject(engine);
      project.migration('20300101000000_ours', { up: ['SELECT 1'] });
      const config = await project.config();
      await migrateUp(config);
      step(project, 2, sql('SELECT nothing'), { path: 'migrations/1600000000002-found.later.ts' });
      await runByTypeOrm(project, project.db, { 2: 'SELECT 1' });
      expect(idsOf(await migrateDown(config))).toEqual(['20300101000000_ours']);
    });

    it('are not repeated by `migrate dev`, in a history of another schema, and are by a reset', async () => {
      const project = await lampProject(engine);
      await project.db.run('CREATE SCHEMA books');
      await runByTypeOrm(project, project.db, { 1: LAMPS }, { schema: 'books', migrationsTableName: 'versions' });
      project.configure({ ignore: ['versions'] });
      const config = await project.config();
      const { marked } = await baseline(config);
      await project.db.run(`DROP TABLE ${config.migrationTable}, ${config.migrationTable}_journal`);
      const { applied } = await migrateDev(config, { development: project.db.name });
      expect(applied).toEqual([{ id: marked[1] }]);
      expect((await resetDatabase(config, { yes: true })).applied).toHaveLength(2);
    });

    it('are not guessed at where the data source does not load', async () => {
      const project = await lampProject(engine);
      project.configure({ typeorm: { dataSource: 'gone.ts' } });
      const config = await project.config();
      expect((await migrateUp(config)).warnings).toEqual([
        { message: expect.stringMatching(/without the entities.*gone\.ts/) },
      ]);
      step(project, 2, '', { path: `migrations/archive/${idOf(2)}.ts` });
      await expect(migrateUp(config)).rejects.toThrow(`only the data source can tell whether ${idOf(2)} is to run`);
    });

    it('are not loaded when there is nothing to do', async () => {
      const project = await lampProject(engine);
      dataSource(project, '');
      const config = await project.config();
      await migrateUp(config);
      for (const file of ['source.ts', `migrations/${idOf(1)}.ts`])
        project.write(file, `require('node:fs').writeFileSync(${JSON.stringify(project.path('ran'))}, '');`);
      expect(await migrateUp(config)).toMatchObject({ migrations: [], warnings: [] });
      expect(project.exists('ran')).toBe(false);
    });
  },
  POSTGRES,
);

describe('the folder of the migrations', () => {
  it('has an archive in a subfolder where the first generated migration builds the schema', async () => {
    const project = createOfflineProject();
    step(project, 1, '', { path: 'migrations/old/1600000000001-Step.ts' });
    project.migration('20300101000000_initial', { up: [LAMPS] });
    project.write('migrations/20300101000000_initial.ingot.json', '{}');
    expect((await loadMigrations(await project.config())).map(({ id }) => id)).toEqual(['20300101000000_initial']);
  });

  it.each(['dist/db/migrations', 'build/src/db/migrations'])('is missed where only %s is there', async (twin) => {
    const project = createOfflineProject('postgres', { migrations: 'src/db/migrations' });
    project.write(`${twin}/1600000000001-Step.js`, '');
    await expect(migrateUp(await project.config())).rejects.toThrow(
      `the folder src/db/migrations does not exist, but ${twin} does.`,
    );
  });
});
