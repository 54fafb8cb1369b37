import type { Sequence, SequenceOptions } from '../../../ingot/ingot';
import { flag, unless } from '../../shared/catalog/catalog-text';
import { quoteName, quoteText } from '../quote';
import type { Row, Source } from './source';
import type { TableRow } from './tables';

type SequenceRow = Row<'name' | 'start' | 'increment' | 'min' | 'max' | 'cache' | 'cycles'>;

/** A sequence of MariaDB is a table whose one row holds its options. */
export async function readSequences(relations: readonly TableRow[], source: Source): Promise<Sequence[]> {
  const selects = relations
    .filter((row) => row.table_type === 'SEQUENCE')
    .map(
      ({ table_name: name }) => `
        SELECT ${quoteText(name)} AS name, CONCAT(start_value) AS start, CONCAT(increment) AS increment,
          CONCAT(minimum_value) AS min, CONCAT(maximum_value) AS max, CONCAT(cache_size) AS cache, cycle_option AS cycles
        FROM ${quoteName(name)}`,
    );
  const rows = selects.length > 0 ? await source.rows<SequenceRow>(selects.join(' UNION ALL ')) : [];
  return rows.map((row) => ({ name: row.name, ...sequenceOptions({ ...row, cycle: flag(row.cycles === '1') }) }));
}

/** Without the options that have the value which the server would choose. */
export function sequenceOptions(given: SequenceOptions): SequenceOptions {
  const descends = given.increment?.startsWith('-') ?? false;
  const [min, max] = descends ? ['-9223372036854775807', '-1'] : ['1', '9223372036854775806'];
  return {
    start: unless(given.start, descends ? (given.max ?? max) : (given.min ?? min)),
    increment: unless(given.increment, '1'),
    min: unless(given.min, min),
    max: unless(given.max, max),
    cache: unless(given.cache, '1000'),
    cycle: given.cycle,
  };
}
