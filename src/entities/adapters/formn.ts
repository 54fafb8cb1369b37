import type { WrittenType } from '../../dialects/shared/schema/type-system';
import { designTypeOf } from '../../loader/run/decorator-runtime';
import { lineageOf, type Annotation, type EntityClass } from '../annotations';
import type { ColumnDraft, LinkDraft, TableDraft } from '../draft';
import { DeclaredTypes, sqlTypeFor } from './declared-types';
import { FLAG, IGNORED, INTEGER, NAME, TEXT, describeOrigin, readOptions } from './options';
import { classFrom, selectedPairs } from './selectors';
import {
  classAnnotation,
  propertiesOf,
  recorders,
  reportTableless,
  type Adapter,
  type DraftContext,
} from './vocabulary';

const VOCABULARY = 'formn';

interface ColumnOptions {
  readonly name?: string;
  readonly isPrimary?: boolean;
  readonly isGenerated?: boolean;
  readonly hasDefault?: boolean;
  readonly isNullable?: boolean;
  readonly maxLength?: number;
  readonly sqlDataType?: string;
}

interface Context extends DraftContext {
  readonly types: DeclaredTypes;
}

const TABLE = { name: TEXT, schema: NAME };
const COLUMN = {
  name: TEXT,
  isPrimary: FLAG,
  isGenerated: FLAG,
  hasDefault: FLAG,
  isNullable: FLAG,
  maxLength: INTEGER,
  sqlDataType: NAME,
  converter: IGNORED,
};

const HOLDERS: Readonly<Partial<Record<string, LinkDraft['holder']>>> = {
  ManyToOne: 'here',
  OneToMany: 'there',
  OneToOne: 'either',
};

function draftTable(entity: EntityClass, origin: Annotation, context: Context): TableDraft {
  const { name, schema } =
    readOptions<{ name?: string; schema?: string }>(origin.args[0], TABLE, origin, context.report) ?? {};
  const annotations = [...propertiesOf(entity, VOCABULARY).values()].flat();
  return {
    origin,
    entity,
    schema,
    name: name || entity.name,
    className: entity.name,
    columns: annotations.filter(({ decorator }) => decorator === 'Column').map((each) => draftColumn(each, context)),
    relations: annotations.flatMap((each) => draftRelation(each, context) ?? []),
  };
}

function draftColumn(origin: Annotation, context: Context): ColumnDraft {
  const { report } = context;
  const { property = '' } = origin;
  const options = readOptions<ColumnOptions>(origin.args[0], COLUMN, origin, report) ?? {};
  const { isPrimary: primary, isGenerated } = options;
  return {
    origin,
    property,
    primary,
    name: options.name || property,
    type: typeOf(options, origin, context),
    nullable: primary || isGenerated ? false : options.isNullable,
    generated: isGenerated ? {} : undefined,
    hasUnstatedDefault: options.hasDefault && !isGenerated,
  };
}

function typeOf(
  { sqlDataType, maxLength }: ColumnOptions,
  origin: Annotation,
  { report, types }: Context,
): WrittenType | undefined {
  const [owner, property = ''] = [origin.owner as EntityClass, origin.property];
  const name =
    sqlDataType ?? sqlTypeFor(designTypeOf(owner.prototype, property)) ?? sqlTypeFor(types.of(owner, property));
  if (!name)
    return report.error(
      origin,
      `${describeOrigin(origin)} needs a sqlDataType: its TypeScript type does not tell one.`,
    );
  // For a text or a blob, maxLength only repeats the type's own limit.
  return { name, length: /^[^(]*(?:char|binary|^bit)[^(]*$/i.test(name) ? maxLength : undefined };
}

function draftRelation(origin: Annotation, { report, foreignKeys }: DraftContext): LinkDraft | undefined {
  const { decorator, property = '', args } = origin;
  const holder = HOLDERS[decorator];
  if (!holder) return undefined;
  const constraint = foreignKeys ? {} : undefined;
  return report.attempt(origin, describeOrigin(origin), () => {
    return {
      kind: 'link',
      origin,
      property,
      target: classFrom(args[0]),
      ...selectedPairs(args[1]),
      many: holder === 'there',
      holder,
      constraint,
    };
  });
}

/** A subclass may map its parent's table again, with more columns. It then stands for both. */
function withoutSuperseded(tables: readonly TableDraft[]): TableDraft[] {
  const byClass = new Map(tables.map((table) => [table.entity, table]));
  const heirs = new Map<unknown, EntityClass>();
  for (const { entity, name, schema } of tables) {
    for (const base of entity ? lineageOf(entity).slice(0, -1) : []) {
      if (entity && byClass.get(base)?.name === name && byClass.get(base)?.schema === schema) heirs.set(base, entity);
    }
  }
  return tables
    .filter((table) => !heirs.has(table.entity))
    .map((table) => ({
      ...table,
      relations: table.relations?.map((each) => ({ ...each, target: heirs.get(each.target) ?? each.target })),
    }));
}

export const ADAPTER: Adapter = {
  exports: recorders(VOCABULARY, 'Table', 'Column', 'ManyToOne', 'OneToMany', 'OneToOne'),
  draft(classes, given, sources) {
    const context = { ...given, types: new DeclaredTypes(sources) };
    reportTableless(classes, VOCABULARY, 'Table', given.report);
    const tables = classes.flatMap((entity) => {
      const origin = classAnnotation(entity, VOCABULARY, 'Table');
      return origin ? draftTable(entity, origin, context) : [];
    });
    return { tables: withoutSuperseded(tables) };
  },
};
