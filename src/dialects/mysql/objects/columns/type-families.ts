import type { ColumnType } from '../../../../ingot/column';

export type Family =
  | 'integer'
  | 'decimal'
  | 'float'
  | 'bits'
  | 'text'
  | 'binary'
  | 'date'
  | 'time'
  | 'list'
  | 'json'
  | 'spatial'
  | 'other';

const FAMILIES: readonly (readonly [Family, RegExp])[] = [
  ['integer', /^(tiny|small|medium|big)?int$/],
  ['decimal', /^decimal$/],
  ['float', /^(float|double)$/],
  ['bits', /^bit$/],
  ['text', /^((var)?char|\w*text)$/],
  ['binary', /^((var)?binary|\w*blob)$/],
  ['date', /^(date|datetime|timestamp)$/],
  ['time', /^time$/],
  ['list', /^(enum|set)$/],
  ['json', /^json$/],
  ['spatial', /^(geom\w+|(multi)?(point|linestring|polygon))\b/],
];

export function familyOf({ name }: ColumnType): Family {
  return FAMILIES.find(([, names]) => names.test(name))?.[0] ?? 'other';
}

export function isNumeric(type: ColumnType): boolean {
  return ['integer', 'decimal', 'float', 'bits'].includes(familyOf(type));
}
