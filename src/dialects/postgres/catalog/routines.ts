import type { Routine } from '../../../ingot/ingot';
import { displayName } from '../../../ingot/names';
import { quoteQualified } from '../quote';
import { type Draft, IN_USER_SCHEMA, type NamedRow, type Source, standsAlone } from './source';

export interface RoutineRow extends NamedRow {
  readonly parameters: string;
  readonly signature: string;
  readonly returns?: string;
  readonly language: string;
  readonly body: string;
  readonly definition: string;
  /** Its body is text, not a parsed statement or a symbol of a library. */
  readonly plain: boolean;
}

export function readRoutines(source: Source): Promise<RoutineRow[]> {
  return source.rows(`
    SELECT p.oid, n.nspname AS schema, p.proname AS name, pg_get_function_arguments(p.oid) AS parameters,
      pg_get_function_identity_arguments(p.oid) AS signature, pg_get_function_result(p.oid) AS returns,
      l.lanname AS language, p.prosrc AS body, pg_get_functiondef(p.oid) AS definition,
      p.probin IS NULL AND ${source.version >= 140000 ? 'p.prosqlbody IS NULL' : 'true'} AS plain
    FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace JOIN pg_language l ON l.oid = p.prolang
    WHERE p.prokind <> 'a' AND ${IN_USER_SCHEMA} AND ${standsAlone('pg_proc', 'p.oid')}
    ORDER BY 2, 3, 4`);
}

export function toRoutine(row: RoutineRow, source: Source): Routine {
  const { parameters, returns, language, body, definition } = row;
  const [, clauses = ''] = /\n LANGUAGE .*\n((?: .*\n)*)AS /.exec(definition) ?? [];
  const attributes = clauses.trim().replaceAll('\n', '') || undefined;
  return { ...source.qualify(row), parameters, returns, language, attributes, body: body.trim() };
}

export function routineDraft(row: RoutineRow, source: Source): Draft {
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
