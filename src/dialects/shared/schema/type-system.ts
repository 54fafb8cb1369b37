import type { ColumnDefault, ColumnType } from '../../../ingot/column';
import { UsageError } from '../../../support/errors';

/** Turns what people write into what the ingot holds. Each method throws a `UsageError` for what the engine lacks. */
export interface TypeSystem {
  /** Every name that `resolve` knows, for suggestions. */
  readonly names: readonly string[];
  resolve(written: WrittenType): ResolvedType;
  /** As SQL writes it. */
  format(type: ColumnType): string;
  /** The default for a JavaScript value. A string is a literal, but for `CURRENT_TIMESTAMP` and its kin. */
  defaultOf(value: unknown, type: ColumnType): ColumnDefault | undefined;
  /** The default for an SQL expression. */
  expressionOf(sql: string, type: ColumnType): ColumnDefault | undefined;
}

export interface WrittenType {
  /** In any letter case, with or without arguments: `INT`, `varchar(20)`, `int(5) unsigned`, `text[]`. */
  readonly name: string;
  /** The name is the engine's own, as a catalog gives it: another engine's names are not translated. */
  readonly verbatim?: boolean;
  readonly length?: number;
  readonly precision?: number;
  readonly scale?: number;
  readonly array?: boolean;
  readonly values?: readonly string[];
  readonly unsigned?: boolean;
  readonly zerofill?: boolean;
  readonly displayWidth?: number;
}

export interface ResolvedType {
  /** An enum still has its `values` here, even where the dialect names its enums. */
  readonly type: ColumnType;
  /** The name also asks for generated values: `SERIAL`. */
  readonly serial?: true;
  /** No type of the engine's own has this name. It may be a domain's or an extension's. */
  readonly foreign?: true;
}

export type Size = 'length' | 'precision' | 'scale' | 'displayWidth';

/** A written type, taken apart. */
export interface TypeText {
  /** Lower case, single-spaced, without the arguments or brackets. */
  readonly base: string;
  readonly arguments?: string;
  readonly array: boolean;
  /** As written, without the brackets. */
  readonly element: string;
}

export function splitType(text: string): TypeText {
  const element = text.trim().replace(/(?:\s*\[\d*\])+$/, '');
  const [, before = element, inside, after = ''] = /^([^(]*)\(([^]*)\)([^)]*)$/.exec(element) ?? [];
  const base = `${before} ${after}`.trim().replace(/\s+/g, ' ').toLowerCase();
  return { base, arguments: inside, array: element !== text.trim(), element };
}

/** Builds a map from `canonical: 'alias, alias'`. */
export function aliasesOf(groups: Readonly<Record<string, string>>): Map<string, string> {
  return new Map(Object.entries(groups).flatMap(([name, list]) => list.split(', ').map((alias) => [alias, name])));
}

const SIZES: readonly Size[] = ['length', 'precision', 'scale', 'displayWidth'];

/** The sizes of a type that takes these, in this order, from its parentheses or from the options. */
export function sizesOf(written: WrittenType, text: TypeText, takes: readonly Size[]): Partial<Record<Size, number>> {
  const listed = text.arguments?.split(',') ?? [];
  if (listed.length > takes.length || listed.some((item) => !/^\s*-?\d+\s*$/.test(item))) {
    const form = takes.length === 0 ? 'takes no arguments' : `takes (${takes.join(', ')})`;
    throw new UsageError(`"${written.name}" is not a valid type: ${text.base} ${form}.`);
  }
  const sizes: Partial<Record<Size, number>> = {};
  for (const size of SIZES) {
    const [inName, inOption] = [listed[takes.indexOf(size)], written[size]];
    if (inOption !== undefined && !takes.includes(size)) throw new UsageError(`type ${text.base} has no ${size}.`);
    if (inName !== undefined && inOption !== undefined && Number(inName) !== inOption) {
      throw new UsageError(`type "${written.name}" contradicts ${size}: ${inOption}.`);
    }
    if (inName !== undefined || inOption !== undefined) sizes[size] = inOption ?? Number(inName);
  }
  if (sizes.scale !== undefined && sizes.precision === undefined) {
    throw new UsageError(`a scale needs a precision beside it.`);
  }
  return sizes;
}

export function assertWithin(type: ColumnType, size: Size, min: number, max: number): void {
  const value = type[size];
  if (value !== undefined && !(Number.isInteger(value) && value >= min && value <= max)) {
    throw new UsageError(`the ${size} of ${type.name} must be a whole number from ${min} to ${max}, not ${value}.`);
  }
}

export function assertNoValues({ name, values }: WrittenType): void {
  if (values !== undefined) throw new UsageError(`type ${name} has no values. Did you mean the type ENUM?`);
}

/** A type that the engine does not have by itself. Sizes given as options join its text. */
export function foreignType(written: WrittenType, { element, array }: TypeText): ResolvedType {
  assertNoValues(written);
  const sizes = [written.length, written.precision, written.scale].filter((size) => size !== undefined);
  const spelt = written.verbatim || /["(]/.test(element) ? element : element.toLowerCase();
  const name = sizes.length === 0 ? spelt : `${spelt}(${sizes.join(',')})`;
  return { type: array || written.array ? { name, array: true } : { name }, foreign: true };
}

/** `FLOAT(p)` picks one of two types by its binary digits. */
export function isSinglePrecision(digits: number): boolean {
  assertWithin({ name: 'float', precision: digits }, 'precision', 1, 53);
  return digits <= 24;
}

/** `(10, 2)`, `(255)` or nothing. */
export function sizeSuffix({ length, precision, scale, displayWidth }: ColumnType): string {
  const sizes = [length ?? precision ?? displayWidth, scale].filter((size) => size !== undefined);
  return sizes.length === 0 ? '' : `(${sizes.join(', ')})`;
}
