import { checkDatabase } from '../../src/check/drift/check-database';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { migrateDown } from '../../src/migrations/running/migrate-down';
import { migrateUp } from '../../src/migrations/running/migrate-up';
import { pullEntities } from '../../src/pull/pull-entities';
import { createProject, type Engine, type Project } from '../support';

/** A project and its database, driven in this process through the files that users get. */
export class Trial {
  private constructor(
    readonly project: Project,
    readonly config,
  ) {}

  /** The database is built from these entities. */
  static async of(engine: Engine, source): Promise<Trial> {
    const project = await createProject(engine);
    const trial = new Trial(project, await project.config());
    await trial.generate(source);
    await trial.up();
    return trial;
  }

  static async freshCatalog(engine: Engine, source): Promise<string[]> {
    const { db } = await Trial.of(engine, source);
    return db.catalog().finally(() => db.drop());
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

  /** Pulls the database into another project, and builds that project's database from what was pulled. */
  async pulledCatalog(): Promise<string[]> {
    const project = await createProject(this.project.engine);
    const config = await project.config();
    expect((await pullEntities({ ...config, url: this.config.url })).notPulled).toEqual([]);
    await createMigration(config);
    await migrateUp(config);
    return project.db.catalog().finally(() => project.db.drop());
  }

  /** What `check --db` reports, including whatever it could not compare. */
  async drift(): Promise<string[]> {
    return (await checkDatabase(this.config)).map(({ message }) => message);
  }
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
