import { bare, tokenize } from '../../../sql/tokens';
import { terminate } from '../../shared/running/terminate';
import { SESSION_SETTINGS } from '../settings';

export { mysqlClient as scriptClient } from './client';

export function scriptBlocks(statements: readonly string[]): string[] {
  return [`${SESSION_SETTINGS};`, ...statements.map(block)];
}

// The client ends a statement at any semicolon outside quotes and comments, even within the body of a trigger.
function block(sql: string): string {
  const compound = tokenize(sql, 'mysql').some((token) => bare(token) === ';');
  return compound ? `DELIMITER ;;\n${terminate(sql, ';;', 'mysql')}\nDELIMITER ;` : terminate(sql, ';', 'mysql');
}
