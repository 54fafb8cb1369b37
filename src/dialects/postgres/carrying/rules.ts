import type { SchemaObject } from '../../../ingot/objects';
import type { CarryingRules } from '../../shared/carrying/marks';
import { statement, type PlannedStep } from '../../shared/ddl/planned-step';
import { commentOn } from '../ddl/alter-table';
import { quoteName, quoteQualified } from '../quote';
import { subjectOf } from './subjects';

export const CARRYING: CarryingRules = {
  kinds: ['view', 'routine', 'trigger', 'index', 'primaryKey', 'unique', 'column'],
  subjectOf,
  disown,
};

function disown(former: SchemaObject, next: SchemaObject): PlannedStep[] {
  const lacks = (field: string): boolean =>
    Reflect.get(former.definition, field) !== undefined && Reflect.get(next.definition, field) === undefined;
  if (former.kind === 'view') {
    const options = [lacks('security') && 'security_invoker', lacks('checkOption') && 'check_option'].filter(Boolean);
    if (options.length === 0) return [];
    return [statement(`ALTER VIEW ${quoteQualified(former.definition)} RESET (${options.join(', ')})`)];
  }
  if (!lacks('comment') || (former.kind !== 'index' && former.kind !== 'column')) return [];
  const { kind, table, definition } = former;
  const title =
    kind === 'index'
      ? `INDEX ${quoteQualified({ schema: table.schema, name: definition.name })}`
      : `COLUMN ${quoteQualified(table)}.${quoteName(definition.name)}`;
  return [commentOn(title, undefined)];
}
