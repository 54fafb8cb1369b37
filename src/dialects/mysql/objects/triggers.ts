import type { ObjectOf } from '../../../ingot/objects';
import type { Trigger, TriggerEvent } from '../../../ingot/table';
import { Cursor } from '../../../sql/cursor';
import type { ObjectDdl } from '../../shared/ddl/object-ddl';
import { clauses, statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import type { Row, Source } from '../catalog/source';
import { quoteName } from '../quote';

export interface TriggerRow extends Row<'table_name' | 'trigger_name', 'action_statement'> {
  readonly action_timing: Trigger['timing'];
  readonly event_manipulation: TriggerEvent;
}

export const TRIGGERS: ObjectDdl<'trigger'> = {
  create: ({ object }) => [createTrigger(object)],
  drop: ({ object }) => [statement(`DROP TRIGGER ${quoteName(object.definition.name)}`)],
};

function createTrigger({ table, definition }: ObjectOf<'trigger'>): PlannedStep {
  const { name, timing, events, when, action } = definition;
  if (action.kind !== 'body') throw new Error('a MySQL trigger has a body of its own');
  const head = clauses(
    `CREATE TRIGGER ${quoteName(name)}`,
    words(
      `${timing} ${events.join()} ON ${quoteName(table.name)} FOR EACH ROW`,
      action.follows && `FOLLOWS ${quoteName(action.follows)}`,
    ),
  );
  return statement(`${head}\n${when === undefined ? action.body : `IF ${when} THEN\n${action.body};\nEND IF`}`);
}

export function readTriggers(source: Source): Promise<TriggerRow[]> {
  return source.rows(`
    SELECT event_object_table AS table_name, trigger_name, action_timing, event_manipulation, action_statement
    FROM information_schema.triggers WHERE trigger_schema = DATABASE() ORDER BY action_order, trigger_name`);
}

/** The triggers of one table, given in the order that they fire. */
export async function toTriggers(rows: readonly TriggerRow[], source: Source): Promise<Trigger[]> {
  const triggers: Trigger[] = [];
  for (const row of rows) {
    const { trigger_name: name, action_timing: timing, event_manipulation: event } = row;
    const body = await bodyOf(row, source);
    if (body === undefined) continue;
    const previous = triggers.findLast((other) => other.timing === timing && other.events.includes(event));
    triggers.push({ name, timing, events: [event], action: { kind: 'body', body, follows: previous?.name } });
  }
  return triggers;
}

/** The catalog drops the escapes in a body's strings, so a body that has strings is read from the statement. */
async function bodyOf({ trigger_name, action_statement }: TriggerRow, source: Source): Promise<string | undefined> {
  if (action_statement === undefined || !/['"?]/.test(action_statement)) return action_statement;
  const creation = await source.definition('TRIGGER', trigger_name);
  if (creation === undefined) return undefined;
  const cursor = Cursor.over(creation, 'mysql');
  cursor.seek('each row');
  if (cursor.take('follows', 'precedes')) cursor.next();
  return creation.slice(cursor.peek()?.start).trim();
}
