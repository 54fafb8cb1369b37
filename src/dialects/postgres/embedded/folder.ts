import { existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigError, DatabaseError } from '../../../support/errors';

const MAKING = '.orm-cli-making';
const MADE = '.orm-cli-made';
const VERSION = 'PG_VERSION';
const CORRUPTION = ['XX001', 'XX002'];

/**
 * Sees to it that a locked folder holds a database. A new one is made aside and moved in when it is whole, so a kill
 * at any moment leaves either a draft, which is thrown away, or a move, which is finished.
 */
export async function prepareFolder(folder: string, make: (draft: string) => Promise<void>): Promise<void> {
  const [making, made] = [join(folder, MAKING), join(folder, MADE)];
  rmSync(making, { recursive: true, force: true });
  if (!existsSync(join(folder, VERSION))) {
    if (!existsSync(made)) {
      assertEmpty(folder);
      await make(making);
      renameSync(making, made);
    }
    const others = readdirSync(made).filter((name) => name !== VERSION);
    for (const name of [...others, VERSION]) renameSync(join(made, name), join(folder, name));
  }
  rmSync(made, { recursive: true, force: true });
}

export function isDamage(error: unknown): boolean {
  if (!(error instanceof DatabaseError)) return false;
  const { server, message } = error;
  // A file that is not there may also be one that a statement names.
  return CORRUPTION.includes(server.sqlState ?? '') || /^could not open file "(base|global)\//.test(message);
}

export function damaged(folder: string, reason: string): DatabaseError {
  const hint = `To start over, without its rows, delete the folder ${folder} and run \`orm-cli migrate up\`.`;
  return new DatabaseError(`the embedded database is damaged: ${reason}`, {}, { hint });
}

function assertEmpty(folder: string): void {
  const names = readdirSync(folder).filter((name) => !name.startsWith('.'));
  if (names.length === 0) return;
  if (names.every((name) => /^(pg_|post(gres|master)|base$|global$)/.test(name)))
    throw damaged(folder, `it has no ${VERSION}.`);
  throw new ConfigError(`${folder} holds other files, and no embedded database.`, {
    hint: 'Name a new or empty folder after "embedded:".',
  });
}
