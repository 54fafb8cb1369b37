import type { Column } from '../../ingot/column';
import type { DependencyGraph } from '../../ingot/dependencies/graph';
import type { QualifiedName } from '../../ingot/ingot';
import { enumKey, keyOf, memberKey, membersOfKind, type SchemaObject } from '../../ingot/objects';
import type { Change } from '../change';
import type { Position } from './topological';

/** The order of building, where no dependency says otherwise. Tearing down goes the other way. */
const RANKS = [
  'schema', 'extension', 'enum', 'sequence', 'sql', 'routine', 'tableOptions', 'column', 'define', 'fill', 'require', 'computed',
  'primaryKey', 'unique', 'index', 'number', 'check', 'table', 'foreignKey', 'view', 'trigger',
] as const; // prettier-ignore

export function rankOf(change: Change): number {
  return RANKS.indexOf(rankName(change));
}

function rankName(change: Change): (typeof RANKS)[number] {
  switch (change.kind) {
    case 'createSchema':
    case 'dropSchema':
      return 'schema';
    case 'createTable':
    case 'dropTable':
      return 'table';
    case 'alterTable':
      return 'tableOptions';
    case 'create':
    case 'drop':
    case 'replace':
    case 'rename':
      return change.object.kind;
    case 'renameSequence':
      return 'sequence';
    case 'addEnumValue':
    case 'renameEnumValue':
      return 'enum';
    case 'addColumn':
    case 'dropColumn':
      return change.column.computed ? 'computed' : 'column';
    case 'verifyColumn':
      return 'fill';
    case 'fillColumn':
      return change.fill.kind === 'clear' ? 'define' : 'fill';
    case 'alterColumn':
      return change.phase !== 'release' ? change.phase : change.from.computed ? 'computed' : 'number';
  }
}

/** What a change makes and needs, as if it were building. `graph` is of the ingot in whose names it speaks. */
export function positionOf(change: Change, graph: DependencyGraph): Position {
  switch (change.kind) {
    case 'createTable':
    case 'dropTable':
      return of([{ kind: 'table', definition: change.table }, ...membersOfKind(change.table, 'column')], graph);
    case 'create':
    case 'drop':
    case 'replace':
      return of([change.object], graph);
    case 'addEnumValue':
      return { provides: [enumKey(change.enum)], needs: [] };
    case 'addColumn':
    case 'dropColumn':
    case 'fillColumn':
      return ofColumn(change.table, change.column, graph);
    case 'alterColumn': {
      const { table, phase, from, to } = change;
      const position = ofColumn(table, phase === 'release' ? from : to, graph);
      if (rankName(change) !== 'number') return position;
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
