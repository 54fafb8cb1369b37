import type { Ingot } from '../../ingot/ingot';
import { displayName, sameName } from '../../ingot/names';
import { namesIn, renameInSql } from '../../ingot/sql-text';
import { UsageError } from '../../support/errors';
import type { EngineRules } from '../engine-rules';
import { isMatched, type TablePair } from './pairs';

export interface ExpressionSetting {
  readonly before: Ingot;
  readonly after: Ingot;
  readonly tables: readonly TablePair[];
  readonly rules: EngineRules;
}

/**
 * A `--using` or a `--backfill` as it has to read when it runs, which is after the renames. An old name that means
 * nothing else by then, in any table that the expression names, can only mean its successor.
 */
export function settledExpression(sql: string, own: TablePair, setting: ExpressionSetting): string {
  const { quoting } = setting.rules.capabilities;
  const names = namesIn(sql, quoting);
  const isNamed = (object: { readonly name: string } | undefined): boolean =>
    object !== undefined && names.has(object.name.toLowerCase());
  const tables = setting.tables.filter((pair) => pair === own || isNamed(pair.to ?? pair.from));
  assertStillThere(sql, tables, isNamed, setting);

  const taken = new Set(tables.flatMap(({ from, to }) => (to ?? from)?.columns ?? []).map(({ name }) => name));
  const renamed = own.columns.filter(isMatched).filter(({ from }) => !taken.has(from.name));
  return renameInSql(sql, new Map(renamed.map(({ from, to }) => [from.name, to.name])), quoting);
}

// These go at the start of a migration. On MySQL that would be for good by the time the expression fails.
function assertStillThere(
  sql: string,
  tables: readonly TablePair[],
  isNamed: (object: { readonly name: string }) => boolean,
  { before, after }: ExpressionSetting,
): void {
  const views = before.views.filter((view) => isNamed(view) && !after.views.some((kept) => sameName(kept, view)));
  const columns = tables
    .flatMap((table) => table.columns.filter(isMatched))
    .filter(({ from, to }) => !from.computed && to.computed && (isNamed(from) || isNamed(to)));
  const [gone] = [
    ...views.map((view) => `view ${displayName(view)}, which is dropped`),
    ...columns.map(({ from }) => `column ${from.name}, which is replaced by a computed one`),
  ];
  if (gone === undefined) return;
  throw new UsageError(`the expression ${sql} reads ${gone} before it runs.`, {
    hint: 'Make it two migrations: fill or convert in the first, and make that change in the second.',
  });
}
