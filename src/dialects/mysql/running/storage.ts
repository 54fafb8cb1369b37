import { Cursor } from '../../../sql/cursor';
import { isName, tokenize } from '../../../sql/tokens';
import { entryOf } from '../../../support/collections';
import type { Connection } from '../../shared/connection/connection';

/** Whether a statement writes to a table of an engine like MyISAM. A loop over rows asks the server only once. */
export function rollbackEscapes(connection: Connection): (sql: string) => Promise<boolean> {
  const answers = new Map<string, Promise<boolean>>();
  return (sql) => {
    const names = writtenNames(sql);
    return entryOf(answers, JSON.stringify(names), () => anyWithoutRollback(connection, names));
  };
}

/** The tables are among the names that come before the rows, the assignments or the condition. */
function writtenNames(sql: string): string[] {
  const heads = new Cursor(tokenize(sql, 'mysql'))
    .split(';')
    .flatMap((statement) => new Cursor(statement).until('value', 'values', 'set', 'where'));
  const names = heads
    .filter(isName)
    .map(({ kind, value, start, end }) => (kind === 'word' ? sql.slice(start, end) : value));
  return [...new Set(names)];
}

async function anyWithoutRollback(connection: Connection, names: readonly string[]): Promise<boolean> {
  if (names.length === 0) return false;
  const found = await connection.query(
    `SELECT 1 FROM information_schema.tables t JOIN information_schema.engines e ON e.engine = t.engine
     WHERE t.table_schema = DATABASE() AND t.table_name IN (?) AND e.transactions <> 'YES'`,
    [names],
  );
  return found.length > 0;
}
