import { types } from 'node:util';
import type { Dialect } from '../dialects/dialect';
import { findDialect, type DialectName, DIALECT_NAMES } from '../dialects/registry';
import { UsageError } from '../support/errors';
import { didYouMean } from '../support/suggest';
import { ConditionError, excerpt } from './condition-error';
import { type ConditionScope, resolveColumn } from './condition-scope';
import { type ConditionTree, type Operator, OPERATORS, type OperatorToken, type ParameterToken } from './token';
import type { ConditionParameters } from './where';

interface Context {
  readonly dialect: Dialect;
  readonly params: ConditionParameters;
  readonly scope: ConditionScope | undefined;
}

const NULL = 'NULL';

// In SQL nothing equals NULL, so a check with `= NULL` would pass every row.
const NULL_TESTS: Partial<Record<Operator, '$is' | '$isnt'>> = {
  $eq: '$is',
  $in: '$is',
  $neq: '$isnt',
  $notIn: '$isnt',
};

/** Writes a condition's tree as a dialect's SQL. */
export class ConditionCompiler {
  private readonly dialect: Dialect;

  constructor(name: DialectName) {
    const dialect = findDialect(name);
    if (!dialect) {
      throw new UsageError(`ConditionCompiler needs a dialect: one of ${DIALECT_NAMES.join(', ')}.`);
    }
    this.dialect = dialect;
  }

  /**
   * @param params They become literals in the SQL.
   * @param scope The table to check columns against. Without it, any name passes, and a dot qualifies it.
   * @throws {ConditionError}
   */
  compile(tree: ConditionTree, params: ConditionParameters = {}, scope?: ConditionScope): string {
    return compileTree(tree, { dialect: this.dialect, params: params ?? {}, scope });
  }
}

export function compileTree(tree: ConditionTree, context: Context): string {
  return sqlOf(tree, context, false);
}

function sqlOf({ token, children }: ConditionTree, context: Context, nested: boolean): string {
  switch (token.type) {
    case 'null':
      return NULL;
    case 'number':
      return String(token.value);
    case 'parameter':
      return literalOf(token, context);
    case 'column': {
      const { row, path } = resolveColumn(token, context.scope);
      return [...(row ? [row] : []), ...path.map(context.dialect.quoteName)].join('.');
    }
    case 'boolean-operator': {
      const terms = children.map((child) => sqlOf(child, context, nested || children.length > 1));
      return joined(terms, OPERATORS[token.value].sql, nested);
    }
    case 'null-comparison-operator':
      return nullTest(token, children, context);
    case 'comparison-operator':
    case 'in-comparison-operator': {
      const operands = children.map((child) => sqlOf(child, context, true));
      return comparison(token, operands, nested);
    }
  }
}

function joined(terms: readonly string[], operator: string, nested: boolean): string {
  const sql = terms.join(` ${operator} `);
  return nested && terms.length > 1 ? `(${sql})` : sql;
}

function nullTest(operator: OperatorToken, [column, operand]: readonly ConditionTree[], context: Context): string {
  const token = operand?.token;
  if (token?.type === 'parameter' && (parameterValue(token, context.params) ?? null) !== null) {
    const found = `another value in ${excerpt(token.value)}`;
    throw new ConditionError(token.position, `null after ${operator.value}`, found, ' Use $eq or $neq for it.');
  }
  return `${column && sqlOf(column, context, true)} ${OPERATORS[operator.value].sql}`;
}

function comparison(operator: OperatorToken, [column, ...operands]: readonly string[], nested: boolean): string {
  const values = operands.filter((sql) => sql !== NULL);
  const operand = operator.type === 'in-comparison-operator' ? `(${values.join(', ')})` : values.join();
  const terms = values.length > 0 ? [`${column} ${OPERATORS[operator.value].sql} ${operand}`] : [];
  if (values.length === operands.length) return terms.join();
  const test = NULL_TESTS[operator.value];
  if (!test) {
    const advice = ' No row can satisfy that comparison; $is and $isnt test for null.';
    throw new ConditionError(operator.position, `a value for ${operator.value}`, 'null', advice);
  }
  return joined([...terms, `${column} ${OPERATORS[test].sql}`], test === '$is' ? 'OR' : 'AND', nested);
}

function parameterValue(token: ParameterToken, params: ConditionParameters): unknown {
  const name = token.value.slice(1);
  return Object.hasOwn(params, name) ? params[name] : undefined;
}

function literalOf(token: ParameterToken, { dialect, params }: Context): string {
  const value = parameterValue(token, params);
  if (value === null) return NULL;
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (typeof value === 'bigint' || Number.isFinite(value)) return String(value);
  if (typeof value === 'string' && !value.includes('\0')) return dialect.quoteText(value);
  if (types.isDate(value) && !Number.isNaN(value.getTime())) return dialect.quoteDate(value);

  const parameter = excerpt(token.value);
  if (value === undefined) {
    const advice = didYouMean(token.value.slice(1), Object.keys(params));
    throw new ConditionError(token.position, `a value for the parameter ${parameter}`, 'none', advice);
  }
  const expected = `text without NUL, a finite number, a bigint, a boolean, a date or null in ${parameter}`;
  throw new ConditionError(token.position, expected, 'something else');
}
