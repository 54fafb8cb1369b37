import type { Dialect } from '../dialects/dialect';
import { DIALECTS, PREFERRED_DIALECT, type DialectName, DIALECT_NAMES } from '../dialects/registry';
import type { ValueRange } from '../dialects/shared/schema/value-range';
import { annotationsOf, type EntityClass } from '../entities/annotations';
import { OWN_VOCABULARY } from '../entities/decorators/decorators';
import type { ColumnModel, EntityModel } from '../entities/model';
import { modelsOf } from '../entities/models-of';
import { entryOf } from '../support/collections';
import { EntityError, UsageError } from '../support/errors';
import { formnFields, formnRules } from './formn';
import { type Rule, rulesOf } from './rules';

/** A property that a validator looks at: a column, or one that only has rules. */
export interface Field {
  readonly property: string;
  readonly range: ValueRange;
  readonly nullable: boolean;
  readonly primary: boolean;
  /** Only the server may set it. */
  readonly generated: boolean;
  readonly hasDefault: boolean;
  readonly rules: readonly Rule[];
}

export type ColumnField = Omit<Field, 'rules'>;

const NO_COLUMN = {
  range: { kind: 'unknown' },
  nullable: true,
  primary: false,
  generated: false,
  hasDefault: false,
} as const;

const cache = new WeakMap<EntityClass, Map<DialectName | undefined, readonly Field[]>>();

export function fieldsOf(entity: EntityClass, dialect: DialectName | undefined): readonly Field[] {
  const known = cache.get(entity) ?? new Map<DialectName | undefined, readonly Field[]>();
  const fields = entryOf(known, dialect, () => readFields(entity, dialect));
  cache.set(entity, known);
  return fields;
}

export function keyFieldsOf(entity: EntityClass, dialect: DialectName | undefined): readonly Field[] {
  const key = fieldsOf(entity, dialect).filter(({ primary }) => primary);
  // With nothing to require, any object would pass, and a statement built from it would reach every row.
  if (key.length === 0) throw new UsageError(`${entity.name} has no primary key, so an object cannot identify a row.`);
  return key;
}

function readFields(entity: EntityClass, given: DialectName | undefined): Field[] {
  if (given !== undefined && !DIALECT_NAMES.includes(given)) {
    throw new UsageError(`there is no dialect "${given}".`, { hint: `Choose from ${DIALECT_NAMES.join(', ')}.` });
  }
  const rules = rulesOf(entity);
  const isOurs = annotationsOf(entity).some(({ vocabulary }) => vocabulary === OWN_VOCABULARY);
  const formn = isOurs ? undefined : formnFields(entity, DIALECTS[given ?? PREFERRED_DIALECT]);
  for (const [property, theirs] of formn ? formnRules(entity) : [])
    rules.set(property, [...theirs, ...(rules.get(property) ?? [])]);
  const columns = formn ?? (given ? columnFields(entity, DIALECTS[given]) : portableColumnFields(entity));
  const others = [...rules.keys()]
    .filter((property) => !columns.some((column) => column.property === property))
    .map((property) => ({ ...NO_COLUMN, property }));
  return [...columns, ...others].map((field) => ({ ...field, rules: rules.get(field.property) ?? [] }));
}

/** As the first engine that can hold the entity has them. */
function portableColumnFields(entity: EntityClass): ColumnField[] {
  const [first = columnFields(entity, DIALECTS[PREFERRED_DIALECT]), second] = Object.values(DIALECTS).flatMap(
    (dialect) => {
      try {
        return [columnFields(entity, dialect)];
      } catch (error) {
        if (error instanceof EntityError) return [];
        throw error;
      }
    },
  );
  // An engine without TINYINT widens it, but the range that was meant is the narrow one.
  return first.map((field, index) => {
    const other = second?.[index]?.range;
    const narrower = field.range.kind === 'integer' && other?.kind === 'integer' && other.max < field.range.max;
    return narrower ? { ...field, range: other } : field;
  });
}

function columnFields(entity: EntityClass, dialect: Dialect): ColumnField[] {
  return modelsOf([entity], dialect).flatMap((model) =>
    model.columns.map((column) => columnField(column, model, dialect)),
  );
}

function columnField(column: ColumnModel, { primaryKey }: EntityModel, dialect: Dialect): ColumnField {
  return {
    property: column.property ?? column.name,
    range: column.isUuid && !column.type.array ? { kind: 'uuid' } : dialect.valueRangeOf(column),
    nullable: column.nullable,
    primary: primaryKey.includes(column.name),
    generated: column.isGenerated || column.computed !== undefined,
    hasDefault: column.default !== undefined,
  };
}
