import assert from 'node:assert/strict';
import { half, run } from './measure.mjs';
import {
  addingColumn,
  creatingThenIdle,
  developingColumn,
  ormCli,
  testDatabase,
  writeHistory,
  writeProject,
} from './orm-cli.mjs';
import { drizzleKit, nodePgMigrate, psql, typeOrm } from './peers.mjs';

// In each row orm-cli comes first. A target is the most that its time may be, over that of each peer in turn.
export const COMPARISONS = {
  create: (bench) => creating(bench, bench.size, { targets: [0.5, 0.5] }),

  'create-large': (bench) =>
    creating(bench, bench.size * 10, { targets: [0.25, 0.25], mebibytes: 300, repeats: half(bench.repeats) }),

  async up({ size, workspace }) {
    const spaces = ['orm-cli', 'psql', 'node-pg-migrate'].map(workspace);
    const migrations = await writeHistory(spaces[0], size);
    const contenders = [
      ormCli(spaces[0], 'migrate', 'up'),
      psql(spaces[1], migrations),
      nodePgMigrate(spaces[2], migrations),
    ];
    return {
      title: `migrate up, ${size} migrations`,
      targets: [1.4, 1],
      contenders: contenders.map((contender, i) => ({
        ...contender,
        before: () => spaces[i].emptyDatabase(),
        verify: () => spaces[i].expectTables(size),
      })),
    };
  },

  async 'up-to-date'({ size, workspace }) {
    const spaces = ['orm-cli', 'node-pg-migrate'].map(workspace);
    const migrations = await writeHistory(spaces[0], size);
    const contenders = [ormCli(spaces[0], 'migrate', 'up'), nodePgMigrate(spaces[1], migrations)];
    for (const [i, space] of spaces.entries()) {
      await space.emptyDatabase();
      await run(contenders[i]);
      await space.expectTables(size);
    }
    return { title: `migrate up, nothing to do, ${size} applied`, targets: [0.6], contenders };
  },

  async dev({ size, workspace }) {
    const [dev, apart] = ['dev', 'apart'].map(workspace);
    for (const space of [dev, apart]) {
      writeProject(space, size);
      await space.emptyDatabase();
    }
    await run(ormCli(dev, 'migrate', 'dev', 'initial'));
    await run(ormCli(apart, 'migration:create', 'initial'));
    await run(ormCli(apart, 'migrate', 'up'));
    return {
      title: `migrate dev, one new column, ${size} tables`,
      targets: [1.3],
      contenders: [developingColumn(dev), creatingThenIdle(apart)],
    };
  },

  async 'test-database'({ size, workspace }) {
    const [copied, migrated] = ['test-database', 'from-nothing'].map(workspace);
    for (const space of [copied, migrated]) await writeHistory(space, size);
    await copied.emptyDatabase();
    const fromNothing = {
      ...ormCli(migrated, 'migrate', 'up'),
      name: 'migrate up',
      before: () => migrated.emptyDatabase(),
      verify: () => migrated.expectTables(size),
    };
    const contenders = [testDatabase(copied, size), fromNothing];
    await run(contenders[0]);
    return { title: `a second testDatabase(), ${size} tables`, targets: [0.2], contenders };
  },

  help({ repeats, workspace }) {
    const space = workspace('help');
    const ours = { ...ormCli(space, '--help'), verify: (stdout) => assert.match(stdout, /migration:create/) };
    const bare = { name: 'node -e 0', cwd: space.cwd, command: [process.execPath, '-e', '0'] };
    return { title: '--help', targets: [1.5], repeats: repeats * 4, contenders: [ours, bare] };
  },
};

async function creating({ workspace }, tables, row) {
  const space = workspace('orm-cli');
  writeProject(space, tables);
  await run(ormCli(space, 'migration:create', 'initial'));
  const peers = [await drizzleKit(workspace('drizzle'), tables), await typeOrm(workspace('typeorm'), tables)];
  return {
    ...row,
    title: `migration:create, one new column, ${tables} tables`,
    contenders: [addingColumn(space), ...peers],
  };
}
