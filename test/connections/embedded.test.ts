import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { prepareFolder } from '../../src/dialects/postgres/embedded/folder';
import { withConnection } from '../../src/dialects/shared/connection/driver';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { failureOf, ONE, TWO, until } from '../running/helpers';
import { createFolder, createOfflineProject } from '../support';
import { code } from '../support/source';

test('the embedded database survives a kill at its first start, obeys SIGTERM, and names its damage', async () => {
  const project = createOfflineProject('postgres', { url: 'embedded:db' });
  const [config, folder] = [await project.config(), join(project.dir, 'db')];
  project.migration(ONE, { up: ['CREATE TABLE log (n integer)', 'INSERT INTO log VALUES (1)'] });
  const endless = `m.run('spin', async (db) => {
    await db.query('INSERT INTO log VALUES (2)');
    const spinning = db.query('DO $$ BEGIN LOOP END LOOP; END $$');
    setTimeout(() => process.kill(process.pid, 'SIGTERM'));
    await spinning;
  });`;
  project.migration(TWO, { up: [code(endless)] });

  const first = project.start('migrate', 'up');
  await until(() => existsSync(join(folder, '.orm-cli-making/base')));
  first.child.kill('SIGKILL');
  await first.done;

  expect((await project.exits(143, 'migrate', 'up')).stderr).toContain('interrupted');
  await withConnection(config, async (session) => {
    const price = { toJSON: () => ({ cents: 5 }) };
    expect(await session.query('SELECT n, $1::jsonb AS price FROM log', [price])).toEqual([
      { n: 1, price: { cents: 5 } },
    ]);
    const waiting = await failureOf(migrateUp(config, { signal: AbortSignal.abort() }));
    expect(waiting.message).toContain('is using the embedded database');
  });

  writeFileSync(join(folder, 'global/pg_control'), 'junk');
  const { message, hint } = await failureOf(withConnection(config, async () => {}));
  expect(message).toContain('is damaged');
  expect(hint).toContain(`delete the folder ${folder}`);
});

test('a new embedded database that was half moved into its folder is moved whole', async () => {
  const folder = createFolder();
  for (const name of ['base', '.orm-cli-made/global', '.orm-cli-made/PG_VERSION'])
    mkdirSync(join(folder, name), { recursive: true });
  await prepareFolder(folder, () => Promise.reject(new Error('It was made again.')));
  expect(readdirSync(folder).sort()).toEqual(['PG_VERSION', 'base', 'global']);
});
