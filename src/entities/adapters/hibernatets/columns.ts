import type { Dialect } from '../../../dialects/dialect';
import type { WrittenType } from '../../../dialects/shared/schema/type-system';
import type { Annotation } from '../../annotations';
import type { ColumnDraft } from '../../draft';
import { ANYTHING, FLAG, IGNORED, oneOf, readOptions } from '../options';
import { rawDefault } from '../raw-default';
import { perEngine, type DraftContext } from '../vocabulary';

export const VOCABULARY = 'hibernatets';

export interface ColumnOptions {
  readonly type?: 'text' | 'number' | 'boolean' | 'date' | 'binding';
  readonly size?: 'small' | 'medium' | 'large';
  readonly nullable?: boolean;
  readonly default?: unknown;
  readonly strategy?: 'auto-increment' | 'custom';
}

export const COLUMN = {
  type: oneOf('text', 'number', 'boolean', 'date', 'binding'),
  size: oneOf('small', 'medium', 'large'),
  nullable: FLAG,
  default: ANYTHING,
  transformations: IGNORED,
};

const PRIMARY = { ...COLUMN, strategy: oneOf('auto-increment', 'custom') };
const TEXT_TYPES = { small: 'varchar(512)', medium: 'varchar(2048)', large: 'mediumtext' };
const NUMBER_TYPES = { small: 'int', medium: 'mediumint', large: 'bigint' };

/** What a `binding` is until a mapping gives it the type of a key. */
export const UNBOUND: WrittenType = { name: 'bigint' };

/** Of `@column` or `@primary`. */
export function draftColumn(origin: Annotation, { report, dialect }: DraftContext): ColumnDraft {
  const isKey = origin.decorator === 'primary';
  const options = readOptions<ColumnOptions>(origin.args[0], isKey ? PRIMARY : COLUMN, origin, report) ?? {};
  const { property = '' } = origin;
  if (!isKey) return columnFrom(origin, property, options, dialect);
  const isCustom = options.strategy === 'custom';
  const type = isCustom ? ({ type: 'text' } as const) : ({ type: 'number', size: 'large' } as const);
  const column = columnFrom(origin, property, { ...options, ...type, nullable: false }, dialect);
  return { ...column, primary: true, generated: isCustom ? undefined : {} };
}

export function columnFrom(origin: Annotation, name: string, options: ColumnOptions, dialect: Dialect): ColumnDraft {
  const { nullable, default: value } = options;
  const given = typeof value === 'string' ? rawDefault(value) : ({ kind: 'value', value } as const);
  return { origin, name, property: name, type: typeOf(options, dialect), nullable, default: given };
}

export function isText(column: ColumnDraft | undefined): boolean {
  return Object.values(TEXT_TYPES).includes(column?.type?.name ?? '');
}

function typeOf({ type = 'text', size }: ColumnOptions, dialect: Dialect): WrittenType {
  if (type === 'number') return { name: NUMBER_TYPES[size ?? 'medium'] };
  if (type === 'boolean') return { name: perEngine(dialect, 'bit(1)', 'tinyint') };
  if (type === 'date') return { name: perEngine(dialect, 'timestamptz', 'datetime') };
  return type === 'binding' ? UNBOUND : { name: TEXT_TYPES[size ?? 'small'] };
}
