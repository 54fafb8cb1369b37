export const OPERATORS = {
  $eq: { type: 'comparison-operator', sql: '=' },
  $neq: { type: 'comparison-operator', sql: '<>' },
  $lt: { type: 'comparison-operator', sql: '<' },
  $lte: { type: 'comparison-operator', sql: '<=' },
  $gt: { type: 'comparison-operator', sql: '>' },
  $gte: { type: 'comparison-operator', sql: '>=' },
  $like: { type: 'comparison-operator', sql: 'LIKE' },
  $notLike: { type: 'comparison-operator', sql: 'NOT LIKE' },
  $notlike: { type: 'comparison-operator', sql: 'NOT LIKE' },
  $in: { type: 'in-comparison-operator', sql: 'IN' },
  $notIn: { type: 'in-comparison-operator', sql: 'NOT IN' },
  $is: { type: 'null-comparison-operator', sql: 'IS NULL' },
  $isnt: { type: 'null-comparison-operator', sql: 'IS NOT NULL' },
  $and: { type: 'boolean-operator', sql: 'AND' },
  $or: { type: 'boolean-operator', sql: 'OR' },
} as const;

export type Operator = keyof typeof OPERATORS;

export function isOperator(text: string): text is Operator {
  return Object.hasOwn(OPERATORS, text);
}

interface Token<Type, Value> {
  readonly type: Type;
  readonly value: Value;
  /** Of its first character in the condition's JSON, from 1. */
  readonly position: number;
}

export type OperatorToken = Token<(typeof OPERATORS)[Operator]['type'], Operator>;

export type ColumnToken = Token<'column', string>;

export type ParameterToken = Token<'parameter', string>;

export type ValueToken = ColumnToken | ParameterToken | Token<'number', number> | Token<'null', null>;

/** An operator, a value, or one of the characters `{ } [ ] : ,`. A parameter keeps its colon. */
export type ConditionToken = OperatorToken | ValueToken | Token<'char', string>;

/** The children of `$and` and `$or` are conditions. Those of any other operator are its column, then its values. */
export interface ConditionTree {
  readonly token: OperatorToken | ValueToken;
  readonly children: readonly ConditionTree[];
}
