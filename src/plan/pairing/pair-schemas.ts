import type { Column } from '../../ingot/column';
import { same, sameTable } from '../../ingot/equality';
import type { Ingot } from '../../ingot/ingot';
import { displayName, nameKey } from '../../ingot/names';
import { memberKey, type ObjectKey } from '../../ingot/object-keys';
import { holdsData } from '../../ingot/sql-object';
import type { Table } from '../../ingot/table';
import { groupBy, keyBy } from '../../support/collections';
import { UsageError } from '../../support/errors';
import type { EngineRules } from '../engine-rules';
import type { Answers, Questioner, RenameHint } from '../questioner';
import { EarlierPairs, type EarlierVersion } from './earlier-pairs';
import { findPartners, type Recognition } from './find-partners';
import { Interview } from './interview';
import { pairFields, type FieldPairs } from './pair-fields';
import { pairPartitions } from './pair-partitions';
import { isMatched, type Matched, type Pair, type TablePair } from './pairs';
import { withValueAnswers } from './value-answers';

export interface PairingOptions {
  readonly rules: EngineRules;
  readonly hints?: readonly RenameHint[];
  readonly answers?: Answers;
  readonly questioner?: Questioner;
  /** Its answers hold wherever they still apply, and no new one overrules them. */
  readonly earlier?: EarlierVersion;
}

interface NamingOptions extends PairingOptions {
  /** Old columns that the entities never had. */
  readonly undeclared?: ReadonlySet<ObjectKey>;
}

export interface Pairing {
  readonly pairs: readonly TablePair[];
  readonly fields: FieldPairs;
  readonly answers?: Answers;
}

/** Settles what becomes of everything that holds data. It asks where it cannot know, and never guesses. */
export async function pairSchemas(before: Ingot, after: Ingot, options: PairingOptions): Promise<Pairing> {
  const interview = new Interview(options.answers ?? {}, options.questioner);
  const earlier = options.earlier && (await replay(before, options.earlier, options.rules));
  const pairs = await pairWith(interview, before, after, options, earlier);
  const fields = await pairFields(before, after, interview, options.earlier);
  interview.conclude();
  return { pairs, fields, answers: interview.decided };
}

/** Only which tables and columns are renamed. What stays open counts as dropped, and is left for `pairSchemas` to report. */
export async function pairNames(before: Ingot, after: Ingot, options: NamingOptions): Promise<TablePair[]> {
  const earlier = options.earlier && (await replay(before, options.earlier, options.rules));
  return pairTables(new Interview(options.answers ?? {}, options.questioner), before, after, options, earlier);
}

/** It concludes nothing: a migration of another branch may since have come before, and settled some of the answers. */
async function replay(before: Ingot, version: EarlierVersion, rules: EngineRules): Promise<EarlierPairs | undefined> {
  const { after, answers } = version;
  try {
    const pairs = await pairWith(new Interview(answers), before, after, { rules, answers });
    // What a question left open there is no consent to a drop.
    const isSettled = (path: string, { to }: Pair<unknown>): boolean =>
      to !== undefined || answers.drop?.includes(path) === true;
    const settled = pairs
      .filter((table) => isSettled(table.from ? displayName(table.from) : '', table))
      .map((table) => ({
        ...table,
        columns: table.columns.filter((column) =>
          isSettled(`${table.to && displayName(table.to)}.${column.from?.name}`, column),
        ),
        partitions: table.partitions?.filter((each) =>
          isSettled(`${table.to && displayName(table.to)}.${each.from?.name}`, each),
        ),
      }));
    return new EarlierPairs(settled, version);
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

async function pairWith(
  interview: Interview,
  before: Ingot,
  after: Ingot,
  options: PairingOptions,
  earlier?: EarlierPairs,
): Promise<TablePair[]> {
  const tables = await pairTables(interview, before, after, options, earlier);
  const answered = await withValueAnswers({ tables, before, after, interview, rules: options.rules, earlier });
  await confirmLostSqlObjects(before, after, interview, options.rules, earlier);
  return answered;
}

async function pairTables(
  interview: Interview,
  before: Ingot,
  after: Ingot,
  options: NamingOptions,
  earlier?: EarlierPairs,
): Promise<TablePair[]> {
  const hints = groupBy(options.hints ?? [], (hint) => nameKey(hint.table));
  const tables = await findPartners(
    before.tables,
    after.tables,
    { ...recogniseTables(before, hints), earlier: earlier?.tables },
    interview,
  );
  const newNames = new Map(tables.filter(isMatched).map(({ from, to }) => [nameKey(from), nameKey(to)]));

  const pairs: TablePair[] = [];
  for (const pair of tables) {
    if (
      isMatched(pair) &&
      !options.answers?.rename?.length &&
      !earlier?.version.answers.rename?.length &&
      isUntouched(pair)
    ) {
      const columns = pair.to.columns.map((to, i) => ({ from: pair.from.columns[i], to }));
      pairs.push({ ...pair, columns, untouched: true });
      continue;
    }
    const columns = isMatched(pair)
      ? await findPartners(
          pair.from.columns,
          pair.to.columns,
          {
            ...recogniseColumns(pair, hints, newNames),
            earlier: earlier?.table(pair)?.columns,
            isUndeclared: ({ name }) => options.undeclared?.has(memberKey('column', pair.from, name)) === true,
          },
          interview,
        )
      : [];
    const partitions = isMatched(pair)
      ? await pairPartitions(pair, options.rules.capabilities, interview, earlier?.table(pair)?.partitions)
      : undefined;
    pairs.push({ ...pair, columns, partitions });
  }
  return pairs;
}

// A named enum can change under a table that stays the same.
function isUntouched({ from, to }: Matched<Pair<Table>>): boolean {
  return sameTable(from, to) && !to.columns.some(({ type }) => type.enum);
}

type Hints = ReadonlyMap<string, readonly RenameHint[]>;

function recogniseTables(before: Ingot, hints: Hints): Recognition<Table> {
  const oldTables = keyBy(before.tables, nameKey);
  return {
    subject: 'table',
    prefixes: [''],
    name: displayName,
    formerNames: (table) =>
      formerNames(hints, table, undefined).flatMap((name) => [displayName({ schema: table.schema, name }), name]),
    identities: [
      (table) => (table.junction ? undefined : table.className),
      // A junction is known by the tables that it joins, and by its relation where two may join the same.
      (table, side, partnerOf) => {
        const ends = table.foreignKeys.map(({ references }) => {
          const old = oldTables.get(nameKey(references));
          return side === 'new' ? references : old && partnerOf(old);
        });
        return table.junction && ends.every((end) => end !== undefined)
          ? [...ends.map(nameKey).sort(), table.className].join(' ')
          : undefined;
      },
    ],
    isDerived: (table) => table.junction === true,
    likeness: (old, candidate) => {
      const shared = old.columns.filter(({ name }) => candidate.columns.some((column) => column.name === name));
      return shared.length / Math.max(old.columns.length, candidate.columns.length);
    },
  };
}

function recogniseColumns(
  { from, to }: Matched<Pair<Table>>,
  hints: Hints,
  newNames: ReadonlyMap<string, string>,
): Recognition<Column> {
  // A junction's column is known by the table that it refers to.
  const target = (column: Column, side: 'old' | 'new'): string | undefined => {
    const key = (side === 'old' ? from : to).foreignKeys.find(({ columns }) => columns.includes(column.name));
    const table = key && (side === 'old' ? newNames.get(nameKey(key.references)) : nameKey(key.references));
    return table && `${table} ${key?.columns.indexOf(column.name)}`;
  };
  return {
    subject: 'column',
    prefixes: [`${displayName(to)}.`],
    name: (column) => column.name,
    formerNames: (column) => formerNames(hints, to, column.name),
    identities: [(column) => column.property, ...(from.junction && to.junction ? [target] : [])],
    likeness: (old, candidate) =>
      same(old.type, candidate.type) ? 1 : old.type.name === candidate.type.name ? 0.7 : 0,
  };
}

function formerNames(hints: Hints, table: Table, column: string | undefined): string[] {
  return (hints.get(nameKey(table)) ?? []).filter((hint) => hint.column === column).map((hint) => hint.from);
}

// The only way to change a SQL object is its `down` and then its new `up`, which empties a table that it creates.
async function confirmLostSqlObjects(
  before: Ingot,
  after: Ingot,
  interview: Interview,
  rules: EngineRules,
  earlier: EarlierPairs | undefined,
): Promise<void> {
  const kept = keyBy(after.sqlObjects, nameKey);
  for (const object of before.sqlObjects) {
    if (same(object.up, kept.get(nameKey(object))?.up) || !holdsData(object, rules.capabilities.quoting)) continue;
    interview.record('drop', object.name);
    if (interview.answers.drops(object.name) || interview.answers.allowDrops) continue;
    if (earlier?.version.answers.drop?.includes(object.name)) continue;
    await interview.missing({ kind: 'missing', subject: 'SQL object', path: object.name, candidates: [] });
  }
}
