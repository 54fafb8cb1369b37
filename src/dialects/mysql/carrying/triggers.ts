import { bare, tokenize } from '../../../sql/tokens';
import { cannotCarry, type Reading } from '../../shared/carrying/carrier';
import type { Connection } from '../../shared/connection/connection';
import { quoteName } from '../quote';
import { literal } from '../running/literal';
import { scopeOf } from '../settings';
import { Account } from './account';

/** A trigger cannot be turned off here, so it is dropped, and made again from the server's own text. */
export interface TriggersLoad {
  readonly kind: 'triggers';
  readonly drops: readonly string[];
  readonly creations: readonly string[];
}

type Shown = Record<'sql_mode' | 'SQL Original Statement' | 'collation_connection', string>;

export function triggersQuery(table: string): string {
  return `SELECT trigger_name AS name, definer AS definer FROM information_schema.triggers
    WHERE trigger_schema = DATABASE() AND event_object_table = ${literal(table)} AND event_manipulation = 'UPDATE'
    ORDER BY action_order`;
}

export async function readTriggers(connection: Connection, table: string): Promise<Reading<TriggersLoad>> {
  const rows = await connection.query<Record<'name' | 'definer', string>>(triggersQuery(table));
  if (rows.length === 0) return {};
  const account = await Account.of(connection);
  const columns = await connection.query<{ Field: string }>(`SHOW COLUMNS FROM ${quoteName(table)}`);
  const creations: string[] = [];
  for (const { name, definer } of rows) {
    account.assertMayCreate('TRIGGER', name, definer);
    for (const shown of await connection.query<Shown>(`SHOW CREATE TRIGGER ${quoteName(name)}`)) {
      const { sql_mode, collation_connection, 'SQL Original Statement': creation } = shown;
      const gone = columnsReadBy(creation).find((read) => !columns.some(({ Field }) => Field.toLowerCase() === read));
      if (gone)
        throw cannotCarry(`trigger ${name}`, `${table} has no column ${gone}`, 'Correct the trigger, or drop it.');
      const { enter, leave } = scopeOf({ sql_mode, collation_connection });
      creations.push(enter, creation, leave);
    }
  }
  const names = rows.map(({ name }) => name);
  return {
    load: { kind: 'triggers', drops: names.map((name) => `DROP TRIGGER IF EXISTS ${quoteName(name)}`), creations },
    warning: `while ${table} is filled, these triggers are set aside, for other sessions too: ${names.join(', ')}.`,
  };
}

function columnsReadBy(creation: string): string[] {
  return tokenize(creation, 'mysql').flatMap(({ kind, value }, at, tokens) =>
    kind !== 'string' && bare(tokens[at - 1]) === '.' && ['new', 'old'].includes(bare(tokens[at - 2]))
      ? value.toLowerCase()
      : [],
  );
}
