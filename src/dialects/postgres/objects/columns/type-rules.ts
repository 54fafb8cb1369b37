import type { ColumnType } from '../../../../ingot/column';
import type { Conversion } from '../../../../plan/change';
import { namesIn } from '../../../../sql/names';
import type { TypeRules } from '../../../shared/ddl/renderer';
import { spellsNumbers } from '../../../shared/ddl/standard-sql';
import { formatType } from '../../schema/types';
import { familyOf, isNumeric } from './type-families';

const EMPTY_VALUES: Readonly<Partial<Record<string, string>>> = {
  integer: '0',
  decimal: '0',
  float: '0',
  text: '',
  boolean: 'false',
  date: '1970-01-01',
  time: '00:00:00',
  json: '{}',
  address: '0.0.0.0/32',
  uuid: '00000000-0000-0000-0000-000000000000',
  bytea: '',
  xml: '',
  money: '0',
  interval: '0',
  tsvector: '',
  varbit: '',
};

function hasCast(from: ColumnType, to: ColumnType): boolean {
  const [source, target] = [familyOf(from), familyOf(to)];
  const isPlainText = (type: ColumnType): boolean => familyOf(type) === 'text' && !type.array;
  if (isPlainText(from) || isPlainText(to)) return true;
  if (from.array !== to.array) return false;
  if ([source, target].some((family) => family === 'text' || family === 'foreign')) return true;
  if (isNumeric(from) && isNumeric(to)) return true;
  if (spellsNumbers(from, to, isNumeric)) return true;
  if (!from.array && [source, target].includes('boolean') && [from, to].some(isNumeric)) return true;
  const kindOf = ({ name }: ColumnType): string => name.replace(/^interval.*/, 'interval');
  return source === target && (source !== 'other' || kindOf(from) === kindOf(to));
}

/** `USING` takes no subquery, so an UPDATE has to work the values out. */
export function hasSubquery(conversion: Conversion): boolean {
  if (conversion.kind !== 'expression') return false;
  const names = namesIn(conversion.sql, 'standard');
  return ['select', 'values', 'table'].some((word) => names.has(word));
}

export const TYPE_RULES: TypeRules = {
  formatType,
  hasCast,
  updatesRows: (_from, _to, conversion) => hasSubquery(conversion),
  isText: (type) => familyOf(type) === 'text',
  addsWith: () => true,
  canCount: (type) =>
    !type.array && (['uuid', 'bytea'].includes(type.name) || /integer|decimal|float|text|date/.test(familyOf(type))),
  emptyValue(type) {
    if (type.array) return '{}';
    return type.name === 'bit'
      ? '0'.repeat(type.length ?? 1)
      : (EMPTY_VALUES[familyOf(type)] ?? EMPTY_VALUES[type.name]);
  },
};
