import { Cursor } from '../../../sql/cursor';
import { DatabaseError } from '../../../support/errors';
import { cannotCarry, type Reading, type Surrounded } from '../../shared/carrying/carrier';
import type { Connection } from '../../shared/connection/connection';
import { quoteName } from '../quote';
import { literal } from '../running/literal';
import { Account, quoteAccount } from './account';
import { named, type NamedSubject } from './subjects';

/** What hangs on a view, a routine or a trigger. A view's grants outlast it. */
export interface ProgramLoad {
  readonly kind: 'program';
  readonly definer?: string;
  readonly mode?: string;
  readonly grants: readonly string[];
  /** The triggers that fire after it. */
  readonly later: readonly string[];
}

interface ProgramRow {
  readonly definer: string;
  readonly mode: string;
  readonly ours: string;
  readonly security: string;
}

/** These decide how a text is read, and the migration's is written for our mode. */
const LEXICAL = /^(ANSI_QUOTES|NO_BACKSLASH_ESCAPES|ANSI|ORACLE|DB2|MAXDB|MSSQL|POSTGRESQL)$/;
const DENIED = new Set([1044, 1142, 1143]);

export async function readProgram(connection: Connection, subject: NamedSubject): Promise<Reading<ProgramLoad>> {
  const [row] = await connection.query<ProgramRow>(programQuery(subject));
  if (row === undefined) return {};
  const { kind, owner: type, name } = subject;
  const account = await Account.of(connection);
  // Nothing runs as the definer of such an object.
  const definer = row.security === 'INVOKER' && !account.maySetDefiner ? account.name : row.definer;
  account.assertMayCreate(type, name, definer);
  const grants = await grantsOf(connection, subject);
  if (grants?.length && !account.mayGrant)
    throw cannotCarry(
      `${type.toLowerCase()} ${name}`,
      'this account may not grant its privileges again',
      'That takes GRANT OPTION.',
    );
  const later = kind === 'trigger' ? await connection.query<{ name: string }>(laterQuery(name)) : [];
  const mode = row.mode
    .split(',')
    .filter((each) => !LEXICAL.test(each))
    .join();
  const load: ProgramLoad = {
    kind: 'program',
    definer: definer === account.name ? undefined : quoteAccount(definer),
    mode: row.mode === row.ours ? undefined : mode,
    grants: grants ?? [],
    later: later.map((each) => each.name),
  };
  const isEmpty = load.definer === undefined && load.mode === undefined && load.grants.length + later.length === 0;
  return {
    load: isEmpty ? undefined : load,
    warning: grants
      ? undefined
      : `${type.toLowerCase()} ${name} is made again, and this account cannot see who was granted it. Give any grant on that one ${type.toLowerCase()} again, or deploy with SELECT on mysql.procs_priv and GRANT OPTION.`,
  };
}

export async function restoreProgram(
  connection: Connection,
  { definer, mode, grants, later }: ProgramLoad,
  statement: Surrounded,
): Promise<Surrounded> {
  const { owner: type, name } = named(statement.sql);
  let sql = later.length > 0 ? await inOldOrder(connection, statement.sql, later) : statement.sql;
  const cursor = Cursor.over(sql, 'mysql');
  cursor.until('definer =', 'sql security', 'aggregate', type.toLowerCase());
  const at = cursor.peek()?.start;
  if (definer && !cursor.sees('definer =')) sql = `${sql.slice(0, at)}DEFINER = ${definer} ${sql.slice(at)}`;
  return {
    ...statement,
    sql,
    settings: mode === undefined ? statement.settings : { sql_mode: mode, ...statement.settings },
    after: grants.map((grant) => grant.replace(' ON ? ', () => ` ON ${type} ${quoteName(name)} `)),
  };
}

export async function programProbe(connection: Connection, subject: NamedSubject): Promise<string> {
  // Whoever runs the script may not be allowed to read the grants.
  if ((await grantsOf(connection, subject))?.length) return 'SELECT 1';
  return `SELECT 1 FROM (${programQuery(subject)}) program WHERE CAST(definer AS BINARY) <> CAST(CURRENT_USER() AS BINARY) OR CAST(mode AS BINARY) <> CAST(ours AS BINARY)`;
}

function programQuery({ kind, owner, name }: NamedSubject): string {
  const select = (mode: string, security: string, rest: string): string =>
    `SELECT definer AS definer, ${mode} AS mode, @@sql_mode AS ours, ${security} AS security FROM information_schema.${rest} = ${literal(name)}`;
  if (kind === 'view')
    return select('@@sql_mode', 'security_type', 'views WHERE table_schema = DATABASE() AND table_name');
  if (kind === 'trigger')
    return select('sql_mode', `'DEFINER'`, 'triggers WHERE trigger_schema = DATABASE() AND trigger_name');
  return select(
    'sql_mode',
    'security_type',
    `routines WHERE routine_schema = DATABASE() AND routine_type = '${owner}' AND routine_name`,
  );
}

/** Those that a drop takes away. Absent where this account may not read them. */
async function grantsOf(
  connection: Connection,
  { kind, action, owner, name }: NamedSubject,
): Promise<string[] | undefined> {
  if (kind !== 'routine' || action !== 'drop') return [];
  try {
    const rows = await connection.query<Record<'grantee' | 'privileges', unknown>>(
      `SELECT CONCAT(user, '@', host) AS grantee, proc_priv AS privileges FROM mysql.procs_priv
       WHERE db = DATABASE() AND routine_name = ${literal(name)} AND routine_type = '${owner}' AND proc_priv <> ''
         AND CAST(CONCAT(user, '@', host) AS BINARY) <> CAST(CURRENT_USER() AS BINARY)`,
    );
    return rows.map(({ grantee, privileges }) => {
      const list = String(privileges).toUpperCase().replace('GRANT', 'GRANT OPTION');
      return `GRANT ${list} ON ? TO ${quoteAccount(String(grantee))}`;
    });
  } catch (error) {
    if (error instanceof DatabaseError && DENIED.has(error.server.errno ?? 0)) return undefined;
    throw error;
  }
}

function laterQuery(name: string): string {
  return `SELECT other.trigger_name AS name FROM information_schema.triggers own
    JOIN information_schema.triggers other USING (event_object_table, action_timing, event_manipulation)
    WHERE own.trigger_schema = DATABASE() AND other.trigger_schema = DATABASE() AND own.trigger_name = ${literal(name)}
      AND other.action_order > own.action_order ORDER BY other.action_order`;
}

/** A new trigger would fire last. */
async function inOldOrder(connection: Connection, sql: string, later: readonly string[]): Promise<string> {
  const cursor = Cursor.over(sql, 'mysql');
  const [timing, event] = [cursor.seek('before', 'after'), cursor.take('insert', 'update', 'delete')];
  const table = cursor.take('on') && cursor.name().at(-1)?.value;
  if (!cursor.seek('each row') || cursor.sees('follows', 'precedes')) return sql;
  const siblings = await connection.query<{ name: string }>(
    `SELECT trigger_name AS name FROM information_schema.triggers WHERE trigger_schema = DATABASE()
       AND event_object_table = ? AND action_timing = ? AND event_manipulation = ?`,
    [table, timing?.toUpperCase(), event?.toUpperCase()],
  );
  const next = later.find((name) => siblings.some((sibling) => sibling.name === name));
  const at = cursor.peek(-1)?.end;
  return next === undefined ? sql : `${sql.slice(0, at)} PRECEDES ${quoteName(next)}${sql.slice(at)}`;
}
