import type { ColumnType } from '../../../ingot/column';
import type { Conversion } from '../../../plan/change';
import type { EngineRules } from '../../../plan/engine-rules';
import { namesIn } from '../../../sql/names';
import { spellsNumbers } from '../../shared/ddl/standard-sql';
import { formatType } from '../schema/types';

export type Family =
  | 'integer'
  | 'decimal'
  | 'float'
  | 'text'
  | 'boolean'
  | 'date'
  | 'time'
  | 'json'
  | 'bits'
  | 'address'
  | 'enum'
  | 'other'
  | 'foreign';

const FAMILIES: readonly (readonly [Family, RegExp])[] = [
  ['integer', /^(smallint|integer|bigint)$/],
  ['decimal', /^numeric$/],
  ['float', /^(real|double precision)$/],
  ['text', /^(varchar|char|bpchar|text|citext|name)$/i],
  ['boolean', /^boolean$/],
  ['date', /^(date|timestamp|timestamptz)$/],
  ['time', /^(time|timetz)$/],
  ['json', /^jsonb?$/],
  ['bits', /^(var)?bit$/],
  ['address', /^(inet|cidr)$/],
  ['enum', /^enum$/],
  [
    'other',
    /^(uuid|bytea|xml|money|interval.*|macaddr8?|ts(vector|query)|\w+range|point|line|lseg|box|path|polygon|circle|oid)$/,
  ],
];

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

/** Of the element, for an array. `foreign` is a domain or an extension's type, of which we know nothing. */
export function familyOf({ name }: ColumnType): Family {
  return FAMILIES.find(([, names]) => names.test(name))?.[0] ?? 'foreign';
}

export function isNumeric(type: ColumnType): boolean {
  return ['integer', 'decimal', 'float'].includes(familyOf(type));
}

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

export const TYPE_RULES: Omit<EngineRules, 'capabilities'> = {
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
