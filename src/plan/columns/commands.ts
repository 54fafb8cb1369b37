import type { Column } from '../../ingot/column';
import { same } from '../../ingot/equality';
import type { ChangeOf, ColumnEdit, Conversion } from '../change';

/** Where one column has to get to. */
export interface Goal {
  readonly column: Column;
  /** Present if the values have to be converted. */
  readonly conversion?: Conversion;
  /** Enum values are renamed, so a default that reads the same may mean another value. */
  readonly relabelled: boolean;
  /** Something that its default or its numbering needs is about to be dropped. */
  readonly broken: boolean;
  /** Rows without a value get one between `define` and `require`. */
  readonly filled: boolean;
}

export type Phase = ChangeOf<'alterColumn'>['phase'];

/** One kind of column change. If it is needed, it gives the edit and the fields that the edit sets. */
export type ColumnCommand = (current: Column, goal: Goal) => readonly [ColumnEdit, Partial<Column>] | false | undefined;

const stopComputing: ColumnCommand = (current, { column }) =>
  current.computed && !column.computed && [{ kind: 'stopComputing' }, { computed: undefined }];

const stopNumbering: ColumnCommand = ({ generation }, { column, broken }) =>
  generation &&
  (!column.generation || (broken && generation.kind === 'autoIncrement')) && [
    { kind: 'stopNumbering' },
    { generation: undefined },
  ];

const releaseDefault: ColumnCommand = (current, { broken }) =>
  broken && current.default?.kind === 'expression' && [{ kind: 'dropDefault' }, { default: undefined }];

// The server would keep the old default, cast to the old type, and fail or differ from a fresh database.
const dropDefault: ColumnCommand = (current, { column, conversion }) => {
  const changesKind = conversion && (conversion.kind !== 'cast' || !sameKindOfType(current, column));
  return current.default && (!column.default || changesKind) && [{ kind: 'dropDefault' }, { default: undefined }];
};

const convert: ColumnCommand = ({ nullable }, { column: { type, charset, collation }, conversion }) =>
  conversion && [
    { kind: 'convert', conversion },
    {
      type,
      charset,
      collation,
      nullable: nullable || (conversion.kind === 'discard' && conversion.value === undefined),
    },
  ];

const setDefault: ColumnCommand = (current, { column, relabelled }) =>
  column.default &&
  (relabelled || !same(current.default, column.default)) && [{ kind: 'setDefault' }, { default: column.default }];

const allowNull: ColumnCommand = (current, { column }) =>
  column.nullable && !current.nullable && [{ kind: 'allowNull' }, { nullable: true }];

const forbidNull: ColumnCommand = (current, { column, filled }) =>
  current.nullable && !column.nullable && [{ kind: 'forbidNull', filled }, { nullable: false }];

const forbidNullAtOnce: ColumnCommand = (current, goal) => !goal.filled && forbidNull(current, goal);

const changeNumbering: ColumnCommand = (current, { column: { generation } }) =>
  current.generation && !same(current.generation, generation) && [{ kind: 'changeNumbering' }, { generation }];

const startNumbering: ColumnCommand = (current, { column: { generation } }) =>
  generation && !current.generation && [{ kind: 'startNumbering' }, { generation }];

const setOnUpdate: ColumnCommand = (current, { column: { onUpdate } }) =>
  current.onUpdate !== onUpdate && [{ kind: 'setOnUpdate' }, { onUpdate }];

const setComment: ColumnCommand = (current, { column: { comment } }) =>
  current.comment !== comment && [{ kind: 'setComment' }, { comment }];

/** Each phase's commands, in the order in which a server can take them. */
export const COMMANDS: Readonly<Record<Phase, readonly ColumnCommand[]>> = {
  release: [stopComputing, stopNumbering, releaseDefault],
  define: [dropDefault, convert, setDefault, allowNull, forbidNullAtOnce, changeNumbering, setOnUpdate, setComment],
  require: [forbidNull],
  number: [startNumbering],
};

function sameKindOfType({ type: left }: Column, { type: right }: Column): boolean {
  // An interval's default keeps the old precision.
  if (left.scale === undefined && left.precision !== right.precision) return false;
  return left.name === right.name && left.array === right.array && same(left.enum, right.enum);
}
