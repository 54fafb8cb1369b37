import { checkProject } from '../../src/check/check-project';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { generate } from '../branches/helpers';
import { given, MARIADB_BINARY } from '../connections/servers';
import { createFolder, createOfflineProject, onCleanup, openSession } from '../support';
import { freePort, isRoot, run, serve } from '../support/servers/process.mjs';
import { col, id, int, ref, table, trigger, view } from '../support/source';

given(MARIADB_BINARY)('a server that keeps table names in lower case, as on Windows', () => {
  it('shows no drift, and a replay passes', async () => {
    const [folder, port] = [createFolder(), await freePort()];
    const common = [
      '--no-defaults',
      `--datadir=${folder}/data`,
      '--lower-case-table-names=1',
      ...(isRoot ? ['--user=root'] : []),
    ];
    await run('mariadb-install-db', [...common, '--auth-root-authentication-method=normal']);
    const url = `mysql://root@127.0.0.1:${port}/test`;
    const probe = async () => (await openSession('mariadb', url)).close();
    const args = [...common, '--bind-address=127.0.0.1', `--port=${port}`, `--socket=${folder}/socket`];
    onCleanup(await serve(MARIADB_BINARY, args, { probe, stopSignal: 'SIGKILL' }));

    const project = createOfflineProject('mariadb');
    const touch = trigger({ name: 'Touch', timing: 'BEFORE', event: 'UPDATE', triggerFunction: 'SET NEW.Age = 1' });
    await generate(project, 'initial', [
      table('People', [id, col('Age', int({ check: 'Age != 13', unique: true })), touch]),
      table('Pets', [id, ref('owner', 'People')]),
      view('Adults', 'SELECT P.id FROM People P WHERE Age > 17'),
    ]);
    const config = await project.config({ url });
    await migrateUp(config);
    expect(await checkProject(config, { db: true, replay: true })).toEqual({ ok: true, findings: [] });
  });
});
