import type { DatabaseConfig } from '../database-config';
import type { Session } from '../session';
import { resolveTarget, type ServerTarget } from '../target';
import { mysqlServers, type MysqlServer } from './servers';

export const targetOf = resolveTarget(mysqlServers);

export async function open({ servers }: ServerTarget<MysqlServer>, config: DatabaseConfig): Promise<Session> {
  return (await import('./driver')).openMysql(servers, config);
}
