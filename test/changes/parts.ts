// What many scenarios share.
import { col, id, table, trigger, varchar } from '../support/source';

export * from '../support/source';
export { MYSQL_FAMILY, POSTGRES } from '../support';
export { scenario } from './scenario';

export const name = col('name', varchar(20));
export const people = (...members) => table('people', [id, ...members]);
export const settings = table('settings', [id]);

export const ada = `INSERT INTO people (name) VALUES ('Ada')`;
export const bo = `INSERT INTO people (name) VALUES ('Bo')`;
export const pet = `INSERT INTO pets (owner_id) VALUES (1)`;
export const orphan = `INSERT INTO pets (owner_id) VALUES (99)`;

/** A trigger that appends to a column on every update. */
export const shout = (on, suffix, { column = 'name', ...options } = {}) =>
  trigger({
    name: 'shout',
    timing: 'BEFORE',
    event: 'UPDATE',
    triggerFunction: on.postgres
      ? `BEGIN NEW.${column} = NEW.${column} || '${suffix}'; RETURN NEW; END;`
      : `SET NEW.${column} = CONCAT(NEW.${column}, '${suffix}')`,
    ...options,
  });

/** `export const ... = defineX({...})`. */
export const define = (what, settings) =>
  `export const ${what.toLowerCase()}_${settings.name} = define${what}(${JSON.stringify(settings)});`;

// One column, x, of the table people.
export const retyped =
  (from, to, options = {}) =>
  (v) =>
    people(col('x', { dataType: v(from, to), ...options }));
export const holding = (...values) => [`INSERT INTO people (x) VALUES ${values.map((value) => `(${value})`)}`];
