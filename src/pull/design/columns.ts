import type { Column } from '../../ingot/column';
import { same } from '../../ingot/equality';
import type { SequenceOptions } from '../../ingot/ingot';
import type { Table } from '../../ingot/table';
import { wholeNumber } from '../source/literals';
import { call, orNothing, type Call, type Options } from '../source/syntax';
import { typeOptions } from './column-types';
import { defaultValueOf, withoutPrecision } from './defaults';
import type { Design } from './design';

/** A column's decorator, before its options are arranged as that decorator wants them. */
export interface ColumnDesign {
  readonly decorator: 'Column' | 'PrimaryGeneratedColumn' | 'ComputedColumn';
  readonly options: Options;
}

export function designColumn(column: Column, table: Table, design: Design): ColumnDesign {
  const { name, type, nullable, generation, computed, onUpdate, comment } = column;
  const key = table.primaryKey?.columns ?? [];
  const isSoleKey = same(key, [name]);
  const isNewUuid =
    type.name === 'uuid' && same(column.default, { kind: 'expression', sql: design.conventions.newUuid });
  const isGeneratedKey = isSoleKey && (generation !== undefined || (isNewUuid && design.conventions.ownsSequences));
  const isUsuallyNullable = !key.includes(name) && !generation;
  const options = {
    ...typeOptions(column, design),
    ...encodingOptions(column),
    primary: (isSoleKey && !isGeneratedKey) || undefined,
    nullable: nullable === isUsuallyNullable ? undefined : nullable,
    isAutoIncrement: (generation && generation.kind !== 'serial' && !isGeneratedKey) || undefined,
    ...numberingOptions(column, table, design),
    defaultValue: isGeneratedKey ? undefined : defaultValueOf(column, design),
    onUpdate: onUpdate && withoutPrecision(onUpdate),
    calculate: computed?.expression,
    stored: computed?.stored === design.conventions.storesComputed ? undefined : computed?.stored,
    comment,
  };
  return { decorator: isGeneratedKey ? 'PrimaryGeneratedColumn' : computed ? 'ComputedColumn' : 'Column', options };
}

/** `name` and `renamedFrom` may be among the options. */
export function columnDecorator({ decorator, options }: ColumnDesign): Call {
  const { name, renamedFrom, dataType, ...rest } = options;
  if (decorator === 'Column') return call(decorator, { name, renamedFrom, options: orNothing({ dataType, ...rest }) });
  if (decorator === 'ComputedColumn') return call(decorator, { name, renamedFrom, dataType, ...rest });
  const type = dataType === 'INTEGER' || dataType === 'INT' ? undefined : dataType;
  return call(decorator, { name, renamedFrom, type, ...rest });
}

/** A collation implies its character set. */
export function encodingOptions({ charset, collation }: Pick<Column, 'charset' | 'collation'>): Options {
  return { charset: collation?.split('_')[0] === charset ? undefined : charset, collation };
}

export function sequenceSettings({ start, increment, min, max, cache, cycle }: SequenceOptions): Options {
  return {
    startWith: wholeNumber(start),
    incrementBy: wholeNumber(increment),
    minValue: wholeNumber(min),
    maxValue: wholeNumber(max),
    cache: wholeNumber(cache),
    isCycle: cycle,
  };
}

function numberingOptions({ name, generation }: Column, table: Table, { derived }: Design): Options {
  if (!generation || generation.kind === 'autoIncrement') return {};
  const { sequence } = generation;
  return {
    always: generation.kind === 'identity' ? generation.always : undefined,
    sequenceName: derived.given(sequence.name, table, name, 'seq'),
    sequenceType: sequence.type?.toUpperCase(),
    ...sequenceSettings(sequence),
  };
}
