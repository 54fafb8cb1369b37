import type { Routine, Sequence, View } from '../../../ingot/ingot';
import { clauses, statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import { changedSequenceOptions, sequenceOptions } from '../../shared/ddl/standard-sql';
import { quoteName } from '../quote';

export function createView({ name, sql, algorithm, security, checkOption }: View): PlannedStep {
  const head = words(
    'CREATE',
    algorithm && `ALGORITHM = ${algorithm}`,
    security && 'SQL SECURITY INVOKER',
    `VIEW ${quoteName(name)} AS`,
  );
  return statement([head, sql, ...(checkOption ? [`WITH ${checkOption} CHECK OPTION`] : [])].join('\n'));
}

export function createRoutine(routine: Routine): PlannedStep {
  const { parameters, returns, attributes, body } = routine;
  return statement(
    `${clauses(`CREATE ${routineName(routine)}(${parameters})`, returns && `RETURNS ${returns}`, attributes)}\n${body}`,
  );
}

export function routineName({ name, returns }: Routine): string {
  return `${returns === undefined ? 'PROCEDURE' : 'FUNCTION'} ${quoteName(name)}`;
}

export function createSequence(sequence: Sequence): PlannedStep {
  return statement(words(`CREATE SEQUENCE ${quoteName(sequence.name)}`, sequenceOptions(sequence)));
}

export function alterSequence(from: Sequence, to: Sequence): PlannedStep[] {
  const options = changedSequenceOptions(from, to, { cache: '1000', noCycle: 'NOCYCLE' });
  const alter = `ALTER SEQUENCE ${quoteName(to.name)}`;
  const startOf = ({ start, min }: Sequence): bigint => BigInt(start ?? min ?? 1);
  const start = startOf(to);
  const rises = start > startOf(from) && !to.increment?.startsWith('-');
  const needsRoom = rises && from.max !== undefined && start > BigInt(from.max);
  // A new start alone moves nothing, and a minimum above where the sequence stands is refused. SETVAL never moves it back.
  return [
    needsRoom && `${alter} MAXVALUE ${start}`,
    rises && `DO SETVAL(${quoteName(to.name)}, ${start}, 0)`,
    options && `${alter} ${options}`,
  ].flatMap((sql) => (sql ? [statement(sql)] : []));
}
