import type { Config } from '../config/config';
import { mysqlExecutor } from './mysql/executor';
import { postgresExecutor } from './postgres/executor';
import type { Executor } from './running';
import type { Session } from './session';

export function executorFor(session: Session, config: Config): Executor {
  return config.dialect === 'postgres' ? postgresExecutor(session, config) : mysqlExecutor(session, config);
}
