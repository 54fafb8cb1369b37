import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { checkProject } from '../../src/check/check-project';
import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { REPOSITORY, createOfflineProject, createProject, describeEngines } from '../support';
import { col, id, int, table, varchar } from '../support/source';
import { generate } from './helpers';

const items = (...columns) => table('items', [id, ...columns]);

test.each(['postgres', 'mysql', 'mariadb'])(
  'on %s, a rename and a widening take a short file, which check explains',
  async (engine) => {
    const project = createOfflineProject(engine);
    await generate(project, 'initial', items(col('title', varchar(20))));
    const { files, hazards } = await generate(project, 'label', items(col('label', varchar(40))), {
      rename: ['items.title=label'],
    });
    expect(readFileSync(files[0], 'utf8').trimEnd().split('\n').length).toBeLessThanOrEqual(25);
    const { findings } = await checkProject(await project.config(), { failOn: ['all'] });
    expect(hazards).not.toEqual([]);
    expect(findings).toMatchObject(
      hazards.map(({ message, safer }) => ({ message, hint: expect.stringContaining(safer) })),
    );
    expect(readFileSync(files[0], 'utf8')).not.toContain('--using');
  },
);

describeEngines('without the patches', (engine) => {
  test('migrations run, and down names what it would lose', async () => {
    const project = await createProject(engine);
    const created = [
      await generate(project, 'initial', items()),
      await generate(project, 'stock', items(col('stock', int()))),
    ];
    for (const { files } of created) rmSync(files[1]);
    const config = await project.config();
    await migrateUp(config);
    await expect(migrateDown(config)).rejects.toThrow('Drops column items.stock');
  });
});

describe('a lost patch', () => {
  async function expectNamed(config, patch) {
    const message = expect.stringContaining(basename(patch));
    await expect(createMigration(config)).rejects.toMatchObject({ code: 'patches', problems: [{ message }] });
    expect((await checkProject(config)).findings).toMatchObject([{ code: 'patch-missing', message }]);
  }

  test('is named, unless the migration is declared hand-written', async () => {
    const project = createOfflineProject();
    const [migration, patch] = (await generate(project, 'initial', items())).files;
    const config = await project.config();
    rmSync(patch);
    await expectNamed(config, patch);
    writeFileSync(migration, readFileSync(migration, 'utf8').replace('hasPatch = true', 'hasPatch = false'));
    expect(await createMigration(config, { stateOnly: true })).toMatchObject({ status: 'created' });
  });

  test.each(['initial', 'full-name'])('of the first release is named too: %s', async (name) => {
    const project = createOfflineProject();
    for (const folder of ['migrations', 'entities'])
      cpSync(join(REPOSITORY, 'test/fixtures/format-1/postgres', folder), project.path(folder), { recursive: true });
    const patch = project.migrationFiles().find((file) => file.endsWith(`${name}.ingot.json`));
    project.remove(patch);
    await expectNamed(await project.config(), patch);
  });
});
