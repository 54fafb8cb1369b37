import type { ObjectOf } from '../../../ingot/objects';
import { clauses, enclosed, statement, type PlannedStep } from '../../shared/ddl/planned-step';
import { quoteName, quoteNames, quoteQualified, quoteText } from '../quote';

export function createTrigger({ table, definition }: ObjectOf<'trigger'>): PlannedStep {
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

export function dropTrigger({ table, definition }: ObjectOf<'trigger'>): PlannedStep {
  return statement(`DROP TRIGGER ${quoteName(definition.name)} ON ${quoteQualified(table)}`);
}
