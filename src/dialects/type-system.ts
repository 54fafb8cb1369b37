import type { DialectName } from './dialect';
import { MARIADB_TYPES, MYSQL_TYPES } from './mysql/types';
import { POSTGRES_TYPES } from './postgres/types';
import type { TypeSystem } from './written-type';

export type { ResolvedType, TypeSystem, WrittenType } from './written-type';

const TYPE_SYSTEMS: Record<DialectName, TypeSystem> = {
  postgres: POSTGRES_TYPES,
  mysql: MYSQL_TYPES,
  mariadb: MARIADB_TYPES,
};

export function typeSystemFor(dialect: DialectName): TypeSystem {
  return TYPE_SYSTEMS[dialect];
}
