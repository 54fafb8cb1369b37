import type { ObjectOf } from '../../../ingot/objects';
import type { Trigger, TriggerEvent } from '../../../ingot/table';
import { Cursor } from '../../../sql/cursor';
import { unwrap } from '../../../sql/expressions';
import { textOf } from '../../../sql/tokens';
import { flag } from '../../shared/catalog/catalog-text';
import type { ObjectDdl } from '../../shared/ddl/object-ddl';
import { clauses, enclosed, statement, type PlannedStep } from '../../shared/ddl/planned-step';
import { reproducible } from '../catalog/expressions';
import { RELATIONS, type NamedRow, type Source } from '../catalog/source';
import { quoteName, quoteNames, quoteQualified, quoteText } from '../quote';

export interface TriggerRow {
  readonly oid: string;
  readonly table: string;
  readonly name: string;
  readonly definition: string;
  /** Whether the model holds all that the definition says. */
  readonly plain: boolean;
  readonly type: number;
  readonly enabled: 'O' | 'D' | 'R' | 'A';
  readonly columns?: readonly string[];
  readonly routine: NamedRow;
}

const FOR_EACH_ROW = 1;
const BEFORE = 2;
const EVENT_BITS: readonly (readonly [TriggerEvent, number])[] = [
  ['INSERT', 4],
  ['UPDATE', 16],
  ['DELETE', 8],
  ['TRUNCATE', 32],
];

export const TRIGGERS: ObjectDdl<'trigger'> = {
  create: ({ object }) => [createTrigger(object)],
  drop: ({ object }) => [dropTrigger(object)],
};

function createTrigger({ table, definition }: ObjectOf<'trigger'>): PlannedStep {
  const { name, timing, events, columns, perStatement, when, action } = definition;
  if (action.kind !== 'call') throw new Error('a PostgreSQL trigger calls a function');
  const causes = events.map((event) => (event === 'UPDATE' && columns ? `UPDATE OF ${quoteNames(columns)}` : event));
  return statement(
    clauses(
      `CREATE TRIGGER ${quoteName(name)}`,
      `${timing} ${causes.join(' OR ')} ON ${quoteQualified(table)}`,
      `FOR EACH ${perStatement ? 'STATEMENT' : 'ROW'}`,
      when && `WHEN ${enclosed(when)}`,
      `EXECUTE FUNCTION ${quoteQualified(action.routine)}(${(action.arguments ?? []).map(quoteText).join(', ')})`,
    ),
  );
}

function dropTrigger({ table, definition }: ObjectOf<'trigger'>): PlannedStep {
  return statement(`DROP TRIGGER ${quoteName(definition.name)} ON ${quoteQualified(table)}`);
}

export function readTriggers(source: Source): Promise<TriggerRow[]> {
  return source.rows(`
    SELECT t.oid, c.oid AS table, t.tgname AS name, pg_get_triggerdef(t.oid) AS definition, t.tgtype AS type,
      t.tgenabled AS enabled, t.tgconstraint = 0 AND t.tgoldtable IS NULL AND t.tgnewtable IS NULL AS plain,
      (SELECT array_agg(a.attname ORDER BY array_position(t.tgattr::int2[], a.attnum)) FROM pg_attribute a
        WHERE a.attrelid = c.oid AND a.attnum = ANY (t.tgattr::int2[])) AS columns,
      json_build_object('schema', pn.nspname, 'name', p.proname) AS routine
    FROM ${RELATIONS} JOIN pg_trigger t ON t.tgrelid = c.oid AND NOT t.tgisinternal AND t.tgparentid = 0
    JOIN pg_proc p ON p.oid = t.tgfoid JOIN pg_namespace pn ON pn.oid = p.pronamespace
    ORDER BY t.tgname`);
}

export function toTrigger({ name, definition, type, columns, routine }: TriggerRow, source: Source): Trigger {
  // Only the whole definition renders the condition, since it reads two rows.
  const cursor = Cursor.over(definition, 'standard');
  const condition = cursor.seek('when', 'execute function') === 'when' ? textOf(cursor.skip(), definition) : undefined;
  const given = cursor.rest.flatMap(({ kind, value }) => (kind === 'string' ? value : []));
  return {
    name,
    timing: type & BEFORE ? 'BEFORE' : 'AFTER',
    events: EVENT_BITS.filter(([, bit]) => type & bit).map(([event]) => event),
    columns,
    perStatement: flag(!(type & FOR_EACH_ROW)),
    when: condition && reproducible(unwrap(condition, 'standard')),
    action: {
      kind: 'call',
      routine: routine.schema === 'pg_catalog' ? { name: routine.name } : source.qualify(routine),
      arguments: given.length > 0 ? given : undefined,
    },
  };
}
