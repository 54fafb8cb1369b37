import { createHash } from 'node:crypto';
import { DatabaseError } from '../../../support/errors';
import type { DatabaseConfig } from '../../shared/connection/database-config';
import type { Session } from '../../shared/connection/session';
import type { DeployLock } from '../../shared/running/runtime';

const GALERA =
  'this server is a Galera node, where the migration lock holds on that node alone. Run every deploy against the same node.';

// A lock's name holds for the whole server, and has at most 64 characters. Runs of different versions must agree on it.
export function lockName({ migrationTable }: DatabaseConfig, database: string): string {
  const hash = createHash('sha256').update(`${database}.${migrationTable}`.toLowerCase()).digest('hex');
  return `'orm-cli:${hash.slice(0, 40)}'`;
}

export function deployLock(session: Session, config: DatabaseConfig, database: string): DeployLock {
  const name = lockName(config, database);
  const ask = async (call: string): Promise<number | null> =>
    (await session.query<{ answer: number | null }>(`SELECT ${call} AS answer`))[0]?.answer ?? null;
  return {
    async tryAcquire() {
      const answer = await ask(`GET_LOCK(${name}, 0)`);
      if (answer === null) throw new DatabaseError('the server failed to take the migration lock.');
      return answer === 1;
    },
    async holder() {
      const id = await ask(`IS_USED_LOCK(${name})`);
      if (id === null) return undefined;
      const [found] = await session.query<{ account: string; place: string }>(
        'SELECT user AS account, host AS place FROM information_schema.processlist WHERE id = ?',
        [id],
      );
      return `connection ${id}${found ? ` of ${found.account} from ${found.place}` : ''}`;
    },
    async caveat() {
      const [setting] = await session.query<{ Value: string }>(`SHOW GLOBAL VARIABLES LIKE 'wsrep\\_on'`);
      return setting?.Value === 'ON' ? GALERA : undefined;
    },
    assertHeld: () => Promise.resolve(),
    release: async () => (await ask(`RELEASE_LOCK(${name})`)) === 1,
    close: () => Promise.resolve(),
  };
}
