import type { Trial } from '../changes/trial';
import { col, id, int, table } from '../support/source';

/** Every server has both. */
export const [APP, OTHER] = ['pg_monitor', 'pg_signal_backend'];

export const shop = col('shop', int());
export const items = (...members) => table('items', [id, ...members]);
export const secured = (...members) => table('items', [id, ...members], { rowSecurity: true });
export const define = (kind, options) => `export const the${kind} = define${kind}(${JSON.stringify(options)});`;

/** The catalog's lines about who may do what. */
export async function accessOf({ db }: Trial): Promise<string[]> {
  return (await db.catalog()).filter((line) => /^(privilege|policy|rowSecurity) /.test(line));
}

export const statementsOf = (steps) =>
  steps.flatMap(({ kind, sql }) => (kind === 'sql' ? sql.replace(/\s+/g, ' ') : []));
