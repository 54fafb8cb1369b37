import type { WrittenType } from '../../../dialects/shared/schema/type-system';
import type { Annotation } from '../../annotations';
import type { ColumnSettings, ComputedColumnSettings } from '../../decorators/column-options';
import { isSql } from '../../decorators/sql';
import type { CheckDraft, ColumnDraft, GenerationDraft, UniqueDraft } from '../../draft';
import type { Report } from '../../report';
import { describeOrigin, readOptions } from '../options';
import { COLUMN_DECORATORS, SEQUENCE } from './shapes';
import { conditionOf, flag, sequenceOptionsOf, textOf, valuesOf } from './values';

/** The options of all of a property's column decorators, as one. */
type Merged = Partial<ComputedColumnSettings>;

const IMPLIED_TYPES: Readonly<Partial<Record<string, string>>> = {
  String: 'VARCHAR',
  Integer: 'INTEGER',
  Numeric: 'NUMERIC',
  Float: 'DOUBLE PRECISION',
  Boolean: 'BOOLEAN',
};

const SEQUENCE_KEYS: ReadonlySet<string> = new Set([
  ...Object.keys(SEQUENCE),
  'always',
  'sequenceName',
  'sequenceType',
]);

/** A column, and the constraints that its options ask for. */
export interface DraftedColumn {
  readonly column: ColumnDraft;
  readonly unique?: UniqueDraft;
  readonly check?: CheckDraft;
}

/** Nothing, if none of the annotations makes the property a column. `nameFor` gives a column's default name. */
export function draftColumn(
  property: string,
  all: readonly Annotation[],
  nameFor: (property: string) => string,
  report: Report,
): DraftedColumn | undefined {
  const annotations = all.filter(({ decorator }) => decorator in COLUMN_DECORATORS);
  const [origin] = annotations;
  if (!origin) return undefined;
  const errors = report.errors.length;
  const options = mergeOptions(annotations, report);
  const refuse = (fault: string): undefined => report.error(origin, `${describeOrigin(origin)} ${fault}`);
  const isGeneratedKey = annotations.some(({ decorator }) => decorator === 'PrimaryGeneratedColumn');
  const implied =
    annotations.map(({ decorator }) => IMPLIED_TYPES[decorator]).find(Boolean) ??
    (isGeneratedKey ? 'INTEGER' : undefined);
  const type = writtenType(options, implied);
  if (!type && report.errors.length === errors) {
    refuse(`has no type. Give it options: { dataType: '...' }, or add a decorator such as @String or @Integer.`);
  }
  const { name = nameFor(property), defaultValue, enumName, calculate, check } = options;
  if (options.nullsNotDistinct && !options.unique) refuse('has nullsNotDistinct without `unique: true`.');
  if (options.nameOfCheckConstraint && !check) refuse('has nameOfCheckConstraint without a check.');
  if (options.enumSchema && !enumName) refuse('has enumSchema without an enumName.');

  const column: ColumnDraft = {
    origin,
    name,
    property,
    type,
    renamedFrom: options.renamedFrom,
    enumName: enumName === undefined ? undefined : { schema: options.enumSchema, name: enumName },
    nullable: options.nullable,
    primary: isGeneratedKey || options.primary,
    default: isSql(defaultValue)
      ? { kind: 'sql', sql: defaultValue.text }
      : defaultValue === undefined
        ? undefined
        : { kind: 'value', value: defaultValue },
    onUpdate: textOf(options.onUpdate),
    generated: generationOf(options, isGeneratedKey || /serial/i.test(type?.name ?? ''), refuse),
    computed: calculate === undefined ? undefined : { expression: textOf(calculate), stored: options.stored },
    charset: options.charset,
    collation: options.collation,
    comment: options.comment,
  };
  return {
    column,
    unique: options.unique ? { origin, columns: [name], nullsNotDistinct: flag(options.nullsNotDistinct) } : undefined,
    check: check
      ? { origin, column: name, name: options.nameOfCheckConstraint, condition: conditionOf(check) }
      : undefined,
  };
}

function mergeOptions(annotations: readonly Annotation[], report: Report): Merged {
  const merged: Record<string, unknown> = {};
  for (const annotation of annotations) {
    const shape = COLUMN_DECORATORS[annotation.decorator] ?? {};
    const settings = readOptions<ColumnSettings>(annotation.args[0], shape, annotation, report) ?? {};
    for (const part of [settings, settings.options ?? {}] as Record<string, unknown>[]) {
      for (const written in part) {
        if (written === 'options') continue;
        const key = written === 'dataType' ? 'type' : written;
        if (key in merged && spelling(merged[key], key) !== spelling(part[written], key)) {
          report.error(annotation, `${describeOrigin(annotation)} gives the column a second, different ${key}.`);
        }
        merged[key] = part[written];
      }
    }
  }
  return merged;
}

function spelling(value: unknown, key: string): string {
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  return key === 'type' ? text.toLowerCase() : text;
}

function writtenType(options: Merged, implied: string | undefined): WrittenType | undefined {
  const {
    type,
    length,
    precision,
    scale,
    array,
    values,
    isUnsigned: unsigned,
    isZerofill: zerofill,
    displayWidth,
  } = options;
  const name = textOf(type) ?? (values ? 'ENUM' : (implied ?? (options.enumName && 'ENUM')));
  if (name === undefined) return undefined;
  return {
    name,
    verbatim: isSql(type),
    length,
    precision,
    scale,
    array,
    values: values && valuesOf(values),
    unsigned,
    zerofill,
    displayWidth,
  };
}

function generationOf(
  options: Merged,
  isImplied: boolean,
  refuse: (fault: string) => undefined,
): GenerationDraft | undefined {
  if (isImplied || options.isAutoIncrement) {
    return {
      ...sequenceOptionsOf(options),
      name: options.sequenceName,
      type: options.sequenceType,
      always: options.always,
    };
  }
  for (const key in options) if (SEQUENCE_KEYS.has(key)) refuse(`has ${key} without \`isAutoIncrement: true\`.`);
  return undefined;
}
