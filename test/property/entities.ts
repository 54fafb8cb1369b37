// A model as its author would write it: entity source, and the answers to give.
import type { Engine } from '../support';
import { col, computed, foreignKey, index, relation, table as entity, trigger, view } from '../support/source';
import { filler, textOf } from './cells';
import { NUMBERS, TEXTS, byUid, domainOf, isRequired, typeOf, type Column, type Model, type Table } from './model';

export function entitiesOf(model: Model, engine: Engine): string[] {
  const quote = quoterFor(engine);
  const views = model.views.map(({ uid, name, from, columns, access = [] }) => {
    const source = byUid([...model.tables, ...model.views], from);
    const list = columns?.map((column) => quote(byUid(source.columns, column).name)) ?? '*';
    const sql = `SELECT ${list} FROM ${[source.schema, source.name].filter(Boolean).map(quote).join('.')}`;
    return [...access, view(name, sql).replace(/class \w+/, `class V${uid}`)].join('\n');
  });
  const domains = model.domains.map(({ uid, checks, ...settings }) => {
    const limits = Object.entries(checks).filter(([, limit]) => limit);
    const check = Object.fromEntries(limits.map(([name, limit]) => [name, `VALUE BETWEEN 0 AND ${limit}`]));
    return `export const d${uid} = defineDomain(${JSON.stringify({ ...settings, check })});`;
  });
  return [...model.tables.map((table) => tableSource(table, model, engine)), ...domains, ...views];
}

export const pathOf = ({ schema, name }: Table) => (schema ? `${schema}.${name}` : name);
export const textLiteral = (text) => `'${text.replaceAll("'", "''")}'`;
const quoterFor = (engine) => (name) => (engine === 'postgres' ? `"${name}"` : `\`${name}\``);

function tableSource(table: Table, model: Model, engine: Engine): string {
  const { uid, name, schema, comment, collation, key, columns } = table;
  const quote = quoterFor(engine);
  const nameOf = (column) => byUid(columns, column).name;
  const indexes = table.indexes.map(({ uid: own, named, unique, form, columns: [first, ...rest] }) => {
    const head = {
      expression: { expression: `abs(${quote(nameOf(first))})` },
      descending: { name: nameOf(first), order: 'DESC' },
    };
    const condition = form === 'partial' ? `${quote(nameOf(first))} IS NOT NULL` : undefined;
    return index(named ? `index_${own}` : undefined, [head[form] ?? nameOf(first), ...rest.map(nameOf)], {
      isUnique: unique,
      condition,
    });
  });
  const triggers = table.triggers.map(({ uid: own, column, by }) => {
    const spoil = `NEW.${quote(nameOf(column))} = ${by}`;
    const triggerFunction = engine === 'postgres' ? `BEGIN ${spoil}; RETURN NEW; END;` : `SET ${spoil}`;
    return trigger({ name: `trigger_${own}`, timing: 'BEFORE', event: 'UPDATE', triggerFunction });
  });
  const links = model.links
    .filter(({ ends }) => ends.includes(uid))
    .map((link) => {
      const other = byUid(
        model.tables,
        link.ends.find((end) => end !== uid),
      );
      const options = { table: other.name, foreignKey: `ref_${other.uid}`, referencedColumn: other.columns[0].name };
      return relation('ManyToMany', `link${link.uid}`, options);
    });
  const primaryKeys = key === 'none' ? undefined : [columns[0].name, ...(key === 'first' ? [] : [nameOf(key.with)])];
  const members = [
    ...columns.map((column) => columnSource(column, table, model, engine)),
    ...links,
    ...indexes,
    ...triggers,
    ...(table.access ?? []),
  ];
  return entity(name, members, {
    className: `T${uid}`,
    schema,
    comment,
    collation,
    primaryKeys,
    rowSecurity: table.rowSecurity,
    ...partitioningOf(table, engine),
  });
}

function partitioningOf({ uid, partitions, columns: [first] }: Table, engine: Engine) {
  if (!partitions) return {};
  const listed = partitions.map(({ name, limit }, i) => ({
    name,
    bounds: engine === 'postgres' ? `FROM (${partitions[i - 1]?.limit ?? 0}) TO (${limit})` : `LESS THAN (${limit})`,
  }));
  const rest = { name: `rest_${uid}`, bounds: engine === 'postgres' ? 'DEFAULT' : 'LESS THAN MAXVALUE' };
  return { partitionBy: `RANGE (${quoterFor(engine)(first.name)})`, partitions: [...listed, rest] };
}

function columnSource(column: Column, table: Table, model: Model, engine: Engine): string {
  const { uid, name, references, comment } = column;
  const quote = quoterFor(engine);
  const isFirst = column === table.columns[0];
  const type = typeOf(column, model);
  const serial =
    isFirst &&
    table.numbering === 'serial' &&
    { SMALLINT: 'SMALLSERIAL', INTEGER: 'SERIAL', BIGINT: 'BIGSERIAL' }[type];
  const labels = type === 'ENUM' ? byUid(model.enums, column.enum) : undefined;
  const values = labels?.labels.map((label) => label.name);
  // A session with NO_BACKSLASH_ESCAPES, as the judge's is, cannot open a MySQL table whose check holds a quote.
  const canList = values && !(engine === 'mysql' && values.some((value) => value.includes("'")));
  const condition = canList ? `IN (${values.map(textLiteral).join(', ')})` : NUMBERS.includes(type) ? '>= 1' : `<> ''`;
  const domain = domainOf(column, model);
  const common = {
    dataType: serial || (domain ? quote(domain.name) : type),
    comment,
    unique: column.unique || (isFirst && table.key !== 'first') || undefined,
    check: column.checked ? `${quote(name)} ${condition}` : undefined,
  };
  if (column.computed) {
    const { from, factor, stored } = column.computed;
    return computed(`c${uid}`, {
      ...common,
      name,
      stored,
      calculate: `${quote(byUid(table.columns, from).name)} * ${factor}`,
    });
  }
  const options = {
    ...common,
    values,
    enumName: labels?.name,
    nullable: !isRequired(column, table),
    isAutoIncrement: (isFirst && table.numbering === 'identity') || undefined,
    defaultValue: column.hasDefault ? defaultOf(column, model) : undefined,
    collation: column.collated && TEXTS.includes(type) ? (engine === 'postgres' ? 'C' : 'utf8mb4_bin') : undefined,
  };
  const target = references && byUid(model.tables, references.table);
  const deferrable = references?.deferred ? 'deferred' : undefined;
  const key =
    target &&
    foreignKey({ table: pathOf(target), key: target.columns[0].name, onDelete: references.onDelete, deferrable });
  return `${key ?? ''} ${col(`c${uid}`, options, { name })}`;
}

function defaultOf(column: Column, model: Model) {
  if (column.content === 'flag') return true;
  const text = textOf(filler(column, 1, model), column, model);
  return column.content === 'json' || NUMBERS.includes(typeOf(column, model)) ? Number(text) : text;
}

export function answersFor(before: Model, after: Model, engine: Engine) {
  const answers = { rename: [], backfill: [], using: [], allowDrops: true };
  for (const table of after.tables) {
    const oldTable = byUid(before.tables, table.uid);
    if (!oldTable) continue;
    const path = pathOf(table);
    if (pathOf(oldTable) !== path) answers.rename.push(`${pathOf(oldTable)}=${path}`);
    for (const { uid, name } of table.partitions ?? []) {
      const old = byUid(oldTable.partitions ?? [], uid)?.name ?? name;
      if (old !== name) answers.rename.push(`${path}.${old}=${name}`);
    }
    for (const column of table.columns) {
      const old = byUid(oldTable.columns, column.uid);
      if (old && old.name !== column.name) answers.rename.push(`${path}.${old.name}=${column.name}`);
      if (isRequired(column, table) && !column.hasDefault && !(old && isRequired(old, oldTable))) {
        const value = column.content === 'number' ? quoterFor(engine)(table.columns[0].name) : undefined;
        answers.backfill.push(
          `${path}.${column.name}=${value ?? textLiteral(textOf(filler(column, 1, after), column, after))}`,
        );
      }
      if (column.using) answers.using.push(`${path}.${column.name}=${usingOf(column, table, oldTable, engine)}`);
      if (old?.type !== 'ENUM' || column.type !== 'ENUM') continue;
      for (const label of byUid(before.enums, old.enum).labels) {
        const name = byUid(byUid(after.enums, column.enum).labels, label.uid)?.name ?? label.name;
        if (name !== label.name) answers.rename.push(`${path}.${column.name}.${label.name}=${name}`);
      }
    }
  }
  for (const link of after.links) {
    const old = byUid(before.links, link.uid);
    // Swapped tables can leave one junction under the name of another, which only its author can tell.
    const isTaken =
      old && after.links.some((other) => other !== link && junctionOf(other, after) === junctionOf(old, before));
    const wasTaken =
      old && before.links.some((other) => other !== old && junctionOf(other, before) === junctionOf(link, after));
    if (isTaken || wasTaken) answers.rename.push(`${junctionOf(old, before)}=${junctionOf(link, after)}`);
  }
  return answers;
}

function usingOf({ using: { from, form } }: Column, table: Table, oldTable: Table, engine: Engine): string {
  const quote = quoterFor(engine);
  const source = byUid(table.columns, from) ?? byUid(oldTable.columns, from);
  const qualifier = form === 'plain' ? '' : `${quote(table.name)}.`;
  const sum = `CAST(${qualifier}${quote(source.name)} AS DECIMAL(10)) + ${qualifier}${quote(table.columns[0].name)}`;
  return form === 'subquery' ? `(SELECT ${sum})` : sum;
}

export function junctionOf({ ends }, model: Model): string {
  const names = ends.map((end) => byUid(model.tables, end).name);
  return names.sort((left, right) => (left.toLowerCase() < right.toLowerCase() ? -1 : 1)).join('_');
}
