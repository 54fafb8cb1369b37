/** TypeScript that is written as it stands. */
export class Code {
  constructor(readonly text: string) {}
}

export type Value = string | number | boolean | null | undefined | Code | Value[] | Options;

/** An object literal. A field that is undefined is not written, and a key that starts with `...` is a spread. */
export interface Options {
  [key: string]: Value;
}

/** A decorator, or a call of a `define` function. */
export interface Call {
  name: string;
  args: Value[];
  /** A line above the decorator. */
  comment?: string;
}

export interface PropertySource {
  readonly name: string;
  readonly decorators: readonly Call[];
  readonly type: string;
  readonly isOptional?: boolean;
  /** The project's own types that `type` names. */
  readonly uses?: readonly Export[];
}

export interface ClassSource {
  readonly name: string;
  readonly decorators: readonly Call[];
  readonly properties: readonly PropertySource[];
}

export interface DefinitionSource {
  readonly name: string;
  readonly call: Call;
  /** The name of a type for an enum's values. */
  readonly typeName?: string;
}

/** A name that a file of the project exports. */
export interface Export {
  readonly name: string;
  readonly file: string;
}

export function isOptions(value: Value): value is Options {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Code);
}

/** A call with one object of options, or with none where that would be empty. */
export function call(name: string, options: Options): Call {
  return { name, args: orNothing(options) ? [options] : [] };
}

export function orNothing(options: Options): Options | undefined {
  return Object.values(options).some((value) => value !== undefined) ? options : undefined;
}

/** For an option that takes one item or a list. */
export function oneOrMore(items: readonly Value[]): Value {
  return items.length > 1 ? [...items] : items[0];
}
