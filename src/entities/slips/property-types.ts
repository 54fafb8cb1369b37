import type { Column } from '../../ingot/column';
import { displayName } from '../../ingot/names';
import { memberKey, type ObjectKey } from '../../ingot/object-keys';
import type { Table } from '../../ingot/table';
import type { DeclaredProperty, DeclaredTypes } from '../adapters/declared-types';
import type { Annotation } from '../annotations';
import { OWN_VOCABULARY } from '../decorators/decorators';
import type { Origin } from '../draft';
import type { Slip } from './slip';

/** What a column's values may arrive as, with any driver's usual options. Any other type may be anything. */
const FITTING: readonly (readonly [columnTypes: RegExp, scriptTypes: readonly string[]])[] = [
  [/^(?:(?:var)?char|(?:tiny|medium|long)?text|uuid)$/, ['String']],
  [/^(?:(?:small|medium)?int|integer|real|float|double|double precision)$/, ['Number']],
  [/^tinyint$/, ['Number', 'Boolean']],
  [/^(?:bigint|numeric|decimal)$/, ['String', 'Number', 'BigInt']],
  [/^boolean$/, ['Boolean']],
  [/^(?:date|datetime|timestamp|timestamptz)$/, ['Date', 'String']],
];

/** Properties whose TypeScript type contradicts their column. A type that cannot be followed contradicts nothing. */
export function propertyTypeSlips(
  table: Table,
  types: DeclaredTypes,
  originOf: (key: ObjectKey) => Origin | undefined,
): Slip[] {
  return table.columns.flatMap((column) => {
    const key = memberKey('column', table, column.name);
    const { owner, property, vocabulary }: Partial<Annotation> = originOf(key) ?? {};
    if (typeof owner !== 'function' || property === undefined) return [];
    const declared = types.property(owner, property);
    // A list of related objects may declare a column, but is not its value.
    if (declared?.isArray && column.property !== property) return [];
    // Another library may convert values on their way, so only its nulls are judged.
    const fault =
      declared && ((vocabulary === OWN_VOCABULARY && kindFault(declared, column)) || nullFault(declared, column));
    if (!fault) return [];
    return {
      key,
      message: `${owner.name}.${property} has the type ${declared.text}, but ${displayName(table)}.${column.name} ${fault}`,
    };
  });
}

function kindFault({ element, isArray }: DeclaredProperty, { type }: Column): string | undefined {
  const [, fitting] = FITTING.find(([names]) => names.test(type.name)) ?? [];
  if (!element || !fitting || (fitting.includes(element.name) && isArray === (type.array ?? false))) return undefined;
  return `is ${type.name}${type.array ? '[]' : ''}. Correct one of the two.`;
}

function nullFault({ nulls }: DeclaredProperty, column: Column): string | undefined {
  if (column.nullable) {
    // Some servers let no computed column be required.
    const isFault = nulls === 'refused' && !column.computed;
    return isFault ? 'is nullable. Add `| null` to the type, or make the column required.' : undefined;
  }
  // Until the row is saved, such a property has no value.
  const isFilledLater = column.default ?? column.generation ?? column.computed;
  return nulls === 'named' && !isFilledLater ? 'is required. Remove `| null`, or make the column nullable.' : undefined;
}
