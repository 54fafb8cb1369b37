import type { DependencyGraph } from '../../ingot/dependencies/graph';
import { columnsIn } from '../../ingot/dependencies/lookup';
import type { QualifiedName } from '../../ingot/ingot';
import { memberKey, tableKey, type ObjectKey } from '../../ingot/object-keys';
import { groupBy } from '../../support/collections';
import type { Change } from '../change';
import type { Position } from './topological';

/** A change that evaluates a backfill or a conversion of the user's. */
interface Evaluation {
  readonly change: Change;
  readonly writes: ObjectKey;
  /** It replaces the column's values. */
  readonly converts: boolean;
  readonly reads: readonly ObjectKey[];
}

/**
 * What the changes with an expression wait for besides. An expression sees a column that another one converts with its
 * old values, so that a column can be split. Whatever else it names is finished by then.
 */
export function expressionPositions(changes: readonly Change[], graph: DependencyGraph): Map<Change, Position> {
  const evaluations = changes.flatMap((change) => evaluationOf(change, graph) ?? []);
  const converted = new Set(evaluations.flatMap(({ converts, writes }) => (converts ? [writes] : [])));
  const nameOf = ({ change, converts, writes }: Evaluation): string =>
    `the ${change.kind === 'fillColumn' ? 'backfill' : converts ? 'conversion' : 'copy'} of ${writes}`;
  const readers = groupBy(
    evaluations.flatMap((evaluation) => evaluation.reads.map((key) => ({ key, evaluation }))),
    ({ key }) => key,
  );
  return new Map(
    evaluations.map((evaluation) => {
      const { change, converts, writes, reads } = evaluation;
      const earlier = converts ? (readers.get(writes) ?? []) : [];
      const needs = [
        ...reads.filter((on) => !converted.has(on)).map((on) => ({ on, order: 'likely' }) as const),
        ...earlier.map((reader) => ({ on: nameOf(reader.evaluation), order: 'firm' }) as const),
      ];
      return [change, { provides: [nameOf(evaluation)], needs }];
    }),
  );
}

function evaluationOf(change: Change, graph: DependencyGraph): Evaluation | undefined {
  if (change.kind !== 'fillColumn' && change.kind !== 'alterColumn') return undefined;
  const writes = memberKey('column', change.table, change.kind === 'fillColumn' ? change.column.name : change.to.name);
  const reading = (sql: string, converts: boolean): Evaluation => {
    return { change, writes, converts, reads: readBy(sql, change.table, graph).filter((key) => key !== writes) };
  };
  if (change.kind === 'fillColumn')
    return change.fill.kind === 'expression' ? reading(change.fill.sql, false) : undefined;
  for (const edit of change.edits) {
    if (edit.kind === 'stage') return reading(edit.sql, false);
    if (edit.kind === 'convert' && edit.conversion.kind === 'expression')
      return reading(edit.conversion.staged ? '' : edit.conversion.sql, true);
  }
  return undefined;
}

function readBy(sql: string, own: QualifiedName, graph: DependencyGraph): ObjectKey[] {
  const mentions = graph.names.mentionedIn(sql);
  const tables = [own, ...mentions.map(({ name }) => name)].flatMap((name) => graph.table(name) ?? []);
  const objects = mentions.map(({ key }) => key).filter((key) => key !== tableKey(own));
  return [...objects, ...tables.flatMap((table) => columnsIn(sql, table, graph))];
}
