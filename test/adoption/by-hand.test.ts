import { baseline } from '../../src/check/baseline';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createDatabase, describeEngines } from '../support';
import { column, lampProject, LAMPS, runByTypeOrm, sql, step } from '../typeorm/migrations';
import { findings } from './helpers';

const OLD = { 1: LAMPS, 2: 'ALTER TABLE lamps ADD hue varchar(10), ADD legacy int, ADD code varchar(9)' };
const BY_HAND = [
  'CREATE INDEX by_watts ON lamps (watts)',
  'CREATE TABLE audits (lamp_id int, CONSTRAINT audited FOREIGN KEY (lamp_id) REFERENCES lamps (id))',
  'ALTER TABLE lamps DROP COLUMN legacy',
  'ALTER TABLE lamps ADD note varchar(20)',
  'CREATE VIEW bright AS SELECT id FROM lamps WHERE watts > 50',
];

describeEngines('what was done by hand beside old migrations', (engine) => {
  const retype =
    engine === 'postgres'
      ? 'ALTER TABLE lamps ALTER hue TYPE varchar(40), ALTER code TYPE date USING NULL'
      : 'ALTER TABLE lamps MODIFY hue varchar(40), MODIFY code date';

  async function adopt(second = sql(OLD[2])) {
    const project = await lampProject(engine);
    step(project, 2, second, { down: sql('ALTER TABLE lamps DROP COLUMN hue, DROP COLUMN legacy, DROP COLUMN code') });
    await runByTypeOrm(project, project.db, OLD);
    await project.db.run(...BY_HAND, retype);
    const [config, original] = [await project.config(), await project.db.catalog()];
    const result = await baseline({ ...config, url: project.db.administratorUrl }, { asIs: true });
    expect(await project.db.catalog()).toEqual(original);
    return { project, config, original, result };
  }

  it('reaches a new database, and one that has some or all of it', async () => {
    const { project, config, original, result } = await adopt();
    expect(result).toMatchObject({ ok: true, findings: [] });
    const [fresh, behind, same] = [
      await createDatabase(engine),
      await createDatabase(engine),
      await createDatabase(engine),
    ];
    await runByTypeOrm(project, behind, { 1: LAMPS });
    await behind.run(...BY_HAND.slice(0, 2), 'INSERT INTO lamps VALUES (1, 60)', 'INSERT INTO audits VALUES (1)');
    await runByTypeOrm(project, same, OLD);
    await same.run(...BY_HAND, retype);
    for (const db of [fresh, behind, same]) {
      await migrateUp({ ...config, url: db.url });
      expect(await db.catalog()).toEqual(original);
    }
    expect(await column(behind, 'SELECT watts FROM lamps, audits')).toEqual(['60']);
    const found = await findings({ ...config, url: fresh.administratorUrl }, { db: true, replay: true });
    expect(found.filter(({ severity }) => severity !== 'notice')).toEqual([]);
  });

  it('stops before it loses a value, and keeps what is not listed', async () => {
    const { project, config } = await adopt();
    const live = await createDatabase(engine);
    await runByTypeOrm(project, live, OLD);
    await live.run(`INSERT INTO lamps VALUES (1, 60, 'red', 7, NULL)`, 'CREATE TABLE own (id int)');
    const there = { ...config, url: live.url };
    await expect(migrateUp(there)).rejects.toThrow(/lamps.legacy holds values/);
    expect(await column(live, 'SELECT legacy FROM lamps')).toEqual(['7']);
    await live.run('UPDATE lamps SET legacy = NULL');
    await migrateUp(there);
    expect(await column(live, 'SELECT hue FROM lamps JOIN bright USING (id)')).toEqual(['red']);
    expect(await column(live, 'SELECT id FROM own')).toEqual([]);
  });

  it('warns where the old migrations do not run, and still adds what a database lacks', async () => {
    const { project, config, result } = await adopt(sql('SELECT nothing FROM nowhere'));
    expect(result).toMatchObject({ ok: true, findings: [{ code: 'replay-failed', severity: 'warning' }] });
    const live = await createDatabase(engine);
    await runByTypeOrm(project, live, OLD);
    const { warnings } = await migrateUp({ ...config, url: live.url });
    expect(warnings.at(-1)?.message).toMatch(/did not have: column lamps.legacy\. /);
    expect(await column(live, 'SELECT legacy, note FROM lamps, audits, bright')).toEqual([]);
  });
});
