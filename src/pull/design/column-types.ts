import type { WrittenType } from '../../dialects/shared/schema/type-system';
import type { Column, ColumnType } from '../../ingot/column';
import { same } from '../../ingot/equality';
import { nameKey } from '../../ingot/names';
import { lineageOf, namedBy } from '../../ingot/user-types';
import { quoted, sqlTemplate } from '../source/literals';
import type { Export, Options } from '../source/syntax';
import type { Design } from './design';

const SERIALS: Readonly<Partial<Record<string, string>>> = {
  smallint: 'SMALLSERIAL',
  integer: 'SERIAL',
  bigint: 'BIGSERIAL',
};

/** What a value is in JavaScript. A bigint or a decimal is a string, since a number would round it. */
const SCRIPT_TYPES: readonly (readonly [names: RegExp, type: string])[] = [
  [/^(?:(?:tiny|small|medium)?int|integer|real|float|double|double precision|year|oid)$/, 'number'],
  [/^(?:date|datetime|timestamp|timestamptz)$/, 'Date'],
  [/^(?:bytea|(?:var)?binary|(?:tiny|medium|long)?blob)$/, 'Uint8Array'],
  [/^boolean$/, 'boolean'],
  [/^(?:jsonb?|interval|geom\w+|(?:multi)?(?:point|linestring|polygon)|circle)\b/, 'unknown'],
];

/** The options that give a column its type. */
export function typeOptions(column: Column, design: Design): Options {
  const { type, generation } = column;
  if (generation?.kind === 'serial') return { dataType: SERIALS[type.name] };
  if (isBoolean(column)) return { dataType: 'BOOLEAN', array: type.array };
  if (type.enum) {
    const values = design.inlineEnums.has(nameKey(type.enum)) ? valuesOf(type, design) : undefined;
    const named = values ? { values: [...values] } : { enumName: type.enum.name, enumSchema: type.enum.schema };
    return { dataType: 'ENUM', ...named, array: type.array };
  }
  const gives = (written: WrittenType): boolean => {
    const { type: resolved, foreign } = design.types.resolve(written);
    return !foreign && same(resolved, type);
  };
  const isKnown = design.types.resolve({ ...type, verbatim: true }).foreign === undefined && gives(type);
  return {
    dataType: isKnown ? type.name.toUpperCase() : sqlTemplate(type.name),
    length: type.length === 1 && gives({ ...type, length: undefined }) ? undefined : type.length,
    precision: type.precision,
    scale: type.scale === 0 && gives({ ...type, scale: undefined }) ? undefined : type.scale,
    values: type.values && [...type.values],
    array: type.array,
    isUnsigned: type.zerofill ? undefined : type.unsigned,
    isZerofill: type.zerofill,
    displayWidth: type.displayWidth,
  };
}

/** On MySQL a `tinyint(1)` stands for one, unless the column shows that it counts. */
export function isBoolean({ type, default: value, generation }: Column): boolean {
  if (type.name === 'boolean') return true;
  const holdsTruth = value?.kind !== 'literal' || /^[01]$/.test(value.value);
  return same(type, { name: 'tinyint', displayWidth: 1 }) && holdsTruth && !generation;
}

/** The type of a column's property. */
export function scriptType(column: Column, design: Design): { type: string; uses: Export[] } {
  const { type, nullable } = column;
  const named = type.enum && design.enumTypes.get(nameKey(type.enum));
  const element = named?.name ?? elementType(column, design);
  const whole = !type.array ? element : /^\w+$/.test(element) ? `${element}[]` : `(${element})[]`;
  return { type: nullable && whole !== 'unknown' ? `${whole} | null` : whole, uses: named ? [named] : [] };
}

function elementType(column: Column, design: Design): string {
  const { type } = column;
  if (isBoolean(column)) return 'boolean';
  if (type.name === 'enum') return valuesOf(type, design).map(quoted).join(' | ') || 'never';
  const domain = namedBy(type, design.domains);
  const base = domain && lineageOf(domain, design.domains).at(-1)?.type;
  if (base?.array) return 'unknown';
  const { name } = base ?? type;
  // Where a bit string cannot vary, it is MySQL's, and comes as bytes.
  if (name === 'bit' && !design.types.names.includes('varbit')) return 'Uint8Array';
  return SCRIPT_TYPES.find(([names]) => names.test(name))?.[1] ?? 'string';
}

export function valuesOf(type: ColumnType, { enums }: Design): readonly string[] {
  return (type.enum ? enums.get(nameKey(type.enum)) : type)?.values ?? [];
}
