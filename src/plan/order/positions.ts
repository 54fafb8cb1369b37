import type { Column } from '../../ingot/column';
import type { DependencyGraph } from '../../ingot/dependencies/graph';
import { columnsIn } from '../../ingot/dependencies/scope';
import type { QualifiedName } from '../../ingot/ingot';
import { enumKey, keyOf, memberKey, membersOfKind, tableKey, type SchemaObject } from '../../ingot/objects';
import type { Change, Conversion, Fill } from '../change';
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
    case 'fillColumn':
      return 'fill';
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
      return ofColumn(change.table, change.column, graph);
    case 'fillColumn': {
      const { provides, needs } = ofColumn(change.table, change.column, graph, change.fill);
      const table = graph.table(change.table);
      const read = table && change.fill.kind === 'expression' ? columnsIn(change.fill.sql, table, graph) : [];
      const others = read.filter((key) => !provides.includes(key));
      return { provides, needs: [...needs, ...others.map((on) => ({ on, order: 'likely' }) as const)] };
    }
    case 'alterColumn': {
      const { table, phase, from, to, edits } = change;
      const [conversion] = edits.flatMap((edit) => (edit.kind === 'convert' ? [edit.conversion] : []));
      const position = ofColumn(table, phase === 'release' ? from : to, graph, conversion);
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

function ofColumn(
  table: QualifiedName,
  definition: Column,
  graph: DependencyGraph,
  values?: Fill | Conversion,
): Position {
  const { provides, needs } = of([{ kind: 'column', table, definition }], graph);
  const called =
    values?.kind === 'expression'
      ? graph.names.mentionedIn(values.sql).filter(({ key }) => key !== tableKey(table))
      : [];
  return { provides, needs: [...needs, ...called.map(({ key }) => ({ on: key, order: 'likely' }) as const)] };
}
