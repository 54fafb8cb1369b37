import { MigrationManager } from '../../src/api';
import { createProject, type Engine, type Project } from '../support';
import { col, id, int, table, varchar } from '../support/source';

export const title = col('title', varchar(20));
export const items = (...members) => table('items', [id, ...members]);
export const numbers = (...names) => names.map((name) => col(name, int()));

export const managerOf = (project: Project, url = project.db.url) =>
  new MigrationManager(undefined, { cwd: project.dir, url });

export function develop(project: Project, source, name?: string, options = {}) {
  project.entities(source);
  return managerOf(project).migrateDev(name, options);
}

/** A development database whose `items` has one row. */
export async function started(engine: Engine, settings = {}, seed?: string): Promise<Project> {
  const project = await createProject(engine, settings);
  if (seed) project.write('seed.ts', seed);
  await develop(project, items(title), 'initial');
  await project.db.run(`INSERT INTO items (title) VALUES ('Lamp')`);
  return project;
}

/** As a switch of branches would. */
export function removeMigration(project: Project, name: string): void {
  project.remove(...project.migrationFiles().filter((file) => file.includes(`_${name}.`)));
}

export const named = (migrations) => migrations.map((each) => each.id.replace(/^\d+_/, ''));

export const SEED = `export default async (db: any) => { await db.query("INSERT INTO items (title) VALUES ('Seed')"); };`;
