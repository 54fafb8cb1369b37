import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { Project, REPOSITORY, createFolder, describeWith, testWith } from '../support';
import { brokenLinks, pagesOf } from './links';

const INSTALL_TIMEOUT = 600_000;

// What npm tells the scripts that it runs must not steer the npm that they run in turn.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)_|NODE_OPTIONS$|DATABASE_URL$)/.test(name),
  ),
);

async function run(cwd, program, ...args) {
  const { stdout } = await promisify(execFile)(program, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

const tool = (name) => join(REPOSITORY, 'node_modules/.bin', name);

/** A copy of the checkout as git would have it, with whatever is not committed yet. */
async function copyOfSources() {
  const folder = createFolder();
  const listed = await run(REPOSITORY, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0').filter((name) => name && existsSync(join(REPOSITORY, name)))) {
    cpSync(join(REPOSITORY, file), join(folder, file));
  }
  return folder;
}

async function install(specifier) {
  const project = new Project();
  project.write('package.json', '{ "private": true }');
  await run(project.dir, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', specifier);
  return project;
}

async function expectFirstStepsToWork(project) {
  const cli = async (...args) => JSON.parse(await run(project.dir, 'node_modules/.bin/orm-cli', ...args, '--json'));
  await cli('init', '--yes');
  const { id } = await cli('migration:create', 'hello');
  expect(JSON.stringify(await cli('migrate', 'up'))).toContain(id);
  expect(JSON.stringify(await cli('migrate', 'down', '--yes'))).toContain(id);
  expect(project.exists(JSON.parse(project.read('orm.config.json')).$schema)).toBe(true);
}

describeWith('git')('the tarball', () => {
  let tarball;

  beforeAll(async () => {
    // From a copy, since packing builds, and other tests are running the checkout's dist/.
    const sources = await copyOfSources();
    symlinkSync(join(REPOSITORY, 'node_modules'), join(sources, 'node_modules'));
    const [{ filename }] = JSON.parse(await run(sources, 'npm', 'pack', '--json'));
    tarball = join(sources, filename);
  }, INSTALL_TIMEOUT);

  test('holds only what users need', async () => {
    const files = (await run(REPOSITORY, 'tar', '-tzf', tarball)).trim().replaceAll('package/', '').split('\n');
    const built = /^dist\/([^/]+\.js|types\/.+\.d\.ts)$|^migrations-templates\/|^docs\/.+\.(md|svg)$/;
    expect(files.filter((file) => !built.test(file)).sort()).toEqual([
      'LICENSE',
      'README.md',
      'bin/orm-cli.js',
      'orm.config.schema.json',
      'package.json',
    ]);
    expect(files.filter((file) => /^dist\/types\/(cli|init|loader|dialects\/(postgres|mysql))\//.test(file))).toEqual(
      [],
    );
  });

  test('passes publint and attw', async () => {
    expect(await run(REPOSITORY, tool('publint'), 'run', tarball, '--strict')).toContain('All good');
    expect(await run(REPOSITORY, tool('attw'), tarball, '--no-definitely-typed')).toContain('No problems found');
  });

  describe('installed', () => {
    let project;

    beforeAll(async () => {
      project = await install(tarball);
    }, INSTALL_TIMEOUT);

    test('takes a newcomer from init to up and down', () => expectFirstStepsToWork(project));

    test('has the whole manual, whose links stay inside the package', () => {
      const root = project.path('node_modules/orm-cli');
      expect(pagesOf(root).sort()).toEqual(pagesOf(REPOSITORY).sort());
      expect(pagesOf(root).flatMap((name) => brokenLinks(join(root, name)))).toEqual([]);
    });

    test.each(['mts', 'cts'])('type-checks and runs from a .%s file', async (extension) => {
      project.write(
        `${extension}/app.${extension}`,
        `import { Column, Table, type OrmConfig } from 'orm-cli';
        import { ConditionParser } from 'orm-cli/conditions';
        import { getMetaData } from 'orm-cli/metadata';
        import { MigrationManager } from 'orm-cli/migrations';
        import { ModelValidator } from 'orm-cli/validation';

        @Table({ name: 'people' }) class Person { @Column({ options: { dataType: 'TEXT' } }) name!: string; }
        const config: OrmConfig = { dialect: 'postgres' };
        // @ts-expect-error: the types are real
        const wrong = () => new MigrationManager({ dialect: 'sqlite' });
        const values = [Person, ConditionParser, getMetaData, ModelValidator, new MigrationManager(config).migrate];
        console.log(values.map((value) => typeof value).join());`,
      );
      const compilerOptions = {
        strict: true,
        module: 'nodenext',
        target: 'es2022',
        types: [],
        experimentalDecorators: extension === 'cts',
      };
      project.write(`${extension}/tsconfig.json`, JSON.stringify({ compilerOptions }));
      await run(project.dir, tool('tsc'), '-p', extension);
      const compiled = readdirSync(project.path(extension)).find((name) => /js$/.test(name));
      expect(await run(project.path(extension), process.execPath, compiled)).toMatch(/^(function,){4}function\n$/);
    });
  });
});

testWith('git')(
  'installed from a git URL, it builds itself and works',
  async () => {
    const sources = await copyOfSources();
    const git = (...args) =>
      run(sources, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args);
    await git('init', '-q');
    await git('add', '.');
    await git('commit', '-qm', 'Sources');
    await expectFirstStepsToWork(await install(`git+${pathToFileURL(sources)}`));
  },
  INSTALL_TIMEOUT,
);
