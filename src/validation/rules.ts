import { annotationsOf, annotator, type Decorator, type EntityClass, lineageOf } from '../entities/annotations';
import { UsageError } from '../support/errors';

const VOCABULARY = 'orm-cli/validation';

/**
 * Returns true for a good value, and false or a message for a bad one. It is called only for a value that is neither
 * undefined nor null and, in a column, of the column's type.
 */
export type RuleFunction<Value> = (value: Value) => boolean | string | Promise<boolean | string>;

/** The shape of `bsy-validation`'s validators. It is called for undefined and null too. */
export interface RuleObject {
  /** A bad value gives false, throws or rejects. */
  validate(value: unknown): unknown;
  getErrorMessage(property: string): string;
}

// oxlint-disable-next-line typescript/no-explicit-any -- a decorator cannot infer its property's type
export type Rule<Value = any> = RuleFunction<Value> | RuleObject;

/** Adds rules to a property. They run in the order written, until one fails. */
export function Validate(...rules: Rule[]): Decorator {
  if (!rules.every(isRule)) {
    throw new UsageError('@Validate takes functions, or objects with the methods validate and getErrorMessage.', {
      hint: 'For a validator class, pass an instance: @Validate(new EmailValidator()).',
    });
  }
  return annotator(VOCABULARY, 'Validate', rules);
}

function isRule(rule: Partial<RuleObject> | Rule | undefined): boolean {
  if (typeof rule === 'function') return rule.prototype?.validate === undefined;
  return typeof rule?.validate === 'function' && typeof rule.getErrorMessage === 'function';
}

/** By property, a base class's first. */
export function rulesOf(entity: EntityClass): Map<string, Rule[]> {
  const rules = new Map<string, Rule[]>();
  // Stacked decorators are applied from the bottom up, so each one's rules go before those seen so far.
  for (const { vocabulary, property, args } of lineageOf(entity).toReversed().flatMap(annotationsOf)) {
    if (vocabulary !== VOCABULARY || property === undefined) continue;
    rules.set(property, [...(args as Rule[]), ...(rules.get(property) ?? [])]);
  }
  return rules;
}

/** The message of the first rule that fails. */
export async function applyRules(
  rules: readonly Rule[],
  value: unknown,
  property: string,
): Promise<string | undefined> {
  for (const rule of rules) {
    if (typeof rule !== 'function') {
      if (!(await passes(rule, value))) return rule.getErrorMessage(property);
    } else if (value !== undefined && value !== null) {
      const verdict = await rule(value);
      if (!verdict) return `"${property}" is not valid.`;
      if (typeof verdict === 'string') return verdict;
    }
  }
  return undefined;
}

async function passes(rule: RuleObject, value: unknown): Promise<boolean> {
  try {
    return (await rule.validate(value)) !== false;
  } catch {
    return false;
  }
}
