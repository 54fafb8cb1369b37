/** A number, null, a parameter (`':name'`) or a column (any other string). */
export type ConditionValue = number | string | null;

type Comparison<Value> = Readonly<Record<string, Value>>;

/** One operator and its operand. A comparison names one column. */
export type Condition =
  | { readonly $eq: Comparison<ConditionValue> }
  | { readonly $neq: Comparison<ConditionValue> }
  | { readonly $lt: Comparison<ConditionValue> }
  | { readonly $lte: Comparison<ConditionValue> }
  | { readonly $gt: Comparison<ConditionValue> }
  | { readonly $gte: Comparison<ConditionValue> }
  | { readonly $like: Comparison<ConditionValue> }
  | { readonly $notLike: Comparison<ConditionValue> }
  | { readonly $notlike: Comparison<ConditionValue> }
  | { readonly $in: Comparison<readonly ConditionValue[]> }
  | { readonly $notIn: Comparison<readonly ConditionValue[]> }
  | { readonly $is: Comparison<string | null> }
  | { readonly $isnt: Comparison<string | null> }
  | { readonly $and: readonly Condition[] }
  | { readonly $or: readonly Condition[] };

/** The value of each parameter, by its name without the colon. */
export type ConditionParameters = Readonly<Record<string, string | number | bigint | boolean | Date | null>>;

/** A condition with its parameters, as `where` returns it. */
export interface Where {
  readonly kind: 'where';
  readonly condition: Condition | string;
  readonly params: ConditionParameters;
}

/**
 * A condition object, or its JSON, for a check, a partial index or a trigger's `when`. Unlike raw SQL it suits every
 * dialect, and its columns are checked against the table.
 *
 * @example where({ $in: { state: [':open', ':done'] } }, { open: 'open', done: 'done' })
 */
export function where(condition: Condition | string, params: ConditionParameters = {}): Where {
  return { kind: 'where', condition, params };
}

export function isWhere(value: unknown): value is Where {
  return typeof value === 'object' && value !== null && 'kind' in value && value.kind === 'where';
}
