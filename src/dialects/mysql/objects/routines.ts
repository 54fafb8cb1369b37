import type { Routine } from '../../../ingot/ingot';
import { Cursor } from '../../../sql/cursor';
import { textOf } from '../../../sql/tokens';
import type { ObjectDdl } from '../../shared/ddl/object-ddl';
import { clauses, statement, type PlannedStep } from '../../shared/ddl/planned-step';
import { STRING, withoutDefiner } from '../catalog/expressions';
import type { Found, Reader, Survey } from '../catalog/reader';
import type { Row, Source } from '../catalog/source';
import { quoteName } from '../quote';

const CHARACTERISTIC = `NO SQL|(?:READS|MODIFIES) SQL DATA|DETERMINISTIC|SQL SECURITY INVOKER|COMMENT ${STRING}`;
const AFTER_PARAMETERS = new RegExp(`^(?: RETURNS (.*))?\\n((?:    (?:${CHARACTERISTIC})\\n)*)([^]*)$`);

export const ROUTINES: ObjectDdl<'routine'> & Reader<'routine'> = {
  create: ({ object }) => [createRoutine(object.definition, 'CREATE')],
  drop: (change, context) => [
    statement(`DROP ${routineName(change.object.definition)}`, ...context.lossOfObject(change)),
  ],
  // Only MariaDB has this. It keeps the routine's grants, but not its definer.
  replace: ({ object }) => [createRoutine(object.definition, 'CREATE OR REPLACE')],
  read: readRoutines,
};

function createRoutine(routine: Routine, verb: string): PlannedStep {
  const { parameters, returns, attributes, body } = routine;
  return statement(
    `${clauses(`${verb} ${routineName(routine)}(${parameters})`, returns && `RETURNS ${returns}`, attributes)}\n${body}`,
  );
}

function routineName({ name, returns }: Routine): string {
  return `${returns === undefined ? 'PROCEDURE' : 'FUNCTION'} ${quoteName(name)}`;
}

/** From `SHOW CREATE`, since the catalog drops the escapes in a body's strings. */
async function readRoutines({ source, leftovers: { sqlObjects, unmodelled } }: Survey): Promise<Found<Routine>> {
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
    const creation = withoutDefiner(shown);
    const routine = creation.startsWith(`CREATE ${type}`) ? toRoutine(name, creation, source) : undefined;
    if (routine) routines.push(routine);
    else sqlObjects.push({ name, subject: { name }, up: [creation], down: [`DROP ${type} ${quoteName(name)}`] });
  }
  return { definitions: routines, complete };
}

function toRoutine(name: string, creation: string, { encoding }: Source): Routine | undefined {
  const cursor = Cursor.over(creation, 'mysql');
  cursor.until('(');
  const list = cursor.skip();
  const [, returns, traits = '', body] = AFTER_PARAMETERS.exec(creation.slice(list.at(-1)?.end)) ?? [];
  if (body === undefined) return undefined;
  const inherited = new RegExp(` CHARSET ${encoding.charset}(?: COLLATE ${encoding.collation})?$`);
  return {
    name,
    parameters: textOf(list, creation).slice(1, -1).trim(),
    returns: returns?.replace(inherited, ''),
    attributes: traits.trim().replaceAll('\n    ', ' ') || undefined,
    body: body.trim(),
  };
}
