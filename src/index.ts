export { where, type Condition, type Where } from './conditions/where';
export type { OrmConfig } from './config/settings';
export type {
  ColumnOptions,
  ColumnSettings,
  ComputedColumnSettings,
  PrimaryGeneratedColumnSettings,
  TypeOptions,
} from './entities/api/column-options';
export { getDBConfig, type DBConfig } from './entities/api/db-config';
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
} from './entities/api/decorators';
export {
  defineEnum,
  defineExtension,
  defineFunction,
  defineProcedure,
  defineSequence,
  defineSql,
  type Definition,
} from './entities/api/definitions';
export type { ForeignKeySettings, ManyToManySettings, RelationSettings } from './entities/api/relation-options';
export { sql, type Sql } from './entities/api/sql';
export {
  TriggerEventsTypes,
  TriggerTimingsTypes,
  type IndexSettings,
  type TableOptions,
  type TableSettings,
  type TriggerSettings,
  type ViewSettings,
} from './entities/api/table-options';
export type { Migration, MigrationBuilder, MigrationDatabase, StepOptions } from './migrations/migration';
export type { Hazard } from './plan/hazard';
