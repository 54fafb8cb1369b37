import type { ColumnType } from '../../../ingot/column';
import type { EngineRules } from '../../../plan/engine-rules';
import { words } from '../../planned-step';
import { sizeSuffix } from '../../standard-sql';
import { quoteText } from '../quote';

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

// A timestamp starts a second after 1970 began in UTC, which is still 1 January in some time zones.
const EMPTY_VALUES: Readonly<Partial<Record<string, string>>> = {
  timestamp: '1970-01-02 00:00:00',
  set: '',
  year: '1970',
  uuid: '00000000-0000-0000-0000-000000000000',
  integer: '0',
  decimal: '0',
  float: '0',
  bits: '0',
  text: '',
  binary: '',
  date: '1970-01-01',
  time: '00:00:00',
  json: '{}',
};

export function familyOf({ name }: ColumnType): Family {
  return FAMILIES.find(([, names]) => names.test(name))?.[0] ?? 'other';
}

export function isNumeric(type: ColumnType): boolean {
  return ['integer', 'decimal', 'float', 'bits'].includes(familyOf(type));
}

export function formatType(type: ColumnType): string {
  const suffix = type.values ? `(${type.values.map(quoteText).join(', ')})` : sizeSuffix(type);
  return words(type.name + suffix, type.unsigned && 'unsigned', type.zerofill && 'zerofill');
}

// The server converts nearly anything, but takes a number for an enum's position, or a date for a number.
function hasCast(from: ColumnType, to: ColumnType): boolean {
  const [source, target] = [familyOf(from), familyOf(to)];
  const isUuid = ({ name, length }: ColumnType): boolean => name === 'char' && length === 36;
  if ((isNumeric(from) && isUuid(to)) || (isUuid(from) && isNumeric(to))) return false;
  if (isNumeric(from) && isNumeric(to))
    return (
      ![source, target].includes('bits') || [source, target].every((each) => each === 'bits' || each === 'integer')
    );
  if (source === target) return source !== 'other' || from.name === to.name;
  return (
    [source, target].includes('text') && ![source, target].some((family) => family === 'spatial' || family === 'bits')
  );
}

export const TYPE_RULES: Omit<EngineRules, 'capabilities'> = {
  formatType,
  hasCast,
  isText: (type) => familyOf(type) === 'text' || familyOf(type) === 'list',
  // With a binary log, MySQL refuses to add a column whose default would differ on a replica.
  addsWith: (value) => value.kind === 'literal' || !/\b(uuid\w*|rand|random_bytes|sysdate)\s*\(/i.test(value.sql),
  canCount: (type) =>
    type.name === 'uuid' || (type.name !== 'tinyint' && /integer|decimal|float|text|binary|date/.test(familyOf(type))),
  emptyValue: (type) => EMPTY_VALUES[type.name] ?? EMPTY_VALUES[familyOf(type)],
};
