// Which random schemas an engine can hold, and which changes their rows allow.
import type { Engine } from '../support';
import { cellsOf, textOf } from './cells';
import { INTEGERS, NUMBERS, byUid, isRequired, typeOf, type Column, type Model, type Table } from './model';

/** `before` is absent for a first schema. */
export function isValid(model: Model, engine: Engine, before?: Model): boolean {
  const sharedEnums = model.enums.filter(({ name }) => name);
  return (
    hasOwnNames([...model.tables, ...model.views], before?.tables) &&
    hasOwnNames(sharedEnums) &&
    model.enums.every(
      ({ uid, labels }) => labels.length > 0 && hasOwnNames(labels, byUid(before?.enums ?? [], uid)?.labels),
    ) &&
    domainsAreValid(model, engine, before) &&
    linksAreValid(model, before) &&
    model.tables.every(
      (table) =>
        hasOwnNames(table.columns, byUid(before?.tables ?? [], table.uid)?.columns) &&
        tableIsValid(table, model, engine) &&
        partitionsAreValid(table, model, engine, byUid(before?.tables ?? [], table.uid)) &&
        table.columns.every((column) => columnIsValid(column, table, model, engine)) &&
        table.columns.every((column) => !column.using || canConvert(column, table, before)) &&
        rowsFit(table, model, before),
    )
  );
}

// Something new under the name of something dropped is, by the contract, the same thing.
function hasOwnNames(items, olds = []): boolean {
  const dropped = olds.filter(({ uid }) => !byUid(items, uid)).map(({ name }) => name);
  const inherits = items.some(({ uid, name }) => !byUid(olds, uid) && dropped.includes(name));
  return isDistinct(items.map(({ name }) => name)) && !inherits;
}

// A domain goes by its name, and keeps its base type under that.
function domainsAreValid({ domains }: Model, engine: Engine, before?: Model): boolean {
  const isRetyped = ({ name, type }) => before?.domains.some((old) => old.name === name && old.type !== type);
  return domains.length === 0 || (engine === 'postgres' && !domains.some(isRetyped));
}

function linksAreValid({ links, tables }: Model, before?: Model): boolean {
  const pairOf = ({ ends }) => ends.toSorted().join();
  const renewed = links.some((link) =>
    before?.links.some((old) => old.uid !== link.uid && pairOf(old) === pairOf(link)),
  );
  const ends = links.flatMap((link) => link.ends.map((end) => byUid(tables, end)));
  const isPlain = ({ key, schema, name }) => key === 'first' && !schema && name.length < 20;
  return (
    !renewed && isDistinct(links.map(pairOf)) && links.every((link) => isDistinct(link.ends)) && ends.every(isPlain)
  );
}

function tableIsValid(table: Table, model: Model, engine: Engine): boolean {
  const typesOf = (uids) => uids.map((uid) => typeOf(byUid(table.columns, uid), model));
  const uniques = table.columns.filter(({ unique }) => unique).map(({ uid }) => [uid]);
  const keys = [
    ...table.indexes.map(({ columns }) => columns),
    ...uniques,
    ...(table.key['with'] ? [[table.key['with']]] : []),
  ];
  const unindexable = engine === 'postgres' ? ['JSON'] : ['JSON', 'TEXT'];
  const formIsValid = ({ form, columns }) =>
    ({ partial: engine === 'postgres', expression: engine !== 'mariadb' && NUMBERS.includes(typesOf(columns)[0]) })[
      form
    ] ?? true;
  const first = table.columns[0].uid;
  return (
    keys.every((key) => isDistinct(key) && !typesOf(key).some((type) => unindexable.includes(type))) &&
    isDistinct([...table.indexes.map(({ columns }) => columns), ...uniques].map(String)) &&
    table.indexes.every((index) => formIsValid(index) && index.columns[0] !== first) &&
    table.triggers.every(
      ({ column }) => NUMBERS.includes(typesOf([column])[0]) && !byUid(table.columns, column).computed,
    ) &&
    (engine === 'postgres' ? !table.collation : !table.schema && table.numbering !== 'serial')
  );
}

function partitionsAreValid(table: Table, model: Model, engine: Engine, old?: Table): boolean {
  const { uid, partitions, columns, indexes } = table;
  const keepsKey =
    !old || (!partitions === !old.partitions && (!partitions || columns[0].type === old.columns[0].type));
  if (engine === 'postgres' && !keepsKey) return false;
  if (!partitions) return true;
  const isTied =
    model.links.some(({ ends }) => ends.includes(uid)) ||
    model.tables.some((each) =>
      each.columns.some(({ references }) => references && [each.uid, references.table].includes(uid)),
    );
  return (
    partitions.every(({ limit }, i) => limit > (partitions[i - 1]?.limit ?? 0)) &&
    // A dropped partition takes its rows along.
    (old?.partitions ?? []).every((each) => byUid(partitions, each.uid)) &&
    !columns.some(({ unique }) => unique) &&
    indexes.every((index) => !index.unique || index.columns.includes(columns[0].uid)) &&
    (engine === 'postgres' || !isTied)
  );
}

function columnIsValid(column: Column, table: Table, model: Model, engine: Engine): boolean {
  const { computed, references, content, type } = column;
  const isRead = table.columns.some((other) => other.computed?.from === column.uid);
  const isInExpression = table.indexes.some(({ form, columns }) => form === 'expression' && columns[0] === column.uid);
  if (column === table.columns[0]) {
    const isPlain = !column.hasDefault && !column.unique && !column.checked && !computed && !references && !isRead;
    return INTEGERS.includes(type) && isPlain && table.key['with'] !== column.uid;
  }
  if (column.checked && !['number', 'label'].includes(content)) return false;
  if (computed) {
    const source = byUid(table.columns, computed.from);
    const isPlain = !isRequired(column, table) && !column.hasDefault && !references && !isRead;
    return (
      isPlain &&
      [type, typeOf(source, model)].every((each) => NUMBERS.includes(each)) &&
      (computed.stored || engine !== 'postgres')
    );
  }
  if (!references) return true;
  if (content !== 'number' || (references.onDelete === 'SET NULL' && isRequired(column, table))) return false;
  // MySQL 9.7 can refuse valid rows when a table gets a key to itself that rests on a unique index, in plain SQL too.
  if (engine === 'mysql' && references.table === table.uid && table.key !== 'first') return false;
  // The MySQL family forbids a referential action on a column that an expression reads.
  return (
    engine === 'postgres' ||
    !(references.deferred || (references.onDelete && (column.checked || isRead || isInExpression)))
  );
}

// An expression sees another column after its cast and its backfill, but before its own expression.
function canConvert(column: Column, table: Table, before?: Model): boolean {
  const oldTable = byUid(before?.tables ?? [], table.uid);
  const [old, oldSource] = [column.uid, column.using.from].map((uid) => byUid(oldTable?.columns ?? [], uid));
  if (!old || !oldSource) return false;
  const source = byUid(table.columns, oldSource.uid);
  const isPlain = [old, column, oldSource, source].every((each) => !each?.computed && !each?.references);
  const isFilled = (each, was) => isRequired(each, table) && !isRequired(was, oldTable);
  const isReachable = source
    ? !isFilled(source, oldSource)
    : !table.columns.some(({ name }) => name === oldSource.name);
  // An online plan refuses expressions that read each other.
  const readsOn = source && source !== column && source.using && source.using.from !== source.uid;
  const losesValues = isRequired(old, oldTable) && !isRequired(oldSource, oldTable);
  return old.type !== column.type && isPlain && isReachable && !readsOn && !losesValues && !isFilled(column, old);
}

function rowsFit(table: Table, model: Model, before?: Model): boolean {
  const textsOf = (column) => cellsOf(column, table, model, before).map((cell) => textOf(cell, column, model));
  const isUnique = (uids) => {
    const columns = uids.map((uid) => textsOf(byUid(table.columns, uid)));
    const rows = columns[0].map((_, row) => columns.map((texts) => texts[row]));
    return isDistinct(rows.filter((row) => !row.includes(null)).map(String));
  };
  const finds = (column) => {
    const target = byUid(model.tables, column.references.table);
    const ids = cellsOf(target.columns[0], target, model, before).map(String);
    return textsOf(column).every((text) => text === null || ids.includes(text));
  };
  return (
    table.indexes.every(({ unique, columns }) => !unique || isUnique(columns)) &&
    table.columns.every(
      (column) =>
        !textsOf(column).includes(undefined) &&
        (!column.unique || isUnique([column.uid])) &&
        (!column.references || finds(column)),
    )
  );
}

function isDistinct(values): boolean {
  return new Set(values).size === values.length;
}
