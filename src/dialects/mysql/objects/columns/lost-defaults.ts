import { Cursor } from '../../../../sql/cursor';
import { textOf } from '../../../../sql/tokens';
import { definitionLine, type Source } from '../../catalog/source';
import { quoteName } from '../../quote';
import type { ColumnRow } from './catalog';

/** Early releases of MySQL 8.0 give NULL as the default of every text and blob. The table's definition has it. */
export async function withLostDefault(row: ColumnRow, source: Source): Promise<ColumnRow> {
  if (row.column_default !== undefined || !row.extra.includes('DEFAULT_GENERATED')) return row;
  const line = (await definitionLine(source, row.table_name, quoteName(row.column_name))) ?? '';
  const cursor = Cursor.over(line, 'mysql');
  cursor.until('default (');
  if (!cursor.take('default')) return row;
  return { ...row, column_default: asInCatalog(textOf(cursor.skip(), line).slice(1, -1)) };
}

function asInCatalog(sql: string): string {
  return Buffer.from(sql.replace(/['\\]/g, '\\$&')).toString('latin1');
}
