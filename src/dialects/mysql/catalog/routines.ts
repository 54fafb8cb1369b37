import type { Routine } from '../../../ingot/ingot';
import { Cursor } from '../../../sql/cursor';
import { textOf } from '../../../sql/tokens';
import { quoteName } from '../quote';
import { STRING } from './expressions';
import type { Leftovers, Row, Source } from './source';
import { withoutDefiner } from './views';

const CHARACTERISTIC = `NO SQL|(?:READS|MODIFIES) SQL DATA|DETERMINISTIC|SQL SECURITY INVOKER|COMMENT ${STRING}`;
const AFTER_PARAMETERS = new RegExp(`^(?: RETURNS (.*))?\\n((?:    (?:${CHARACTERISTIC})\\n)*)([^]*)$`);

/** From `SHOW CREATE`, since the catalog drops the escapes in a body's strings. */
export async function readRoutines(
  source: Source,
  { sqlObjects, unmodelled }: Leftovers,
): Promise<{ routines: Routine[]; complete: boolean }> {
  const rows = await source.rows<Row<'name' | 'type'>>(`
    SELECT routine_name AS name, routine_type AS type FROM information_schema.routines
    WHERE routine_schema = DATABASE() ORDER BY routine_name`);
  const routines: Routine[] = [];
  let complete = true;
  for (const { name, type } of rows) {
    if (type !== 'FUNCTION' && type !== 'PROCEDURE') {
      unmodelled.push({ description: `${type.toLowerCase()} ${name}`, subject: { name } });
      continue;
    }
    const shown = await source.definition(type, name);
    if (shown === undefined) {
      complete = false;
      continue;
    }
    const statement = withoutDefiner(shown);
    const routine = statement.startsWith(`CREATE ${type}`) ? toRoutine(name, statement, source) : undefined;
    if (routine) routines.push(routine);
    else sqlObjects.push({ name, subject: { name }, up: [statement], down: [`DROP ${type} ${quoteName(name)}`] });
  }
  return { routines, complete };
}

function toRoutine(name: string, statement: string, { encoding }: Source): Routine | undefined {
  const cursor = Cursor.over(statement, 'mysql');
  cursor.until('(');
  const list = cursor.skip();
  const [, returns, clauses = '', body] = AFTER_PARAMETERS.exec(statement.slice(list.at(-1)?.end)) ?? [];
  if (body === undefined) return undefined;
  const inherited = new RegExp(` CHARSET ${encoding.charset}(?: COLLATE ${encoding.collation})?$`);
  return {
    name,
    parameters: textOf(list, statement).slice(1, -1).trim(),
    returns: returns?.replace(inherited, ''),
    attributes: clauses.trim().replaceAll('\n    ', ' ') || undefined,
    body: body.trim(),
  };
}

export async function readEvents(source: Source, { sqlObjects }: Leftovers): Promise<void> {
  const rows = await source.rows<Row<'name'>>(
    `SELECT event_name AS name FROM information_schema.events WHERE event_schema = DATABASE() ORDER BY event_name`,
  );
  for (const { name } of rows) {
    const shown = await source.definition('EVENT', name);
    if (shown === undefined) continue;
    sqlObjects.push({ name, subject: { name }, up: [withoutDefiner(shown)], down: [`DROP EVENT ${quoteName(name)}`] });
  }
}
