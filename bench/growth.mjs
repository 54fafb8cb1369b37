import assert from 'node:assert/strict';
import { half, measure } from './measure.mjs';
import { addingColumn, ormCli, writeHistory } from './orm-cli.mjs';

/** Each command on a project of `size` tables in as many migrations, and on one of ten times that. */
export async function measureGrowth({ size, repeats, workspace }) {
  const projects = [size, size * 10].map((tables) => ({ tables, space: workspace('growth') }));
  for (const { space, tables } of projects) await writeHistory(space, tables);

  // In this order, each command leaves the state that the next one needs.
  const commands = {
    'migrate up': ({ space, tables }) => ({
      ...ormCli(space, 'migrate', 'up'),
      before: () => space.emptyDatabase(),
      verify: () => space.expectTables(tables),
    }),
    check: ({ space }) => ormCli(space, 'check'),
    'check --db': ({ space }) => ormCli(space, 'check', '--db'),
    'db:pull': ({ space, tables }) => ({
      ...ormCli(space, 'db:pull', '--out', 'pulled'),
      before: () => space.remove('pulled'),
      verify: () => assert.ok(space.list('pulled').length >= tables),
    }),
    'migration:create': ({ space }) => addingColumn(space),
  };

  const rows = [];
  for (const [title, contenderFor] of Object.entries(commands)) {
    console.error(`Measuring the growth of ${title}...`);
    rows.push({ title, results: await measure(projects.map(contenderFor), half(repeats)) });
  }
  return rows;
}
