import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { resolveMigration } from '../../src/migrations/commands/resolve';
import { migrationStatus } from '../../src/migrations/commands/status';
import { describeEngines, POSTGRES } from '../support';
import { code } from '../support/source';
import { entry, failureOf, idsOf, log, ONE, setUp, THREE, TWO } from './helpers';

const BAD = `db.query('INSERT INTO absent VALUES (1)')`;
const step = (body: string) => code(`m.run('copy', async (db) => { ${body} });`);

describeEngines('the code of a step', (engine) => {
  test('fails by a query that it did not await, or sent after its end', async () => {
    const { project, config, logged } = await setUp(engine);
    project.migration(ONE, { up: [step(`${BAD}; await db.query('SELECT 1');`), log(2)] });
    expect((await failureOf(migrateUp(config))).message).toMatch(/INTO absent[^]*`await` missing/);
    project.migration(ONE, { up: [step(`setTimeout(() => db.query('${log(1)}'), 20);`), log(2)] });
    expect((await project.exits(1, 'migrate', 'up')).stderr).toMatch(/after the step "copy"[^]*Nothing of this/);
    project.migration(ONE, { up: [step(`[1].forEach(async () => ${BAD}); await db.query('SELECT 1');`), log(2)] });
    expect((await project.exits(1, 'migrate', 'up')).stderr).toMatch(/INTO absent[^]*`await` missing/);
    expect(await logged()).toEqual([]);
  });

  test('may catch a failure, at once or later', async () => {
    const { project, config, logged } = await setUp(engine);
    const body = `await db.query('SAVEPOINT s'); await ${BAD}.catch(() => {}); const held = ${BAD};
      await db.query('ROLLBACK TO SAVEPOINT s'); try { await held; } catch { await db.query('${log(1)}'); }`;
    project.migration(ONE, { up: [step(body)] });
    await migrateUp(config);
    expect(await logged()).toEqual([1]);
  });

  test('that queries once it is recorded stops the run, which says so', async () => {
    const { project, config, logged, states } = await setUp(engine);
    project.migration(ONE, { up: [step('globalThis.kept = db;')] });
    const late = `globalThis.kept.query('${log(1)}').catch(() => {}); await db.query('SELECT 1');`;
    project.migration(TWO, { up: [step(late), log(2)] });
    expect((await failureOf(migrateUp(config))).hint).toContain(`${ONE} is already recorded as applied`);
    expect([await states(), await logged()]).toEqual([['applied', 'pending'], []]);
  });
});

describeEngines(
  'a run',
  (engine) => {
    test('refuses generators', async () => {
      const { project, config, states } = await setUp(engine);
      for (const source of [
        `export default class { *up(m) {} down() {} }`,
        `export default class { up(m) { m.run('fill', async function* () {}); } down() {} }`,
        `export default class { up(m) { m.run('fill', () => (function* () {})()); } down() {} }`,
        `export class Older { async *up() {} }`,
      ]) {
        project.write(`migrations/${ONE}.migration.ts`, source);
        expect((await failureOf(migrateUp(config))).message).toContain('is a generator');
      }
      expect(await states()).toEqual(['pending']);
    });

    test('does not pass over a patch whose migration is gone', async () => {
      const { project, config } = await setUp(engine);
      project.entities(
        `@Table({ name: 'items' }) export class Item { @Column({ options: { dataType: 'INTEGER' } }) n: number; }`,
      );
      project.migration('20200101000000_early', entry(1));
      await project.cli('migration:create', 'lost');
      project.remove(project.migrationFiles().at(-1));
      const lost = expect.stringMatching(/_lost has no migration file/);
      expect(await failureOf(migrateUp(config))).toMatchObject({ code: 'patches', message: lost });
      expect(idsOf(await migrateUp(config, { to: 'early' }))).toEqual(['20200101000000_early']);
      expect(await failureOf(migrateUp(config))).toMatchObject({ code: 'patches', message: lost });
      expect((await migrationStatus(config)).warnings).toMatchObject([{ message: lost }]);
    });
  },
  POSTGRES,
);

describeEngines('a damaged history', (engine) => {
  test('is suspected where it is empty, and the tables are there', async () => {
    const { project, db, config } = await setUp(engine);
    project.migration(ONE, { up: ['CREATE TABLE notes (id integer PRIMARY KEY)'] });
    await migrateUp(config);
    await db.run('DELETE FROM orm_migrations');
    expect((await failureOf(migrateUp(config))).hint).toMatch(/had no rows.*damaged.*--applied/);
  });

  test('is named, and its hints lead back without running anything twice', async () => {
    const { project, db, config, logged } = await setUp(engine);
    project.migration(ONE, entry(1));
    await migrateUp(config);
    project.migration(THREE, entry(3));
    const damage = async (sql: string, fault: RegExp) => {
      await db.run(sql);
      const { message, hint } = await failureOf(migrateUp(config));
      expect(message).toMatch(new RegExp(`damaged: .*${fault.source}`));
      return hint;
    };
    const remake = (hint: string) => db.run(/CREATE TABLE.*/.exec(hint)[0].replaceAll('`', '"'));

    await remake(await damage('DROP TABLE orm_migrations_journal', /journal. is gone/));
    await remake(await damage('DROP TABLE orm_migrations', /migrations. is gone/));
    await resolveMigration(config, ONE, 'applied');
    const row = `'${THREE}', 1, 'up', 'dne', '', '', NULL, NULL, 1`;
    await damage(`INSERT INTO orm_migrations_journal VALUES (${row})`, /"dne" as its state/);
    await db.run('DELETE FROM orm_migrations_journal', 'UPDATE orm_migrations SET source_hash = NULL');
    await damage('ALTER TABLE orm_migrations DROP COLUMN checksum', /lost the column checksum/);
    await damage('ALTER TABLE orm_migrations ADD checksum char(64)', /no valid checksum/);
    await resolveMigration(config, ONE, 'accept-checksum');
    await migrateUp(config);
    expect(await logged()).toEqual([1, 3]);
  });
});
