import { isInteger } from '../../dialects/shared/schema/literals';
import type { ResolvedType } from '../../dialects/shared/schema/type-system';
import type { Column, ColumnDefault, ColumnType, Generation } from '../../ingot/column';
import { UsageError } from '../../support/errors';
import type { ColumnDraft, GenerationDraft } from '../draft';
import type { Context } from './context';

/** A column whose enum still lists its values, and whose sequence has an empty name unless it was given one. */
export interface TypedColumn {
  readonly draft: ColumnDraft;
  readonly column: Column;
  /** The engine has no type of this name by itself. */
  readonly isForeign: boolean;
}

type Writable<Fields> = { -readonly [Field in keyof Fields]: Fields[Field] };

/** Stands in for a type that has been reported, so that the column causes no further errors. */
const BROKEN: ResolvedType = { type: { name: '' } };

export function typeColumn(draft: ColumnDraft, owner: string, isKey: boolean, context: Context): TypedColumn {
  const { origin, name, property, type: written } = draft;
  const subject = `${owner}.${name}`;
  const resolved = (written && context.report.attempt(origin, subject, () => context.types.resolve(written))) ?? BROKEN;
  const column: Writable<Column> = { name, type: resolved.type, nullable: !isKey && (draft.nullable ?? true) };
  if (property !== undefined) column.property = property;
  if (resolved !== BROKEN) context.report.attempt(origin, subject, () => fill(column, draft, resolved, isKey, context));
  return { draft, column, isForeign: resolved.foreign === true };
}

function fill(
  column: Writable<Column>,
  draft: ColumnDraft,
  { type, serial }: ResolvedType,
  isKey: boolean,
  context: Context,
): void {
  const { computed, onUpdate, charset, collation, comment } = draft;
  const generated = draft.generated ?? (serial && {});
  if (charset !== undefined) column.charset = charset;
  if (collation !== undefined) column.collation = collation;
  if (comment) column.comment = comment;
  if (onUpdate !== undefined) {
    const expression = context.types.expressionOf(onUpdate, type);
    column.onUpdate = expression?.kind === 'expression' ? expression.sql : onUpdate;
  }
  if (draft.enumName && type.name !== 'enum') throw new UsageError('enumName needs the type ENUM.');
  if (isKey && draft.nullable) throw new UsageError('a column of the primary key cannot be nullable.');

  const value = defaultOf(draft, type, context);
  if (computed) {
    if (value || generated) throw new UsageError('a computed column has no default and generates no values.');
    column.computed = {
      expression: computed.expression.trim(),
      stored: computed.stored ?? context.conventions.storesComputed,
    };
  } else if (generated && isUuid(draft, type)) {
    assertOnly(generated, [], 'a UUID');
    column.default = value ?? { kind: 'expression', sql: context.conventions.newUuid };
  } else if (generated) {
    if (!isInteger(type)) throw new UsageError(`only an integer or a UUID can be generated, not ${type.name}.`);
    if (value) throw new UsageError('a column that generates its values has no default.');
    // A serial is only a default, so that it alone can be nullable.
    const mayBeNull = serial && context.conventions.ownsSequences;
    if (draft.nullable && !mayBeNull) throw new UsageError('a column that generates its values cannot be nullable.');
    column.nullable = draft.nullable ?? false;
    column.generation = generationOf(generated, type, serial === true, context);
  } else if (value) column.default = value;
}

function defaultOf(draft: ColumnDraft, type: ColumnType, { types }: Context): ColumnDefault | undefined {
  const given = draft.default;
  return given?.kind === 'sql' ? types.expressionOf(given.sql, type) : types.defaultOf(given?.value, type);
}

export function isUuid(draft: ColumnDraft, type: ColumnType): boolean {
  return !type.array && draft.type?.name.trim().toLowerCase() === 'uuid';
}

function generationOf(draft: GenerationDraft, type: ColumnType, isSerial: boolean, context: Context): Generation {
  const { conventions, types } = context;
  if (!conventions.ownsSequences) {
    assertOnly(
      { ...draft, increment: draft.increment === '1' ? undefined : draft.increment },
      ['start'],
      conventions.label,
    );
    return draft.start === undefined || draft.start === '1'
      ? { kind: 'autoIncrement' }
      : { kind: 'autoIncrement', start: draft.start };
  }
  const { name = '', always, ...options } = draft;
  const ownType = options.type === undefined ? undefined : types.resolve({ name: options.type }).type.name;
  const sequence = { name, ...conventions.canonicalSequence({ ...options, type: ownType }, type.name) };
  if (!isSerial) return always ? { kind: 'identity', sequence, always } : { kind: 'identity', sequence };
  if (always)
    throw new UsageError('a serial cannot be generated always. Use an integer type, which gives an identity.');
  return { kind: 'serial', sequence };
}

const OPTION_NAMES: Readonly<Record<keyof GenerationDraft, string>> = {
  name: 'sequenceName',
  type: 'sequenceType',
  always: 'always',
  start: 'startWith',
  increment: 'incrementBy',
  min: 'minValue',
  max: 'maxValue',
  cache: 'cache',
  cycle: 'isCycle',
};

function assertOnly(draft: GenerationDraft, allowed: readonly string[], subject: string): void {
  const keys = Object.keys(draft) as (keyof GenerationDraft)[];
  const refused = keys.filter((key) => draft[key] && !allowed.includes(key)).map((key) => OPTION_NAMES[key]);
  if (refused.length > 0) throw new UsageError(`${subject} has no sequence behind it, so no ${refused.join(' or ')}.`);
}
