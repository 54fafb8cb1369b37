import { markApplied } from '../../src/migrations/commands/mark-applied';
import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { resolveMigration } from '../../src/migrations/commands/resolve';
import { describeEngines, POSTGRES, testWith } from '../support';
import { code } from '../support/source';
import { inTerminal, KEYS } from '../support/terminal';
import { entry, failureOf, guard, idsOf, log, ONE, run, setUp, THREE, TWO, unlog } from './helpers';

const fileOf = (id: string) => `migrations/${id}.migration.ts`;
const losing = code(`m.sql('${unlog(1)}', { hazards: [{ kind: 'data-loss', message: 'deletes the ones' }] });`);

async function withThree(engine) {
  const context = await setUp(engine);
  [ONE, TWO, THREE].forEach((id, index) => context.project.migration(id, entry(index + 1)));
  return context;
}

describeEngines('the history', (engine) => {
  test('follows steps, to, only and all', async () => {
    const { config, logged } = await withThree(engine);
    expect(idsOf(await migrateUp(config, { steps: 1 }))).toEqual([ONE]);
    expect(idsOf(await migrateUp(config, { to: 'two' }))).toEqual([TWO]);
    expect(idsOf(await migrateUp(config, { only: 'two' }))).toEqual([]);
    expect(idsOf(await migrateUp(config))).toEqual([THREE]);
    expect(idsOf(await migrateDown(config, { to: 'two' }))).toEqual([THREE]);
    expect(await logged()).toEqual([1, 2]);
    expect(idsOf(await migrateDown(config, { all: true }))).toEqual([TWO, ONE]);
    expect(idsOf(await migrateDown(config))).toEqual([]);
  });

  test('reverts in the order of applying, not of ids', async () => {
    const { config } = await withThree(engine);
    expect((await migrateUp(config, { only: THREE })).warnings[0].message).toContain(ONE);
    await migrateUp(config);
    expect(idsOf(await migrateDown(config, { steps: 2 }))).toEqual([TWO, ONE]);
  });

  test('is not created by a dry run, by status, or with nothing to do', async () => {
    const { project, db, config, logged, states } = await setUp(engine);
    await migrateUp(config);
    project.migration(ONE, { up: [guard('SELECT 1 FROM log', 'has rows'), `${log(1)} -- why`, run(log(2))] });
    const { sql } = await migrateUp(config, { dryRun: true });
    expect(sql).toContain(`${log(1)} -- why\n;\n`);
    expect([await states(), await logged()]).toEqual([['pending'], []]);
    expect(await db.errorOf('SELECT * FROM orm_migrations')).toBeDefined();
  });

  test('stops at an edited migration until the edit is accepted', async () => {
    const { project, config, logged, states } = await withThree(engine);
    await migrateUp(config, { steps: 2 });
    project.migration(ONE, entry(9));
    project.migration(TWO, { up: [`${log(2)} -- reviewed`], down: [] });
    expect(await states()).toEqual(['edited', 'applied', 'pending']);
    expect(await failureOf(migrateUp(config))).toMatchObject({
      code: 'history',
      message: expect.stringContaining(ONE),
    });
    await resolveMigration(config, 'one', 'accept-checksum');
    await migrateUp(config);
    expect(await logged()).toEqual([1, 2, 3]);
  });

  test('lets an older release start, but not one with a gap or with work to do', async () => {
    const { project, config, states } = await withThree(engine);
    await migrateUp(config);
    project.remove(fileOf(TWO));
    expect((await failureOf(migrateUp(config))).message).toBe(`${TWO} was applied, but its file is missing.`);
    project.remove(fileOf(THREE));
    expect((await migrateUp(config)).warnings[0].message).toContain(`${TWO}, ${THREE}`);
    expect((await failureOf(migrateDown(config))).message).toContain('its file is missing');
    project.migration('20270104000000_four', entry(4));
    expect((await failureOf(migrateUp(config))).code).toBe('history');
    expect(await states()).toEqual(['applied', 'missing', 'missing', 'pending']);
  });

  test('is corrected without running a step', async () => {
    const { config, logged, states } = await withThree(engine);
    await resolveMigration(config, 'two', 'applied');
    expect(await markApplied(config, [ONE, TWO, THREE])).toEqual([ONE, THREE]);
    await resolveMigration(config, 'three', 'reverted');
    expect([await states(), await logged()]).toEqual([['applied', 'applied', 'pending'], []]);
    expect((await failureOf(resolveMigration(config, 'three', 'step-done'))).message).toContain('no step');
  });

  test('keeps an id as text, whatever it holds', async () => {
    const { project, config, states } = await setUp(engine);
    project.migration(`20270101000000_l'été $1 ? 🙂`, { ...entry(1), transaction: false });
    await migrateUp(config);
    expect(await states()).toEqual(['applied']);
    await migrateDown(config);
    expect(await states()).toEqual(['pending']);
  });

  test('is refused in a newer format', async () => {
    const { db, config } = await withThree(engine);
    await migrateUp(config, { steps: 1 });
    await db.run('UPDATE orm_migrations SET format = 2');
    expect((await failureOf(migrateUp(config))).hint).toBe('Upgrade orm-cli.');
    await db.run('ALTER TABLE orm_migrations DROP COLUMN checksum');
    expect((await failureOf(migrateUp(config))).hint).toBe('Upgrade orm-cli.');
  });

  test("is not kept in another tool's table", async () => {
    const { config } = await withThree(engine);
    expect((await failureOf(migrateUp({ ...config, migrationTable: 'log' }))).hint).toContain('migrationTable');
  });
});

describeEngines(
  'the commands',
  (engine) => {
    test('notice an edit that comes from an imported helper', async () => {
      const { project, config, states } = await setUp(engine);
      project.migration(ONE, { up: [code('m.sql(statement);')] });
      project.write(fileOf(ONE), `import { statement } from './shared';\n${project.read(fileOf(ONE))}`);
      project.write('migrations/shared.ts', `export const statement = '${log(1)}';`);
      await migrateUp(config);
      project.write('migrations/shared.ts', `export const statement = '${log(2)}';`);
      expect(await states()).toEqual(['edited']);
    });

    test('name the candidates for an id that is ambiguous or misspelt', async () => {
      const { config } = await withThree(engine);
      expect((await failureOf(migrateUp(config, { only: '_t' }))).message).toContain(`${TWO}\n  ${THREE}`);
      expect((await failureOf(migrateUp(config, { to: 'thre3' }))).message).toContain('Did you mean "three"?');
      expect((await failureOf(migrateUp(config, { only: '' }))).code).toBe('usage');
    });

    test('need a yes before they lose data', async () => {
      const { project, config, logged } = await setUp(engine);
      project.migration(ONE, { up: [log(1)], down: [losing] });
      await migrateUp(config);
      expect((await project.exits(3, 'migrate', 'down')).stderr).toMatch(/deletes the ones[^]*--yes/);
      expect(await logged()).toEqual([1]);
      await project.cli('migration:down', 'one', '--yes');
      expect(await logged()).toEqual([]);
    });

    testWith('python3')('ask on a terminal before a hand-written down', async () => {
      const { project, config, logged } = await setUp(engine);
      project.migration(ONE, entry(1));
      await migrateUp(config);
      for (const [keys, exit, rows] of [
        [KEYS.enter, 3, [1]],
        [KEYS.ctrlC, 130, [1]],
        [`y${KEYS.enter}`, 0, []],
      ] as const) {
        const terminal = inTerminal(project, 'migrate', 'down');
        await terminal.answer(/by hand[^]*Revert anyway\?/, keys);
        expect([(await terminal.done).code, await logged()]).toEqual([exit, rows]);
      }
    });

    test('print one JSON object each', async () => {
      const { project, db } = await withThree(engine);
      const json = async (...args: string[]) => JSON.parse((await project.cli('migrate', ...args, '--json')).stdout);
      const common = { ok: true, database: expect.stringContaining(db.name) };
      const ran = [{ id: ONE, durationMs: expect.any(Number) }];
      expect(await json('up', '--steps', '1')).toEqual({
        ...common,
        direction: 'up',
        dryRun: false,
        migrations: ran,
        warnings: [],
      });
      expect((await json('status')).migrations.slice(0, 2)).toEqual([
        {
          id: ONE,
          state: 'applied',
          file: fileOf(ONE),
          appliedAt: expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:]{8}Z$/),
        },
        { id: TWO, state: 'pending', file: fileOf(TWO) },
      ]);
      expect(await json('down', '--dry-run')).toMatchObject({ dryRun: true, sql: expect.stringContaining(unlog(1)) });
      expect(await json('resolve', 'two', '--applied')).toEqual({
        ...common,
        id: TWO,
        resolution: 'applied',
        steps: [],
      });
      await project.exits(2, 'migrate', 'resolve', 'two');
    });
  },
  POSTGRES,
);
