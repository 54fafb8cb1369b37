import { same } from '../../ingot/equality';
import { kindsIn, MEMBER_KINDS } from '../../ingot/kinds';
import type { ObjectOf } from '../../ingot/objects';
import type { Check, Index, IndexPart, Table, Trigger, Unique } from '../../ingot/table';
import { call, oneOrMore, orNothing, type Call, type Options, type Value } from '../source/syntax';
import { policyDecorator } from './access';
import type { Design } from './design';

export type ListOption = 'unique' | 'checkConstraint';

/** Where a member of a table is declared. */
export type Placement =
  | { readonly on: 'column'; readonly column: string; readonly options: Options }
  | { readonly on: 'table'; readonly list: ListOption; readonly item: Options }
  | { readonly on: 'class'; readonly decorator: Call };

/** Columns, primary keys, foreign keys, partitions and row security are designed elsewhere. */
export const PLACED_KINDS = kindsIn(MEMBER_KINDS).filter(
  (kind) =>
    kind !== 'column' &&
    kind !== 'primaryKey' &&
    kind !== 'foreignKey' &&
    kind !== 'partition' &&
    kind !== 'rowSecurity',
);

export type PlacedMember = ObjectOf<(typeof PLACED_KINDS)[number]>;

const METHOD_FLAGS: Readonly<Partial<Record<string, string>>> = {
  hash: 'isHash',
  gin: 'isGin',
  gist: 'isGist',
  spgist: 'isSpgist',
  brin: 'isBrin',
  fulltext: 'isFulltext',
  spatial: 'isSpatial',
};

/** Nothing for an index that comes with a foreign key. */
export function placeMember({ kind, definition }: PlacedMember, table: Table, design: Design): Placement | undefined {
  switch (kind) {
    case 'unique':
      return placeUnique(definition, table, design);
    case 'check':
      return placeCheck(definition, table, design);
    case 'index':
      return placeIndex(definition, table, design);
    case 'policy':
      return { on: 'class', decorator: policyDecorator(definition) };
    case 'trigger':
      return { on: 'class', decorator: triggerDecorator(definition) };
  }
}

function placeUnique(unique: Unique, table: Table, { derived }: Design): Placement {
  const { columns, nullsNotDistinct, deferrable } = unique;
  const name = derived.given(unique.name, table, ...columns, 'key');
  const [column, second] = columns;
  return column !== undefined && second === undefined && name === undefined && !deferrable
    ? { on: 'column', column, options: { unique: true, nullsNotDistinct } }
    : { on: 'table', list: 'unique', item: { name, columns: [...columns], nullsNotDistinct, deferrable } };
}

function placeCheck({ name, expression: check }: Check, table: Table, { derived }: Design): Placement {
  const owner = table.columns.find((column) => !derived.given(name, table, column.name, 'check'));
  return owner
    ? { on: 'column', column: owner.name, options: { check } }
    : { on: 'table', list: 'checkConstraint', item: { name: derived.given(name, table, 'check'), check } };
}

function placeIndex(index: Index, table: Table, design: Design): Placement | undefined {
  const { derived, capabilities } = design;
  if (derived.impliedIndexes(table).some((implied) => implied.name === index.name)) return undefined;
  const { name, parts, unique, method } = index;
  const columns = parts.map((part) => part.column ?? 'expr');
  const isConstraint = same(index, { name, parts: columns.map((column) => ({ column })), unique: true });
  if (isConstraint && !capabilities.uniqueConstraints && !derived.given(name, table, ...columns, 'key')) {
    return placeUnique({ name, columns }, table, design);
  }
  const methodFlag = METHOD_FLAGS[method ?? ''];
  const options = orNothing({
    isUnique: unique,
    nullsNotDistinct: index.nullsNotDistinct,
    ...(methodFlag ? { [methodFlag]: true } : { method }),
    included: index.include && [...index.include],
    condition: index.where,
    storage: index.storage,
    comment: index.comment,
  });
  const indexName = derived.given(name, table, ...columns, 'idx');
  return { on: 'class', decorator: call('Index', { indexName, columns: parts.map(indexColumn), options }) };
}

function indexColumn({ column, expression, descending, nulls, length, opclass, collation }: IndexPart): Value {
  const details = { expression, length, order: descending && 'DESC', nulls, opclass, collation };
  return orNothing(details) ? { name: column, ...details } : column;
}

function triggerDecorator({ name, timing, events, columns, perStatement, when, action }: Trigger): Call {
  const effect =
    action.kind === 'body'
      ? { triggerFunction: action.body }
      : {
          triggerFunctionName: action.routine.name,
          triggerFunctionSchema: action.routine.schema,
          arguments: action.arguments && [...action.arguments],
        };
  const event = oneOrMore(events);
  return call('Trigger', { name, timing, event, columns: columns && [...columns], perStatement, when, ...effect });
}
