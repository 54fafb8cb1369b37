import type { Ingot } from '../../ingot/ingot';
import { displayName, sameName } from '../../ingot/names';
import type { Cursor } from '../../sql/cursor';
import { namesIn } from '../../sql/names';
import { replaceNames, withoutQualifier } from '../../sql/rewrite';
import { isName, type SqlToken } from '../../sql/tokens';
import { UsageError } from '../../support/errors';
import type { EngineRules } from '../engine-rules';
import { isMatched, type Pair, type TablePair } from './pairs';

interface Named {
  readonly name: string;
}

export interface ExpressionSetting {
  readonly before: Ingot;
  readonly after: Ingot;
  readonly tables: readonly TablePair[];
  readonly rules: EngineRules;
}

/**
 * A `--using` or a `--backfill` as it has to read when it runs, which is after the renames. An old name that means
 * nothing else by then, in any table that it could belong to, can only mean its successor.
 */
export function settledExpression(sql: string, own: TablePair, setting: ExpressionSetting): string {
  const { quoting } = setting.rules.capabilities;
  const names = namesIn(sql, quoting);
  const isNamed = (object: Named | undefined): boolean => object !== undefined && names.has(object.name.toLowerCase());
  const tables = setting.tables.filter((pair) => pair === own || isNamed(pair.to) || isNamed(pair.from));
  assertStillThere(sql, tables, isNamed, setting);

  const means = (token: SqlToken | undefined, object: Named | undefined): boolean =>
    token !== undefined &&
    isName(token) &&
    [token.value, sql.slice(token.start, token.end)].some((name) => name === object?.name);
  const successorOf = (
    token: SqlToken,
    pairs: readonly Pair<Named>[],
    lasting: readonly (Named | undefined)[],
  ): string | undefined => {
    const [pair, rival] = pairs.filter(({ from }) => means(token, from));
    return rival || lasting.some((object) => means(token, object)) ? undefined : pair?.to?.name;
  };
  const renamed = replaceNames(sql, quoting, (token, position, tokens) => {
    const [qualifier, previous, next] = [-2, -1, 1].map((offset) => tokens[position + offset]);
    if (next?.value === '(' || previous?.value === '::') return undefined;
    const asTable = successorOf(
      token,
      tables,
      tables.map(({ from, to }) => to ?? from),
    );
    if (next?.value === '.') return asTable;
    if (asTable && ['from', 'join'].includes(previous?.value ?? '')) return asTable;
    const owner =
      previous?.value === '.' &&
      (tables.find(({ to }) => means(qualifier, to)) ?? tables.find(({ from }) => means(qualifier, from)));
    const scope = owner ? [owner] : tables;
    return successorOf(
      token,
      scope.flatMap(({ columns }) => columns),
      scope.flatMap(({ from, to }) => (to ?? from)?.columns ?? []),
    );
  });
  // PostgreSQL reads a USING anew for each partition, where the table's name means nothing. Only a subquery needs it.
  if (!own.to?.partitionBy || names.has('select')) return renamed;
  const { schema, name } = own.to;
  const inSchema = (rest: Cursor): boolean => rest.name().length === 2;
  return withoutQualifier(withoutQualifier(renamed, quoting, schema ?? 'public', inSchema), quoting, name);
}

// These go at the start of a migration. On MySQL that would be for good by the time the expression fails.
function assertStillThere(
  sql: string,
  tables: readonly TablePair[],
  isNamed: (object: Named) => boolean,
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
