import { baseline } from '../../src/check/baseline';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createDatabase, describeEngines } from '../support';
import { column, idOf, lampProject, LAMPS, runByTypeOrm, sql, step } from '../typeorm/migrations';
import { adopted, grownByHand, unadopted } from './helpers';

const STOCK = '29990101000000_stock';

describeEngines('a baseline, and a migration that only changes rows', (engine) => {
  it('leaves it to run on a second database that only TypeORM has migrated', async () => {
    const project = await lampProject(engine);
    const live = await createDatabase(engine);
    for (const db of [project.db, live]) await runByTypeOrm(project, db, { 1: LAMPS });
    const config = await project.config();
    await baseline(config);
    project.migration(STOCK, { up: ['INSERT INTO lamps VALUES (1, 60)'] });
    const there = { ...config, url: live.url };
    for (const _ of [1, 2]) expect(await baseline(there)).toMatchObject({ ok: true, pending: [STOCK] });
    await migrateUp(there);
    expect(await column(live, 'SELECT watts FROM lamps')).toEqual(['60']);
    expect(await baseline(there)).toMatchObject({ ok: true, marked: [], pending: [] });
  });

  it("refuses it where TypeORM's history has only migrations whose files are gone", async () => {
    const project = await lampProject(engine);
    await runByTypeOrm(project, project.db, { 1: LAMPS });
    project.remove(`migrations/${idOf(1)}.ts`);
    step(project, 2, sql('INSERT INTO lamps VALUES (1, 60)'));
    expect(await baseline(await project.config(), { asIs: true })).toMatchObject({
      ok: false,
      findings: [{ code: 'migration-pending', migration: idOf(2) }],
    });
  });

  it('refuses --as-is while the history has it pending', async () => {
    const { project, config } = await unadopted(engine, ['SELECT 1']);
    project.migration('20200101000000_old', { up: grownByHand(engine) });
    await migrateUp(config);
    project.migration('20200102000000_stock', { up: ['INSERT INTO audits VALUES (NULL)'] });
    expect(await baseline(config, { asIs: true })).toMatchObject({
      ok: false,
      findings: [{ code: 'migration-pending', migration: '20200102000000_stock' }],
    });
  });

  it('warns that it did not run where no history can tell', async () => {
    const { project, config } = await adopted(engine);
    project.migration(STOCK, { up: ['INSERT INTO audits VALUES (NULL)'] });
    const other = await createDatabase(engine);
    await other.run(...grownByHand(engine));
    expect(await baseline({ ...config, url: other.url })).toMatchObject({
      ok: true,
      findings: [{ severity: 'warning', migration: STOCK }],
    });
  });
});
