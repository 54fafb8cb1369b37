import type { ColumnType } from './column';
import type { Ingot } from './ingot';
import { sameName } from './names';

/** The values of an enum or a set, named or inline. Any other type has none. */
export function valuesOf({ values, enum: name }: ColumnType, ingot: Ingot): readonly string[] | undefined {
  return name ? ingot.enums.find((each) => sameName(each, name))?.values : values;
}
