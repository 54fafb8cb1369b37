export { where, type Condition, type Where } from '../../conditions/where';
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
  Index,
  Integer,
  ManyToMany,
  ManyToOne,
  Numeric,
  OneToMany,
  OneToOne,
  PrimaryGeneratedColumn,
  String,
  Table,
  Trigger,
  View,
} from './decorators';
export {
  defineEnum,
  defineExtension,
  defineFunction,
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
  type TableOptions,
  type TableSettings,
  type TriggerSettings,
  type ViewSettings,
} from './table-options';
