import type { Column } from '../../../ingot/column';
import type { Change } from '../../../plan/change';
import { namesIn } from '../../../sql/names';
import type { Quoting } from '../../../sql/quoting';
import { tokenize } from '../../../sql/tokens';
import type { PlannedStep } from './planned-step';
import type { RenderContext } from './render-context';

/** What a generated step has the server read or compute, from which follow the settings that it depends on. */
export interface Evaluation {
  readonly literals: readonly string[];
  /** The user's expression, where the step computes rows' values with one. */
  readonly expression?: string;
  /** Whether it names a column of such a type, or casts to one. The columns of a view are unknown, and may be any. */
  involves(type: RegExp): boolean;
  /** Whether the expression itself does. */
  computesWith(type: RegExp): boolean;
}

/** A day or a time of day, with no offset after it. */
export const UNZONED_TIME = /^\s*(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|\d\d?:\d\d)([ T]\d\d?:\d\d)?(:\d\d(\.\d+)?)?\s*$/;

export function evaluationOf(
  change: Change,
  { sql }: PlannedStep,
  context: RenderContext,
  quoting: Quoting,
): Evaluation | undefined {
  const expression = [expressionOf(change)].find((text) => text !== undefined && sql.includes(text));
  if (expression === undefined && !sql.includes("'")) return undefined;
  const columns = columnsOf(change, context);
  const has = (text: string, type: RegExp): boolean => {
    const names = namesIn(text, quoting);
    const types = (columns ?? []).filter(({ name }) => names.has(name.toLowerCase())).map((column) => column.type.name);
    return [...types, ...names].some((name) => type.test(name));
  };
  const literals = tokenize(sql, quoting).flatMap(({ kind, value }) => (kind === 'string' ? value : []));
  const target = change.kind === 'fillColumn' ? change.column : change.kind === 'alterColumn' ? change.to : undefined;
  // `now()` alone is the same moment in every zone.
  const readsColumn = (text: string): boolean =>
    (columns ?? []).some(({ name }) => namesIn(text, quoting).has(name.toLowerCase()));
  return {
    literals,
    expression,
    involves: (type) => columns === undefined || has(sql, type),
    computesWith: (type) =>
      expression !== undefined &&
      (has(expression, type) || (type.test(target?.type.name ?? '') && readsColumn(expression))),
  };
}

function expressionOf(change: Change): string | undefined {
  if (change.kind === 'fillColumn') return change.fill.kind === 'expression' ? change.fill.sql : undefined;
  if (change.kind !== 'alterColumn') return undefined;
  const [conversion] = change.edits.flatMap((edit) => (edit.kind === 'convert' ? edit.conversion : []));
  return conversion?.kind === 'expression' ? conversion.sql : undefined;
}

function columnsOf(change: Change, context: RenderContext): readonly Column[] | undefined {
  if (change.kind === 'createTable') return change.table.columns;
  if (change.kind === 'create' && change.object.kind === 'view') return undefined;
  if ('object' in change && change.object.kind === 'domain') return undefined;
  const owner = change.kind === 'create' ? change.object : change;
  return 'table' in owner ? context.versionsOf(owner.table).flatMap(({ columns }) => columns) : [];
}
