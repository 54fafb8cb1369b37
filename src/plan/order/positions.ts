import type { Column } from '../../ingot/column';
import type { DependencyGraph } from '../../ingot/dependencies/graph';
import type { QualifiedName } from '../../ingot/ingot';
import { KINDS } from '../../ingot/kinds';
import { enumKey, keyOf, memberKey } from '../../ingot/object-keys';
import { membersOf, membersOfKind, type SchemaObject } from '../../ingot/objects';
import type { Change } from '../change';
import type { Position } from './topological';

/** Where the stages of a column's change stand among the ranks of the kinds. */
const STAGES = {
  schema: 0,
  tableOptions: KINDS.column.rank - 1,
  define: KINDS.column.rank + 1,
  fill: KINDS.column.rank + 2,
  require: KINDS.column.rank + 3,
  computed: KINDS.column.rank + 4,
  number: KINDS.index.rank + 1,
} as const;

/** The order of building, where no dependency says otherwise. Tearing down goes the other way. */
export function rankOf(change: Change): number {
  switch (change.kind) {
    case 'createSchema':
    case 'dropSchema':
      return STAGES.schema;
    case 'createTable':
    case 'dropTable':
      return KINDS.table.rank;
    case 'alterTable':
      return STAGES.tableOptions;
    case 'create':
    case 'drop':
    case 'replace':
    case 'rename':
      return KINDS[change.object.kind].rank;
    case 'repartition':
      return KINDS.partition.rank;
    case 'namePartitionIndexes':
      return KINDS.table.rank + 1;
    case 'privileges':
      return KINDS.grant.rank;
    case 'renameSequence':
      return KINDS.sequence.rank;
    case 'addEnumValue':
    case 'renameEnumValue':
      return KINDS.enum.rank;
    case 'addColumn':
    case 'dropColumn':
      return change.column.computed ? STAGES.computed : KINDS.column.rank;
    case 'verifyColumn':
      return STAGES.fill;
    case 'fillColumn':
      return change.fill.kind === 'clear' ? STAGES.define : STAGES.fill;
    case 'alterColumn':
      return STAGES[change.phase !== 'release' ? change.phase : change.from.computed ? 'computed' : 'number'];
  }
}

/** What a change makes and needs, as if it were building. `graph` is of the ingot in whose names it speaks. */
export function positionOf(change: Change, graph: DependencyGraph): Position {
  switch (change.kind) {
    case 'createTable':
    case 'dropTable':
      return of(
        [
          { kind: 'table', definition: change.table },
          ...membersOfKind(change.table, 'column'),
          ...membersOfKind(change.table, 'partition'),
        ],
        graph,
      );
    case 'repartition':
      return { provides: membersOfKind(change.to, 'partition').map(keyOf), needs: [] };
    case 'namePartitionIndexes': {
      const table = graph.table(change.table);
      const members = table ? membersOf(table).filter(({ kind }) => kind !== 'foreignKey' && kind !== 'trigger') : [];
      return { provides: [], needs: members.map((member) => ({ on: keyOf(member), order: 'firm' })) };
    }
    case 'create':
    case 'drop':
      return of([change.object], graph);
    case 'replace':
      return of([change.stage ? change.from : change.object], graph);
    case 'addEnumValue':
      return { provides: [enumKey(change.enum)], needs: [] };
    case 'addColumn':
    case 'dropColumn':
    case 'fillColumn':
      return ofColumn(change.table, change.column, graph);
    case 'alterColumn': {
      const { table, phase, from, to } = change;
      const position = ofColumn(table, phase === 'release' ? from : to, graph);
      if (rankOf(change) !== STAGES.number) return position;
      // Keys wait for their columns, and numbering for the keys, so nothing may wait for the numbering.
      return { provides: [], needs: [...position.needs, { on: memberKey('column', table, from.name), order: 'firm' }] };
    }
    default:
      return { provides: [], needs: [] };
  }
}

function of(objects: readonly SchemaObject[], graph: DependencyGraph): Position {
  return { provides: objects.map(keyOf), needs: objects.flatMap((object) => graph.dependenciesOf(object)) };
}

function ofColumn(table: QualifiedName, definition: Column, graph: DependencyGraph): Position {
  return of([{ kind: 'column', table, definition }], graph);
}
