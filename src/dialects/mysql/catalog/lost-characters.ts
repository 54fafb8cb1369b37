import type { ColumnRow } from '../objects/columns/catalog';
import { quoteName } from '../quote';
import { definitionLine, type Source } from './source';

// The catalog is in a character set of three bytes, and shows any other character, or a raw byte, as question marks.
// `SHOW CREATE TABLE` has some of them whole, and is asked only where one may have been lost.

/** An expression of MariaDB's, where one such character has become four marks. */
export async function wholeExpression(sql: string, table: string, source: Source): Promise<string> {
  if (!source.mariadb || !sql.includes('????')) return sql;
  const pieces = sql.split('????').map((piece) => piece.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  const pattern = new RegExp(pieces.join(String.raw`(?:[\u{10000}-\u{10ffff}]|\?{4})`), 'u');
  return pattern.exec((await source.definition('TABLE', table)) ?? '')?.[0] ?? sql;
}

export async function wholeColumn(row: ColumnRow, source: Source): Promise<ColumnRow> {
  const { table_name: table, column_default: value, generation_expression: computation } = row;
  if (source.mariadb) {
    return {
      ...row,
      column_default: value && (await wholeExpression(value, table, source)),
      generation_expression: computation && (await wholeExpression(computation, table, source)),
    };
  }
  // MySQL also ends a binary default at its first zero byte.
  const isBinary = row.data_type.endsWith('binary');
  if (!(isBinary ? /^0x(?:..)*[89A-F]/.test(value ?? '') : value?.includes('?'))) return row;
  const line = await definitionLine(source, table, quoteName(row.column_name));
  const [, hex] = / DEFAULT 0x([\dA-F]+)/.exec(line ?? '') ?? [];
  if (hex === undefined) return row;
  return { ...row, column_default: isBinary ? `0x${hex}` : Buffer.from(hex, 'hex').toString() };
}

/** Whether a mark in the column's definition may stand for a character that the server shows nowhere. */
export function hasDoubtfulMark(row: ColumnRow, source: Source): boolean {
  const isWide = row.collation_name?.startsWith('utf8mb4') === true || row.data_type.endsWith('binary');
  const isLiteral = source.mariadb && /(?:char|binary)$/.test(row.data_type);
  const value = row.column_default ?? '';
  // MySQL 8.0 may have lost it in the table's definition too.
  const isLost =
    source.version.startsWith('8.0.') && value.includes(row.extra.includes('DEFAULT_GENERATED') ? '????' : '?');
  return isWide && (row.column_type.includes('?') || isLost || (isLiteral && /^'.*\?/s.test(value)));
}
