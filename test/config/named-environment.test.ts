import { MigrationManager } from '../../src/api/migration-manager';
import { loadConfig } from '../../src/config/load-config';
import { expandVariables, withDotEnv } from '../../src/support/environment';
import { createOfflineProject } from '../support';

function projectWithFiles() {
  const project = createOfflineProject();
  project.write('.env', 'ORM_NAME=usual\nORM_HOST=here\nORM_URL=${ORM_HOST}/${ORM_NAME}');
  project.write('.env.test', 'ORM_NAME=named');
  project.entities('@Table({ name: process.env.ORM_NAME }) export class A { @PrimaryGeneratedColumn() id!: number; }');
  return project;
}

test('.env.NAME comes before .env, also in what .env refers to', () => {
  const { dir: root } = projectWithFiles();
  expect(expandVariables('${ORM_URL}', { root, env: 'test' })).toBe('here/named');
  expect(expandVariables('${ORM_URL}', { root })).toBe('here/usual');
});

test('entities see their own environment, though calls overlap', async () => {
  const { dir: cwd } = projectWithFiles();
  const managers = ['test', undefined].map((env) => new MigrationManager({ dialect: 'postgres' }, { cwd, env }));
  const [named, usual] = await Promise.all(managers.map((manager) => manager.exportSchema('sql')));
  expect(named.content).toContain('CREATE TABLE "named"');
  expect(usual.content).toContain('CREATE TABLE "usual"');
  expect(process.env.ORM_NAME).toBeUndefined();
});

test("a URL is not read from what another call's entities were lent", async () => {
  const { dir: root } = projectWithFiles();
  const read = async () => expandVariables('${ORM_NAME}', { root, env: 'test' });
  expect(await withDotEnv({ root }, read)).toBe('named');
});

test('orm.config.ts sees both files', async () => {
  const project = projectWithFiles();
  project.remove('orm.config.json');
  project.write(
    'orm.config.ts',
    `export default { dialect: 'postgres', url: process.env.ORM_HOST + process.env.ORM_NAME };`,
  );
  expect((await loadConfig({ cwd: project.dir, env: 'test' })).url).toBe('herenamed');
});

test('a missing file is an error, even where no variable is read', async () => {
  const project = projectWithFiles();
  const { stderr } = await project.exits(2, '--env', 'tset', 'migration:create');
  expect(stderr).toMatch(/there is no \.env\.tset in .*Did you mean "\.env\.test"/);
  expect(project.migrationFiles()).toEqual([]);
  await expect(loadConfig({ cwd: project.dir, env: '.env.test' })).rejects.toThrow('is not the name of an environment');
});
