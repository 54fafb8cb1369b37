import { Cursor } from '../sql/cursor';
import { unwrap } from '../sql/expressions';
import { isName } from '../sql/tokens';
import type { Partition } from './partitions';
import type { Table } from './table';

const MAX_BYTES = 63;

/** A partition's part of one of its table's keys or indexes, where partitions are tables. */
export interface PartitionIndex {
  readonly index: string;
  readonly name: string;
  /** The server gives this name unasked, whichever index it builds first. */
  readonly isAutomatic: boolean;
}

/** The server numbers namesakes in the order in which it builds them. Here that is the order of their names. */
export function indexesOfPartition(table: Table, { name: partition, indexNames = {} }: Partition): PartitionIndex[] {
  const all = [
    ...(table.primaryKey ? [{ index: table.primaryKey.name, columns: [], label: 'pkey' }] : []),
    ...table.uniques.map(({ name, columns }) => ({ index: name, columns, label: 'key' })),
    ...table.indexes.map(({ name, parts, include = [] }) => ({
      index: name,
      columns: [...parts.map(({ column, expression = '' }) => column ?? nameOfExpression(expression)), ...include],
      label: 'idx',
    })),
  ].sort((left, right) => (left.index < right.index ? -1 : 1));
  const firstChoices = all.map(({ columns, label }) => serverName(partition, columns, label));
  const taken = new Set<string>();
  return all.map(({ index, columns, label }) => {
    let derived = serverName(partition, columns, label);
    for (let n = 1; taken.has(derived); n++) derived = serverName(partition, columns, label + n);
    taken.add(derived);
    const name = (Object.hasOwn(indexNames, index) && indexNames[index]) || derived;
    const isAutomatic = name === derived && firstChoices.filter((choice) => choice === name).length === 1;
    return { index, name, isAutomatic };
  });
}

function nameOfExpression(sql: string): string {
  const cursor = Cursor.over(unwrap(sql, 'standard'), 'standard');
  const first = cursor.next();
  if (cursor.sees('(')) cursor.skip();
  return first && isName(first) && (cursor.isDone || cursor.sees('::')) ? first.value : 'expr';
}

/** The longer of the two names gives way, a byte at a time. */
function serverName(partition: string, columns: readonly string[], label: string): string {
  const distinct = columns.map((name, i) => name + (columns.slice(0, i).filter((each) => each === name).length || ''));
  const middle = distinct.join('_');
  const room = MAX_BYTES - label.length - (middle ? 2 : 1);
  const first = Math.min(Buffer.byteLength(partition), Math.max(room - Buffer.byteLength(middle), Math.ceil(room / 2)));
  return [clip(partition, first), clip(middle, room - first), label].filter(Boolean).join('_');
}

function clip(name: string, bytes: number): string {
  const characters = [...name];
  while (Buffer.byteLength(characters.join('')) > bytes) characters.pop();
  return characters.join('');
}
