import type { SchemaObject } from '../../../ingot/objects';
import { Cursor } from '../../../sql/cursor';
import { textOf } from '../../../sql/tokens';
import type { CarryingRules } from '../../shared/carrying/marks';
import { statement, type PlannedStep } from '../../shared/ddl/planned-step';
import { commentOn } from '../ddl/alter-table';
import { quoteName, quoteQualified } from '../quote';
import { subjectOf } from './subjects';

export const CARRYING: CarryingRules = {
  kinds: [
    'view',
    'routine',
    'enum',
    'domain',
    'composite',
    'trigger',
    'policy',
    'index',
    'primaryKey',
    'unique',
    'column',
  ],
  subjectOf,
  disown,
};

function disown(former: SchemaObject, next: SchemaObject): PlannedStep[] {
  if (former.kind === 'sql' && next.kind === 'sql') {
    const [old = '', now = ''] = [former.definition.up[0], next.definition.up[0]];
    const options = viewOptionsIn(old).filter((option) => !viewOptionsIn(now).includes(option));
    return options.length === 0 ? [] : [statement(`ALTER ${subjectOf(old)?.title} RESET (${options.join(', ')})`)];
  }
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

/** The names of the options that a `CREATE VIEW` sets. */
function viewOptionsIn(sql: string): string[] {
  if (subjectOf(sql)?.kind !== 'view') return [];
  const cursor = Cursor.over(sql, 'standard');
  const head = new Cursor(cursor.until('as'));
  const listed = head.seek('with') ? new Cursor(head.skip().slice(1, -1)).split(',') : [];
  return [
    ...listed.map((tokens) => textOf(new Cursor(tokens).until('='), sql).toLowerCase()),
    ...(cursor.seek('check option') ? ['check_option'] : []),
  ];
}
