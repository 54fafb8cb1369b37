import type { Capabilities } from '../ingot/capabilities';
import type { ColumnDefault, ColumnType } from '../ingot/column';
import type { Conversion } from './change';

/** All that the planner knows of an engine. */
export interface EngineRules {
  readonly capabilities: Capabilities;
  formatType(type: ColumnType): string;
  /** Whether the engine can convert the values by itself, and keep their meaning. */
  hasCast(from: ColumnType, to: ColumnType): boolean;
  /** Whether converting in place takes an UPDATE besides, which would set off triggers. */
  updatesRows(from: ColumnType, to: ColumnType, conversion: Conversion): boolean;
  /** Whether the type has a collation. */
  isText(type: ColumnType): boolean;
  /** Whether a column can be added with this default in one statement, which gives each row its value. */
  addsWith(columnDefault: ColumnDefault): boolean;
  /** Whether a `distinct` fill can give each row a value of its own. */
  canCount(type: ColumnType): boolean;
  /** The type's zero, as a literal, if it has one. */
  emptyValue(type: ColumnType): string | undefined;
}
