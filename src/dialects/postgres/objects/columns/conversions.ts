import type { ColumnType } from '../../../../ingot/column';
import type { Cast } from '../../../../plan/change';
import { enclosed } from '../../../shared/ddl/planned-step';
import { anyOf, relabelCase, relabelRounds, repeatsKey } from '../../../shared/ddl/standard-sql';
import { quoteText } from '../../quote';
import { formatType } from '../../schema/types';
import { unclearTime } from './times';
import { familyOf, isNumeric } from './type-families';

const INTEGER_DIGITS: Readonly<Partial<Record<string, number>>> = { smallint: 5, integer: 10, bigint: 19 };
const EXACT_DIGITS: Readonly<Partial<Record<string, number>>> = { real: 6, 'double precision': 15 };
const FRACTION_DIGITS = 6;

/** The `USING` expression, unless the engine's assignment cast will do. `column` is quoted. */
export function usingOf(column: string, from: ColumnType, to: ColumnType, { relabel }: Cast): string | undefined {
  const [source, target] = [familyOf(from), familyOf(to)];
  const text = `${column}::text${from.array && to.array ? '[]' : ''}`;
  if (target === 'enum') {
    if (relabel.length === 0) return `${text}::${formatType(to)}`;
    const relabelled = to.array
      ? relabelRounds(relabel)
          .flat()
          .reduce((sql, pair) => `array_replace(${sql}, ${pair.map(quoteText).join(', ')})`, text)
      : `(${relabelCase(text, relabel, quoteText)})`;
    return `${relabelled}::${formatType(to)}`;
  }
  // A cast would read and write bytea's escapes.
  if (isText(from) && isBytes(to)) return `convert_to(${column}, 'UTF8')`;
  if (isBytes(from) && isText(to)) return `convert_from(${column}, 'UTF8')`;
  // The cast would add /32.
  if (from.name === 'inet' && !from.array && isText(to)) return `abbrev(${column})`;
  // No explicit cast: `::varchar(n)` cuts long values, where the implicit one refuses them.
  if (target === 'text' && (!to.array || from.array)) return undefined;
  const brackets = to.array ? '[]' : '';
  // A float stands for its shortest digits. The cast to numeric keeps only 15 or 6, and a real would widen to 19.9899997.
  if (source === 'float' && (target === 'decimal' || (target === 'float' && from.name !== to.name)))
    return `${text}::${to.name}${brackets}`;
  if (from.array === to.array && ((isNumeric(from) && isNumeric(to)) || (source === target && source !== 'foreign')))
    return undefined;
  if (isNumeric(from) && target === 'boolean') return `${column} <> 0`;
  if (source === 'boolean' && isNumeric(to)) return `${column}::integer`;
  // 36.00 is a whole number too.
  if ((source === 'text' || source === 'enum') && target === 'integer')
    return `${source === 'enum' ? text : column}::numeric${brackets}`;
  const unsized = formatType({
    name: to.name === 'bit' ? 'varbit' : target === 'text' ? 'text' : to.name,
    array: to.array,
  });
  return `${source === 'enum' ? text : column}::${unsized}`;
}

/** The user's expression as a value of the type. A cast to text or bits would cut, and an assignment does without one. */
export function castTo(sql: string, type: ColumnType): string {
  const [family, name] = [familyOf(type), formatType(type)];
  if (['text', 'bits', 'foreign'].includes(family) || isNumeric(type) || sql.endsWith(`::${name}`))
    return enclosed(sql);
  return `${enclosed(sql)}${family === 'enum' ? `::text${type.array ? '[]' : ''}` : ''}::${name}`;
}

/** True of a row whose value the server would change, or an enum refuse. Absent where that cannot happen unnoticed. */
export function misfitCondition(column: string, from: ColumnType, to: ColumnType, cast: Cast): string | undefined {
  const [source, target] = [familyOf(from), familyOf(to)];
  const brackets = to.array ? '[]' : '';
  const through = (wide: string): string =>
    `${column}::${wide}${brackets} <> ${column}::${formatType(to)}::${wide}${brackets}`;
  if (target === 'enum') {
    const values = cast.allowed?.map(quoteText).join(', ');
    if (values === undefined) return undefined;
    if (to.array) return `NOT array_remove(${column}::text[], NULL) <@ ARRAY[${values}]::text[]`;
    return values === '' ? `${column} IS NOT NULL` : `${column}::text NOT IN (${values})`;
  }
  if (isBytes(from) && isText(to))
    return misfitCondition(`convert_from(${column}, 'UTF8')`, { name: 'text' }, to, cast);
  if (widens(from, to)) return undefined;
  // Even the implicit cast drops spaces from the end of a value that is too long, and `char` forgets them all.
  if (target === 'text') return isUnbounded(to) ? undefined : through('text');
  if (isNumeric(from) && target === 'boolean') return `${column} NOT IN (0, 1)`;
  const text = `${column}::text${from.array ? brackets : ''}`;
  if (to.name === 'jsonb' && !to.array && (source === 'text' || source === 'json'))
    return repeatsKey(text, `${column}::jsonb::text`);
  const isSpelt = source === 'text' || source === 'enum' || (source === 'float' && target !== 'integer');
  if (isNumeric(to) && (isSpelt || (source === 'decimal' && target === 'float'))) {
    const exact = source === 'decimal' ? column : `${source === 'text' ? column : text}::numeric${brackets}`;
    if (target === 'decimal' && to.precision === undefined) return undefined;
    return `${exact} <> ${exact}::${formatType(to)}${target === 'float' ? `::text${brackets}` : ''}::numeric${brackets}`;
  }
  if (source === 'text') {
    if (to.name === 'money') return to.array ? `${column}::text ~ '[.][0-9]{2}0*[1-9]'` : misreadAmount(column);
    if (target === 'foreign') return through('text');
    const finest = to.name === 'date' ? 'timestamp' : to.name.replace(/^interval.*/, 'interval');
    const rounds = /^(time|interval)/.test(finest) && (finest !== to.name || to.precision !== undefined);
    return anyOf(unclearTime(column, to), rounds && through(finest));
  }
  if (target === 'json' || source === 'boolean' || source === 'enum' || (source === 'integer' && target === 'integer'))
    return undefined;
  const roundTrip = `${column}::${formatType(to)}::${formatType(from)}`;
  return source === 'foreign' ? `${column}::text <> ${roundTrip}::text` : `${column} <> ${roundTrip}`;
}

/** `money` reads text by lc_monetary, and skips separators wherever they stand: 1,5 may become 15. */
function misreadAmount(column: string): string {
  const figures = (text: string): string => `regexp_replace(${text}, '[^0-9.,]', '', 'g')`;
  const given = figures(column);
  return `CASE WHEN ${given} ~ '^[0-9]*[.]?[0-9]+$' THEN ${given}::numeric <> abs(${column}::money::numeric)
    ELSE ${figures(`${column}::money::text`)} !~ ('^' || replace(${given}, '.', '[.]') || '[.,]?0*$') END`;
}

/** Whether every value of the old type is one of the new. */
export function widens(from: ColumnType, to: ColumnType): boolean {
  const [source, target] = [familyOf(from), familyOf(to)];
  if (isBytes(from) || isBytes(to)) return isBytes(to);
  if (target === 'text' && isUnbounded(to)) return !to.array || from.array === true;
  if (from.array !== to.array) return false;
  if (isNumeric(from) && isNumeric(to)) return widensNumber(from, to);
  if (source === 'boolean') return isNumeric(to) || target === 'boolean';
  if (source !== target) return false;
  if (source === 'text')
    return (from.length ?? Infinity) <= (to.length ?? Infinity) && (to.name === 'varchar' || from.name === to.name);
  if (from.name === 'date') return true;
  if (from.name !== to.name && !to.name.startsWith('timestamp')) return from.name === 'jsonb' || from.name === 'cidr';
  if (from.name === 'bit') return from.length === to.length;
  return (
    (from.length ?? Infinity) <= (to.length ?? Infinity) &&
    (from.precision ?? FRACTION_DIGITS) <= (to.precision ?? FRACTION_DIGITS)
  );
}

function widensNumber(from: ColumnType, to: ColumnType): boolean {
  if (familyOf(from) === 'float') return to.name === from.name || to.name === 'double precision';
  const scaleOf = (type: ColumnType): number =>
    type.name === 'numeric' && type.precision === undefined ? Infinity : (type.scale ?? 0);
  const digitsOf = (type: ColumnType): number =>
    INTEGER_DIGITS[type.name] ?? (type.precision ?? Infinity) - (type.scale ?? 0);
  if (familyOf(to) === 'float') return digitsOf(from) + scaleOf(from) <= (EXACT_DIGITS[to.name] ?? 0);
  const onlyPartlyFilled = familyOf(from) === 'decimal' && familyOf(to) === 'integer' ? 1 : 0;
  return scaleOf(from) <= scaleOf(to) && digitsOf(from) <= digitsOf(to) - onlyPartlyFilled;
}

/** Whether the server can take the stored values as they are, with no rewrite of the table. */
export function keepsStorage(from: ColumnType, to: ColumnType): boolean {
  if (formatType(from) === formatType(to)) return true;
  if (from.array || from.enum || !widens(from, to)) return false;
  const isVarying = ({ name }: ColumnType): boolean => ['varchar', 'text', 'citext'].includes(name.toLowerCase());
  if (isVarying(from) && isVarying(to)) return true;
  return from.name === to.name && from.name !== 'char' && (to.precision === undefined || from.scale === to.scale);
}

function isUnbounded({ name, length }: ColumnType): boolean {
  return length === undefined && name !== 'bpchar' && name !== 'name';
}

function isText(type: ColumnType): boolean {
  return familyOf(type) === 'text' && !type.array;
}

function isBytes({ name, array }: ColumnType): boolean {
  return name === 'bytea' && !array;
}
