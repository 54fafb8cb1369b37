import { valuesOf } from '../../ingot/enums';
import { same } from '../../ingot/equality';
import { displayName, nameKey } from '../../ingot/names';
import { groupBy } from '../../support/collections';
import type { EarlierPairs } from './earlier-pairs';
import { settledExpression, type ExpressionSetting } from './expressions';
import { findPartners } from './find-partners';
import type { Interview } from './interview';
import { isMatched, hasCast, type ColumnPair, type Matched, type Pair, type TablePair } from './pairs';

interface Setting extends ExpressionSetting {
  readonly interview: Interview;
  readonly earlier?: EarlierPairs;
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
    await confirmComputing(site, setting);
    answered.set(site.pair, { ...site.pair, ...(await convert(site, setting)), ...(await backfill(site, setting)) });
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

async function confirmComputing({ path, table, pair }: Site, { interview, earlier }: Setting): Promise<void> {
  if (!pair.from || pair.from.computed || !pair.to?.computed) return;
  interview.record('drop', path);
  if (interview.answers.drops(path) || interview.answers.allowDrops || earlier?.column(table, pair)?.to?.computed)
    return;
  await interview.missing({ kind: 'missing', subject: 'column', path, candidates: [], computed: true });
}

async function convert({ path, table, pair }: Site, setting: Setting): Promise<ColumnPair> {
  const { before, after, interview, rules } = setting;
  if (!isMatched(pair) || pair.to.computed) return {};
  const [from, to] = [pair.from.type, pair.to.type];
  if (same(from, to) && same(valuesOf(from, before), valuesOf(to, after))) return {};
  let sql = interview.answers.take('using', path) ?? setting.earlier?.expression('conversion', table, pair, setting);
  if (sql === undefined && !hasCast([from, before], [to, after], rules)) {
    sql = await interview.conversion({
      kind: 'conversion',
      path,
      from: rules.formatType(from),
      to: rules.formatType(to),
    });
  }
  if (sql === undefined) return {};
  interview.record('using', path, sql);
  return { conversion: { kind: 'expression', sql: settledExpression(sql, table, setting) } };
}

async function backfill({ path, table, pair }: Site, setting: Setting): Promise<ColumnPair> {
  const { from, to } = pair;
  const { interview, earlier, rules } = setting;
  if (!to || to.computed || (from && !(from.nullable && !to.nullable))) return {};
  let sql = interview.answers.take('backfill', path) ?? earlier?.expression('fill', table, pair, setting);
  if (sql === undefined && lacksValues(pair) && !lacksValues(earlier?.column(table, pair)))
    sql = await interview.backfill({ kind: 'backfill', path, type: rules.formatType(to.type) });
  if (sql === undefined) return {};
  interview.record('backfill', path, sql);
  return { fill: { kind: 'expression', sql: settledExpression(sql, table, setting) } };
}

function lacksValues({ from, to, fill }: ColumnPair = {}): boolean {
  return !from && !fill && to !== undefined && !to.nullable && !to.default && !to.generation && !to.computed;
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
    { subject: 'enum value', prefixes, name: (value) => value, earlier: earlierValues(group, olds, setting) },
    setting.interview,
  );
  return new Map(pairs.filter(isMatched).flatMap(({ from, to }) => (from === to ? [] : [[from, to]])));
}

function earlierValues(group: readonly Site[], olds: readonly string[], { earlier }: Setting): Pair<string>[] {
  const pair = group.map((site) => earlier?.column(site.table, site.pair)).find((each) => each?.from && each.to);
  const news = earlier && pair?.to && !pair.conversion && valuesOf(pair.to.type, earlier.version.after);
  if (!news) return [];
  const wasDropped = (value: string): boolean =>
    earlier.version.answers.drop?.some((path) => path.endsWith(`.${value}`)) === true;
  const fates = olds.flatMap((from): Pair<string>[] => {
    const to = pair.relabel?.get(from);
    if (to !== undefined) return [{ from, to }];
    return wasDropped(from) && !news.includes(from) ? [{ from }] : [];
  });
  return [...fates, ...news.map((to) => ({ to }))];
}
