import type { Column } from '../../ingot/column';
import { membersOfKind } from '../../ingot/objects';
import type { Table } from '../../ingot/table';
import {
  call,
  oneOrMore,
  orNothing,
  type Call,
  type ClassSource,
  type Options,
  type PropertySource,
  type Value,
} from '../source/syntax';
import { tableGrants } from './access';
import { scriptType } from './column-types';
import { columnDecorator, designColumn, encodingOptions } from './columns';
import type { Design } from './design';
import { PLACED_KINDS, placeMember, type ListOption } from './members';
import { designPartitions } from './partitions';
import type { Relation } from './relations';

/** What foreign keys give a class. */
export interface Attachments {
  /** Of those that no relation declares. */
  readonly foreignKeys: Call[];
  readonly relations: Relation[];
}

export function designTable(table: Table, { foreignKeys, relations }: Attachments, design: Design): ClassSource {
  const members = PLACED_KINDS.flatMap((kind) => membersOfKind(table, kind));
  const placements = members.flatMap((member) => placeMember(member, table, design) ?? []);
  const list = (option: ListOption): Value =>
    oneOrMore(placements.flatMap((each) => (each.on === 'table' && each.list === option ? each.item : [])));
  const constraintsOn = ({ name }: Column): Options =>
    Object.assign({}, ...placements.map((each) => each.on === 'column' && each.column === name && each.options));
  const options = orNothing({
    schema: table.schema,
    ...keyOptions(table, design),
    unique: list('unique'),
    checkConstraint: list('checkConstraint'),
    ...headOptions(table),
    partitions: designPartitions(table, design),
  });
  return {
    name: design.names.classOf(table).name,
    decorators: [
      ...tableGrants(table, design),
      ...placements.flatMap((each) => (each.on === 'class' ? each.decorator : [])),
      ...foreignKeys,
      call('Table', { name: table.name, options }),
    ],
    properties: [
      ...table.columns.map((column) => columnProperty(column, table, constraintsOn(column), design)),
      ...relations.map((relation) => relation.write()),
    ],
  };
}

export function columnProperty(column: Column, table: Table, constraints: Options, design: Design): PropertySource {
  const property = design.names.propertyOf(table, column.name);
  const { decorator, options } = designColumn(column, table, design);
  const name = property === column.name ? undefined : column.name;
  const decorators = [columnDecorator({ decorator, options: { name, ...options, ...constraints } })];
  return { name: property, decorators, ...scriptType(column, design) };
}

export function keyOptions(table: Table, { conventions, derived }: Design): Options {
  const { primaryKey: key } = table;
  return {
    primaryKeys: key && key.columns.length > 1 ? [...key.columns] : undefined,
    primaryKeyName: key && key.name !== conventions.primaryKeyName ? derived.given(key.name, table, 'pkey') : undefined,
  };
}

export function headOptions(table: Table): Options {
  return {
    engine: table.engine,
    ...encodingOptions(table),
    rowFormat: table.rowFormat,
    rowSecurity: table.rowSecurity && (table.rowSecurity.forced ? 'forced' : true),
    comment: table.comment,
    storage: table.storage,
    partitionBy: table.partitionBy,
  };
}
