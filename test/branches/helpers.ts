import { cpSync } from 'node:fs';
import { checkDatabase } from '../../src/check/database/check-database';
import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { readStoredState } from '../../src/migrations/generation/stored-state';
import { PatchError } from '../../src/support/errors';
import { expectSameCatalog } from '../changes/trial';
import { catalogOf } from '../property/play';
import { createDatabase, createOfflineProject } from '../support';

export async function generate(project, name, source, answers = {}) {
  project.entities(source);
  return createMigration(await project.config(), { name, answers: { allowDrops: true, ...answers } });
}

/** Generates each branch's migration in a copy of the project, and then puts all files in one folder. */
export async function merge(engine, { base, left, right }, answers = {}) {
  const [project, fork] = [createOfflineProject(engine), createOfflineProject(engine)];
  const first = await generate(project, 'base', base);
  cpSync(project.path('migrations'), fork.path('migrations'), { recursive: true });
  const created = {
    base: first,
    left: await generate(project, 'left', left, answers.left),
    right: await generate(fork, 'right', right, answers.right),
  };
  cpSync(fork.path('migrations'), project.path('migrations'), { recursive: true });
  return { project, config: await project.config(), created };
}

/** What is wrong with the patches, with the time cut from each id. */
export function problemsOf(config): string[] {
  try {
    readStoredState(config);
    return [];
  } catch (error) {
    if (error instanceof PatchError) return error.problems.map(({ message }) => message.replace(/\d{14}_/g, ''));
    throw error;
  }
}

export async function expectBothOrdersAlike({ config, created }) {
  const { base, left, right } = created;
  try {
    const one = await deployAndRevert(config, [base, left, right]);
    expectSameCatalog(await deployAndRevert(config, [base, right, left]), one, 'in the other order');
  } catch (error) {
    const listed = Object.entries(created).map(([name, { up }]) => [name, ...up.map(({ sql }) => sql)].join('\n  '));
    throw new Error([error.message, ...listed].join('\n'), { cause: error });
  }
}

async function deployAndRevert(offline, migrations) {
  const db = await createDatabase(offline.dialect.name);
  const config = { ...offline, url: db.url };
  try {
    for (const { id } of migrations) await migrateUp(config, { only: id });
    const catalog = await catalogOf(db);
    expect((await checkDatabase(config)).filter(({ severity }) => severity !== 'notice')).toEqual([]);
    // Taking a value out of an enum again rebuilds the type, for the columns that its own branch knew.
    if (!migrations.at(-1).up.some(({ sql }) => sql.includes('ADD VALUE'))) {
      await migrateDown(config, { all: true, yes: true });
      expect((await db.rows()).size).toBe(0);
    }
    return catalog;
  } finally {
    await db.drop();
  }
}
