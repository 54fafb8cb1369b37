export { where, type Condition, type Where } from '../../conditions/where';
export type { GrantSettings, PolicySettings } from './access-options';
export type {
  ColumnOptions,
  ColumnSettings,
  ComputedColumnSettings,
  PrimaryGeneratedColumnSettings,
  TypeOptions,
} from './column-options';
export { getDBConfig, type DBConfig } from './db-config';
export {
  Boolean,
  Column,
  ComputedColumn,
  Float,
  ForeignKey,
  Grant,
  Index,
  Integer,
  ManyToMany,
  ManyToOne,
  Numeric,
  OneToMany,
  OneToOne,
  Policy,
  PrimaryGeneratedColumn,
  String,
  Table,
  Trigger,
  View,
} from './decorators';
export {
  defineComposite,
  defineDomain,
  defineEnum,
  defineExtension,
  defineFunction,
  defineGrant,
  defineProcedure,
  defineSequence,
  defineSql,
  type Definition,
} from './definitions';
export type { ForeignKeySettings, ManyToManySettings, RelationSettings } from './relation-options';
export { sql, type Sql } from './sql';
export {
  TriggerEventsTypes,
  TriggerTimingsTypes,
  type IndexSettings,
  type PartitionSettings,
  type TableOptions,
  type TableSettings,
  type TriggerSettings,
  type ViewSettings,
} from './table-options';
