import { spellingOf } from '../sql/wording';
import type { Capabilities } from './capabilities';
import { keysOf } from './keys';
import { headOf, membersOfKind } from './objects';
import { keyColumnsOf, methodOf, readPartitionBy } from './partitions';
import type { Table } from './table';
import type { Refuse } from './validate-names';

/** Finds the partitioning that no engine accepts. Two branches can bring it about between them. */
export function partitionFaults(table: Table, { quoting }: Capabilities, refuse: Refuse): void {
  const { partitionBy, partitions = [] } = table;
  if (partitionBy === undefined && partitions.length === 0) return;
  const head = { kind: 'table', definition: headOf(table) } as const;
  if (partitionBy === undefined) return refuse(head, 'has partitions, but no partitionBy.');

  const members = membersOfKind(table, 'partition');
  for (const object of [head, ...members]) {
    const clause = object.definition.partitionBy;
    if (clause === undefined) continue;
    if (!methodOf(clause, quoting)) refuse(object, `needs a partitionBy such as 'RANGE (day)', not '${clause}'.`);
    const parts = readPartitionBy(clause, quoting).flatMap((key) => key.parts);
    const isColumn = (part: string): boolean =>
      keyColumnsOf({ ...table, partitionBy: `HASH (${part})`, partitions: [] }, quoting).length > 0;
    const unknown = parts.find((part) => !isColumn(part) && !table.columns.some(({ name }) => name === part));
    if (unknown !== undefined) refuse(object, `is partitioned by ${unknown}, which names none of its columns.`);
  }

  const places = new Map<string, string>();
  for (const object of members) {
    const { name, parent = '', bounds, follows } = object.definition;
    const claims = [
      bounds !== undefined && [`${parent} ${spellingOf(bounds, quoting)}`, 'has the same bounds as'],
      follows !== undefined && [`${parent} after ${follows}`, `comes after ${follows}, and so does`],
    ];
    for (const [place = '', fault] of claims.filter((claim) => claim !== false)) {
      if (places.has(place)) refuse(object, `${fault} ${places.get(place)}.`);
      places.set(place, name);
    }
  }

  const needed = keyColumnsOf(table, quoting);
  for (const { object, columns, unique } of keysOf(table)) {
    const lacking = needed.find(({ name }) => !columns.includes(name));
    if (unique && lacking) refuse(object, `must include "${lacking.name}", by which its table is partitioned.`);
  }
}
