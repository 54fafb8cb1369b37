import { compact } from '../../support/compact';
import { EntityError } from '../../support/errors';
import { draftTable } from '../adapters/own/tables';
import { classAnnotation } from '../adapters/vocabulary';
import type { EntityClass } from '../annotations';
import type { ColumnDraft, RelationDraft } from '../draft';
import { Report } from '../report';
import { OWN_VOCABULARY } from './decorators';
import type { TableSettings } from './table-options';

/** How a class maps to its table. */
export interface DBConfig<Instance = object> {
  readonly table: string;
  /** The property of the primary key, or of its first column. */
  readonly modelPrimary?: string;
  /** Only hibernatets' `@reference` sets this. */
  readonly referenceKey?: string;
  /** The table's options, as written. */
  readonly options: object;
  /** By property, relations included. */
  readonly columns: Readonly<Record<string, DBColumnConfig>>;
  createInstance(): Instance;
}

export interface DBColumnConfig {
  /** The property. */
  readonly modelName: string;
  /** The column. */
  readonly dbTableName: string;
  readonly primaryType?: 'auto-increment' | 'custom';
  /** The column's `type`, its sizes and `values`, `nullable` and `default`. */
  readonly opts: Readonly<Record<string, unknown>>;
  /** Of a relation. `type` is 0 where it leads to many rows, and 1 where to one. */
  readonly mapping?: { readonly type: 0 | 1; readonly target: EntityClass | string };
}

/** Describes an entity, given as its class or as an instance. Throws if it has no `@Table`. */
export function getDBConfig<Instance extends object>(subject: EntityClass<Instance> | Instance): DBConfig<Instance> {
  const entity = (typeof subject === 'function' ? subject : subject.constructor) as new () => Instance;
  const origin = classAnnotation(entity, OWN_VOCABULARY, 'Table');
  if (!origin) throw new EntityError([{ message: `${entity.name} is not an entity: it has no @Table of orm-cli.` }]);
  const { name, columns, primaryKey, relations = [] } = draftTable(entity, origin, new Report());
  const listed = primaryKey?.columns?.flatMap(
    (key) => columns.find((each) => each.name === key || each.property === key) ?? [],
  );
  const keys = listed ?? columns.filter((column) => column.primary);
  const configs: Record<string, DBColumnConfig> = {};
  for (const column of columns) configs[column.property ?? column.name] = columnConfig(column, keys.includes(column));
  for (const relation of relations) configs[relation.property] = relationConfig(relation, configs[relation.property]);
  return {
    table: name,
    modelPrimary: keys[0]?.property,
    options: { name, ...(origin.args[0] as TableSettings | undefined)?.options },
    columns: configs,
    createInstance: () => new entity(),
  };
}

function columnConfig(column: ColumnDraft, isKey: boolean): DBColumnConfig {
  const { name, property = name, type, generated, nullable = !isKey && !generated, default: given } = column;
  const { length, precision, scale, values, array } = type ?? {};
  const value = given?.kind === 'sql' ? given.sql : given?.value;
  const opts = compact({ type: type?.name, length, precision, scale, values, array, nullable, default: value });
  const primaryType = generated && !/uuid/i.test(type?.name ?? '') ? 'auto-increment' : 'custom';
  return compact({ modelName: property, dbTableName: name, primaryType: isKey ? primaryType : undefined, opts });
}

function relationConfig(relation: RelationDraft, column: DBColumnConfig | undefined): DBColumnConfig {
  const { property, target } = relation;
  const mapping = {
    type: relation.kind === 'link' && !relation.many ? 1 : 0,
    target: typeof target === 'object' ? target.name : target,
  } as const;
  return { modelName: property, dbTableName: property, opts: {}, ...column, mapping };
}
