import type { ColumnType } from '../../../../ingot/column';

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

/** Of the element, for an array. `foreign` is a domain or an extension's type, of which we know nothing. */
export function familyOf({ name }: ColumnType): Family {
  return FAMILIES.find(([, names]) => names.test(name))?.[0] ?? 'foreign';
}

export function isNumeric(type: ColumnType): boolean {
  return ['integer', 'decimal', 'float'].includes(familyOf(type));
}
