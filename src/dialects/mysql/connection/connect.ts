import type { DatabaseConfig } from '../../shared/connection/database-config';
import type { Session } from '../../shared/connection/session';
import { resolveTarget, type ServerTarget } from '../../shared/connection/target';
import { mysqlServers, type MysqlServer } from './servers';

export const targetOf = resolveTarget(mysqlServers);

export async function open({ servers }: ServerTarget<MysqlServer>, config: DatabaseConfig): Promise<Session> {
  return (await import('./driver')).openMysql(servers, config);
}
