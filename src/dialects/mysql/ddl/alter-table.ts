import type { QualifiedName } from '../../../ingot/ingot';
import type { Table } from '../../../ingot/table';
import { clauses, statement, type PlannedStep, type Risk } from '../../planned-step';
import type { RenderContext } from '../../render-context';
import { quoteName } from '../quote';

export function alterTable(
  table: QualifiedName,
  actions: readonly (string | false | undefined)[],
  ...risks: Risk[]
): PlannedStep {
  const list = actions
    .filter(Boolean)
    .map((action, position, all) => `${action}${position < all.length - 1 ? ',' : ''}`);
  return statement(clauses(`ALTER TABLE ${quoteName(table.name)}`, ...list), ...risks);
}

/** For a change that can run beside writes: makes the server refuse it rather than lock the table after all. */
export function lockNone(table: QualifiedName, context: RenderContext): string | false {
  return context.isOnline(table) && context.versionsOf(table).every(allowsWrites) && 'LOCK=NONE';
}

// With any of these, a server may insist on a lock for a change that otherwise needs none.
function allowsWrites({ engine, columns, indexes }: Table): boolean {
  const isSpecial = indexes.some(({ method, parts }) => method !== undefined || parts.some((part) => part.expression));
  return engine === undefined && !isSpecial && !columns.some(({ computed }) => computed);
}
