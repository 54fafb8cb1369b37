import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Dialect } from '../dialects/dialect';
import type { ValueRange } from '../dialects/shared/schema/value-range';
import { lineageOf, type EntityClass } from '../entities/annotations';
import type { ColumnField } from './fields';
import type { Rule } from './rules';

interface FormnColumn {
  readonly mapTo: string;
  /** The name of the property's type: `String`. */
  readonly dataType: string;
  readonly sqlDataType?: string;
  readonly maxLength?: number;
  readonly isPrimary: boolean;
  readonly isGenerated: boolean;
  readonly isNullable: boolean;
  readonly hasDefault: boolean;
}

interface MetaFactory {
  getColumnStore?(): {
    hasColumnMetadata(entity: EntityClass): boolean;
    getColumnMetadata(entity: EntityClass): FormnColumn[];
  };
}

interface ValidationFactory {
  getMetadata?(entity: EntityClass): { propName: string; validators: Rule[] }[];
}

const SQL_TYPES: Readonly<Partial<Record<string, string>>> = {
  Number: 'double precision',
  Boolean: 'boolean',
  Date: 'datetime',
};

/** The columns of a class that formn itself has decorated, as an application has it. Nothing for any other class. */
export function formnFields(entity: EntityClass, dialect: Dialect): ColumnField[] | undefined {
  const stores = exported<MetaFactory>('formn', 'metaFactory').map((factory) => factory.getColumnStore?.());
  const columns = stores.find((store) => store?.hasColumnMetadata(entity))?.getColumnMetadata(entity);
  // formn lists a parent's columns after the class's own, those that it overrides included.
  const current = columns?.filter((column) => columns.find(({ mapTo }) => mapTo === column.mapTo) === column);
  return current?.map((column) => ({
    property: column.mapTo,
    range: rangeOf(column, dialect),
    nullable: column.isNullable && !column.isPrimary,
    primary: column.isPrimary,
    generated: column.isGenerated,
    hasDefault: column.hasDefault,
  }));
}

/** The rules that `bsy-validation`'s own `@Validate` has recorded, by property, a base class's first. */
export function formnRules(entity: EntityClass): Map<string, Rule[]> {
  const factories = exported<ValidationFactory>('bsy-validation', 'validationFactory');
  const rules = new Map<string, Rule[]>();
  for (const each of lineageOf(entity).toReversed()) {
    for (const { propName, validators } of factories.flatMap((factory) => factory.getMetadata?.(each) ?? []))
      rules.set(propName, [...validators, ...(rules.get(propName) ?? [])]);
  }
  return rules;
}

// The property's type decides, as in formn: a converter may stand between it and the column's.
function rangeOf({ dataType, sqlDataType = '', maxLength }: FormnColumn, dialect: Dialect): ValueRange {
  if (dataType === 'String') return { kind: 'text', maxCharacters: maxLength };
  const isInteger = dataType === 'Number' && /^(?:(?:tiny|small|medium|big)?int|integer)\b/i.test(sqlDataType);
  const name = isInteger ? sqlDataType : SQL_TYPES[dataType];
  if (name === undefined) return { kind: 'unknown' };
  return dialect.valueRangeOf({ name, type: dialect.types.resolve({ name }).type, nullable: true });
}

/** These libraries keep their records in a module, so it takes the very copy that the application has loaded. */
function exported<Value>(library: string, name: string): Value[] {
  const require = createRequire(resolve('package.json'));
  const from = (modules: unknown[]): Value[] =>
    modules.flatMap((each) => (Object.hasOwn(Object(each), name) && (Reflect.get(Object(each), name) as Value)) || []);
  const loaded = from(Object.values(require.cache).map((module) => module?.exports));
  try {
    // A test runner's modules are not in Node's cache.
    return [...new Set(loaded.length > 0 ? loaded : from([require(library)]))];
  } catch {
    return [];
  }
}
