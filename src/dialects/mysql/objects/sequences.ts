import type { Sequence, SequenceOptions } from '../../../ingot/ingot';
import { flag, unless } from '../../shared/catalog/catalog-text';
import type { ObjectDdl } from '../../shared/ddl/object-ddl';
import { statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import { changedSequenceClauses, sequenceClauses } from '../../shared/ddl/standard-sql';
import type { Reader, Survey } from '../catalog/reader';
import type { Row } from '../catalog/source';
import { quoteName, quoteText } from '../quote';

type SequenceRow = Row<'name' | 'start' | 'increment' | 'min' | 'max' | 'cache' | 'cycles'>;

export const SEQUENCES: ObjectDdl<'sequence'> & Reader<'sequence'> = {
  create: ({ object }) => [createSequence(object.definition)],
  drop: (change, context) => [
    statement(`DROP SEQUENCE ${quoteName(change.object.definition.name)}`, ...context.lossOfObject(change)),
  ],
  replace: ({ from, object }) => alterSequence(from.definition, object.definition),
  read: async (survey) => ({ definitions: await readSequences(survey), complete: true }),
};

function createSequence(sequence: Sequence): PlannedStep {
  return statement(words(`CREATE SEQUENCE ${quoteName(sequence.name)}`, sequenceClauses(sequence)));
}

function alterSequence(from: Sequence, to: Sequence): PlannedStep[] {
  const options = changedSequenceClauses(from, to, { cache: '1000', noCycle: 'NOCYCLE' });
  const alter = `ALTER SEQUENCE ${quoteName(to.name)}`;
  const startOf = ({ start, min }: Sequence): bigint => BigInt(start ?? min ?? 1);
  const start = startOf(to);
  const rises = start > startOf(from) && !to.increment?.startsWith('-');
  const needsRoom = rises && from.max !== undefined && start > BigInt(from.max);
  // A new start alone moves nothing, and a minimum above where the sequence stands is refused. SETVAL never moves it back.
  return [
    needsRoom && `${alter} MAXVALUE ${start}`,
    rises && `DO SETVAL(${quoteName(to.name)}, ${start}, 0)`,
    options && `${alter} ${options}`,
  ].flatMap((sql) => (sql ? [statement(sql)] : []));
}

/** A sequence of MariaDB is a table whose one row holds its options. */
async function readSequences({ relations, source }: Survey): Promise<Sequence[]> {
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
