import type { Ingot, Routine } from '../../ingot/ingot';
import { keyOf, memberKey, tableKey, type ObjectKey } from '../../ingot/object-keys';
import { describeObject, objectsOf } from '../../ingot/objects';
import type { Table } from '../../ingot/table';
import { validateIngot } from '../../ingot/validate';
import type { RenameHint } from '../../plan/questioner';
import type { Drafted, Origin, SchemaDraft } from '../draft';
import type { EntityModel } from '../model';
import type { Report } from '../report';
import { contextFor, type Context, type LowerOptions } from './context';
import { checkForeignTypes } from './foreign-types';
import { lowerAccess } from './grants';
import { looseObjects } from './loose-objects';
import { modelsIn } from './models';
import { Namer } from './namer';
import { openSchema } from './open-schema';
import type { OpenTable } from './open-table';
import { readingsOf, type Readings } from './readings';
import { TableCloser } from './table-closer';

export interface LoweredSchema {
  readonly ingot: Ingot;
  readonly hints: readonly RenameHint[];
  readonly readings: Readings;
  models(): EntityModel[];
  originOf(key: ObjectKey): Origin | undefined;
}

/** Makes one ingot of the vocabularies' drafts. It is valid only if the report has no errors afterwards. */
export function lowerSchema(drafts: readonly SchemaDraft[], options: LowerOptions, report: Report): LoweredSchema {
  const context = contextFor(options, report);
  const schema = openSchema(drafts, context);
  const { draft, tables: all, enums } = schema;
  const open = all.filter((table) => !context.isIgnored(table.name));
  const namer = new Namer(draft, open, context);
  const closers = open.map((table) => new TableCloser(table, namer, enums, context));
  const tables = closers.map((closer) => closer.close());
  const routines: Drafted<Routine>[] = [...draft.routines, ...closers.flatMap((closer) => closer.routines)];
  const origins = new Map<ObjectKey, Origin>();
  const ingot = {
    tables,
    ...looseObjects({ ...draft, enums: enums.all, routines, grants: [] }, origins, context),
    ...lowerAccess(draft.grants, tables, options.roles ?? [], origins, context),
  };

  let isIndexed = false;
  const originOf = (key: ObjectKey): Origin | undefined => {
    if (!isIndexed) open.forEach((table, i) => indexOrigins(table, closers[i], origins));
    isIndexed = true;
    return origins.get(key);
  };
  checkForeignTypes(open, draft, ingot, context);
  for (const { key, message } of validateIngot(ingot, context.capabilities, context.isIgnored))
    report.error(originOf(key), message);
  checkAgainstEngine(ingot, originOf, context);
  return {
    ingot,
    hints: open.flatMap(hintsOf),
    readings: readingsOf(open),
    models: () => modelsIn(schema, context),
    originOf,
  };
}

function indexOrigins(
  { name, draft }: OpenTable,
  closer: TableCloser | undefined,
  origins: Map<ObjectKey, Origin>,
): void {
  origins.set(tableKey(name), draft.origin);
  origins.set(memberKey('rowSecurity', name, ''), draft.origin);
  origins.set(memberKey('primaryKey', name, ''), (draft.columns.find((column) => column.primary) ?? draft).origin);
  for (const each of draft.partitions ?? []) origins.set(memberKey('partition', name, each.name), draft.origin);
  for (const column of draft.columns) origins.set(memberKey('column', name, column.name), column.origin);
  for (const { kind, name: member, origin } of closer?.origins ?? []) {
    origins.set(memberKey(kind, name, member), origin);
    if (kind === 'foreignKey') origins.set(memberKey('index', name, member), origin);
  }
}

function checkAgainstEngine(
  ingot: Ingot,
  originOf: LoweredSchema['originOf'],
  { conventions, capabilities, report }: Context,
): void {
  let [table, position]: [Table | undefined, number] = [undefined, 0];
  for (const object of objectsOf(ingot)) {
    if (object.kind === 'table') table = ingot.tables[position++];
    const hasSchema = !capabilities.schemas && 'schema' in object.definition && object.definition.schema !== undefined;
    for (const reason of [
      hasSchema && `${conventions.label} has no schemas.`,
      ...conventions.refusals(object, table),
    ]) {
      if (reason) report.error(originOf(keyOf(object)), `${describeObject(object)}: ${reason}`);
    }
    for (const doubt of conventions.doubts(object)) {
      if (doubt) report.warn(originOf(keyOf(object)), `${describeObject(object)}: ${doubt}`);
    }
  }
}

function hintsOf({ name: table, draft }: OpenTable): RenameHint[] {
  const columns = draft.columns.flatMap(({ name, renamedFrom: from }) =>
    from === undefined ? [] : [{ table, column: name, from }],
  );
  return draft.renamedFrom === undefined ? columns : [{ table, from: draft.renamedFrom }, ...columns];
}
