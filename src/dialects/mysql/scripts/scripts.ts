import { bare, tokenize } from '../../../sql/tokens';
import type { Scripts } from '../../shared/running/scripts';
import { terminate } from '../../shared/running/terminate';
import { SESSION_SETTINGS } from '../settings';
import { mysqlClient } from './client';

export const SCRIPTS: Scripts = { scriptBlocks, scriptClient: mysqlClient };

function scriptBlocks(statements: readonly string[]): string[] {
  return [`${SESSION_SETTINGS};`, ...statements.map(block)];
}

// The client ends a statement at any semicolon outside quotes and comments, even within the body of a trigger.
function block(sql: string): string {
  const compound = tokenize(sql, 'mysql').some((token) => bare(token) === ';');
  return compound ? `DELIMITER ;;\n${terminate(sql, ';;', 'mysql')}\nDELIMITER ;` : terminate(sql, ';', 'mysql');
}
