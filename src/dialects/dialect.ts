import type { Capabilities } from '../ingot/capabilities';
import * as mysql from './mysql/capabilities';
import * as postgres from './postgres/capabilities';

export const DIALECT_NAMES = ['postgres', 'mysql', 'mariadb'] as const;

export type DialectName = (typeof DIALECT_NAMES)[number];

const CAPABILITIES: Record<DialectName, Capabilities> = {
  postgres: postgres.POSTGRES,
  mysql: mysql.MYSQL,
  mariadb: mysql.MARIADB,
};

export function capabilitiesOf(dialect: DialectName): Capabilities {
  return CAPABILITIES[dialect];
}
