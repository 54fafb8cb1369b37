import type { ColumnType } from '../../ingot/column';
import type { Ingot } from '../../ingot/ingot';
import { namesIn } from '../../sql/names';
import type { Answers } from '../questioner';
import { settledExpression, type ExpressionSetting } from './expressions';
import type { ColumnPair, TablePair } from './pairs';

/** The version of a migration that is being replaced. It started from the same ingot. */
export interface EarlierVersion {
  readonly after: Ingot;
  readonly answers: Answers;
}

/** An expression for one of these serves the others. */
const FAMILIES = [
  /^(?:(?:tiny|small|medium|big)?int(?:eger)?|numeric|decimal)$/,
  /^(?:(?:var)?char|(?:tiny|medium|long)?text)$/,
];

/** What the earlier version decided, found by the old objects: their names are the only ones that cannot have changed. */
export class EarlierPairs {
  constructor(
    readonly tables: readonly TablePair[],
    readonly version: EarlierVersion,
  ) {}

  table({ from }: Pick<TablePair, 'from'>): TablePair | undefined {
    return from && this.tables.find((pair) => pair.from === from);
  }

  column(table: TablePair, { from, to }: ColumnPair): ColumnPair | undefined {
    const columns = this.table(table)?.columns ?? [];
    if (from) return columns.find((pair) => pair.from === from);
    const added = columns.filter((pair) => !pair.from);
    return (
      added.find((pair) => pair.to?.name === to?.name) ??
      added.find((pair) => to?.property !== undefined && pair.to?.property === to.property)
    );
  }

  /** The `--using` or `--backfill` of a column, in today's names, if it still applies. */
  expression(
    use: 'conversion' | 'fill',
    table: TablePair,
    pair: ColumnPair,
    setting: ExpressionSetting,
  ): string | undefined {
    const earlier = this.column(table, pair);
    const given = earlier?.[use];
    if (given?.kind !== 'expression' || !earlier?.to || !pair.to || !isAkin(earlier.to.type, pair.to.type))
      return undefined;

    const since = (each: TablePair): TablePair => ({
      from: this.table(each)?.to,
      to: each.to,
      columns: each.columns.map((column) => ({ from: this.column(each, column)?.to, to: column.to })),
    });
    const own = since(table);
    const tables = setting.tables.map((each) => (each === table ? own : since(each)));
    const sql = settledExpression(given.sql, own, { ...setting, tables });

    const names = namesIn(sql, setting.rules.capabilities.quoting);
    const lasting = new Set([table.from, table.to].flatMap((each) => each?.columns ?? []).map(({ name }) => name));
    return own.from?.columns.some(({ name }) => names.has(name.toLowerCase()) && !lasting.has(name)) ? undefined : sql;
  }
}

function isAkin({ name: one }: ColumnType, { name: other }: ColumnType): boolean {
  return one === other || FAMILIES.some((family) => family.test(one) && family.test(other));
}
