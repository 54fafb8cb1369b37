import { rowSecurityOf } from '../../../ingot/access';
import { annotationsOf, lineageOf, type Annotation, type EntityClass } from '../../annotations';
import { OWN_VOCABULARY } from '../../decorators/decorators';
import type {
  CheckSettings,
  TableOptions,
  TableSettings,
  UniqueSettings,
  ViewSettings,
} from '../../decorators/table-options';
import type {
  CheckDraft,
  ColumnDraft,
  ForeignKeyDraft,
  IndexDraft,
  PolicyDraft,
  RelationDraft,
  TableDraft,
  TriggerDraft,
  UniqueDraft,
  ViewDraft,
} from '../../draft';
import type { Report } from '../../report';
import { describeOrigin, readOptions } from '../options';
import { classAnnotation, propertiesOf, snakeCase } from '../vocabulary';
import { draftPolicy } from './access';
import { draftColumn } from './columns';
import { draftIndex } from './indexes';
import { draftPartitions } from './partitions';
import { draftForeignKey, draftRelation } from './relations';
import { CHECK, COLUMN_DECORATORS, TABLE, UNIQUE, VIEW } from './shapes';
import { draftTrigger } from './triggers';
import { conditionOf, deferrableOf, flag, textOf, upper } from './values';

interface Members {
  readonly columns: ColumnDraft[];
  readonly uniques: UniqueDraft[];
  readonly checks: CheckDraft[];
  readonly indexes: IndexDraft[];
  readonly foreignKeys: ForeignKeyDraft[];
  readonly triggers: TriggerDraft[];
  readonly policies: PolicyDraft[];
  readonly relations: RelationDraft[];
}

const RELATIONS: ReadonlySet<string> = new Set(['ManyToOne', 'OneToMany', 'OneToOne', 'ManyToMany']);

const VIEW_MEMBER = 'a view has no constraints, indexes or triggers. defineSql can add one.';
const VIEW_POLICY = `a view has no policies. With \`security: 'invoker'\`, those of its tables apply.`;

const unchanged = (name: string): string => name;

export function draftTable(entity: EntityClass, origin: Annotation, report: Report): TableDraft {
  const { name, renamedFrom, options = {} } = readOptions<TableSettings>(origin.args[0], TABLE, origin, report) ?? {};
  const { schema, comment, engine, charset, collation, rowFormat, primaryKeys, primaryKeyName } = options;
  const nameFor = options.underscored ? snakeCase : unchanged;
  const members = membersOf(entity, nameFor, report);
  members.uniques.push(...uniquesOf(options, origin, report));
  members.checks.push(...checksOf(options, origin, report));
  const primaryKey = { name: primaryKeyName, columns: primaryKeys?.length ? primaryKeys : undefined };
  const head = {
    schema,
    name: name ?? nameFor(entity.name),
    className: entity.name,
    comment,
    engine,
    charset,
    collation,
    rowFormat,
    partitionBy: options.partitionBy?.trim(),
    partitions: draftPartitions(options, origin, report),
    storage: options.storage,
  };
  const rowSecurity = options.rowSecurity ? rowSecurityOf(options.rowSecurity !== true) : undefined;
  return { origin, entity, renamedFrom, ...head, primaryKey, rowSecurity, ...members };
}

export function draftView(entity: EntityClass, origin: Annotation, report: Report): ViewDraft | undefined {
  const settings = readOptions<ViewSettings>(origin.args[0], VIEW, origin, report);
  if (!settings) return undefined;
  const { columns, relations: _, ...others } = membersOf(entity, unchanged, report);
  for (const member of Object.values(others).flat()) {
    report.error(
      member.origin,
      `${describeOrigin(member.origin)}: ${member.origin.decorator === 'Policy' ? VIEW_POLICY : VIEW_MEMBER}`,
    );
  }
  const { name = entity.name, schema, security = 'definer', checkOption } = settings;
  const algorithm = upper(settings.algorithm ?? 'UNDEFINED');
  return {
    origin,
    entity,
    columns,
    schema,
    name,
    className: entity.name,
    sql: textOf(settings.sql),
    materialized: flag(settings.materialized),
    security: upper(security) === 'INVOKER' ? 'invoker' : undefined,
    checkOption: checkOption && upper(checkOption),
    algorithm: algorithm === 'UNDEFINED' ? undefined : algorithm,
  };
}

function membersOf(entity: EntityClass, nameFor: (name: string) => string, report: Report): Members {
  const members: Members = {
    columns: [],
    uniques: [],
    checks: [],
    indexes: [],
    foreignKeys: [],
    triggers: [],
    policies: [],
    relations: [],
  };
  const add = <Item>(list: Item[], item: Item | undefined): void => void (item && list.push(item));
  const read = (annotation: Annotation, column?: string): void => {
    const { decorator, property } = annotation;
    const belongsToProperty = RELATIONS.has(decorator) || decorator in COLUMN_DECORATORS;
    if (decorator === 'Index') add(members.indexes, draftIndex(annotation, column, report));
    else if (decorator === 'ForeignKey') add(members.foreignKeys, draftForeignKey(annotation, column, report));
    else if (belongsToProperty === (property === undefined)) {
      report.error(
        annotation,
        `${describeOrigin(annotation)} belongs on a ${belongsToProperty ? 'property' : 'class'}.`,
      );
    } else if (decorator === 'Trigger') add(members.triggers, draftTrigger(annotation, report));
    else if (decorator === 'Policy') add(members.policies, draftPolicy(annotation, report));
    else if (property !== undefined && RELATIONS.has(decorator))
      add(members.relations, draftRelation(annotation, property, report));
  };
  for (const [property, annotations] of propertiesOf(entity, OWN_VOCABULARY)) {
    const drafted = draftColumn(property, annotations, nameFor, report);
    add(members.columns, drafted?.column);
    add(members.uniques, drafted?.unique);
    add(members.checks, drafted?.check);
    for (const annotation of annotations) read(annotation, drafted?.column.name);
  }
  for (const annotation of classAnnotationsOf(entity)) read(annotation);
  return members;
}

/** From the top down. A base that is a table itself keeps its indexes and triggers: their names could not be used twice. */
export function classAnnotationsOf(entity: EntityClass): Annotation[] {
  return lineageOf(entity)
    .filter((each) => each === entity || !classAnnotation(each, OWN_VOCABULARY, 'Table'))
    .flatMap((each) => annotationsOf(each).toReversed())
    .filter(({ vocabulary, property }) => vocabulary === OWN_VOCABULARY && property === undefined);
}

function uniquesOf({ unique = [] }: TableOptions, origin: Annotation, report: Report): UniqueDraft[] {
  const isList = Array.isArray(unique) && !unique.some((each) => typeof each === 'string');
  return ((isList ? unique : [unique]) as unknown[]).flatMap((each) => {
    const settings = readOptions<UniqueSettings>(
      Array.isArray(each) ? { columns: each } : each,
      UNIQUE,
      origin,
      report,
    );
    if (!settings) return [];
    const { name, columns, nullsNotDistinct, deferrable } = settings;
    return { origin, name, columns, nullsNotDistinct: flag(nullsNotDistinct), deferrable: deferrableOf(deferrable) };
  });
}

function checksOf({ checkConstraint = [] }: TableOptions, origin: Annotation, report: Report): CheckDraft[] {
  return [checkConstraint].flat().flatMap((each) => {
    const settings = readOptions<CheckSettings>(each, CHECK, origin, report);
    return settings ? { origin, name: settings.name, condition: conditionOf(settings.check) } : [];
  });
}
