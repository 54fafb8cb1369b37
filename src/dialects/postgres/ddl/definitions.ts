import type { EnumType, Routine, Sequence, View } from '../../../ingot/ingot';
import { Cursor } from '../../../sql/cursor';
import { textOf } from '../../../sql/tokens';
import { clauses, noted, statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import { changedSequenceOptions, sequenceOptions } from '../../shared/ddl/standard-sql';
import { quoteBody, quoteQualified, quoteText } from '../quote';

export function createEnum(type: EnumType): PlannedStep {
  return statement(
    clauses(`CREATE TYPE ${quoteQualified(type)}`, `AS ENUM (${type.values.map(quoteText).join(', ')})`),
  );
}

export function createView(view: View): PlannedStep {
  const head = words(`CREATE ${viewName(view)}`, view.security && 'WITH (security_invoker = true)', 'AS');
  return statement([head, view.sql, ...(view.checkOption ? [`WITH ${view.checkOption} CHECK OPTION`] : [])].join('\n'));
}

export function viewName(view: View): string {
  return `${view.materialized ? 'MATERIALIZED VIEW' : 'VIEW'} ${quoteQualified(view)}`;
}

export function createRoutine(routine: Routine, replace: boolean): PlannedStep {
  const { parameters, returns, language, attributes, body } = routine;
  const head = `CREATE ${replace ? 'OR REPLACE ' : ''}${routineName(routine)}(${parameters})`;
  const traits = words(returns && `RETURNS ${returns}`, `LANGUAGE ${language}`, attributes);
  return statement(`${clauses(head, traits)}\nAS ${quoteBody(body)}`);
}

/** The server looks up the names in a body of SQL at once, and those in any other when it runs. */
export function createEarlyRoutine(routine: Routine): PlannedStep[] {
  const create = createRoutine(routine, false);
  if (routine.language !== 'sql') return [create];
  return noted('Its body names something that can only be created after it.', [
    statement('SET check_function_bodies = off'),
    create,
    statement('RESET check_function_bodies'),
  ]);
}

/** What `DROP` takes: the parameters without their defaults. */
export function routineSignature(routine: Routine): string {
  const { parameters } = routine;
  const each = Cursor.over(parameters, 'standard').split(',');
  const kept = each.map((tokens) => textOf(new Cursor(tokens).until('=', 'default'), parameters));
  return `${routineName(routine)}(${kept.join(', ')})`;
}

function routineName(routine: Routine): string {
  return `${routine.returns === undefined ? 'PROCEDURE' : 'FUNCTION'} ${quoteQualified(routine)}`;
}

export function createSequence(sequence: Sequence): PlannedStep {
  return statement(
    words(
      `CREATE SEQUENCE ${quoteQualified(sequence)}`,
      sequence.type && `AS ${sequence.type}`,
      sequenceOptions(sequence),
    ),
  );
}

export function alterSequence(from: Sequence, to: Sequence): PlannedStep[] {
  const options = words(
    from.type !== to.type && `AS ${to.type ?? 'bigint'}`,
    changedSequenceOptions(from, to, { cache: '1', noCycle: 'NO CYCLE' }),
  );
  const name = quoteQualified(to);
  // A new start alone moves nothing, and a minimum above where the sequence stands is refused.
  const startOf = ({ start, min }: Sequence): bigint => BigInt(start ?? min ?? 1);
  const rises = startOf(to) > startOf(from) && !to.increment?.startsWith('-');
  const advance = `SELECT setval(${quoteText(name)}, ${startOf(to)}, false) FROM ${name} WHERE last_value < ${startOf(to)}`;
  return [...(rises ? [statement(advance)] : []), ...(options ? [statement(`ALTER SEQUENCE ${name} ${options}`)] : [])];
}
