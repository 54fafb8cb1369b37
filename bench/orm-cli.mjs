// Sets up orm-cli's projects, and gives its commands as contenders.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { run } from './measure.mjs';
import { expectOneColumn, ormCliTable, parentOf, tableName } from './schema.mjs';
import { query } from './workspace.mjs';

const EXECUTABLE = join(import.meta.dirname, '../bin/orm-cli.js');

export function ormCli({ cwd, url }, ...args) {
  return { name: 'orm-cli', cwd, command: [process.execPath, EXECUTABLE, ...args], env: { DATABASE_URL: url } };
}

export function writeProject(space, tables) {
  const config = { dialect: 'postgres', url: '${DATABASE_URL}', entities: ['entities/**/*.ts'] };
  space.write('orm.config.json', JSON.stringify(config));
  for (let i = 0; i < tables; i++) space.write(`entities/${tableName(i)}.ts`, ormCliTable(i));
}

/** A process that only gets its database. Checking and dropping that is not timed. */
export function testDatabase(space, tables) {
  const library = createRequire(import.meta.url).resolve('orm-cli/migrations');
  const script = `new (require(${JSON.stringify(library)}).MigrationManager)().testDatabase().then(({ url }) => console.log(url))`;
  return {
    ...ormCli(space),
    command: [process.execPath, '-e', script],
    async verify(stdout) {
      const url = new URL(stdout.trim());
      await space.expectTables(tables, url.href);
      await query(space.server, `DROP DATABASE ${url.pathname.slice(1)}`);
    },
  };
}

export function addingColumn(space) {
  const written = () => space.list('migrations').filter((name) => name.includes('_step.'));
  space.write(`entities/${tableName(0)}.ts`, ormCliTable(0, true));
  return {
    ...ormCli(space, 'migration:create', 'step'),
    before: () => space.remove(...written().map((name) => `migrations/${name}`)),
    verify: () => expectOneColumn(space.read(`migrations/${written().find((name) => name.endsWith('.ts'))}`)),
  };
}

export function developingColumn(space) {
  const { before: forget, verify } = addingColumn(space);
  return {
    ...ormCli(space, 'migrate', 'dev', 'step'),
    async before() {
      if (space.list('migrations').length > 2) await run(ormCli(space, 'migrate', 'down', '--yes'));
      forget();
    },
    verify(stdout) {
      assert.match(stdout, /^Applied \d+_step/m);
      verify();
    },
  };
}

/** `migrate up` goes first, while it has nothing to do. */
export function creatingThenIdle(space) {
  const script = '"$0" "$1" migrate up && "$0" "$1" migration:create step';
  const command = ['sh', '-c', script, process.execPath, EXECUTABLE];
  return { ...addingColumn(space), name: 'migration:create + idle migrate up', command };
}

/**
 * Writes a project with a migration a table, and returns the statements of each. Generating 2,000 would take most of an
 * hour, so the first two are generated and the rest are the second under other names. `check` vouches for the result.
 */
export async function writeHistory(space, tables) {
  const [root, child] = [await generate(space, 0), await generate(space, 1)];
  const idOf = (i) => `${new Date(Date.UTC(2020, 0, 1, 0, i)).toISOString().replace(/\D/g, '').slice(0, 14)}_add`;
  const sources = [];
  space.remove('migrations');
  for (let i = 0; i < tables; i++) {
    const names = { [root.id]: idOf(i - 1), [tableName(0)]: tableName(parentOf(i)), [tableName(1)]: tableName(i) };
    const rename = (text) => text.replace(new RegExp(Object.keys(names).join('|'), 'g'), (name) => names[name]);
    const [source, patch] = i === 0 ? root.texts : child.texts.map(rename);
    space.write(`migrations/${idOf(i)}.migration.ts`, source);
    space.write(`migrations/${idOf(i)}.ingot.json`, patch);
    sources.push(source);
  }
  writeProject(space, tables);
  await run(ormCli(space, 'check'));
  return sources.map(statementsOfUp);
}

async function generate(space, i) {
  writeProject(space, i + 1);
  await run(ormCli(space, 'migration:create', 'add'));
  const [id] = space.list('migrations').at(-1).split('.');
  return { id, texts: ['migration.ts', 'ingot.json'].map((suffix) => space.read(`migrations/${id}.${suffix}`)) };
}

function statementsOfUp(source) {
  const statements = source.slice(0, source.indexOf('down(')).match(/(?<=m\.sql\(\s*`)[^`]+/g);
  assert.equal(statements.length, 3, 'a table and its two indexes');
  return statements;
}
