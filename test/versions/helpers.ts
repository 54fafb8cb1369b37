import { checkDatabase } from '../../src/check/database/check-database';
import { describeEngines, ENGINES, onServer, POSTGRES } from '../support';

/** Tests that run only where the PostgreSQL server answers the query with true. */
export async function describePostgresIf(query: string): Promise<(title: string, body: () => void) => void> {
  const holds = ENGINES.includes('postgres') && (await onServer('postgres', query))[0][0] === 't';
  return (title, body) => (holds ? describeEngines(title, body, POSTGRES) : describe.skip(title, body));
}

export const IS_18 = `SELECT current_setting('server_version_num')::int >= 180000`;

/** What `check --db` finds, each as its severity and message. */
export async function findingsOf(project): Promise<string[]> {
  return (await checkDatabase(await project.config())).map(({ severity, message }) => `${severity}: ${message}`);
}
