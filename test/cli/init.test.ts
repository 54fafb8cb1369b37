import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { initProject } from '../../src/init/init-project';
import { Project, testWith } from '../support';

delete process.env.DATABASE_URL;

async function init(files = {}, options = {}) {
  const project = new Project();
  for (const [name, content] of Object.entries(files)) project.write(name, content);
  const result = await initProject({ cwd: project.dir, ...options });
  return { project, result, config: JSON.parse(project.read('orm.config.json')) };
}

test('starts on the embedded database, whose URL and files stay out of git', async () => {
  const { project, config } = await init();
  expect(config).toMatchObject({ dialect: 'postgres', url: '${DATABASE_URL}' });
  expect(project.read('.env')).toMatch(/^DATABASE_URL=embedded:\.orm-cli\/database$/m);
  expect(project.read('.gitignore')).toBe('.env\n.orm-cli\n');
  expect(project.read('entities/user.ts')).toContain('@Table');
});

test('in a workspace, $schema leads to where the package is installed', async () => {
  const project = new Project();
  project.write('node_modules/orm-cli/orm.config.schema.json', '{}');
  project.write('packages/api/package.json', '{}');
  await initProject({ cwd: project.path('packages/api') });
  const { $schema } = JSON.parse(project.read('packages/api/orm.config.json'));
  expect($schema).toBe('../../node_modules/orm-cli/orm.config.schema.json');
});

test('invents no URL for a server', async () => {
  const { project, result } = await init({}, { dialect: 'mariadb' });
  expect(result).toMatchObject({ dialect: 'mariadb', database: 'unset' });
  expect(project.read('.env')).toMatch(/^# DATABASE_URL=mysql:.*\n$/);
});

test('changes nothing where there is a config', async () => {
  const { project, result, config } = await init({ 'orm.config.json': '{"dialect":"mysql"}' });
  expect([result.status, config, project.exists('entities')]).toEqual(['exists', { dialect: 'mysql' }, false]);
});

test('keeps entities, and a URL that is there, taking its dialect', async () => {
  const env = 'DATABASE_URL=mysql://db/app';
  const { project, config } = await init({ '.env': env, 'entities/mine.ts': '' });
  expect([config.dialect, project.read('.env'), project.exists('entities/user.ts')]).toEqual(['mysql', env, false]);
});

test('adds only the missing lines, in the line ends of the file', async () => {
  const { project } = await init({ '.gitignore': 'dist\r\n/.env', '.env': 'A=1' });
  expect(project.read('.gitignore')).toBe('dist\r\n/.env\r\n.orm-cli\r\n');
  expect(project.read('.env')).toMatch(/^A=1\n[^]*^DATABASE_URL=/m);
});

test('leaves a UTF-16 .env alone', async () => {
  const bytes = Buffer.from('\ufeffA=1\r\n', 'utf16le');
  const { project, result } = await init({ '.env': bytes });
  expect(readFileSync(project.path('.env')).equals(bytes)).toBe(true);
  expect(result.database).toBe('unset');
});

testWith('git')('never writes the embedded URL into a .env that git tracks', async () => {
  const project = new Project();
  project.write('.env', 'A=1\n');
  for (const args of [
    ['init', '-q'],
    ['add', '.env'],
  ])
    execFileSync('git', args, { cwd: project.dir });
  expect(await initProject({ cwd: project.dir })).toMatchObject({ database: 'unset' });
  expect(project.read('.env')).toBe('A=1\n');
});

describe('in a TypeORM project', () => {
  const manifest = (extra = {}) => JSON.stringify({ dependencies: { typeorm: '*', ...extra } });
  const entity = `import { Entity } from 'typeorm';\n@Entity() export class A {}`;
  const dataSource = (options) =>
    `import { DataSource } from 'typeorm';\nexport default new DataSource({\n${options}\n});`;

  test('takes the dialect, entities, data source, migrations and variables', async () => {
    const { project, config } = await init({
      'package.json': manifest({ pg: '*' }),
      'src/users/user.entity.ts': entity,
      'src/posts/post.entity.ts': entity,
      'dist/users/user.entity.js': entity,
      'src/db/migrations/1700000000000-Init.ts': `import 'typeorm';\nexport class Init implements MigrationInterface {}`,
      'src/db/data-source.ts': dataSource(`type: 'mariadb',
        host: process.env.DB_HOST, port: Number(process.env['DB_PORT']),
        username: config.get<string>('DB_USER'), password: process.env.DB_PASS, database: process.env.DB_NAME,`),
    });
    expect(config).toEqual({
      $schema: expect.any(String),
      dialect: 'mariadb',
      connection: {
        host: '${DB_HOST}',
        port: '${DB_PORT}',
        user: '${DB_USER}',
        password: '${DB_PASS}',
        database: '${DB_NAME}',
      },
      entities: ['src/**/*.entity.ts'],
      migrations: 'src/db/migrations',
      typeorm: { dataSource: 'src/db/data-source.ts' },
    });
    expect(project.exists('entities')).toBe(false);
  });

  test('copies no password, and does not point at the embedded database', async () => {
    const { project, config } = await init({
      'package.json': manifest(),
      'src/entity/User.ts': entity,
      'src/Loose.ts': entity,
      'src/data-source.ts': dataSource(`type: "postgres", password: "hunter2", database: process.env.DB_NAME`),
    });
    expect(config).toMatchObject({ url: '${DATABASE_URL}', entities: ['src/Loose.ts', 'src/entity/**/*.ts'] });
    expect(project.read('orm.config.json') + project.read('.env')).not.toMatch(/hunter2|embedded/);
  });

  test('falls back on the installed driver', async () => {
    const { config } = await init({ 'package.json': manifest({ mysql2: '*' }), 'a.entity.ts': entity });
    expect([config.dialect, config.entities, config.typeorm]).toEqual(['mysql', ['*.entity.ts'], undefined]);
  });

  test('refuses another engine', async () => {
    const files = { 'package.json': manifest(), 'data-source.ts': dataSource(`type: 'sqlite'`) };
    await expect(init(files)).rejects.toThrow(/uses sqlite/);
  });
});
