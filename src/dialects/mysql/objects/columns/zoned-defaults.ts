import { definitionLine, type Source } from '../../catalog/source';
import { quoteName } from '../../quote';
import type { ColumnRow } from './catalog';

/** MySQL's catalog keeps the default of a TIMESTAMP as text, in the zone of whoever last altered the table. */
export async function inSessionZone(row: ColumnRow, source: Source): Promise<ColumnRow> {
  if (source.mariadb || row.data_type !== 'timestamp' || !/^[1-9]/.test(row.column_default ?? '')) return row;
  const name = quoteName(row.column_name);
  const line = await definitionLine(source, row.table_name, name);
  const [, shown] = /^[^']* DEFAULT '([^']+)'/.exec(line?.slice(name.length) ?? '') ?? [];
  return shown === undefined ? row : { ...row, column_default: shown };
}
