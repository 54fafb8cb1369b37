import { readStatements } from '../../../sql/read-statements';
import { bare, tokenize } from '../../../sql/tokens';
import type { ScriptClient, ScriptSubject } from '../../shared/running/scripts';
import { terminate } from '../../shared/running/terminate';
import { ensureSchemaSql } from '../objects/schemas';
import { quoteBody, quoteText } from '../quote';
import { lockKey } from '../running/lock';
import { isPartitionedSql, leavesQuery, partitionedBuild } from '../running/partitioned-index';
import { forcedTablesQuery } from '../running/row-security';
import { leftoversQuery } from '../running/standalone';
import { readStandalone } from '../running/statements';
import { SESSION_SETTINGS } from '../settings';

const SERVER_WIDE = new Set(['database', 'tablespace', 'subscription', 'system']);

export function psqlClient({ config, session, runtime, tables, statements }: ScriptSubject): ScriptClient {
  // Whoever runs the script may have taken the owner's role first, which only a step's own role should end.
  const takesRole = statements.some((sql) => /\bset\s+(session\s+)?role\b|'role'/i.test(sql));
  const own = runtime.reset.split(/; (?=(?:RE)?SET )/).filter((sql) => takesRole || sql !== 'RESET ROLE');
  // Behind a pooler, a run makes its settings in each transaction alone.
  const reset = [...own, ...(session.pooled ? [SESSION_SETTINGS] : [])].map((sql) => `${sql};`).join('\n');
  const key = lockKey(config);
  return {
    tables,
    reset,
    file: (blocks) =>
      [
        '\\set ON_ERROR_STOP on\n\\set AUTOCOMMIT on',
        reset,
        guard(`SELECT WHERE NOT pg_try_advisory_lock(${key})`, 'Another run holds the migration lock.'),
        ...(config.schema === undefined ? [] : [`${ensureSchemaSql(config.schema)};`]),
        ...blocks,
        `DO $$ BEGIN PERFORM pg_advisory_unlock(${key}); END $$;\n`,
      ].join('\n\n'),
    statement,
    standalone(sql) {
      const read = readStandalone(sql);
      if (read === undefined || (read.kind === 'maintenance' && !read.concurrent)) return statement(sql);
      // A failed build leaves an invalid index, which IF NOT EXISTS would take for the real one.
      const tidy =
        read.kind === 'createIndex'
          ? [`SELECT 'DROP INDEX CONCURRENTLY ' || name FROM (${leftoversQuery(read)}) leftovers \\gexec`]
          : [];
      const { enter, leave } = runtime.scopeOf({ lock_timeout: 0 });
      return [
        `${enter};`,
        ...tidy,
        read.kind === 'createIndex' ? buildIndex(sql, read.table) : statement(sql),
        `${leave};`,
      ].join('\n');
    },
    guard,
    stop: (message) => `DO ${quoteBody(` BEGIN ${raise(message)} END `)};`,
    uncovered,
    mayRefuseTransaction,
    values: () => ({ follow: () => [], saved: () => 'NULL', restoring: () => [] }),
  };
}

function buildIndex(sql: string, table: string): string {
  const { head, tail, onTable } = partitionedBuild(sql, table);
  return [
    `SELECT ${isPartitionedSql(table)} AS orm_cli_partitioned \\gset`,
    '\\if :orm_cli_partitioned',
    `SELECT ${quoteText(head)} || name || ${quoteText(tail)} FROM (${leavesQuery(table)}) leaves \\gexec`,
    statement(onTable),
    '\\else',
    statement(sql),
    '\\endif',
  ].join('\n');
}

function uncovered(sql: string, block: string): string {
  const alter = (action: string): string =>
    `SELECT 'ALTER TABLE IF EXISTS ' || unnest(:'orm_cli_forced'::text[]) || ' ${action} ROW LEVEL SECURITY' \\gexec`;
  const find = `SELECT ARRAY(${forcedTablesQuery(sql)}) AS orm_cli_forced \\gset`;
  return [find, alter('NO FORCE'), block, alter('FORCE')].join('\n');
}

function mayRefuseTransaction(sql: string): boolean {
  const [only, more] = readStatements(sql, 'standard');
  if (only === undefined || more !== undefined) return false;
  const { verb, kind, tokens } = only;
  if (verb === 'do') return /\b(commit|rollback)\b/i.test(sql);
  return verb === 'call' || SERVER_WIDE.has(kind) || (verb === 'alter' && bare(tokens.at(-1)) === 'concurrently');
}

// EXECUTE takes whatever a guard may be: several statements, a last comment, a column named like one of our variables.
function guard(sql: string, message: string): string {
  const body = ` DECLARE hits bigint; BEGIN
  EXECUTE ${quoteBody(sql.trim())};
  GET DIAGNOSTICS hits = ROW_COUNT;
  IF hits > 0 THEN ${raise(message)} END IF;
END `;
  return `DO ${quoteBody(body)};`;
}

function raise(message: string): string {
  return `RAISE USING MESSAGE = ${quoteText(message.replaceAll('\0', ' '))};`;
}

function statement(sql: string): string {
  return misleadsPsql(sql) ? `SELECT ${quoteText(sql)} \\gexec` : terminate(sql, ';', 'standard');
}

/** Whether psql might see a command or a variable in it, or its end somewhere else. */
function misleadsPsql(sql: string): boolean {
  const closed = `${sql}\n;`;
  const tokens = tokenize(closed, 'standard');
  let depth = 0;
  const isOdd = tokens.some(({ kind, value, start, end }) => {
    if (kind !== 'symbol') return false;
    depth += Number(value === '(') - Number(value === ')');
    return /^(?:[\\'"]|\$\D|:[\p{L}_'"{])/u.test(closed.slice(start, end + 1));
  });
  // With standard_conforming_strings off, a backslash hides a quote.
  return isOdd || depth !== 0 || tokens.at(-1)?.end !== closed.length || sql.includes("\\'");
}
