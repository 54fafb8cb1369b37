import type { Capabilities } from '../ingot/capabilities';
import type { Hazard } from '../plan/hazard';
import { hazards } from '../plan/hazard-texts';
import { Cursor } from '../sql/cursor';
import { nameText, type Statement } from '../sql/statement';
import type { SqlToken } from '../sql/tokens';

const HOLDS_ROWS = new Set(['table', 'schema', 'database']);
const NO_COLUMN = ['constraint', 'index', 'key', 'primary', 'foreign', 'check', 'system versioning', 'period for'];

/** The hazards that a statement's words make plain. A table in `created` has none, and a new table is added to it. */
export function plainHazards(statement: Statement, capabilities: Capabilities, created: Set<string>): Hazard[] {
  const { verb, kind, modifiers, rest } = statement;
  const name = nameText(statement.name);
  const cursor = new Cursor(rest);
  const isOld = (table: string): boolean => table !== '' && !created.has(table);
  const listed = (): string[] => [name, ...namesAfterCommas(rest)].filter(isOld);

  if (verb === 'create' && kind === 'table') created.add(name);
  if (verb === 'drop' && HOLDS_ROWS.has(kind) && !modifiers.includes('temporary'))
    return listed().flatMap((each) => lost(`${kind} ${each}`));
  if (verb === 'truncate') return listed().map(emptied);
  if (verb === 'delete') return emptiedByDelete(rest).filter(isOld).map(emptied);
  if (verb === 'alter' && kind === 'table' && isOld(name)) {
    cursor.take('*', 'nowait');
    return cursor.split(',').flatMap((clause) => ofClause(new Cursor(clause), name));
  }
  if (verb === 'rename' && kind === 'table') {
    return [name, ...namesAfterCommas(rest)].flatMap((table) => {
      const to = cursor.seek('to') ? nameText(cursor.name()) : '';
      return isOld(table) ? [hazards.renamed(`table ${table}`, to)] : [];
    });
  }
  // MySQL lets writes through while it builds an index.
  if (verb === 'create' && kind === 'index' && capabilities.transactionalDdl && !modifiers.includes('concurrently')) {
    cursor.takeAll('on', 'only');
    return [nameText(cursor.name())].filter(isOld).map(indexed);
  }
  return [];
}

function namesAfterCommas(tokens: readonly SqlToken[]): string[] {
  const names: string[] = [];
  for (const cursor = new Cursor(tokens); cursor.seek(',');) {
    cursor.take('only');
    names.push(nameText(cursor.name()));
  }
  return names;
}

function emptiedByDelete(tokens: readonly SqlToken[]): string[] {
  const cursor = new Cursor(tokens);
  cursor.takeAll('low_priority', 'quick', 'ignore');
  // A join picks rows as a WHERE does.
  if (new Cursor(tokens).seek('where', 'limit', 'join') || cursor.sees('history from')) return [];
  if (!cursor.seek('from only', 'from')) return [];
  return [nameText(cursor.name())];
}

function ofClause(cursor: Cursor, table: string): Hazard[] {
  const verb = cursor.take('drop', 'rename', 'truncate');
  if (verb === undefined || cursor.sees(...NO_COLUMN)) return [];
  const isPartition = verb !== 'rename' && cursor.peek(1) !== undefined && cursor.take('partition');
  if (verb === 'rename' && cursor.take('to', 'as')) return [hazards.renamed(`table ${table}`, nameText(cursor.name()))];
  cursor.takeAll('column', 'if exists');
  const name = nameText(cursor.name());
  if (isPartition) return [emptied(`partition ${name} of ${table}`)];
  if (verb === 'drop') return lost(`column ${table}.${name}`);
  return cursor.take('to')
    ? [hazards.renamed(`column ${table}.${name}`, nameText(cursor.name()))]
    : [hazards.renamed(`table ${table}`, name)];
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
