import { valuesOf } from '../../ingot/enums';
import { same } from '../../ingot/equality';
import { displayName, nameKey } from '../../ingot/names';
import { groupBy } from '../../support/collections';
import { settledExpression, type ExpressionSetting } from './expressions';
import { findPartners } from './find-partners';
import type { Interview } from './interview';
import { isMatched, withValues, type ColumnPair, type Matched, type TablePair } from './pairs';

interface Setting extends ExpressionSetting {
  readonly interview: Interview;
}

/** A column that is new or differs, in a table that stays. */
interface Site {
  readonly path: string;
  readonly table: TablePair;
  readonly pair: ColumnPair;
}

/** Adds to the column pairs what becomes of their values: conversions, backfills and renamed enum values. */
export async function withValueAnswers(setting: Setting): Promise<TablePair[]> {
  const { tables } = setting;
  const answered = new Map<ColumnPair, ColumnPair>();
  const sites = tables.flatMap(sitesOf);
  for (const site of sites) {
    await confirmComputing(site, setting.interview);
    answered.set(site.pair, { ...site.pair, ...(await convert(site, setting)), ...backfill(site, setting) });
  }

  for (const group of groupBy(sites, enumGroup).values()) {
    const converted = group.every(({ pair }) => answered.get(pair)?.conversion);
    const relabel = await pairValues(group, converted, setting);
    if (relabel.size > 0) for (const { pair } of group) answered.set(pair, { ...answered.get(pair), relabel });
  }
  return tables.map((table) =>
    table.untouched ? table : { ...table, columns: table.columns.map((pair) => answered.get(pair) ?? pair) },
  );
}

function sitesOf(table: TablePair): Site[] {
  if (table.untouched) return [];
  return table.columns.flatMap((pair) => {
    const { from, to } = pair;
    if (!table.to || !to || (!to.type.enum && !to.type.values && same(from, to))) return [];
    return [{ path: `${displayName(table.to)}.${to.name}`, table, pair }];
  });
}

async function confirmComputing({ path, pair: { from, to } }: Site, interview: Interview): Promise<void> {
  if (!from || from.computed || !to?.computed) return;
  if (interview.answers.drops(path) || interview.answers.allowDrops) return;
  await interview.missing({ kind: 'missing', subject: 'column', path, candidates: [], computed: true });
}

async function convert({ path, table, pair }: Site, setting: Setting): Promise<ColumnPair> {
  const { before, after, interview, rules } = setting;
  if (!isMatched(pair) || pair.to.computed) return {};
  const [from, to] = [pair.from.type, pair.to.type];
  if (same(from, to) && same(valuesOf(from, before), valuesOf(to, after))) return {};
  let sql = interview.answers.take('using', path);
  if (sql === undefined && !rules.hasCast(withValues(from, before), withValues(to, after))) {
    sql = await interview.conversion({
      kind: 'conversion',
      path,
      from: rules.formatType(from),
      to: rules.formatType(to),
    });
  }
  return sql === undefined ? {} : { conversion: { kind: 'expression', sql: settledExpression(sql, table, setting) } };
}

function backfill({ path, table, pair: { from, to } }: Site, setting: Setting): ColumnPair {
  if (!to || to.computed || (from && !(from.nullable && !to.nullable))) return {};
  const sql = setting.interview.answers.take('backfill', path);
  return sql === undefined ? {} : { fill: { kind: 'expression', sql: settledExpression(sql, table, setting) } };
}

// Columns that share an enum share the answers about its values.
function enumGroup({ path, pair: { from, to } }: Site): string {
  return from?.type.enum && to?.type.enum ? `${nameKey(from.type.enum)} > ${nameKey(to.type.enum)}` : path;
}

async function pairValues(group: readonly Site[], converted: boolean, setting: Setting): Promise<Map<string, string>> {
  const pair = group
    .map((site) => site.pair)
    .find((each): each is Matched<ColumnPair> => isMatched(each) && !each.to.computed);
  const olds = pair && valuesOf(pair.from.type, setting.before);
  const news = pair && valuesOf(pair.to.type, setting.after);
  if (!olds || !news) return new Map();
  const prefixes = group.map(({ path }) => `${path}.`);
  // An expression already says what becomes of every value.
  if (converted) {
    for (const prefix of prefixes)
      for (const value of olds) if (!news.includes(value)) setting.interview.answers.drops(prefix + value);
    return new Map();
  }
  const pairs = await findPartners(
    olds,
    news,
    { subject: 'enum value', prefixes, name: (value) => value },
    setting.interview,
  );
  return new Map(pairs.filter(isMatched).flatMap(({ from, to }) => (from === to ? [] : [[from, to]])));
}
