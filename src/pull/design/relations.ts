import { nulledColumn } from '../../entities/slips/foreign-keys';
import { SILENCER } from '../../entities/slips/silence';
import { same } from '../../ingot/equality';
import { isOn, keysOf } from '../../ingot/keys';
import { displayName, nameKey, sameName } from '../../ingot/names';
import type { ForeignKey, Table } from '../../ingot/table';
import { camelCase, pascalCase, wordsOf } from '../naming/cases';
import { plural } from '../naming/inflection';
import { call, oneOrMore, type Call, type Options, type PropertySource } from '../source/syntax';
import type { Design } from './design';

/** A foreign key, with the tables at both ends. */
interface Link {
  readonly table: Table;
  readonly key: ForeignKey;
  readonly target: Table;
}

/** A property of one table's class. Its name is claimed only when it is written. */
export interface Relation {
  readonly owner: Table;
  readonly decorator: Call;
  readonly write: () => PropertySource;
}

/** How a foreign key is declared: by a relation at each end, or where there can be none, by a decorator on the class. */
export interface ForeignKeyDesign {
  readonly decorator?: Call;
  readonly forward?: Relation;
  /** For a table that pairs two others, the relations of both, since neither can stand alone. */
  readonly inverse?: readonly Relation[];
}

export function designForeignKey(key: ForeignKey, table: Table, design: Design): ForeignKeyDesign {
  const link = linkOf(key, table, design);
  if (link)
    return { forward: forward(link, design), inverse: across(link, design) ?? [inverse(link, design) ?? []].flat() };
  const [columns, referenced] = [[...key.columns], oneOrMore(key.referencedColumns)];
  const join = { columns, table: displayName(key.references), key: referenced };
  const decorator = call('ForeignKey', { ...join, ...constraintOptions(key, table, design), name: key.name });
  return { decorator: asItIs(decorator, key, table) };
}

/** What a database already has is no slip of the pen. */
function asItIs(decorator: Call, key: ForeignKey, table: Table): Call {
  if (nulledColumn(key, table) === undefined) return decorator;
  return { ...decorator, comment: `${SILENCER}: the database has SET NULL on a required column` };
}

export function constraintOptions(key: ForeignKey, table: Table, { derived }: Design): Options {
  const { name, columns, onDelete, onUpdate, deferrable } = key;
  return { name: derived.given(name, table, ...columns, 'fkey'), onDelete, onUpdate, deferrable };
}

export function sameJoin(left: ForeignKey, right: ForeignKey): boolean {
  const pairs = (key: ForeignKey): string[] => key.columns.map((name, i) => `${name}\0${key.referencedColumns[i]}`);
  return sameName(left.references, right.references) && same(pairs(left).sort(), pairs(right).sort());
}

// Two relations with one join would be taken for the ends of one constraint.
function linkOf(key: ForeignKey, table: Table, { tables }: Design): Link | undefined {
  const target = tables.get(nameKey(key.references));
  const hasTwin = table.foreignKeys.some((other) => other.name !== key.name && sameJoin(other, key));
  return target && !hasTwin ? { table, key, target } : undefined;
}

function forward(link: Link, design: Design): Relation {
  const { table, key, target } = link;
  const options = { table: displayName(target), ...joinOptions(link), ...constraintOptions(key, table, design) };
  const decorator = asItIs(call(isOneToOne(link) ? 'OneToOne' : 'ManyToOne', options), key, table);
  const write = (): PropertySource => {
    const [other, role] = [design.names.classOf(target), roleOf(link, design)];
    const longer = other.name.toLowerCase().startsWith(role.toLowerCase()) ? `${role}Ref` : role + other.name;
    const isNullable = table.columns.some(({ name, nullable }) => nullable && key.columns.includes(name));
    const type = isNullable ? `${other.name} | null` : other.name;
    return {
      name: design.names.newMember(table, role, longer),
      decorators: [decorator],
      type,
      isOptional: true,
      uses: [other],
    };
  };
  return { owner: table, decorator, write };
}

function inverse(link: Link, design: Design): Relation | undefined {
  const { table, key, target } = link;
  // `@OneToMany` would take such a pair of names for a foreign key of its own table.
  const isMisread =
    !same(key.referencedColumns, target.primaryKey?.columns) &&
    table.primaryKey &&
    same(table.primaryKey.columns, key.referencedColumns);
  if (isOneToOne(link) || isMisread) return undefined;
  const isOnly = table !== target && table.foreignKeys.filter((each) => sameName(each.references, target)).length === 1;
  const decorator = call('OneToMany', { table: displayName(table), ...joinOptions(link) });
  return collection(target, table, decorator, { by: roleOf(link, design), isOnly }, design);
}

/** A table that only pairs the rows of two others gives each of them a list of the other's. */
function across(near: Link, design: Design): Relation[] | undefined {
  const { table, key, target } = near;
  const { columns, foreignKeys, primaryKey } = table;
  const isPairing = foreignKeys.length === 2 && primaryKey?.columns.length === 2 && columns.length === 2;
  const opposite = isPairing ? foreignKeys.find((each) => each.name !== key.name) : undefined;
  const far = opposite && linkOf(opposite, table, design);
  if (!far || new Set([table, target, far.target]).size < 3) return undefined;
  if (!same([...key.columns, ...far.key.columns].sort(), columns.map(({ name }) => name).sort())) return undefined;
  const side = ({ target: owner }: Link, other: Link): Relation => {
    const { foreignKey, referenceColumn: referencedColumn } = joinOptions(other);
    const options = { table: displayName(other.target), through: displayName(table), foreignKey, referencedColumn };
    return collection(owner, other.target, call('ManyToMany', options), { by: table.name, isOnly: true }, design);
  };
  return [side(near, far), side(far, near)];
}

function collection(
  owner: Table,
  of: Table,
  decorator: Call,
  { by, isOnly }: { by: string; isOnly: boolean },
  { names }: Design,
): Relation {
  const write = (): PropertySource => {
    const item = names.classOf(of);
    const items = camelCase(plural(of.name)) || 'rows';
    const name = names.newMember(owner, isOnly ? items : '', `${items}By${pascalCase(by)}`);
    return { name, decorators: [decorator], type: `${item.name}[]`, isOptional: true, uses: [item] };
  };
  return { owner, decorator, write };
}

function joinOptions({ key, target }: Link): Options {
  const isToKey = same(key.referencedColumns, target.primaryKey?.columns);
  return {
    foreignKey: oneOrMore(key.columns),
    referenceColumn: isToKey ? undefined : oneOrMore(key.referencedColumns),
  };
}

/** `author_id` refers to an `author`. */
function roleOf({ key, target }: Link, { names }: Design): string {
  const words = key.columns.length === 1 ? wordsOf(key.columns[0] ?? '').join('_') : '';
  const role = words.replace(/(?:^|_)(?:id|uuid|fk)$|^(?:id|fk)_/, '');
  const other = names.classOf(target).name;
  return camelCase(role === `${other.toLowerCase()}id` ? other : role) || camelCase(other);
}

function isOneToOne({ table, key }: Link): boolean {
  return keysOf(table).some((each) => each.unique && isOn(each, key.columns));
}
