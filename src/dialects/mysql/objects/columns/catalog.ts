import { isUtf8 } from 'node:buffer';
import type { Column, ColumnDefault, ColumnType } from '../../../../ingot/column';
import { unless } from '../../../shared/catalog/catalog-text';
import { expressionOf, STRING, unquote } from '../../catalog/expressions';
import { ownEncoding, type Encoding, type Row, type Source } from '../../catalog/source';

export type ColumnRow = Row<
  'table_name' | 'column_name' | 'data_type' | 'column_type' | 'is_nullable' | 'extra' | 'column_comment',
  'column_default' | 'generation_expression' | 'collation_name' | 'srs_id'
>;

const STRINGS = new RegExp(STRING, 'g');
const ONE_STRING = new RegExp(`^${STRING}$`);
const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
/** MySQL takes the default of these only as an expression, so a string there is the literal that was meant. */
const LARGE = /text$|blob$|^json$/;

export function readColumns(source: Source): Promise<ColumnRow[]> {
  return source.rows(`
    SELECT table_name, column_name, data_type, column_type, is_nullable, column_default, extra, generation_expression,
      collation_name, column_comment${source.mariadb ? '' : ', srs_id'}
    FROM information_schema.columns WHERE table_schema = DATABASE() ORDER BY ordinal_position`);
}

export function toColumn(row: ColumnRow, inherited: Encoding, isJson: boolean, source: Source): Column {
  const { extra, generation_expression: computation } = row;
  const [, onUpdate] = /on update (\w+(?:\(\d*\))?)/i.exec(extra) ?? [];
  // MySQL gives no collation for the character set `binary`.
  const collation = row.collation_name ?? (row.data_type === 'enum' || row.data_type === 'set' ? 'binary' : undefined);
  return {
    name: row.column_name,
    type: isJson ? { name: 'json' } : typeOf(row, source),
    nullable: row.is_nullable === 'YES',
    default: computation ? undefined : defaultOf(row, source),
    generation: extra.includes('auto_increment') ? { kind: 'autoIncrement' } : undefined,
    computed: computation
      ? { expression: expressionOf(computation, source), stored: extra.includes('STORED') }
      : undefined,
    onUpdate: onUpdate && currentTimestamp(onUpdate),
    ...(isJson ? {} : ownEncoding(collation, inherited)),
    comment: unless(row.column_comment, ''),
  };
}

function typeOf({ data_type: name, column_type: text }: ColumnRow, source: Source): ColumnType {
  if (name === 'enum' || name === 'set') return { name, values: (text.match(STRINGS) ?? []).map(unquote) };
  return source.types.resolve({ name: text, verbatim: true }).type;
}

function defaultOf(row: ColumnRow, source: Source): ColumnDefault | undefined {
  const { column_default: stored, data_type: type } = row;
  if (stored === undefined) return undefined;
  const literal = (value: string): ColumnDefault => ({
    kind: 'literal',
    value: type === 'binary' ? value.replace(/\0+$/, '') : value,
  });
  if (type === 'bit' && /^b'[01]+'$/.test(stored)) return literal(BigInt(`0b${stored.slice(2, -1)}`).toString());

  if (!source.mariadb && !row.extra.includes('DEFAULT_GENERATED')) {
    if (!type.endsWith('binary') || !stored.startsWith('0x')) return literal(stored);
    const bytes = Buffer.from(stored.slice(2), 'hex');
    return isUtf8(bytes) ? literal(bytes.toString()) : { kind: 'expression', sql: stored };
  }
  const sql = expressionOf(stored, source);
  if (sql === 'NULL') return undefined;
  if (source.mariadb || LARGE.test(type)) {
    if (ONE_STRING.test(sql)) return literal(unquote(sql));
    if (source.mariadb && NUMBER.test(sql)) return literal(sql);
  }
  // MySQL shows `DEFAULT (now())` so, and `DEFAULT now()` as CURRENT_TIMESTAMP.
  return { kind: 'expression', sql: currentTimestamp(sql) };
}

function currentTimestamp(sql: string): string {
  return /^current_timestamp(?:\(\d*\))?$/i.test(sql) ? sql.toUpperCase().replace('()', '') : sql;
}
