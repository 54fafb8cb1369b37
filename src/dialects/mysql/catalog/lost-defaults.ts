import { tokenize } from '../../../sql/tokens';
import { closerOf, isSymbol, isWord } from '../../shared/catalog/catalog-text';
import { quoteName } from '../quote';
import type { ColumnRow } from './columns';
import { definitionLine, type Source } from './source';

/** Early releases of MySQL 8.0 give NULL as the default of every text and blob. The table's definition has it. */
export async function withLostDefault(row: ColumnRow, source: Source): Promise<ColumnRow> {
  if (row.column_default !== undefined || !row.extra.includes('DEFAULT_GENERATED')) return row;
  const line = (await definitionLine(source, row.table_name, quoteName(row.column_name))) ?? '';
  const tokens = tokenize(line, 'mysql');
  const open = tokens.findIndex((token, i) => isSymbol(token, '(') && isWord(tokens[i - 1], 'default'));
  if (open < 0) return row;
  return { ...row, column_default: asInCatalog(line.slice(tokens[open]?.end, tokens[closerOf(tokens, open)]?.start)) };
}

function asInCatalog(sql: string): string {
  return Buffer.from(sql.replace(/['\\]/g, '\\$&')).toString('latin1');
}
