import type { Config } from '../config/config';
import { isSymbol, isWord, listItems } from '../dialects/catalog-text';
import { capabilitiesOf } from '../dialects/dialect';
import { dottedName, indexAfter } from '../dialects/statement-heads';
import type { Capabilities } from '../ingot/capabilities';
import { tokenize, type SqlToken } from '../ingot/sql-text';
import type { LoadedMigration } from '../migrations/files/step';
import type { Hazard } from '../plan/hazard';
import { hazards } from '../plan/hazards';

const CREATION = /^create (?:(?:unlogged|temp|temporary) )?table (?:if not exists )?/;
const ALTERATION = /^alter table (?:if exists )?(?:only )?/;
const DROPPING = /^drop (?:table|schema|database) (?:if exists )?/;
const EMPTYING = /^truncate (?:table )?(?:only )?|^delete from (?:only )?/;
const INDEXING = /^create (?:unique )?index (?!concurrently )(?:\S+ )*?on (?:only )?/;
const NO_COLUMN = 'constraint|index|key|primary|foreign|check|partition|system|period|to|as';
const COLUMN_DROP = new RegExp(`^drop (?:column |(?!(?:${NO_COLUMN}) ))(?:if exists )?`);
const COLUMN_RENAME = new RegExp(`^rename (?:column |(?!(?:${NO_COLUMN}) ))`);

/**
 * Gives each step that was written without hazards those that its first words make plain. A table that the migration
 * creates has none.
 */
export function withPlainHazards(migration: LoadedMigration, config: Config): LoadedMigration {
  const capabilities = capabilitiesOf(config.dialect);
  const created = new Set<string>();
  const up = migration.up.map((step) => {
    if (step.kind !== 'sql') return step;
    const found = statementsIn(step.sql, capabilities).flatMap((sql) => hazardsOf(sql, capabilities, created));
    return step.hazards.length > 0 ? step : { ...step, hazards: found };
  });
  return { ...migration, up };
}

/** MySQL takes one statement a step, so a semicolon there is inside a body. */
function statementsIn(sql: string, { quoting }: Capabilities): string[] {
  const ends = quoting === 'mysql' ? [] : tokenize(sql, quoting).filter((token) => isSymbol(token, ';'));
  return [0, ...ends.map(({ end }) => end)].map((start, i) => sql.slice(start, ends[i]?.start));
}

function hazardsOf(sql: string, { quoting, transactionalDdl }: Capabilities, created: Set<string>): Hazard[] {
  const tokens = tokenize(sql, quoting);
  const itemsAfter = (pattern: RegExp): SqlToken[][] => {
    const start = tokens[indexAfter(pattern, tokens) ?? tokens.length]?.start;
    return start === undefined ? [] : listItems(sql.slice(start), quoting).map((item) => tokenize(item, quoting));
  };
  const oldNames = (items: readonly SqlToken[][]): string[] =>
    items.map((item) => nameAt(item, 0)).filter((name) => !created.has(name));
  for (const name of oldNames(itemsAfter(CREATION).slice(0, 1))) created.add(name);

  const [head = [], ...clauses] = itemsAfter(ALTERATION);
  const altered = head.length > 0 ? oldNames([head]) : [];
  const takesAll = !tokens.some((token) => isWord(token, 'where') || isWord(token, 'limit'));
  return [
    ...oldNames(itemsAfter(DROPPING)).flatMap((name) => lost(`${tokens[1]?.value} ${name}`)),
    ...(takesAll ? oldNames(itemsAfter(EMPTYING)).map(emptied) : []),
    ...altered.flatMap((table) =>
      [head.slice(2 * dottedName(head, 0).length - 1), ...clauses].flatMap((clause) => ofClause(clause, table)),
    ),
    // MySQL lets writes through while it builds an index.
    ...(transactionalDdl ? oldNames(itemsAfter(INDEXING).slice(0, 1)).map(indexed) : []),
  ];
}

function ofClause(clause: readonly SqlToken[], table: string): Hazard[] {
  const [dropped, renamed] = [indexAfter(COLUMN_DROP, clause), indexAfter(COLUMN_RENAME, clause)];
  if (dropped !== undefined) return lost(`column ${table}.${nameAt(clause, dropped)}`);
  if (renamed !== undefined)
    return [hazards.renamed(`column ${table}.${nameAt(clause, renamed)}`, nameAt(clause, renamed + 2))];
  return indexAfter(/^rename to /, clause) === undefined ? [] : [hazards.renamed(`table ${table}`, nameAt(clause, 2))];
}

function lost(what: string): Hazard[] {
  return [hazards.lostData(what), hazards.stillUsed(what)];
}

function emptied(table: string): Hazard {
  return {
    kind: 'data-loss',
    message: `Deletes every row of ${table}.`,
    safer: `Keep a copy of ${table}, or name the rows with WHERE.`,
  };
}

function indexed(table: string): Hazard {
  const safer = 'Write CREATE INDEX CONCURRENTLY, in a migration with `transaction = false`.';
  return { ...hazards.scans(table, 'builds the index', false), safer };
}

function nameAt(tokens: readonly SqlToken[], index: number): string {
  return dottedName(tokens, index)
    .map(({ value }) => value)
    .join('.');
}
