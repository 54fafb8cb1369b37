import { isWhere } from '../../conditions/where';
import { placeholderOrigin } from '../../loader/run/placeholders';
import { didYouMean } from '../../support/suggest';
import { isSql } from '../decorators/sql';
import type { Origin } from '../draft';
import type { Report } from '../report';

/** What an option's value must be. Entities are run without a type check, so nothing can be taken on trust. */
export interface Expectation {
  /** Completes "must be ...". */
  readonly phrase: string;
  accepts(value: unknown): boolean;
  readonly isRequired?: true;
  /** Of an option that holds further options. */
  readonly shape?: Shape;
}

export type Shape = Readonly<Record<string, Expectation>>;

/** A shape that has exactly the options of a public type. */
export type ShapeOf<Options> = Readonly<Record<keyof Options, Expectation>>;

export const expecting = (phrase: string, accepts: Expectation['accepts']): Expectation => ({ phrase, accepts });
export const required = (expectation: Expectation): Expectation => ({ ...expectation, isRequired: true });

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export const ANYTHING = expecting('a value', (value) => placeholderOrigin(value) === undefined);
/** For an option that does not shape the schema, and so may even be a placeholder. */
export const IGNORED = expecting('anything', () => true);
export const TEXT = expecting('a string', (value) => typeof value === 'string');
export const NAME = expecting(
  'a string that is not empty',
  (value) => typeof value === 'string' && value.trim() !== '',
);
export const FLAG = expecting('true or false', (value) => typeof value === 'boolean');
export const INTEGER = expecting('a whole number', Number.isInteger);
export const BIG_INTEGER = expecting('a whole number, or beyond 2^53 a bigint or a string', (value) =>
  typeof value === 'number'
    ? Number.isSafeInteger(value)
    : typeof value !== 'object' && typeof value !== 'function' && /^-?\d+$/.test(String(value)),
);
export const SQL = expecting('SQL that is not empty', (value) => NAME.accepts(isSql(value) ? value.text : value));
export const CONDITION = expecting('SQL, or a condition from where()', (value) => SQL.accepts(value) || isWhere(value));
export const FUNCTION = expecting('a function', (value) => typeof value === 'function' && ANYTHING.accepts(value));
export const NAMES = listOf(NAME, 'a list of names');

export function listOf(item: Expectation, phrase: string): Expectation {
  return expecting(phrase, (value) => Array.isArray(value) && value.every((each) => item.accepts(each)));
}

export function either(left: Expectation, right: Expectation): Expectation {
  return expecting(`${left.phrase}, or ${right.phrase}`, (value) => left.accepts(value) || right.accepts(value));
}

/** In any letter case. */
export function oneOf(...words: string[]): Expectation {
  const phrase = `one of ${words.join(', ')}`;
  return expecting(
    phrase,
    (value) => typeof value === 'string' && words.some((word) => word.toUpperCase() === value.toUpperCase()),
  );
}

export function nested(shape: Shape): Expectation {
  return { phrase: 'an object', accepts: isRecord, shape };
}

/** `@Column on Task.title`, or `defineSql`. */
export function describeOrigin({ owner, property, decorator }: Origin): string {
  if (typeof owner !== 'function') return decorator ?? 'a definition';
  return `@${decorator} on ${owner.name}${property === undefined ? '' : `.${property}`}`;
}

/**
 * Reports each option that is unknown or of the wrong kind, and gives the others. A null counts as absent. It gives
 * nothing if a required option is missing.
 */
export function readOptions<Options>(
  given: unknown,
  shape: Shape,
  origin: Origin,
  report: Report,
): Options | undefined {
  const refuse = (fault: string): undefined => report.error(origin, `${describeOrigin(origin)} ${fault}`);
  const written = given ?? {};
  if (!isRecord(written)) return refuse(`takes an object of options, not ${describeValue(given)}.`);
  const options: Record<string, unknown> = {};
  for (const key in written) {
    const [value, expectation] = [written[key], Object.hasOwn(shape, key) ? shape[key] : undefined];
    if (!expectation) refuse(unknownOption(key, shape));
    else if (value === undefined || value === null) continue;
    else if (!expectation.accepts(value))
      refuse(`needs ${key} to be ${expectation.phrase}, not ${describeValue(value)}.`);
    else options[key] = expectation.shape ? readOptions(value, expectation.shape, origin, report) : value;
  }
  const missing = requiredKeys(shape).filter((key) => options[key] === undefined);
  for (const key of missing) if ((written[key] ?? null) === null) refuse(`needs the option "${key}".`);
  return missing.length === 0 ? (options as Options) : undefined;
}

const requiredByShape = new WeakMap<Shape, string[]>();

function requiredKeys(shape: Shape): string[] {
  const keys = requiredByShape.get(shape) ?? Object.keys(shape).filter((key) => shape[key]?.isRequired);
  requiredByShape.set(shape, keys);
  return keys;
}

function unknownOption(key: string, shape: Shape): string {
  const inner = shape.options?.shape ?? {};
  if (Object.hasOwn(inner, key)) return `takes "${key}" inside \`options\`.`;
  return `has no option "${key}".${didYouMean(key, [...Object.keys(shape), ...Object.keys(inner)])}`;
}

function describeValue(value: unknown): string {
  if (typeof value === 'function') return placeholderOrigin(value) ?? 'a function';
  if (typeof value === 'object') return Array.isArray(value) ? 'this list' : 'this object';
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}
