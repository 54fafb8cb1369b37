import { Trial } from '../changes/trial';
import { createDatabase, type DatabaseOptions, type Engine } from '../support';
import { col, id, table } from '../support/source';

export const items = (...members) => table('items', [id, ...members]);
export const typed = (property: string, dataType: string, options = {}) => col(property, { dataType, ...options });
export const price = (scale: number) => typed('price', 'NUMERIC', { precision: 10, scale });

/** A deployed project. */
export async function deployed(engine: Engine, source, options?: DatabaseOptions): Promise<Trial> {
  return Trial.of(await createDatabase(engine, options), source);
}

/** Defaults of the deploying account, on PostgreSQL. */
export function setForAccount({ db }: Trial, ...settings: string[]): Promise<unknown> {
  return db.asAdministrator(...settings.map((each) => `ALTER ROLE ${db.owner} IN DATABASE ${db.name} SET ${each}`));
}

/** Stands in for a global setting of MySQL: an earlier migration of the next run leaves it behind. */
export function leaveBehind({ project }: Trial, ...settings: string[]): void {
  project.migration('20200101000000_server', { up: settings.map((each) => `SET SESSION ${each}`) });
}
