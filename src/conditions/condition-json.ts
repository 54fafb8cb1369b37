import { ConditionError } from './condition-error';
import { MAX_DEPTH, MAX_LENGTH, tooDeep, tooLong } from './limits';

// Each `$and` opens an object and a list, and the innermost `$in` two objects and a list.
const MAX_BRACKETS = 2 * MAX_DEPTH + 3;

/**
 * A condition object as JSON. `JSON.stringify` would drop an undefined, turn NaN into null and a date into the name of
 * a column, and would not stop at the limits.
 */
export function conditionJson(condition: unknown): string {
  let json = '';

  function append(text: string): void {
    json += text;
    if (json.length > MAX_LENGTH) throw tooLong();
  }

  function write(value: unknown, brackets: number): void {
    if (typeof value === 'string') return append(JSON.stringify(value.slice(0, MAX_LENGTH)));
    if (value === null || Number.isFinite(value)) return append(String(value));
    const type = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (type !== 'Array' && type !== 'Object') throw notJson(value, type, json.length + 1);
    if (brackets === MAX_BRACKETS) throw tooDeep(json.length + 1);

    const list = Array.isArray(value);
    let separator = '';
    append(list ? '[' : '{');
    for (const [key, member] of list ? value.entries() : Object.entries(value as object)) {
      append(list ? separator : `${separator}${JSON.stringify(key)}:`);
      write(member, brackets + 1);
      separator = ',';
    }
    append(list ? ']' : '}');
  }

  write(condition, 0);
  return json;
}

function notJson(value: unknown, type: string, position: number): ConditionError {
  const found = ['undefined', 'number', 'boolean'].includes(typeof value) ? String(value) : `a value of type ${type}`;
  const advice = ['Boolean', 'BigInt', 'Date'].includes(type) ? ' Pass it as a parameter.' : '';
  return new ConditionError(position, 'an object, a list, a string, a finite number or null', found, advice);
}
