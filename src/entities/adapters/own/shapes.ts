import type { ColumnOptions, SequenceSettings, TypeOptions } from '../../decorators/column-options';
import type {
  ConstraintOptions,
  ForeignKeySettings,
  ManyToManySettings,
  RelationSettings,
} from '../../decorators/relation-options';
import type * as Api from '../../decorators/table-options';
import {
  ANYTHING,
  BIG_INTEGER,
  CONDITION,
  FLAG,
  FUNCTION,
  INTEGER,
  NAME,
  NAMES,
  SQL,
  TEXT,
  either,
  expecting,
  isRecord,
  listOf,
  nested,
  oneOf,
  required,
  type Shape,
  type ShapeOf,
} from '../options';
import { PARTITIONS } from './partitions';

const STRINGS = listOf(TEXT, 'a list of strings');
const OBJECTS = expecting('an object or a list', (value) => typeof value === 'object');
const DEFERRABLE = either(FLAG, oneOf('immediate', 'deferred'));
const ACTION = oneOf('CASCADE', 'RESTRICT', 'SET NULL', 'SET DEFAULT', 'NO ACTION');
const TARGET = either(NAME, FUNCTION);
const EVENT = oneOf('INSERT', 'UPDATE', 'DELETE', 'TRUNCATE');
const COLUMN_LIST = expecting(
  'a list of one column or more',
  (value) => Array.isArray(value) && value.length > 0 && NAMES.accepts(value),
);

export const VALUES = either(STRINGS, expecting('an enum', isRecord));

export const SEQUENCE: ShapeOf<SequenceSettings> = {
  startWith: BIG_INTEGER,
  incrementBy: BIG_INTEGER,
  minValue: BIG_INTEGER,
  maxValue: BIG_INTEGER,
  cache: BIG_INTEGER,
  isCycle: FLAG,
};

const TYPE: ShapeOf<TypeOptions> = {
  type: SQL,
  length: INTEGER,
  precision: INTEGER,
  scale: INTEGER,
  isUnsigned: FLAG,
  isZerofill: FLAG,
  displayWidth: INTEGER,
  isAutoIncrement: FLAG,
  values: VALUES,
  charset: NAME,
  collation: NAME,
};

const COLUMN: ShapeOf<ColumnOptions> = {
  ...TYPE,
  ...SEQUENCE,
  dataType: SQL,
  array: FLAG,
  nullable: FLAG,
  defaultValue: ANYTHING,
  onUpdate: SQL,
  primary: FLAG,
  unique: FLAG,
  nullsNotDistinct: FLAG,
  check: CONDITION,
  nameOfCheckConstraint: NAME,
  enumName: NAME,
  enumSchema: NAME,
  always: FLAG,
  sequenceName: NAME,
  sequenceType: NAME,
  comment: TEXT,
};

const NAMING = { name: NAME, renamedFrom: NAME };

/** The decorators that make a property a column. */
export const COLUMN_DECORATORS: Readonly<Partial<Record<string, Shape>>> = {
  Column: { ...NAMING, options: nested(COLUMN) },
  PrimaryGeneratedColumn: { ...NAMING, ...COLUMN },
  ComputedColumn: { ...NAMING, ...COLUMN, calculate: required(SQL), stored: FLAG },
  String: TYPE,
  Integer: TYPE,
  Numeric: TYPE,
  Float: TYPE,
  Boolean: TYPE,
};

const TABLE_OPTIONS: ShapeOf<Api.TableOptions> = {
  schema: NAME,
  primaryKeys: NAMES,
  primaryKeyName: NAME,
  unique: OBJECTS,
  checkConstraint: OBJECTS,
  underscored: FLAG,
  rowSecurity: either(FLAG, oneOf('forced')),
  comment: TEXT,
  engine: NAME,
  charset: NAME,
  collation: NAME,
  rowFormat: NAME,
  partitionBy: NAME,
  partitions: PARTITIONS,
  storage: NAME,
};

export const TABLE: ShapeOf<Api.TableSettings> = { ...NAMING, options: nested(TABLE_OPTIONS) };

export const UNIQUE: ShapeOf<Api.UniqueSettings> = {
  name: NAME,
  columns: required(COLUMN_LIST),
  nullsNotDistinct: FLAG,
  deferrable: DEFERRABLE,
};

export const CHECK: ShapeOf<Api.CheckSettings> = { name: NAME, check: required(CONDITION) };

export const VIEW: ShapeOf<Api.ViewSettings> = {
  name: NAME,
  schema: NAME,
  sql: required(SQL),
  materialized: FLAG,
  security: oneOf('definer', 'invoker'),
  checkOption: oneOf('LOCAL', 'CASCADED'),
  algorithm: oneOf('UNDEFINED', 'MERGE', 'TEMPTABLE'),
};

const INDEX_OPTIONS: ShapeOf<Api.IndexOptions> = {
  isUnique: FLAG,
  nullsNotDistinct: FLAG,
  condition: CONDITION,
  included: NAMES,
  isHash: FLAG,
  isGin: FLAG,
  isGist: FLAG,
  isSpgist: FLAG,
  isBrin: FLAG,
  isFulltext: FLAG,
  isSpatial: FLAG,
  method: NAME,
  storage: NAME,
  comment: TEXT,
};

export const INDEX: ShapeOf<Api.IndexSettings> = {
  indexName: NAME,
  columns: expecting('a list', Array.isArray),
  options: nested(INDEX_OPTIONS),
};

export const INDEX_COLUMN: ShapeOf<Api.IndexColumn> = {
  name: NAME,
  expression: SQL,
  order: oneOf('ASC', 'DESC'),
  length: expecting('a positive whole number', (value) => INTEGER.accepts(value) && Number(value) > 0),
  nulls: oneOf('FIRST', 'LAST'),
  opclass: NAME,
  collation: NAME,
};

export const TRIGGER: ShapeOf<Api.TriggerSettings> = {
  name: NAME,
  timing: required(oneOf('BEFORE', 'AFTER')),
  event: required(either(EVENT, listOf(EVENT, 'a list of them'))),
  columns: NAMES,
  perStatement: FLAG,
  when: CONDITION,
  triggerFunction: SQL,
  functions: either(FUNCTION, expecting('an object', isRecord)),
  functionName: NAME,
  triggerFunctionName: NAME,
  triggerFunctionSchema: NAME,
  arguments: STRINGS,
};

export const CONSTRAINT: ShapeOf<ConstraintOptions> = {
  name: NAME,
  onDelete: ACTION,
  onUpdate: ACTION,
  deferrable: DEFERRABLE,
};

export const FOREIGN_KEY: ShapeOf<ForeignKeySettings> = {
  ...CONSTRAINT,
  table: required(TARGET),
  key: either(NAME, COLUMN_LIST),
  columns: COLUMN_LIST,
};

export const RELATION: ShapeOf<RelationSettings> = {
  ...CONSTRAINT,
  table: TARGET,
  foreignKey: required(either(NAME, COLUMN_LIST)),
  referenceColumn: either(NAME, COLUMN_LIST),
};

export const MANY_TO_MANY: ShapeOf<ManyToManySettings> = {
  table: TARGET,
  foreignKey: required(NAME),
  referencedColumn: NAME,
  through: NAME,
};
