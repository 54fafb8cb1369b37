import { cpSync } from 'node:fs';
import { checkDatabase } from '../../src/check/database/check-database';
import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { pullEntities } from '../../src/pull/pull-entities';
import { createOfflineProject, Project, quote, type Engine, type TestDatabase } from '../support';

/** A project and its database, driven in this process through the files that users get. */
export class Trial {
  private constructor(
    readonly project: Project,
    readonly config,
  ) {}

  /** Empties the database, and builds it from these entities. */
  static async of(db: TestDatabase, source, settings = {}): Promise<Trial> {
    const trial = await Trial.on(db, settings);
    await trial.generate(source);
    await trial.up();
    return trial;
  }

  /** One that can only generate. */
  static async offline(engine: Engine): Promise<Trial> {
    const project = createOfflineProject(engine);
    return new Trial(project, await project.config());
  }

  /** Empties the database, and builds it from the entities of another project. */
  static async copyOf(project: Project, db: TestDatabase): Promise<void> {
    const trial = await Trial.on(db);
    cpSync(project.path('entities'), trial.project.path('entities'), { recursive: true });
    await createMigration(trial.config);
    await trial.up();
  }

  private static async on(db: TestDatabase, settings = {}): Promise<Trial> {
    await clear(db);
    const project = new Project(db.engine, db).scaffold(settings);
    return new Trial(project, await project.config());
  }

  get db() {
    return this.project.db;
  }

  generate(source, options = {}) {
    this.project.entities(source);
    return createMigration(this.config, { name: 'change', ...options });
  }

  up() {
    return migrateUp(this.config);
  }

  down() {
    return migrateDown(this.config, { yes: true });
  }

  /** Pulls the database into another project, and builds the spare database from what was pulled. */
  async pullInto(spare: TestDatabase): Promise<void> {
    const other = await Trial.on(spare, { roles: this.config.roles });
    expect((await pullEntities({ ...other.config, url: this.config.url })).notPulled).toEqual([]);
    await createMigration(other.config);
    await other.up();
  }

  /** What `check --db` reports, including whatever it could not compare. */
  async drift(): Promise<string[]> {
    return (await checkDatabase(this.config)).map(({ message }) => message);
  }
}

// Several times quicker than a new database.
async function clear(db: TestDatabase): Promise<void> {
  if (db.engine !== 'postgres')
    return db.run(...['DROP DATABASE', 'CREATE DATABASE', 'USE'].map((verb) => `${verb} ${db.name}`));
  const schemas = await db.query(`SELECT nspname FROM pg_namespace WHERE nspname !~ '^pg_|^information_schema$'`);
  await db.run(`DROP SCHEMA ${schemas.flat().map(quote)} CASCADE`, 'CREATE SCHEMA public');
}

/** Fails with the lines that only one of the catalogs has. */
export function expectSameCatalog(actual: string[], expected: string[], when: string): void {
  const missing = expected.filter((line) => !actual.includes(line));
  const extra = actual.filter((line) => !expected.includes(line));
  expect({ when, missing, extra }).toEqual({ when, missing: [], extra: [] });
}

/** Runs the work, and adds the migration's statements to any failure. */
export async function showingSql(created, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    const listed = (direction) => (created[direction] ?? []).map(({ sql }) => `  ${sql.replace(/\s*\n\s*/g, ' ')}`);
    const text = [error.message, 'up:', ...listed('up'), 'down:', ...listed('down')].join('\n');
    throw new Error(text, { cause: error });
  }
}
