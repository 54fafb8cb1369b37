import type { ColumnType } from '../../../../ingot/column';
import type { TypeRules } from '../../../shared/ddl/renderer';
import { spellsNumbers } from '../../../shared/ddl/standard-sql';
import { formatType } from '../../schema/types';
import { detourOf } from './detours';
import { familyOf, isNumeric } from './type-families';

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

// The server converts nearly anything, but takes a date for a number, or a digit for the bits of its character.
function hasCast(from: ColumnType, to: ColumnType): boolean {
  const [source, target] = [familyOf(from), familyOf(to)];
  const isUuid = ({ name, length }: ColumnType): boolean => name === 'char' && length === 36;
  if ((isNumeric(from) && isUuid(to)) || (isUuid(from) && isNumeric(to))) return false;
  if (isNumeric(from) && isNumeric(to))
    return (
      ![source, target].includes('bits') || [source, target].every((each) => each === 'bits' || each === 'integer')
    );
  if (spellsNumbers(from, to, (type) => isNumeric(type) && type.name !== 'bit')) return true;
  if (source === target) return source !== 'other' || from.name === to.name;
  return (
    [source, target].includes('text') && ![source, target].some((family) => family === 'spatial' || family === 'bits')
  );
}

export const TYPE_RULES: TypeRules = {
  formatType,
  hasCast,
  updatesRows: (from, to, { kind }) => kind === 'cast' && detourOf('', from, to)?.update !== undefined,
  isText: (type) => familyOf(type) === 'text' || familyOf(type) === 'list',
  // With a binary log, MySQL refuses to add a column whose default would differ on a replica.
  addsWith: (value) => value.kind === 'literal' || !/\b(uuid\w*|rand|random_bytes|sysdate)\s*\(/i.test(value.sql),
  canCount: (type) =>
    type.name === 'uuid' || (type.name !== 'tinyint' && /integer|decimal|float|text|binary|date/.test(familyOf(type))),
  emptyValue: (type) => EMPTY_VALUES[type.name] ?? EMPTY_VALUES[familyOf(type)],
};
