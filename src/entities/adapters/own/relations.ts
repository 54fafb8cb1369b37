import type { Annotation } from '../../annotations';
import type {
  ConstraintOptions,
  ForeignKeySettings,
  ManyToManySettings,
  ReferentialActionName,
  RelationSettings,
  TableReference,
} from '../../decorators/relation-options';
import type { ConstraintDraft, ForeignKeyDraft, RelationDraft, TableDraft, TableTarget } from '../../draft';
import type { Report } from '../../report';
import { describeOrigin, readOptions } from '../options';
import { classFrom, selectedPairs } from '../selectors';
import { CONSTRAINT, FOREIGN_KEY, MANY_TO_MANY, RELATION } from './shapes';
import { deferrableOf, upper } from './values';

/** `column` is the one that the decorator is on, if any. */
export function draftForeignKey(
  origin: Annotation,
  column: string | undefined,
  report: Report,
): ForeignKeyDraft | undefined {
  const settings = readOptions<ForeignKeySettings>(origin.args[0], FOREIGN_KEY, origin, report);
  const target = settings && targetOf(settings.table, origin, report);
  if (!settings || !target) return undefined;
  const columns = settings.columns ?? (column === undefined ? undefined : [column]);
  if (!columns) return report.error(origin, `${describeOrigin(origin)} needs \`columns\`, or to be on a column.`);
  const referencedColumns = settings.key === undefined ? undefined : [settings.key].flat();
  return { origin, columns, target, referencedColumns, ...constraintOf(settings) };
}

export function draftRelation(origin: Annotation, property: string, report: Report): RelationDraft | undefined {
  if (origin.decorator === 'ManyToMany') return manyToMany(origin, property, report);
  return typeof origin.args[0] === 'function'
    ? typedRelation(origin, property, report)
    : namedRelation(origin, property, report);
}

function manyToMany(origin: Annotation, property: string, report: Report): RelationDraft | undefined {
  const settings = readOptions<ManyToManySettings>(origin.args[0], MANY_TO_MANY, origin, report);
  const target = settings && targetOf(settings.table ?? property, origin, report);
  if (!settings || !target) return undefined;
  const { foreignKey: column, referencedColumn, through } = settings;
  return { kind: 'manyToMany', origin, property, target, column, referencedColumn, through };
}

function typedRelation(origin: Annotation, property: string, report: Report): RelationDraft | undefined {
  const [thunk, selector, options] = origin.args;
  const constraint = constraintOf(readOptions<ConstraintOptions>(options, CONSTRAINT, origin, report) ?? {});
  const [many, unique] = [origin.decorator === 'OneToMany', origin.decorator === 'OneToOne'];
  const holder = many ? 'there' : unique ? 'either' : 'here';
  return report.attempt(origin, describeOrigin(origin), () => {
    return {
      kind: 'link',
      origin,
      property,
      target: classFrom(thunk),
      ...selectedPairs(selector),
      many,
      unique,
      holder,
      constraint,
    };
  });
}

function namedRelation(origin: Annotation, property: string, report: Report): RelationDraft | undefined {
  const settings = readOptions<RelationSettings>(origin.args[0], RELATION, origin, report);
  const target = settings && targetOf(settings.table ?? property, origin, report);
  if (!settings || !target) return undefined;
  const { foreignKey, referenceColumn } = settings;
  const end = { origin, property, target, constraint: constraintOf(settings) };
  const [columns, referenced] = [
    [foreignKey].flat(),
    referenceColumn === undefined ? undefined : [referenceColumn].flat(),
  ];
  if (origin.decorator !== 'OneToMany') {
    const unique = origin.decorator === 'OneToOne';
    return { kind: 'link', ...end, many: false, holder: 'here', here: columns, there: referenced, unique };
  }
  return typeof foreignKey === 'string' && typeof referenceColumn !== 'object'
    ? { kind: 'oneToMany', ...end, foreignKey, referenceColumn }
    : { kind: 'link', ...end, many: true, holder: 'there', here: referenced, there: columns };
}

function targetOf(table: TableReference, origin: Annotation, report: Report): TableTarget | undefined {
  return typeof table === 'string' ? table : report.attempt(origin, describeOrigin(origin), () => classFrom(table));
}

function constraintOf({ name, onDelete, onUpdate, deferrable }: ConstraintOptions): ConstraintDraft {
  return { name, onDelete: actionOf(onDelete), onUpdate: actionOf(onUpdate), deferrable: deferrableOf(deferrable) };
}

function actionOf(written: ReferentialActionName | undefined): ConstraintDraft['onDelete'] {
  const action = written && upper(written);
  return action === 'NO ACTION' ? undefined : action;
}

/** Where RESTRICT is another word for the default action, writing it must change nothing. */
export function withoutRestrict(table: TableDraft): TableDraft {
  const plain = <Key extends ConstraintDraft>(key: Key): Key => ({
    ...key,
    onDelete: key.onDelete === 'RESTRICT' ? undefined : key.onDelete,
    onUpdate: key.onUpdate === 'RESTRICT' ? undefined : key.onUpdate,
  });
  const relations = table.relations?.map((each) =>
    each.kind !== 'manyToMany' && each.constraint ? { ...each, constraint: plain(each.constraint) } : each,
  );
  return { ...table, foreignKeys: table.foreignKeys?.map(plain), relations };
}
