import { didYouMean } from '../support/suggest';
import { ConditionError, excerpt } from './condition-error';
import { MAX_DEPTH, tooDeep } from './limits';
import { type ConditionToken, type ConditionTree, OPERATORS, type OperatorToken, type ValueToken } from './token';

/**
 * Builds a condition's tree by recursive descent.
 *
 * ```
 * condition  = "{" ( boolean-operator ":" "[" condition { "," condition } "]" | operator ":" comparison ) "}"
 * comparison = "{" column ":" operand "}"
 * operand    = value                          after a comparison-operator
 *            | "[" value { "," value } "]"    after an in-comparison-operator
 *            | null | parameter               after a null-comparison-operator
 * value      = number | null | parameter | column
 * ```
 */
export class ConditionParser {
  /** @throws {ConditionError} */
  parse(tokens: readonly ConditionToken[]): ConditionTree {
    const cursor = new Cursor(tokens);
    const tree = condition(cursor, 0);
    if (cursor.peek()) throw cursor.unexpected('the end');
    return tree;
  }
}

function condition(cursor: Cursor, depth: number): ConditionTree {
  cursor.expect('{');
  const token = cursor.operator();
  cursor.expect(':');
  const nests = token.type === 'boolean-operator';
  if (nests && depth === MAX_DEPTH) throw tooDeep(token.position);
  const children = nests ? list(cursor, () => condition(cursor, depth + 1)) : comparison(cursor, token);
  cursor.expect('}', ' An object has one operator: join several with $and or $or.');
  return { token, children };
}

function comparison(cursor: Cursor, operator: OperatorToken): ConditionTree[] {
  cursor.expect('{');
  const column = cursor.leaf(['column'], 'a column');
  cursor.expect(':');
  const values = operand(cursor, operator);
  cursor.expect('}', ' A comparison has one column: join several with $and or $or.');
  return [column, ...values];
}

function operand(cursor: Cursor, { type }: OperatorToken): ConditionTree[] {
  if (type === 'null-comparison-operator') return [cursor.leaf(['null', 'parameter'], 'null or a parameter')];
  return type === 'in-comparison-operator' ? list(cursor, () => value(cursor)) : [value(cursor)];
}

function value(cursor: Cursor): ConditionTree {
  return cursor.leaf(['number', 'null', 'parameter', 'column'], 'a number, null, a parameter or a column');
}

function list(cursor: Cursor, item: () => ConditionTree): ConditionTree[] {
  cursor.expect('[');
  if (cursor.isAt(']')) throw cursor.unexpected('at least one item in the list');
  const items = [item()];
  while (cursor.accept(',')) items.push(item());
  if (!cursor.accept(']')) throw cursor.unexpected('"," or "]"');
  return items;
}

class Cursor {
  private index = 0;

  constructor(private readonly tokens: readonly ConditionToken[]) {}

  peek(): ConditionToken | undefined {
    return this.tokens[this.index];
  }

  isAt(char: string): boolean {
    const token = this.peek();
    return token?.type === 'char' && token.value === char;
  }

  accept(char: string): boolean {
    const found = this.isAt(char);
    if (found) this.index++;
    return found;
  }

  expect(char: string, adviceOnComma = ''): void {
    if (!this.accept(char)) throw this.unexpected(`"${char}"`, this.isAt(',') ? adviceOnComma : '');
  }

  operator(): OperatorToken {
    const token = this.peek();
    if (!token?.type.endsWith('-operator')) {
      const advice = token?.type === 'column' ? didYouMean(token.value, Object.keys(OPERATORS)) : '';
      throw this.unexpected('an operator', advice);
    }
    this.index++;
    return token as OperatorToken;
  }

  leaf(types: readonly ValueToken['type'][], expected: string): ConditionTree {
    const token = this.peek();
    if (!types.some((type) => type === token?.type)) throw this.unexpected(expected);
    this.index++;
    return { token: token as ValueToken, children: [] };
  }

  unexpected(expected: string, advice = ''): ConditionError {
    const token = this.peek();
    if (token) {
      const found = typeof token.value === 'string' ? excerpt(token.value) : String(token.value);
      return new ConditionError(token.position, expected, found, advice);
    }
    const last = this.tokens.at(-1);
    const width = last?.type === 'char' ? 1 : JSON.stringify(last?.value ?? null).length;
    return new ConditionError(last ? last.position + width : 1, expected, 'the end');
  }
}
