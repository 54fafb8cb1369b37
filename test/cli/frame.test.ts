import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { COMMANDS } from '../../src/cli/commands';
import { maskPasswords } from '../../src/cli/mask';
import { EXECUTABLE, Project, REPOSITORY, createOfflineProject, createFolder } from '../support';
import { col, id, int, table } from '../support/source';

const people = table('people', [id, col('age', int())]);

test('--help lists every command, and loads no other package', async () => {
  const project = new Project();
  project.write('spy.cjs', `process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));`);
  project.env.NODE_OPTIONS = '--require ./spy.cjs';
  const { stdout, stderr } = await project.cli('--help');
  for (const { name } of COMMANDS) expect(stdout).toMatch(new RegExp(`^  ${name.split(' ')[0]} `, 'm'));
  expect(stdout).toContain('Examples:');
  expect(stderr).toContain('dist/cli.js');
  expect(stderr).not.toContain('node_modules');
});

test('--version is that of the package', async () => {
  const { version } = JSON.parse(readFileSync(`${REPOSITORY}/package.json`, 'utf8'));
  expect((await new Project().cli('--version')).stdout).toBe(`${version}\n`);
});

test.each([
  [[], /name one of the commands/],
  [['migrate'], /name one of the commands/],
  [['chek'], /unknown command 'chek'. Did you mean `orm-cli check`\?/],
  [['migrate', 'upp'], /unknown command 'migrate upp'. Did you mean `orm-cli migrate up`\?/],
  [['migration:run'], /Did you mean `orm-cli migrate up`\?/],
  [['migrate', 'up', '--config', ''], /--config.*Its value is missing/],
  [['migrate', 'down', '--to', '--dry-run'], /--to.*Its value is missing/],
  [['migrate', '--config', 'none.json', 'up'], /no config at .*none\.json/],
  [['migrate', 'up', '--stepz', '1'], /Did you mean --steps\?\nSee `orm-cli migrate up --help`/],
  [['migrate', 'up', '--steps', '1.5'], /whole number/],
  [['migration:create', 'add', 'tasks'], /too many arguments/],
  [['migration:create', '--empty', '--state-only'], /cannot be used with/],
  [['init', '--dialect', 'sqlite'], /postgres, mysql, mariadb/],
  [['check'], /no orm\.config\.json[^]*orm-cli init/],
])('%j is refused with exit code 2', async (args, message) => {
  const { stdout, stderr } = await new Project().exits(2, ...args);
  expect([stdout, stderr]).toEqual(['', expect.stringMatching(message)]);
});

test.each([
  ['--password=hunter2', "unknown option '--password'."],
  ['-phunter2', "unknown option '-p'."],
  ['--steps=postgres://me:hunter2@localhost/db', 'postgres://me:***@localhost/db'],
])('the mistaken flag %s does not show its password', async (flag, shown) => {
  const { output } = await new Project().exits(2, 'migrate', 'up', flag, '--json');
  expect(output).toContain(shown);
  expect(output).not.toContain('hunter2');
});

test('a --url that goes unused is pointed out', async () => {
  const { stderr } = await createOfflineProject().cli('check', '--url', 'embedded::memory:');
  expect(stderr).toContain('warning: --url had no effect');
});

(existsSync('/dev/full') ? test : test.skip)('SQL that a full disk cuts short is a failure', () => {
  const project = createOfflineProject();
  project.entities(people);
  const args = [EXECUTABLE, 'migration:create', '--dry-run'];
  const full = openSync('/dev/full', 'w');
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: project.dir, stdio: ['ignore', full, 'pipe'] });
  closeSync(full);
  expect([status, String(stderr)]).toEqual([1, expect.stringContaining('error: the output is incomplete: ENOSPC')]);
});

test('a reader that leaves early is no failure', async () => {
  const project = createOfflineProject();
  project.entities(people);
  const { child, done } = project.start('migration:create');
  child.stdout.destroy();
  expect([await done, project.migrationFiles().length]).toEqual([expect.objectContaining({ code: 0, stderr: '' }), 2]);
});

test('`help` takes a command of two words', async () => {
  expect((await new Project().cli('help', 'migrate', 'up')).stdout).toMatch(/^Usage: orm-cli migrate up[^]*Examples:/);
});

test('a --dry-run that npm kept for itself stops the command', async () => {
  const project = createOfflineProject();
  project.entities(people);
  project.env.npm_config_dry_run = 'true';
  expect((await project.exits(2, 'migration:create')).stderr).toContain('npm run <script> -- --dry-run');
  expect(project.migrationFiles()).toEqual([]);
});

test('an entity that ends the process does not pass for success', async () => {
  const project = createOfflineProject();
  project.entities(['process.exit(0);', people]);
  expect(JSON.parse((await project.exits(2, 'check', '--json')).stdout).error.message).toContain('process.exit(0)');
});

test.each([
  ['mysql://me:a@b#c/d@host/db', 'mysql://me:***@host/db'],
  ['postgres://me@mail:secret@host/db', 'postgres://me@mail:***@host/db'],
  ['postgres://host/db?user=me&password=secret&x=1', 'postgres://host/db?user=me&password=***&x=1'],
  ['postgres://me@host:5432/db', 'postgres://me@host:5432/db'],
  ['postgres://user:password@host/db', 'postgres://user:password@host/db'],
  ['postgres://user:password@2@host/db', 'postgres://user:***@host/db'],
])('masks %s', (text, masked) => {
  expect(maskPasswords(text)).toBe(masked);
});

test('an error says what, where and what next, also as JSON', async () => {
  const project = createOfflineProject('postgres', { colour: true });
  const { stdout, stderr } = await project.exits(2, '--json', 'check');
  const message = 'the config has an unknown setting "colour".';
  expect(stderr).toMatch(`error: ${message}\n  orm.config.json:8\nThe settings here are`);
  expect(JSON.parse(stdout)).toEqual({
    ok: false,
    error: { code: 'config', message, file: 'orm.config.json', line: 8, hint: expect.any(String) },
  });
});

test("what the user's code logs stays out of the result, and its timers do not hold the process", async () => {
  const project = createOfflineProject();
  project.entities([`console.log('hello'); setInterval(() => {}, 1000);`, people]);
  const { stdout, stderr } = await project.cli('migration:create', '--json');
  expect([JSON.parse(stdout).status, stderr]).toEqual(['created', 'hello\n']);
});

test.each([
  ['throws where nothing awaits it', `setTimeout(() => { throw new Error('late'); });`, /error: late/],
  ['never settles', '', /nothing will settle/],
])("code of the user's that %s is a failure without a stack trace", async (_, statement, message) => {
  const project = new Project();
  project.write('orm.config.ts', `${statement}\nexport default new Promise(() => {});`);
  const { stderr } = await project.exits(1, 'check');
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('prints no colour without a terminal', async () => {
  const project = createOfflineProject();
  project.env.FORCE_COLOR = '1';
  project.entities(people);
  expect((await project.cli('migration:create')).output).not.toContain('\u001b');
});

test('works in a folder with spaces, accents and brackets, on the embedded database', async () => {
  const project = new Project('postgres', undefined, createFolder('my café (2) [é] #1 100% '));
  await project.cli('init');
  await project.deploy(undefined, 'hello');
  expect((await project.cli('migrate', 'status')).stdout).toMatch(/applied.*hello|hello.*applied/);
});
