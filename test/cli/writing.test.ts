import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { exportSchema } from '../../src/export/export-schema';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { createOfflineProject, EXECUTABLE, type Project } from '../support';

const columns = Array.from(
  { length: 100 },
  (_, n) => `@Column({ options: { dataType: 'INTEGER' } }) column${n}: number;`,
);

function wideProject(): Project {
  const project = createOfflineProject();
  project.entities(`@Table({ name: 'items' }) export class Item { ${columns.join('\n')} }`);
  return project;
}

/** Runs the CLI where no file may grow past 1 KiB. */
function onFullDisk(project: Project, args: string) {
  const line = `ulimit -f 1; "$0" "$1" ${args}`;
  return spawnSync('bash', ['-c', line, process.execPath, EXECUTABLE], { cwd: project.dir, encoding: 'utf8' });
}

(process.platform === 'win32' ? describe.skip : describe)('on a disk that fills up', () => {
  test.each(['schema:export --format sql', 'schema:export --format sql --json', '--help'])('%s fails', (args) => {
    const { status, stderr } = onFullDisk(wideProject(), `${args} > out.txt`);
    expect([status, stderr]).toEqual([1, expect.stringContaining('the output is incomplete: EFBIG')]);
  });

  test('--out keeps the good file', () => {
    const project = wideProject();
    project.write('out/schema.sql', 'good');
    expect(onFullDisk(project, 'schema:export --format sql --out out/schema.sql').status).toBe(2);
    expect([readdirSync(project.path('out')), project.read('out/schema.sql')]).toEqual([['schema.sql'], 'good']);
  });

  test('migration:create leaves nothing', () => {
    const project = wideProject();
    expect([onFullDisk(project, 'migration:create first').status, project.migrationFiles()]).toEqual([2, []]);
  });
});

(process.platform === 'win32' ? test.skip : test)('--out writes through a link, and keeps permissions', async () => {
  const project = wideProject();
  const [file, out] = [project.path('real.sql'), project.path('link.sql')];
  project.write('real.sql', 'old');
  chmodSync(file, 0o640);
  symlinkSync(file, out);
  const { content } = await exportSchema(await project.config(), { format: 'sql', out });
  expect([project.read('real.sql'), statSync(file).mode & 0o777]).toEqual([content, 0o640]);
  expect(lstatSync(out).isSymbolicLink()).toBe(true);
});

test('of several creates at once, one writes the change', async () => {
  const project = wideProject();
  const results = await Promise.all(['a', 'b', 'b'].map((name) => project.start('migration:create', name).done));
  expect([results.map(({ code }) => code).sort(), project.migrationFiles().length]).toEqual([[0, 5, 5], 2]);
});

test('empty migrations that are created at once get an id each', async () => {
  const project = createOfflineProject();
  const config = await project.config();
  await Promise.all([1, 2, 3].map(() => createMigration(config, { name: 'same', empty: true })));
  expect(project.migrationFiles()).toHaveLength(3);
});
