import type { Dialect } from './dialect';
import { mariadb, mysql } from './mysql/dialect';
import { postgres } from './postgres/dialect';

export const DIALECTS = { postgres, mysql, mariadb };

export type DialectName = keyof typeof DIALECTS;

export const DIALECT_NAMES = Object.keys(DIALECTS) as DialectName[];

/** Where none is named. It needs no server. */
export const PREFERRED_DIALECT: DialectName = 'postgres';

/** For a name that comes from outside, and may be none. */
export function findDialect(name: string): Dialect | undefined {
  return Object.values(DIALECTS).find((dialect) => dialect.name === name);
}
