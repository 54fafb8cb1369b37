// Runs the real CLI on a copy of examples/tasks, against the embedded database.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import chalk from 'chalk';

const repository = join(import.meta.dirname, '..');
const project = mkdtempSync(join(tmpdir(), 'orm-cli-demo-'));
process.once('exit', () => rmSync(project, { recursive: true, force: true }));
process.once('SIGINT', () => process.exit(130));

const say = (text) => console.log(`\n${chalk.bold.cyan(`# ${text}`)}`);
const read = (file) => readFileSync(join(project, file), 'utf8');

function show(file) {
  console.log(`\n${chalk.bold(`$ cat ${file}`)}\n${read(file).trimEnd()}`);
}

function cli(...args) {
  console.log(`\n${chalk.bold(`$ orm-cli ${args.join(' ')}`)}`);
  const { status } = spawnSync(process.execPath, [join(repository, 'bin/orm-cli.js'), ...args], {
    cwd: project,
    env: { ...process.env, DATABASE_URL: 'embedded:database' },
    stdio: ['ignore', 'inherit', 'inherit'],
  });
  if (status !== 0) process.exit(status ?? 1);
}

function edit(file, before, after) {
  console.log(`\n${chalk.red(before.replace(/^/gm, '- '))}\n${chalk.green(after.replace(/^/gm, '+ '))}`);
  writeFileSync(join(project, file), read(file).replace(before, after));
}

const migrations = () => readdirSync(join(project, 'migrations')).filter((name) => name.endsWith('.ts'));

cpSync(join(repository, 'examples/tasks'), project, { recursive: true });

say('Entities describe the schema.');
show('entities/user.ts');
show('entities/task.ts');

say('A migration is generated from them, with no database. Applying it starts PostgreSQL in a temporary folder.');
cli('migration:create', 'initial');
cli('migrate', 'up', '--dry-run');
cli('migrate', 'up');

say('Now a column gets another name and more room.');
edit(
  'entities/user.ts',
  `  @Column({ options: { dataType: 'VARCHAR', length: 40, nullable: false } })\n  name!: string;`,
  `  @Column({ options: { dataType: 'VARCHAR', length: 200, nullable: false } })\n  fullName!: string;`,
);

say('That could also be one column dropped and another added. On a terminal orm-cli asks; here a flag answers.');
cli('migration:create', 'full-name', '--rename', 'users.name=fullName');
show(`migrations/${migrations().sort().at(-1)}`);
cli('migrate', 'up');

say('Every migration reverses.');
cli('migrate', 'down', '--yes');
cli('migrate', 'status');
