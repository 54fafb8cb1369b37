import type { DependencyGraph } from '../ingot/dependencies/graph';
import { valuesOf } from '../ingot/enums';
import { kindOf } from '../ingot/kinds';
import { displayName, sameName } from '../ingot/names';
import { keyOf, type ObjectKey } from '../ingot/object-keys';
import { describeObject, membersOf, looseObjectsOf, type SchemaObject } from '../ingot/objects';
import type { Table } from '../ingot/table';
import { namesIn } from '../sql/names';
import { tokenize } from '../sql/tokens';
import { isMatched, type Matched, type TablePair } from './pairing/pairs';

export interface StaleMention {
  /** Of the object whose SQL it is. */
  readonly key: ObjectKey;
  readonly message: string;
}

/**
 * Finds the user's SQL that still names a column or an enum value which the migration drops or renames. No server looks
 * into the body of a trigger or a function then, and MySQL not even into a view. It goes by names alone, so it can only warn.
 */
export function staleMentions(pairs: readonly TablePair[], after: DependencyGraph): StaleMention[] {
  const mentions = pairs
    .filter(isMatched)
    .flatMap((pair) => [...ofColumns(pair, after), ...ofValues(pair, pairs, after)]);
  return mentions.map(({ object, flag, name, path, fate, subject }) => ({
    key: keyOf(object),
    message: `${flag ? `the ${flag} of ` : ''}${describeObject(object)} still says "${name}", but ${path} is ${fate}. If it means that ${subject}, correct its SQL and generate the migration again.`,
  }));
}

interface Mention {
  readonly object: SchemaObject;
  readonly flag?: string;
  readonly subject: 'column' | 'value';
  readonly name: string;
  readonly path: string;
  readonly fate: string;
}

function ofColumns({ to: table, columns }: Matched<TablePair>, graph: DependencyGraph): Mention[] {
  const lost = columns.flatMap(({ from, to }) =>
    from && from.name !== to?.name && !has(table, from.name) ? [{ name: from.name, to }] : [],
  );
  return (lost.length > 0 ? readersOf(table, graph) : []).flatMap(({ object, names, tables }) =>
    lost
      .filter(({ name }) => names.has(name.toLowerCase()) && !tables.some((each) => has(each, name)))
      .map(({ name, to }) => ({
        object,
        subject: 'column',
        name,
        path: `${displayName(table)}.${name}`,
        fate: to ? `renamed to ${to.name}` : 'dropped',
      })),
  );
}

function ofValues(
  { to: table, columns }: Matched<TablePair>,
  pairs: readonly TablePair[],
  graph: DependencyGraph,
): Mention[] {
  const lost = columns
    .filter(isMatched)
    .flatMap(({ to: column, relabel = [] }) =>
      [...relabel].flatMap(([name, to]) =>
        valuesOf(column.type, graph.ingot)?.includes(name) ? [] : [{ column, name, to }],
      ),
    );
  const readers = lost.length > 0 ? [...readersOf(table, graph), ...answersOn(table, pairs, graph)] : [];
  return readers.flatMap(({ object, flag, names, strings }) =>
    lost
      .filter(({ column, name }) => strings.has(name) && (!isOfOneRow(object) || names.has(column.name.toLowerCase())))
      .map(({ column, name, to }) => ({
        object,
        flag,
        subject: 'value',
        name,
        path: `${displayName(table)}.${column.name}.${name}`,
        fate: `renamed to ${to}`,
      })),
  );
}

/** These cannot reach a column without naming it. */
function isOfOneRow({ kind }: SchemaObject): boolean {
  return kind === 'column' || kind === 'check' || kind === 'index';
}

interface Reader {
  readonly object: SchemaObject;
  /** Where the SQL is not the column's own, but was given for it. */
  readonly flag?: string;
  readonly names: ReadonlySet<string>;
  /** Its literals, and the items of those that spell an array or a set. */
  readonly strings: ReadonlySet<string>;
  /** Those that its SQL names. */
  readonly tables: readonly Table[];
}

function readersOf(table: Table, graph: DependencyGraph): Reader[] {
  const called = table.triggers.flatMap(({ action }) => (action.kind === 'call' ? [action.routine] : []));
  return [...membersOf(table), ...looseObjectsOf(graph.ingot)]
    .map((object) => readerOf(object, kindOf(object).sqlIn(object.definition).join('\n'), graph))
    .filter(
      ({ object, tables }) =>
        'table' in object || tables.includes(table) || called.some((name) => sameName(name, object.definition)),
    );
}

/** The expressions of `--using` and `--backfill` that read the table. They run once its values are renamed. */
function answersOn(table: Table, pairs: readonly TablePair[], graph: DependencyGraph): Reader[] {
  return pairs.filter(isMatched).flatMap(({ to: owner, columns }) =>
    columns.flatMap(({ to, conversion, fill }) =>
      Object.entries({ '--using': conversion, '--backfill': fill }).flatMap(([flag, answer]) => {
        if (!to || answer?.kind !== 'expression') return [];
        const reader = readerOf({ kind: 'column', table: owner, definition: to }, answer.sql, graph);
        return owner === table || reader.tables.includes(table) ? [{ ...reader, flag }] : [];
      }),
    ),
  );
}

function readerOf(object: SchemaObject, sql: string, graph: DependencyGraph): Reader {
  const { quoting } = graph.capabilities;
  const tables = graph.names.mentionedIn(sql).flatMap(({ name }) => graph.table(name) ?? []);
  const strings = tokenize(sql, quoting).flatMap(({ kind, value }) =>
    kind === 'string' ? [value, ...value.split(/[{},"]/)] : [],
  );
  return { object, tables, names: namesIn(sql, quoting), strings: new Set(strings) };
}

function has({ columns }: Table, name: string): boolean {
  return columns.some((column) => column.name.toLowerCase() === name.toLowerCase());
}
