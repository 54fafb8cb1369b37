import type { DependencyGraph } from '../ingot/dependencies/graph';
import { displayName, sameName } from '../ingot/names';
import { describeObject, keyOf, membersOf, objectsOf, type ObjectKey, type SchemaObject } from '../ingot/objects';
import { namesIn } from '../ingot/sql-text';
import type { Table } from '../ingot/table';
import { isMatched, type TablePair } from './pairing/pairs';

export interface StaleMention {
  /** Of the object whose SQL it is. */
  readonly key: ObjectKey;
  readonly message: string;
}

/**
 * Finds the user's SQL that still names a column which the migration drops or renames. No server looks into the body of
 * a trigger or a function then, and MySQL not even into a view. It goes by names alone, so it can only warn.
 */
export function staleMentions(pairs: readonly TablePair[], after: DependencyGraph): StaleMention[] {
  return pairs.filter(isMatched).flatMap(({ to: table, columns }) => {
    const lost = columns.flatMap(({ from, to }) =>
      from && from.name !== to?.name && !has(table, from.name) ? [{ from, to }] : [],
    );
    return (lost.length > 0 ? readersOf(table, after) : []).flatMap(({ object, names, tables }) =>
      lost
        .filter(({ from }) => names.has(from.name.toLowerCase()) && !tables.some((each) => has(each, from.name)))
        .map(({ from, to }) => ({
          key: keyOf(object),
          message:
            `${describeObject(object)} still says "${from.name}", but ${displayName(table)}.${from.name} is ` +
            `${to ? `renamed to ${to.name}` : 'dropped'}. If it means that column, correct its SQL and generate the migration again.`,
        })),
    );
  });
}

interface Reader {
  readonly object: SchemaObject;
  readonly names: ReadonlySet<string>;
  /** Those that its SQL names. */
  readonly tables: readonly Table[];
}

function readersOf(table: Table, graph: DependencyGraph): Reader[] {
  const { ingot, capabilities } = graph;
  const called = table.triggers.flatMap(({ action }) => (action.kind === 'call' ? [action.routine] : []));
  return [...membersOf(table), ...objectsOf({ ...ingot, tables: [] })].flatMap((object) => {
    const sql = sqlOf(object).join('\n');
    const tables = graph.names.mentionedIn(sql).flatMap(({ name }) => graph.table(name) ?? []);
    const reads =
      'table' in object || tables.includes(table) || called.some((name) => sameName(name, object.definition));
    return reads ? [{ object, tables, names: namesIn(sql, capabilities.quoting) }] : [];
  });
}

function sqlOf({ kind, definition }: SchemaObject): readonly (string | undefined)[] {
  switch (kind) {
    case 'column':
      return [definition.computed?.expression];
    case 'check':
      return [definition.expression];
    case 'index':
      return [definition.where, ...definition.parts.map(({ expression }) => expression)];
    case 'trigger':
      return [definition.when, definition.action.kind === 'body' ? definition.action.body : undefined];
    case 'view':
      return [definition.sql];
    case 'routine':
      return [definition.body];
    case 'sql':
      return definition.up;
    default:
      return [];
  }
}

function has({ columns }: Table, name: string): boolean {
  return columns.some((column) => column.name.toLowerCase() === name.toLowerCase());
}
