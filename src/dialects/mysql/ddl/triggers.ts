import type { ObjectOf } from '../../../ingot/objects';
import { clauses, statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import { quoteName } from '../quote';

export function createTrigger({ table, definition }: ObjectOf<'trigger'>): PlannedStep {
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

export function dropTrigger({ definition }: ObjectOf<'trigger'>): PlannedStep {
  return statement(`DROP TRIGGER ${quoteName(definition.name)}`);
}
