import { namesIn } from '../../../sql/names';
import { openingOf } from '../../../sql/statement';
import type { Connection } from '../../shared/connection/connection';
import type { SettingsScope, StepSettings } from '../../shared/running/runtime';
import { quoteText } from '../quote';

const DATA_STEPS = [
  /^UPDATE "[^]*?"\s+SET ("(?:[^"]|"")+") = [^]*\sWHERE \1 IS NULL$/,
  /^UPDATE "[^]*?"\s+SET ("(?:[^"]|"")+") = NULL\s+WHERE \1 = E?'(?:[^']|'')*'$/,
  /^UPDATE "[^]*\sWHERE target\.ctid = numbered\.address$/,
  /^SELECT setval\([^]*, ((?:max|min)\("[^]*"\))\)\s+FROM "[^]*" HAVING \1 [<>]= -?\d+$/,
];

/** Whether it has the exact form in which we fill a column, or continue its numbering. Stored steps state no settings. */
export function isDataStep(sql: string): boolean {
  return DATA_STEPS.some((shape) => shape.test(sql));
}

/**
 * The server checks a foreign key with a query, which policies filter, and then marks it valid. NOT NULL, checks and
 * unique keys read the table itself.
 */
export function validatesForeignKey(sql: string): boolean {
  return (
    /\breferences\b|\bvalidate\s+constraint\b/i.test(sql) &&
    /^\s*(alter\s+table\b|do\b[^]*\bvalidate\s+constraint\b)/i.test(sql) &&
    !/\bnot\s+valid\s*$/i.test(sql)
  );
}

/**
 * Forced row security binds even the owner, who may lift it. Inside one transaction no other session sees it lifted.
 * Where the account is not the owner, the statement fails.
 */
export async function unforcing(
  connection: Connection,
  sql: string,
  settings: StepSettings,
): Promise<SettingsScope | undefined> {
  if (settings.row_security !== 'off') return undefined;
  const tables = await connection.query<{ name: string }>(forcedTablesQuery(sql));
  const alter = (action: string): string =>
    tables.map(({ name }) => `ALTER TABLE IF EXISTS ${name} ${action} ROW LEVEL SECURITY`).join('; ');
  return tables.length === 0 ? undefined : { enter: alter('NO FORCE'), leave: alter('FORCE') };
}

/** Gives the `name` of each table in a statement whose policies bind this account although it is the owner. */
export function forcedTablesQuery(sql: string): string {
  const { verb, rest } = openingOf(sql, 'standard');
  const named = namesIn(verb === 'do' ? (rest.find(({ kind }) => kind === 'string')?.value ?? '') : sql, 'standard');
  const names = `ANY (ARRAY[${[...named].map(quoteText).join(', ')}]::text[])`;
  const isNamed = (table: string): string =>
    `lower(${table}.relname) = ${names} AND (pg_table_is_visible(${table}.oid) OR ${table}.relnamespace IN (SELECT oid FROM pg_namespace WHERE lower(nspname) = ${names}))`;
  // A block that looks up the foreign keys to a table has them checked again.
  const refers = named.has('confrelid')
    ? ` OR c.oid IN (SELECT conrelid FROM pg_constraint JOIN pg_class r ON r.oid = confrelid WHERE ${isNamed('r')})`
    : '';
  return `SELECT c.oid::regclass::text AS name FROM pg_class c
  WHERE c.relforcerowsecurity AND row_security_active(c.oid) AND pg_has_role(c.relowner, 'USAGE')
    AND (${isNamed('c')}${refers}) ORDER BY 1`;
}
