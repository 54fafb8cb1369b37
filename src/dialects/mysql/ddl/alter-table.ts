import type { Column } from '../../../ingot/column';
import type { QualifiedName } from '../../../ingot/ingot';
import { displayName } from '../../../ingot/names';
import { describeObject, type MemberKind } from '../../../ingot/objects';
import type { Index, Table } from '../../../ingot/table';
import { hazards } from '../../../plan/hazard-texts';
import type { ChangeTo } from '../../shared/ddl/object-ddl';
import { clauses, statement, type PlannedStep, type Risk } from '../../shared/ddl/planned-step';
import { RenderContext } from '../../shared/ddl/render-context';
import { quoteName } from '../quote';

/** In characters of four bytes. */
const LONGEST_KEY = 768;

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

/** Adds an index or a constraint. `blocks`: even InnoDB keeps writes out meanwhile. */
export function addKey(
  change: ChangeTo<MemberKind, 'create'>,
  clause: string,
  blocks: boolean,
  context: RenderContext,
): PlannedStep {
  const { table } = change.object;
  const locks = blocks || context.versionsOf(table).some(({ engine }) => engine !== undefined);
  const scan = hazards.scans(displayName(table), `adds ${describeObject(change.object)}`, false);
  return alterTable(
    table,
    [`ADD ${clause}`, !locks && lockNone(table, context)],
    context.violation(change),
    locks && scan,
  );
}

/** For a change that can run beside writes: makes the server refuse it rather than lock the table after all. */
export function lockNone(table: QualifiedName, context: RenderContext): string | false {
  return context.isOnline(table) && context.versionsOf(table).every(allowsWrites) && 'LOCK=NONE';
}

// With any of these, a server may insist on a lock for a change that otherwise needs none.
function allowsWrites({ engine, columns, indexes, primaryKey }: Table): boolean {
  const isSpecial = indexes.some(({ method, parts }) => method !== undefined || parts.some((part) => part.expression));
  // Without a primary key a unique index holds the rows, and MariaDB keeps a long one on a hidden computed column.
  const hasOddUnique = indexes.some(
    (index) => index.unique && (!primaryKey || charactersIn(index, columns) > LONGEST_KEY),
  );
  return engine === undefined && !isSpecial && !hasOddUnique && !columns.some(({ computed }) => computed);
}

function charactersIn({ parts }: Index, columns: readonly Column[]): number {
  return parts.reduce((sum, { column, length }) => {
    const type = columns.find(({ name }) => name === column)?.type;
    return sum + (length ?? type?.length ?? (/text|blob/.test(type?.name ?? '') ? Infinity : 2));
  }, 0);
}
