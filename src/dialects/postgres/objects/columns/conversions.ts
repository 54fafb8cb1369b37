import type { ColumnType } from '../../../../ingot/column';
import type { Cast } from '../../../../plan/change';
import { enclosed } from '../../../shared/ddl/planned-step';
import { anyOf, relabelCase, relabelRounds, repeatsKey } from '../../../shared/ddl/standard-sql';
import { quoteText } from '../../quote';
import { formatType } from '../../schema/types';
import { unclearTime } from './times';
import { familyOf, isNumeric } from './type-families';
import { isBytes, isUnbounded, widens } from './widening';

/** The `USING` expression, unless the engine's assignment cast will do. `column` is quoted. */
export function usingOf(
  column: string,
  from: ColumnType,
  to: ColumnType,
  { relabel, byFields }: Cast,
): string | undefined {
  const [source, target] = [familyOf(from), familyOf(to)];
  const text = `${column}::text${from.array && to.array ? '[]' : ''}`;
  // The server has no cast between two composite types.
  if (byFields) return `${text}::${formatType(to)}`;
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
  if (cast.byFields) return `to_jsonb(${column}) <> to_jsonb(${usingOf(column, from, to, cast)})`;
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

function isText(type: ColumnType): boolean {
  return familyOf(type) === 'text' && !type.array;
}
