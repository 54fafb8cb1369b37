import { ConditionError, excerpt } from './condition-error';
import { conditionJson } from './condition-json';
import { MAX_LENGTH, tooLong } from './limits';
import { type ConditionToken, isOperator, OPERATORS } from './token';

// Every character but white space belongs to some lexeme, so that nothing is skipped unseen.
const LEXEME = /[{}[\]:,]|"(?:[^"\\]|\\[^])*"?|[^\s{}[\]:,"]+/g;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** Cuts a condition into tokens. */
export class ConditionLexer {
  /**
   * @param condition A condition object, or its JSON.
   * @throws {ConditionError}
   */
  parse(condition: unknown): ConditionToken[] {
    const json = typeof condition === 'string' ? condition : conditionJson(condition);
    if (json.length > MAX_LENGTH) throw tooLong();
    return Array.from(json.matchAll(LEXEME), (match) => tokenOf(match[0], match.index + 1));
  }
}

function tokenOf(lexeme: string, position: number): ConditionToken {
  if (lexeme.length === 1 && '{}[]:,'.includes(lexeme)) return { type: 'char', value: lexeme, position };
  if (lexeme === 'null') return { type: 'null', value: null, position };
  if (NUMBER.test(lexeme)) return { type: 'number', value: numberOf(lexeme, position), position };
  const value = stringOf(lexeme, position);
  if (isOperator(value)) return { type: OPERATORS[value].type, value, position };
  return { type: value.startsWith(':') ? 'parameter' : 'column', value, position };
}

function numberOf(lexeme: string, position: number): number {
  const value = Number(lexeme);
  const rounded = /^-?\d+$/.test(lexeme) && !Number.isSafeInteger(value);
  if (Number.isFinite(value) && !rounded) return value;
  const advice = ' Pass it as a parameter: a bigint or a string.';
  throw new ConditionError(position, 'a number that JavaScript holds exactly', excerpt(lexeme), advice);
}

function stringOf(lexeme: string, position: number): string {
  if (!lexeme.startsWith('"')) {
    throw new ConditionError(position, 'a string in double quotes, a number or null', excerpt(lexeme));
  }
  try {
    return JSON.parse(lexeme) as string;
  } catch {
    throw new ConditionError(position, "a string with JSON's escapes and a closing quote", excerpt(lexeme.slice(1)));
  }
}
