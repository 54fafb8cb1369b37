import type { Annotation, EntityClass } from '../../annotations';
import type { ColumnDraft, DefaultDraft, LinkDraft, Origin, QueryDraft, SchemaDraft, TableDraft } from '../../draft';
import { ANYTHING, FLAG, NAME, describeOrigin, either, expecting, readOptions, required } from '../options';
import { classFrom } from '../selectors';
import { perEngine, type DraftContext } from '../vocabulary';
import { isBinaryText, isDataType, writtenType, type DataType } from './data-types';

export const VOCABULARY = '@phrasecode/odata';

/** A class, and the uses of the library's decorators on it. */
export interface DeclaredModel {
  readonly entity: EntityClass;
  readonly table?: Annotation;
  readonly members: readonly Annotation[];
}

interface TableOptions {
  readonly tableName?: string;
  readonly underscored?: boolean;
  readonly timestamps?: boolean;
}

interface ColumnOptions {
  readonly dataType: DataType | string;
  readonly field?: string;
  readonly isPrimaryKey?: boolean;
  readonly isAutoIncrement?: boolean;
  readonly isNullable?: boolean;
  readonly isUnique?: boolean;
  readonly defaultValue?: unknown;
}

const TABLE = { tableName: NAME, underscored: FLAG, timestamps: FLAG };
const COLUMN = {
  dataType: required(either(expecting('one of DataTypes', isDataType), NAME)),
  field: NAME,
  isPrimaryKey: FLAG,
  isAutoIncrement: FLAG,
  isNullable: FLAG,
  isUnique: FLAG,
  defaultValue: ANYTHING,
};
const RELATION = {
  relation: required(expecting('a list of one pair or more', (value) => Array.isArray(value) && value.length > 0)),
};
const PAIR = { foreignKey: required(NAME), sourceKey: required(NAME) };

type Column = ColumnDraft & { readonly isUnique?: boolean };

export function draftModels(models: readonly DeclaredModel[], context: DraftContext): SchemaDraft {
  return {
    tables: models.filter(({ entity }) => !isQuery(entity)).map((model) => draftTable(model, context)),
    queries: models.filter(({ entity }) => isQuery(entity)).map((model) => draftQuery(model, context)),
  };
}

function isQuery(entity: EntityClass): boolean {
  return Reflect.get(entity, 'isCustomQuery') === true;
}

function draftTable({ entity, table: annotation, members }: DeclaredModel, context: DraftContext): TableDraft {
  const origin: Origin = annotation ?? { owner: entity };
  const options = readOptions<TableOptions>(annotation?.args[0], TABLE, origin, context.report) ?? {};
  if (options.timestamps) {
    context.report.warn(
      origin,
      `${describeOrigin(origin)} has timestamps, which adds no columns, as in the library. Declare them with @Column.`,
    );
  }
  const nameFor = (name: string): string =>
    options.underscored ? name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toLowerCase() : name;
  const name = options.tableName ?? nameFor(entity.name);
  const declared = members.flatMap((each) =>
    each.decorator === 'Column' ? (draftColumn(each, name, nameFor, context) ?? []) : [],
  );
  const id: Column = { origin, name: 'id', property: 'id', type: { name: 'integer' }, primary: true, generated: {} };
  const columns = declared.some((column) => column.primary) ? declared : [id, ...declared];
  return {
    origin,
    entity,
    name,
    columns,
    className: entity.name,
    uniques: columns
      .filter((each) => each.isUnique && !each.primary)
      .map((each) => ({ origin: each.origin, columns: [each.name] })),
    relations: members.flatMap((each) => (each.decorator === 'Column' ? [] : (draftRelation(each, context) ?? []))),
  };
}

function draftColumn(
  origin: Annotation,
  table: string,
  nameFor: (name: string) => string,
  { dialect, report }: DraftContext,
): Column | undefined {
  const options = readOptions<ColumnOptions>(origin.args[0], COLUMN, origin, report);
  if (!options) return undefined;
  const { property = '' } = origin;
  const { field: name = nameFor(property), isPrimaryKey: primary, isAutoIncrement, isUnique } = options;
  const dataType = typeof options.dataType === 'string' ? { key: options.dataType } : options.dataType;
  if (dataType.key === 'VIRTUAL') return undefined;
  const type = report.attempt(origin, describeOrigin(origin), () => writtenType(dataType, dialect));
  return {
    origin,
    name,
    property,
    type,
    primary,
    isUnique,
    enumName: type?.name === 'ENUM' ? { name: `enum_${table}_${name}` } : undefined,
    nullable: primary || isAutoIncrement ? false : options.isNullable,
    generated: isAutoIncrement ? {} : undefined,
    default: defaultOf(options.defaultValue),
    collation: isBinaryText(dataType) ? perEngine(dialect, undefined, 'utf8mb4_bin') : undefined,
  };
}

// The client fills in a UUID, and calls a function.
function defaultOf(value: unknown): DefaultDraft | undefined {
  if (typeof value !== 'function') return { kind: 'value', value };
  return isDataType(value) && value.key === 'NOW' ? { kind: 'sql', sql: 'CURRENT_TIMESTAMP' } : undefined;
}

function draftRelation(origin: Annotation, { report, foreignKeys }: DraftContext): LinkDraft | undefined {
  const { decorator, property = '', args } = origin;
  const written = readOptions<{ relation: unknown[] }>(args[1], RELATION, origin, report)?.relation ?? [];
  const pairs = written.flatMap(
    (pair) => readOptions<{ foreignKey: string; sourceKey: string }>(pair, PAIR, origin, report) ?? [],
  );
  const target = report.attempt(origin, describeOrigin(origin), () => classFrom(args[0]));
  if (!target || pairs.length === 0 || pairs.length < written.length) return undefined;
  return {
    kind: 'link',
    origin,
    property,
    target,
    many: decorator === 'HasMany',
    here: pairs.map((pair) => pair.sourceKey),
    there: pairs.map((pair) => pair.foreignKey),
    holder: decorator === 'BelongsTo' ? 'here' : 'there',
    constraint: foreignKeys && !isQuery(target) ? {} : undefined,
  };
}

function draftQuery({ entity, members }: DeclaredModel, context: DraftContext): QueryDraft {
  const annotations = members.filter(({ decorator }) => decorator === 'Column');
  const columns = annotations.flatMap((each) => draftColumn(each, entity.name, (name) => name, context) ?? []);
  return { origin: { owner: entity }, entity, columns };
}
