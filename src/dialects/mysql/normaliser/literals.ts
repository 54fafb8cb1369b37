import type { ColumnType } from '../../../ingot/column';
import type { Method } from '../../shared/catalog/judging';
import type { Row, Source } from '../catalog/source';
import { quoteText } from '../quote';

interface Literals {
  readonly type: ColumnType;
  readonly expected: string;
  readonly found: string;
}

/** The catalog has a default as the column would hold it: `1.50` for `1.5`. So the server converts both. */
export function literalMethod(source: Source): Method<Literals> {
  return {
    batchSize: 500,
    async ask(questions) {
      const tests = questions.map(({ type, expected, found }, i) => {
        const [ours, theirs] = [converted(expected, type), converted(found, type)];
        // The catalog is read in UTC, and an older migration ran in the account's zone.
        const asOlder = type.name === 'timestamp' ? ` OR CONVERT_TZ(${ours}, @@time_zone, '+00:00') = ${theirs}` : '';
        return `${ours} = ${theirs}${asOlder} AS alike${i}`;
      });
      const [row] = await source.rows<Row<never, string>>(`SELECT ${tests.join(', ')}`);
      return questions.map((_, i) => row?.[`alike${i}`] === '1');
    },
  };
}

function converted(value: string, { name, precision = 0, scale }: ColumnType): string {
  const text = quoteText(value);
  if (name === 'year' && /^\d\d?$/.test(value)) return `YEAR(${quoteText(`${value.padStart(2, '0')}-01-01`)})`;
  if (scale !== undefined || /^(?:\w*(?<!po)int|bit|year)$/.test(name))
    return `CAST(${text} AS DECIMAL(65, ${scale ?? 0}))`;
  switch (name) {
    case 'float':
      // The catalog shows six digits of it.
      return Number.isFinite(Number(value)) ? Number(value).toExponential(5) : text;
    case 'double':
    case 'date':
      return `CAST(${text} AS ${name})`;
    case 'time':
      return `CAST(${text} AS TIME(${precision}))`;
    case 'datetime':
    case 'timestamp':
      return `CAST(${text} AS DATETIME(${precision}))`;
    case 'char':
      return `CAST(RTRIM(${text}) AS BINARY)`;
    case 'set':
      return `CAST(${quoteText(value.split(',').sort().join())} AS BINARY)`;
    case 'uuid':
    case 'inet6':
      return `CAST(${text} AS ${name})`;
    default:
      return `CAST(${text} AS BINARY)`;
  }
}
