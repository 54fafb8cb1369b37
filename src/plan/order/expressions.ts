import type { DependencyGraph } from '../../ingot/dependencies/graph';
import { columnsIn } from '../../ingot/dependencies/scope';
import type { QualifiedName } from '../../ingot/ingot';
import { memberKey, tableKey, type ObjectKey } from '../../ingot/objects';
import { groupBy } from '../../support/collections';
import type { Change } from '../change';
import type { Position } from './topological';

/** A change that evaluates a backfill or a conversion of the user's. */
interface Evaluation {
  readonly change: Change;
  readonly writes: ObjectKey;
  readonly reads: readonly ObjectKey[];
}

/**
 * What the changes with an expression wait for besides. An expression sees a column that another one converts with its
 * old values, so that a column can be split. Whatever else it names is finished by then.
 */
export function expressionPositions(changes: readonly Change[], graph: DependencyGraph): Map<Change, Position> {
  const evaluations = changes.flatMap((change) => evaluationOf(change, graph) ?? []);
  const converted = new Set(
    evaluations.flatMap(({ change, writes }) => (change.kind === 'alterColumn' ? [writes] : [])),
  );
  const nameOf = ({ change, writes }: Evaluation): string =>
    `the ${change.kind === 'fillColumn' ? 'backfill' : 'conversion'} of ${writes}`;
  const readers = groupBy(
    evaluations.flatMap((evaluation) => evaluation.reads.map((key) => ({ key, evaluation }))),
    ({ key }) => key,
  );
  return new Map(
    evaluations.map((evaluation) => {
      const { change, writes, reads } = evaluation;
      const earlier = change.kind === 'alterColumn' ? (readers.get(writes) ?? []) : [];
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
  const [column, [source]] =
    change.kind === 'fillColumn'
      ? [change.column, [change.fill]]
      : [change.to, change.edits.flatMap((edit) => (edit.kind === 'convert' ? [edit.conversion] : []))];
  if (source?.kind !== 'expression') return undefined;
  const writes = memberKey('column', change.table, column.name);
  return { change, writes, reads: readBy(source.sql, change.table, graph).filter((key) => key !== writes) };
}

function readBy(sql: string, own: QualifiedName, graph: DependencyGraph): ObjectKey[] {
  const mentions = graph.names.mentionedIn(sql);
  const tables = [own, ...mentions.map(({ name }) => name)].flatMap((name) => graph.table(name) ?? []);
  const objects = mentions.map(({ key }) => key).filter((key) => key !== tableKey(own));
  return [...objects, ...tables.flatMap((table) => columnsIn(sql, table, graph))];
}
