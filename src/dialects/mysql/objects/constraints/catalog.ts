import type { Check, ForeignKey, ReferentialAction } from '../../../../ingot/table';
import { groupBy, keyBy } from '../../../../support/collections';
import { expressionOf } from '../../catalog/expressions';
import { wholeExpression } from '../../catalog/lost-characters';
import { alteration, definitionLine, type Leftovers, type Row, type Source } from '../../catalog/source';
import { quoteName } from '../../quote';
import type { ColumnRow } from '../columns/catalog';

export type CheckRow = Row<'table_name' | 'constraint_name' | 'check_clause', 'level' | 'enforced'>;

/** One column of a foreign key. */
export type ForeignKeyRow = Row<
  | 'table_name'
  | 'constraint_name'
  | 'column_name'
  | 'referenced_table_schema'
  | 'referenced_table_name'
  | 'referenced_column_name',
  'delete_rule' | 'update_rule'
>;

const ACTIONS: readonly ReferentialAction[] = ['CASCADE', 'SET NULL', 'SET DEFAULT'];

// The servers join their catalog's views row by row, which takes quadratic time, so the joins are made here.

export async function readChecks(source: Source): Promise<CheckRow[]> {
  const checks = await source.rows<CheckRow>(`
    SELECT constraint_name, check_clause${source.mariadb ? ', table_name, level' : ''}
    FROM information_schema.check_constraints WHERE constraint_schema = DATABASE() ORDER BY constraint_name`);
  if (source.mariadb) return checks;
  const tables = await source.rows<Omit<CheckRow, 'check_clause'>>(`
    SELECT constraint_name, table_name, enforced FROM information_schema.table_constraints
    WHERE constraint_schema = DATABASE() AND constraint_type = 'CHECK'`);
  const byName = keyBy(tables, (row) => row.constraint_name);
  return checks.map((row) => ({ ...row, ...byName.get(row.constraint_name) }));
}

export async function readForeignKeys(source: Source): Promise<ForeignKeyRow[]> {
  const columns = await source.rows<ForeignKeyRow>(`
    SELECT table_name, constraint_name, column_name, referenced_table_schema, referenced_table_name, referenced_column_name
    FROM information_schema.key_column_usage WHERE table_schema = DATABASE() AND referenced_table_name IS NOT NULL
    ORDER BY constraint_name, ordinal_position`);
  const rules = await source.rows<Row<'table_name' | 'constraint_name' | 'delete_rule' | 'update_rule'>>(`
    SELECT table_name, constraint_name, delete_rule, update_rule FROM information_schema.referential_constraints
    WHERE constraint_schema = DATABASE()`);
  const keyOf = (row: Row<'table_name' | 'constraint_name'>): string => `${row.table_name}\0${row.constraint_name}`;
  const byKey = keyBy(rules, keyOf);
  return columns.map((row) => ({ ...row, ...byKey.get(keyOf(row)) }));
}

/** MariaDB's JSON is binary-collated long text with this check. */
export function isJsonCheck(check: CheckRow, column: ColumnRow): boolean {
  return (
    check.level === 'Column' &&
    column.data_type === 'longtext' &&
    column.collation_name === 'utf8mb4_bin' &&
    check.check_clause === `json_valid(${quoteName(column.column_name)})`
  );
}

export async function toChecks(rows: readonly CheckRow[], source: Source, { sqlObjects }: Leftovers): Promise<Check[]> {
  const checks: Check[] = [];
  for (const { table_name: table, constraint_name: name, check_clause: clause, enforced } of rows) {
    const expression = expressionOf(await wholeExpression(clause, table, source), source);
    if (enforced === 'NO') {
      const constraint = `CONSTRAINT ${quoteName(name)}`;
      const add = `ADD ${constraint} CHECK (${expression}) NOT ENFORCED`;
      sqlObjects.push(alteration('constraint', table, add, `DROP ${constraint}`, name));
    } else {
      checks.push({ name, expression });
    }
  }
  return checks;
}

export async function toForeignKeys(
  rows: readonly ForeignKeyRow[],
  source: Source,
  { sqlObjects }: Leftovers,
): Promise<ForeignKey[]> {
  const keys: ForeignKey[] = [];
  for (const [name, parts] of groupBy(rows, (row) => row.constraint_name)) {
    const [first] = parts;
    if (first === undefined) continue;
    const isLocal = first.referenced_table_schema === source.database;
    // MariaDB shows an account that may only read a key's columns, but not its actions.
    const needsLine = !isLocal || first.delete_rule === undefined;
    const line = needsLine
      ? await definitionLine(source, first.table_name, `CONSTRAINT ${quoteName(name)}`)
      : undefined;
    if (!isLocal && line !== undefined) {
      const drop = `DROP FOREIGN KEY ${quoteName(name)}`;
      sqlObjects.push(alteration('constraint', first.table_name, `ADD ${line}`, drop, name));
      continue;
    }
    const action = (event: string, rule: string | undefined): ReferentialAction | undefined =>
      ACTIONS.find((each) => rule === each || line?.includes(` ON ${event} ${each}`));
    keys.push({
      name,
      columns: parts.map((part) => part.column_name),
      references: { name: first.referenced_table_name },
      referencedColumns: parts.map((part) => part.referenced_column_name),
      onDelete: action('DELETE', first.delete_rule),
      onUpdate: action('UPDATE', first.update_rule),
    });
  }
  return keys;
}
