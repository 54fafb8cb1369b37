import type { Routine } from '../../../ingot/ingot';
import { displayName } from '../../../ingot/names';
import { hazards } from '../../../plan/hazard-texts';
import { Cursor } from '../../../sql/cursor';
import { textOf } from '../../../sql/tokens';
import type { ObjectDdl } from '../../shared/ddl/object-ddl';
import { clauses, noted, statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import type { Reader } from '../catalog/reader';
import { IN_USER_SCHEMA, standsAlone, type Draft, type NamedRow, type Source } from '../catalog/source';
import { quoteBody, quoteQualified } from '../quote';

interface RoutineRow extends NamedRow {
  readonly parameters: string;
  readonly signature: string;
  readonly returns?: string;
  readonly language: string;
  readonly body: string;
  readonly definition: string;
  /** Its body is text, not a parsed statement or a symbol of a library. */
  readonly plain: boolean;
}

type Signed = Pick<Routine, 'schema' | 'name' | 'parameters' | 'returns'>;

export const ROUTINES: ObjectDdl<'routine'> & Reader<'routine'> = {
  create({ object: { definition }, former, unchecked }) {
    const create = createRoutine(definition, false, former?.kind === 'routine' ? former.definition : undefined);
    return unchecked ? early(create, definition) : [create];
  },
  drop: (change, context) => [
    statement(`DROP ${routineSignature(change.object.definition)}`, ...context.lossOfObject(change)),
  ],
  replace: ({ object, from }) => [createRoutine(object.definition, true, from.definition)],
  async read({ source }) {
    const entries = await readRoutines(source);
    return {
      entries,
      definitions: entries.filter(({ plain }) => plain).map((row) => toRoutine(row, source)),
      drafts: entries.filter(({ plain }) => !plain).map((row) => routineDraft(row, source)),
    };
  },
};

function createRoutine(routine: Routine, replace: boolean, former: Routine | undefined): PlannedStep {
  const { parameters, returns, language, attributes, body } = routine;
  const head = `CREATE ${replace ? 'OR REPLACE ' : ''}${routineName(routine)}(${parameters})`;
  const traits = words(returns && `RETURNS ${returns}`, `LANGUAGE ${language}`, attributes);
  const isRaised = former !== undefined && !runsAsOwner(former) && runsAsOwner(routine);
  return statement(
    `${clauses(head, traits)}\nAS ${quoteBody(body)}`,
    isRaised && hazards.widens(`Whoever may call ${displayName(routine)} now does so with its owner's privileges`),
  );
}

function runsAsOwner({ attributes = '' }: Routine): boolean {
  return Cursor.over(attributes, 'standard').seek('security definer') !== undefined;
}

/** The server looks up the names in a body of SQL at once, and those in any other when it runs. */
function early(create: PlannedStep, routine: Routine): PlannedStep[] {
  if (routine.language !== 'sql') return [create];
  return noted('Its body names something that can only be created after it.', [
    statement('SET check_function_bodies = off'),
    create,
    statement('RESET check_function_bodies'),
  ]);
}

/** What `DROP` takes: the parameters without their defaults. */
export function routineSignature(routine: Signed): string {
  const { parameters } = routine;
  const each = Cursor.over(parameters, 'standard').split(',');
  const kept = each.map((tokens) => textOf(new Cursor(tokens).until('=', 'default'), parameters));
  return `${routineName(routine)}(${kept.join(', ')})`;
}

function routineName(routine: Signed): string {
  return `${routine.returns === undefined ? 'PROCEDURE' : 'FUNCTION'} ${quoteQualified(routine)}`;
}

function readRoutines(source: Source): Promise<RoutineRow[]> {
  return source.rows(`
    SELECT p.oid, n.nspname AS schema, p.proname AS name, pg_get_function_arguments(p.oid) AS parameters,
      pg_get_function_identity_arguments(p.oid) AS signature, pg_get_function_result(p.oid) AS returns,
      l.lanname AS language, p.prosrc AS body, pg_get_functiondef(p.oid) AS definition,
      p.probin IS NULL AND ${source.version >= 140000 ? 'p.prosqlbody IS NULL' : 'true'} AS plain
    FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace JOIN pg_language l ON l.oid = p.prolang
    WHERE p.prokind <> 'a' AND ${IN_USER_SCHEMA} AND ${standsAlone('pg_proc', 'p.oid')}
    ORDER BY 2, 3, 4`);
}

function toRoutine(row: RoutineRow, source: Source): Routine {
  const { parameters, returns, language, body, definition } = row;
  const [, traits = ''] = /\n LANGUAGE .*\n((?: .*\n)*)AS /.exec(definition) ?? [];
  const attributes = traits.trim().replaceAll('\n', '') || undefined;
  return { ...source.qualify(row), parameters, returns, language, attributes, body: body.trim() };
}

function routineDraft(row: RoutineRow, source: Source): Draft {
  const subject = source.qualify(row);
  const kind = row.returns === undefined ? 'PROCEDURE' : 'FUNCTION';
  return {
    name: displayName(subject),
    subject,
    up: [source.unqualify(row.definition).replace('CREATE OR REPLACE', 'CREATE').trim()],
    down: [`DROP ${kind} ${quoteQualified(subject)}(${row.signature})`],
    oids: [row.oid],
  };
}
