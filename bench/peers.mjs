// Each function sets up another tool's project and returns it as a contender.
import { transformSync as compile } from '@swc/core';
import { run } from './measure.mjs';
import { drizzleTable, expectOneColumn, tableName, typeOrmTable } from './schema.mjs';

export async function drizzleKit(space, tables) {
  const contender = {
    name: 'drizzle-kit',
    cwd: space.cwd,
    command: [...space.peer('drizzle-kit'), 'generate', '--name', 'step'],
  };
  space.write('drizzle.config.json', JSON.stringify({ dialect: 'postgresql', schema: './schema/*.ts', out: './out' }));
  contender.command.push('--config', 'drizzle.config.json');
  for (let i = 0; i < tables; i++) space.write(`schema/${tableName(i)}.ts`, drizzleTable(i));
  await run(contender);

  const journal = space.read('out/meta/_journal.json');
  space.write(`schema/${tableName(0)}.ts`, drizzleTable(0, true));
  return {
    ...contender,
    before() {
      space.remove('out/0001_step.sql', 'out/meta/0001_snapshot.json');
      space.write('out/meta/_journal.json', journal);
    },
    verify: () => expectOneColumn(space.read('out/0001_step.sql')),
  };
}

/** Compiled beforehand, which spares it ts-node. It compares with a live database, so it gets one. */
export async function typeOrm(space, tables) {
  const options = {
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: { decoratorMetadata: true, useDefineForClassFields: false },
    },
    module: { type: 'commonjs' },
  };
  const write = (i, extra) => space.write(`entities/${tableName(i)}.js`, compile(typeOrmTable(i, extra), options).code);
  const command = [...space.peer('typeorm'), 'migration:generate', 'out/step', '-d', 'data-source.js', '-t', '1'];
  for (let i = 0; i < tables; i++) write(i);
  const settings = JSON.stringify({ type: 'postgres', url: space.url, entities: ['entities/*.js'] });
  space.write('data-source.js', `exports.source = new (require('typeorm').DataSource)(${settings});`);

  // Its own `schema:sync` uses one transaction, in which 2,000 tables run out of locks.
  space.write(
    'build.js',
    `const { source } = require('./data-source');
    source.initialize().then(async () => {
      for (const { query } of (await source.driver.createSchemaBuilder().log()).upQueries) await source.query(query);
      await source.query('ANALYZE');
      await source.destroy();
    });`,
  );
  await space.emptyDatabase();
  await run({ name: 'TypeORM', cwd: space.cwd, command: [process.execPath, 'build.js'] });

  write(0, true);
  return {
    name: 'TypeORM, precompiled',
    cwd: space.cwd,
    command,
    before: () => space.remove('out'),
    verify: () => expectOneColumn(space.read('out/1-step.ts')),
  };
}

/** `migrations` has the statements of each migration. */
export function psql(space, migrations) {
  space.write('all.sql', migrations.map((statements) => `BEGIN;\n${statements.join(';\n')};\nCOMMIT;\n`).join(''));
  return {
    name: 'psql -f',
    cwd: space.cwd,
    command: ['psql', '-Xq', '-v', 'ON_ERROR_STOP=1', '-f', 'all.sql', space.url],
  };
}

export function nodePgMigrate(space, migrations) {
  migrations.forEach((statements, i) => {
    const calls = statements.map((sql) => `  pgm.sql(${JSON.stringify(sql)});\n`).join('');
    space.write(`migrations/${1_700_000_000_000 + i}_${tableName(i)}.js`, `exports.up = (pgm) => {\n${calls}};\n`);
  });
  const command = [...space.peer('node-pg-migrate'), 'up', '--no-single-transaction', '--no-verbose'];
  return { name: 'node-pg-migrate', cwd: space.cwd, command, env: { DATABASE_URL: space.url } };
}
