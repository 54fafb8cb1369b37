import type { Trigger, TriggerEvent } from '../../../ingot/table';
import { Cursor } from '../../../sql/cursor';
import type { Row, Source } from './source';

export interface TriggerRow extends Row<'table_name' | 'trigger_name', 'action_statement'> {
  readonly action_timing: Trigger['timing'];
  readonly event_manipulation: TriggerEvent;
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
  const statement = await source.definition('TRIGGER', trigger_name);
  if (statement === undefined) return undefined;
  const cursor = Cursor.over(statement, 'mysql');
  cursor.seek('each row');
  if (cursor.take('follows', 'precedes')) cursor.next();
  return statement.slice(cursor.peek()?.start).trim();
}
