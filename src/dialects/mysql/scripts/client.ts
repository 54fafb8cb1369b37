import { isProgram, readStatements } from '../../../sql/read-statements';
import { bare, tokenize, type SqlToken } from '../../../sql/tokens';
import type { HistoryTable } from '../../shared/running/runtime';
import type { ScriptClient, ScriptSubject } from '../../shared/running/scripts';
import { terminate } from '../../shared/running/terminate';
import { quoteName } from '../quote';
import { literal } from '../running/literal';
import { lockName } from '../running/lock';
import { scriptValues } from './values';

const MISREAD = 'The mysql client would misread the next step. Run `orm-cli migrate up` for it.';

export function mysqlClient({ config, session, runtime, tables, statements }: ScriptSubject): ScriptClient {
  const { database = '' } = session;
  // A script works on the client's database. But once a step has left that, only its name leads back.
  const isPinned = statements.some((sql) => /\buse\b/i.test(sql) && verbsOf(sql).includes('use'));
  const named = (table: HistoryTable): HistoryTable => {
    const name = isPinned ? table.name : table.name.slice(quoteName(database).length + 1);
    return { ...table, name, creation: table.creation.replace(table.name, () => name) };
  };
  const settings = `${runtime.reset.replace(/;\sUSE `[^]*/, '')};`;
  const lock = lockName(config, database);
  let delimiter = '//end';
  while (statements.some((sql) => sql.includes(delimiter))) delimiter += '/';
  // MySQL stores a semicolon that follows a body without BEGIN and END as a part of it, which spoils a dump.
  const step = (sql: string): string =>
    readStatements(sql, 'mysql').slice(-1).some(isProgram) && !misleadsClient(sql)
      ? `${escaped(sql.trim())}\n${delimiter}\n${stopIf('@@error_count > 0', 'An earlier statement failed.')}`
      : statement(sql);
  return {
    tables: { ...tables, applied: named(tables.applied), journal: named(tables.journal) },
    reset: isPinned ? `${runtime.reset};` : settings,
    file(blocks) {
      const body = [
        ...(isPinned
          ? [stopIf(`NOT DATABASE() <=> ${literal(database)}`, `This script is for the database ${database}.`)]
          : []),
        stopIf(`NOT GET_LOCK(${lock}, 0) <=> 1`, 'Another run holds the migration lock.'),
        ...blocks,
        `DO RELEASE_LOCK(${lock})`,
      ].join('\n\n');
      return `${settings}

-- Many statements travel as one request, so that the first error ends the script, even under \`source\` or --force.
DELIMITER ${delimiter}
${body}
${delimiter}
DELIMITER ;
`;
    },
    statement: step,
    standalone: step,
    guard,
    stop,
    uncovered: (_, block) => block,
    mayRefuseTransaction: () => false,
    values: (own) => scriptValues(own, statement),
  };
}

function guard(sql: string, message: string): string {
  const [verb, more] = verbsOf(sql);
  if (more !== undefined || (verb !== 'select' && verb !== 'with') || misleadsClient(sql))
    return `${statement(sql)}\n${stopIf('FOUND_ROWS() > 0', message)}`;
  const last = tokensOf(sql).findLast((token) => bare(token) === ';');
  const query = `(\n${escaped(sql.slice(0, last?.start).trim())}\n)`;
  // Directly within EXISTS, some servers drop a LIMIT with its offset.
  const hasOffset = /\blimit\s+(0\b|\d+\s*,)|\boffset\s+\d/i.test(sql);
  return stopIf(hasOffset ? `EXISTS (SELECT 1 FROM ${query} AS hits)` : `EXISTS ${query}`, message);
}

// Only a stored program may SIGNAL on a condition, and making one takes a privilege. A switch quotes a value that it refuses.
function stopIf(condition: string, message: string): string {
  return `SET sql_warnings = IF(${condition}, ${literal(`Stopped: ${message}`)}, 'OFF');`;
}

function stop(message: string): string {
  return stopIf('TRUE', message);
}

function statement(sql: string): string {
  if (misleadsClient(sql)) return `${stop(MISREAD)}\n${sql.replaceAll('\0', ' ').replace(/^/gm, '-- ')}`;
  // Within a request, an empty statement is an error.
  return verbsOf(sql).length === 0 ? 'DO 0;' : terminate(escaped(sql.replace(/;[;\s]+$/, ';')), ';', 'mysql');
}

/** Outside quotes a backslash starts one of the client's commands, and an open quote or comment takes in later text. */
function misleadsClient(sql: string): boolean {
  const closed = `${sql}\n;`;
  return (
    tokenize(closed, 'mysql').at(-1)?.end !== closed.length ||
    tokensOf(sql).some(({ kind, value }) => kind === 'symbol' && '\\\'"`\0'.includes(value))
  );
}

/** The client refuses a zero byte, and drops a carriage return at the end of a line. */
function escaped(sql: string): string {
  if (!/[\r\0]/.test(sql)) return sql;
  const escape = (text: string): string =>
    text.replace(/\\?[\r\0]|\\[^]/g, (found) => (found.endsWith('\r') ? '\\r' : found.endsWith('\0') ? '\\0' : found));
  return tokenize(sql, 'mysql')
    .filter(({ kind }) => kind === 'string')
    .reduceRight(
      (text, { start, end }) => text.slice(0, start) + escape(text.slice(start, end)) + text.slice(end),
      sql,
    );
}

function tokensOf(sql: string): SqlToken[] {
  return tokenize(sql, 'mysql', () => true);
}

function verbsOf(sql: string): string[] {
  return readStatements(sql, 'mysql').map(({ verb }) => verb);
}
