import type { Config } from '../config/config';
import type { LoadedMigration, Step } from '../migrations/files/step';
import type { Hazard } from '../plan/hazard';
import { Cursor } from '../sql/cursor';
import { ANY_SERVER, isBlock, readStatements } from '../sql/read-statements';
import { nameText, statementOf, type Statement } from '../sql/statement';
import { bare, type CommentRule } from '../sql/tokens';
import { plainHazards } from './plain-hazards';

/** Of one step. */
interface Verdict {
  /** Those that nobody has accepted. */
  readonly hazards: readonly Hazard[];
  /** Why there may be more. */
  readonly unread?: string;
}

export interface JudgedMigration {
  readonly migration: LoadedMigration;
  /** One for each step of `up`. */
  readonly verdicts: readonly Verdict[];
}

/** Every server that we support runs a comment with an earlier version. */
const UNCERTAIN_VERSION = 50_700;
const HARMLESS_FUNCTION = /^(?:pg_catalog\.)?(?:pg_\w+|setval|nextval|set_config|sleep|count|min|max|sum|now|exists)$/;
/** Dropping one with CASCADE drops the columns that need it. */
const UNDER_COLUMNS = new Set(['type', 'domain', 'extension', 'function', 'routine', 'collation']);

/** Generated SQL lists its hazards. Hand-written SQL that lists none gets those that its text makes plain. */
export function judgeSteps(migration: LoadedMigration, { dialect }: Config, isGenerated: boolean): JudgedMigration {
  const { capabilities } = dialect;
  const mayRun: CommentRule = (comment) =>
    ANY_SERVER(comment) && (capabilities.runsMariaDbComments || !comment.onlyMariaDb);
  const mustRun: CommentRule = (comment) => mayRun(comment) && comment.version < UNCERTAIN_VERSION;
  // A comment that only some servers run may hold a DROP, but also the WHERE of a DELETE.
  const readings = (isGenerated ? [mayRun] : [mayRun, mustRun]).map((runs) => ({ runs, created: new Set<string>() }));

  const read = (sql: string): Verdict => {
    const found = readings.map(({ runs, created }) => {
      const all = readStatements(sql, capabilities.quoting, runs).flatMap(withInner);
      const statements = isGenerated ? all.filter(mattersIfGenerated) : all;
      return { statements, hazards: statements.flatMap((each) => plainHazards(each, capabilities, created)) };
    });
    const hazards = new Map(found.flatMap((each) => each.hazards).map((hazard) => [hazard.message, hazard]));
    const reasons = found.flatMap((each) => each.statements).map(whyUnread);
    return { hazards: [...hazards.values()], unread: reasons.find(Boolean) };
  };
  const judge = (step: Step): Verdict => {
    if (step.kind === 'guard') return { hazards: [] };
    if (step.kind !== 'sql') return { hazards: [], unread: 'its queries are sent by code' };
    // Even a step that needs no verdict may create a table.
    const verdict = read(step.sql);
    if (step.accepted?.trim()) return { hazards: [] };
    return step.hazards.length === 0 ? verdict : { hazards: step.hazards };
  };
  return { migration, verdicts: migration.up.map(judge) };
}

/** In a generated migration: what we never write without hazards, so that a person added it, and what creates a table. */
function mattersIfGenerated({ verb, kind }: Statement): boolean {
  return verb === 'delete' || verb === 'call' || (kind === 'table' && ['create', 'drop', 'truncate'].includes(verb));
}

/** The statement, and those that it runs as its parts. */
function withInner(statement: Statement): Statement[] {
  const all = [statement];
  for (const outer of all) all.push(...innerOf(outer));
  return all;
}

function innerOf({ verb, kind, rest }: Statement): Statement[] {
  const cursor = new Cursor(rest);
  if (verb === 'set') return cursor.take('statement') && cursor.seek('for') ? [statementOf(cursor.rest)] : [];
  if (verb === 'copy') return cursor.sees('(') ? [statementOf(cursor.skip().slice(1, -1))] : [];
  if (verb === 'create') return kind === 'table' && cursor.seek('as') ? [statementOf(cursor.rest)] : [];
  if (verb === 'explain' || verb === 'analyze') {
    const options = cursor.sees('(') ? cursor.skip().map(bare) : cursor.takeAll('analyze', 'verbose');
    return [verb, ...options].includes('analyze') ? [statementOf(cursor.rest)] : [];
  }
  const inner: Statement[] = [];
  while (verb === 'with' && cursor.seek('as')) {
    cursor.takeAll('not', 'materialized');
    inner.push(statementOf(cursor.skip().slice(1, -1)));
    if (!cursor.sees(',')) return [...inner, statementOf(cursor.rest)];
  }
  return inner;
}

function whyUnread(statement: Statement): string | undefined {
  const { verb, kind, modifiers, rest } = statement;
  if (isBlock(statement) || (verb === 'do' && (rest[0]?.kind === 'string' || bare(rest[0]) === 'language')))
    return 'it runs a block of code';
  if (verb === 'call') return 'it calls a procedure';
  if (verb === 'execute') return 'it runs a prepared statement';
  if (verb === 'delimiter') return 'it has a DELIMITER line, which no server can run';
  if (verb === 'select' || verb === 'do') return whyCalled(new Cursor(rest));
  if (kind === 'event' && verb !== 'drop') return 'it schedules code';
  if (kind === 'table' && modifiers.includes('or replace')) return 'it drops the table if there is one';
  const cascades = kind === 'owned' || (UNDER_COLUMNS.has(kind) && bare(rest.at(-1)) === 'cascade');
  return verb === 'drop' && cascades ? 'it drops objects that it does not name' : undefined;
}

function whyCalled(cursor: Cursor): string | undefined {
  cursor.take('* from');
  const name = nameText(cursor.name());
  return name && cursor.sees('(') && !HARMLESS_FUNCTION.test(name) ? `it calls the function ${name}` : undefined;
}
