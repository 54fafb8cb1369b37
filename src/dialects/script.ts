import type { Config } from '../config/config';
import * as mysql from './mysql/script';
import * as postgres from './postgres/script';

/** Statements as a file for the engine's own command-line client. */
export function scriptOf(statements: readonly string[], config: Pick<Config, 'dialect' | 'schema'>): string {
  const blocks =
    config.dialect === 'postgres' ? postgres.scriptBlocks(statements, config.schema) : mysql.scriptBlocks(statements);
  return `${blocks.join('\n\n')}\n`;
}
