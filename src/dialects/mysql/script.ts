import { tokenize } from '../../ingot/sql-text';
import { terminate } from '../terminate';
import { SESSION_SETTINGS } from './settings';

// Before 10.10, MariaDB gives a TIMESTAMP column a default that nobody wrote. A session may turn that off from 10.6.9.
const EXPLICIT_DEFAULTS = ' /*M!100609 , explicit_defaults_for_timestamp = 1 */';

export function scriptBlocks(statements: readonly string[], dialect: 'mysql' | 'mariadb'): string[] {
  return [`${SESSION_SETTINGS}${dialect === 'mariadb' ? EXPLICIT_DEFAULTS : ''};`, ...statements.map(block)];
}

// The client ends a statement at any semicolon outside quotes and comments, even within the body of a trigger.
function block(sql: string): string {
  const compound = tokenize(sql, 'mysql').some(({ kind, value }) => kind === 'symbol' && value === ';');
  return compound ? `DELIMITER ;;\n${terminate(sql, ';;', 'mysql')}\nDELIMITER ;` : terminate(sql, ';', 'mysql');
}
