import type { ColumnModel } from '../entities/model';
import type { Column, ColumnDefault, ColumnType } from '../ingot/column';

const SQL_TYPES = {
  Int16: ['tinyint', 'smallint', 'year'],
  Int32: ['mediumint', 'int', 'integer'],
  Int64: ['bigint'],
  Decimal: ['decimal', 'numeric', 'money'],
  Double: ['real', 'float', 'double', 'double precision'],
  Boolean: ['boolean'],
  Date: ['date'],
  DateTimeOffset: ['datetime', 'timestamp', 'timestamptz'],
  TimeOfDay: ['time', 'timetz'],
  Guid: ['uuid'],
  Binary: ['bytea', 'binary', 'varbinary', 'tinyblob', 'blob', 'mediumblob', 'longblob'],
};

const EDM_TYPES = new Map(Object.entries(SQL_TYPES).flatMap(([edm, names]) => names.map((name) => [name, edm])));

/** Their values outgrow the type of their signed kin. */
const UNSIGNED_TYPES = new Map([
  ['smallint', 'Int32'],
  ['int', 'Int64'],
]);

export function edmType({ type, isUuid }: ColumnModel): string {
  const name = `Edm.${isUuid ? 'Guid' : scalarName(type)}`;
  return type.array ? `Collection(${name})` : name;
}

function scalarName({ name, unsigned, displayWidth }: ColumnType): string {
  if (name === 'tinyint' && displayWidth === 1) return 'Boolean';
  return (unsigned && UNSIGNED_TYPES.get(name)) || (EDM_TYPES.get(name) ?? 'String');
}

/** A literal default as a JSON value of the column's type. CSDL has no way to give an expression. */
export function edmDefault({ type, default: given }: Column): string | number | boolean | undefined {
  const value = given && literalOf(given);
  if (value === undefined || type.array) return undefined;
  const name = scalarName(type);
  if (name === 'Boolean') return value !== 'false' && value !== '0';
  // A JSON number holds 15 digits for certain.
  const exact = value.replace(/\D/g, '').length <= 15 && Number.isFinite(Number(value));
  return /^(?:Int|Decimal|Double)/.test(name) && exact ? Number(value) : value;
}

/** A number in quotes counts: that is how TypeORM writes one. */
export function literalOf(given: ColumnDefault): string | undefined {
  return given.kind === 'literal' ? given.value : /^'(-?[\d.]+)'$/.exec(given.sql)?.[1];
}
