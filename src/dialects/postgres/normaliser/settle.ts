import type { Column } from '../../../ingot/column';
import type { Ingot, Routine } from '../../../ingot/ingot';
import type { Index, IndexPart, Table } from '../../../ingot/table';
import { byName } from '../../../ingot/user-types';
import { listItems } from '../../../sql/expressions';
import { bare, tokenize } from '../../../sql/tokens';
import { unless } from '../../shared/catalog/catalog-text';
import { settlePartitions, type PartitionTerms } from '../../shared/catalog/settle-partitions';
import { sequenceOptions } from '../objects/sequences';

const TYPED_NULL = /^NULL::[\w "(),.[\]]+$/i;

const USUAL_ATTRIBUTES =
  /\b(?:volatile|called on null input|(?:external )?security invoker|parallel unsafe|not leakproof|cost 100|rows 1000|external)\b/g;

const TERMS: PartitionTerms = {
  quoting: 'standard',
  tuple: (items) => `ROW(${items.join(', ')})`,
  coerced: (value, part) => `CASE WHEN false THEN ${part} ELSE ${value} END`,
};

/** `usualClasses` are the operator classes that an index gets unasked. */
export function settle(ingot: Ingot, usualClasses: ReadonlySet<string>): Ingot {
  return {
    ...ingot,
    tables: ingot.tables.map((table) => ({
      ...table,
      ...settlePartitions(
        { ...table, partitions: table.partitions?.map((each) => ({ ...each, storage: settleStorage(each.storage) })) },
        TERMS,
      ),
      storage: settleStorage(table.storage),
      comment: unless(table.comment, ''),
      columns: table.columns.map(settleColumn),
      indexes: table.indexes.map((index) => settleIndex(index, table, usualClasses)),
    })),
    domains: ingot.domains.map((domain) => ({ ...domain, default: settleDefault(domain.default) })),
    // A `down` can bring a field back only at the end.
    composites: ingot.composites.map((type) => ({ ...type, fields: type.fields.toSorted(byName) })),
    routines: ingot.routines.map(settleRoutine),
    sequences: ingot.sequences.map((sequence) => ({ ...sequence, ...sequenceOptions(sequence) })),
    // Every database has it.
    extensions: ingot.extensions.filter(({ name }) => name !== 'plpgsql'),
  };
}

function settleColumn(column: Column): Column {
  const { generation, type } = column;
  return {
    ...column,
    default: settleDefault(column.default),
    generation:
      generation && generation.kind !== 'autoIncrement'
        ? { ...generation, sequence: { ...generation.sequence, ...sequenceOptions(generation.sequence, type.name) } }
        : generation,
    collation: unless(column.collation, 'default'),
    comment: unless(column.comment, ''),
  };
}

function settleDefault(value: Column['default']): Column['default'] {
  return value?.kind === 'expression' && TYPED_NULL.test(value.sql) ? undefined : value;
}

function settleIndex(index: Index, table: Table, usualClasses: ReadonlySet<string>): Index {
  function settlePart(given: IndexPart): IndexPart {
    const part = withCollationApart(given);
    // The server makes a column of an expression that is only a column.
    const [only, ...more] = tokenize(part.expression ?? '', 'standard').filter(({ value }) => !/^[()]$/.test(value));
    const named = part.column ?? (more.length === 0 ? only?.value : undefined);
    const column = table.columns.find(({ name }) => name === named);
    const opclass = part.opclass && tokenize(part.opclass, 'standard').at(-1)?.value;
    return {
      ...part,
      column: column?.name ?? part.column,
      expression: column ? undefined : part.expression,
      nulls: unless(part.nulls, part.descending ? 'FIRST' : 'LAST'),
      opclass: opclass !== undefined && usualClasses.has(opclass) ? undefined : opclass,
      collation: unless(part.collation, column?.collation ?? 'default'),
    };
  }
  const storage = settleStorage(index.storage);
  const where = index.where?.trim().toLowerCase() === 'true' ? undefined : index.where;
  return { ...index, parts: index.parts.map(settlePart), method: unless(index.method, 'btree'), where, storage };
}

function settleStorage(storage: string | undefined): string | undefined {
  return storage && listItems(storage, 'standard').map(bareWords).sort().join();
}

/** The server takes a COLLATE off the end of an expression. */
function withCollationApart(part: IndexPart): IndexPart {
  const [keyword, name] = tokenize(part.expression ?? '', 'standard').slice(-2);
  if (bare(keyword) !== 'collate') return part;
  return { ...part, expression: part.expression?.slice(0, keyword?.start), collation: name?.value };
}

function settleRoutine(routine: Routine): Routine {
  const words = bareWords(routine.attributes ?? '')
    .replace('returns null on null input', 'strict')
    .replace(USUAL_ATTRIBUTES, '')
    .split(' ');
  const attributes = words.filter((word) => !['', '=', 'to'].includes(word)).sort();
  return { ...routine, language: routine.language?.toLowerCase(), attributes: attributes.join(' ') };
}

/** Settings mean the same with or without quotes. */
function bareWords(sql: string): string {
  return tokenize(sql.replaceAll("'", ' '), 'standard')
    .map(({ value }) => value.toLowerCase())
    .join(' ');
}
