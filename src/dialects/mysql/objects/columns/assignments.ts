import type { Column } from '../../../../ingot/column';
import type { QualifiedName } from '../../../../ingot/ingot';
import { isName, tokenize } from '../../../../sql/tokens';
import { enclosed, type PlannedStep } from '../../../shared/ddl/planned-step';
import { columnPath, RenderContext } from '../../../shared/ddl/render-context';
import { rowGuard } from '../../../shared/ddl/standard-sql';
import { quoteName, quoteText } from '../../quote';
import { formatType } from '../../schema/types';
import { familyOf, isNumeric } from './type-families';

/** A user's expression, as an UPDATE has to give it to a column. */
export interface Assignment {
  readonly value: string;
  readonly guards: readonly PlannedStep[];
}

/**
 * The server takes a number for the position of an enum's value, an enum's value for its position, and bits for
 * characters. What is meant is the value that is spelt alike. COALESCE gives that, and leaves any other type as it is.
 */
export function assignmentOf(
  sql: string,
  table: QualifiedName,
  column: Column,
  context: RenderContext,
  where?: string,
): Assignment {
  const { type } = column;
  const tokens = tokenize(sql, 'mysql').filter(({ kind, value }) => kind !== 'symbol' || !'().'.includes(value));
  const isSubquery = tokens[0]?.kind === 'word' && tokens[0].value === 'select';
  const name = tokens.length <= 2 && tokens.every(isName) ? tokens.at(-1)?.value.toLowerCase() : undefined;
  const namesakes = context
    .versionsOf(table)
    .flatMap(({ columns }) => columns.filter((each) => each.name.toLowerCase() === name));
  // The first is the column as it was, which is what a conversion reads.
  const source = namesakes[0] && familyOf(namesakes[0].type);
  const spelt = `COALESCE${enclosed(sql)}`;

  if (type.values) {
    const value = `CAST(${source === 'bits' ? spelt : enclosed(sql)} AS CHAR)`;
    const isPosition = `${value} REGEXP '^ *[+]?[0-9]+ *$' AND ${value} NOT IN (${type.values.map(quoteText).join(', ')})`;
    const message = `The expression for ${columnPath(table, column)} gives numbers that do not fit ${formatType(type)}. Make it give the values' names, as ELT does.`;
    const isWord = tokens.length === 1 && tokens[0]?.kind === 'string' && type.values.includes(tokens[0].value);
    if (isWord) return { value: sql, guards: [] };
    return {
      value,
      guards: [rowGuard(quoteName(table.name), where ? `${where} AND ${isPosition}` : isPosition, message)],
    };
  }
  if (type.name === 'bit' && (source === 'list' || source === 'text'))
    return { value: `CAST(${spelt} AS UNSIGNED)`, guards: [] };
  const isMisread = isNumeric(type)
    ? type.name !== 'bit' && (isSubquery || source === 'list' || (name !== undefined && !source))
    : source === 'bits' && familyOf(type) === 'text';
  return { value: isMisread ? spelt : /--|#/.test(sql) ? enclosed(sql) : sql, guards: [] };
}
