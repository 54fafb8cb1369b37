import type { Dialect } from '../dialect';
import { MARIADB, MYSQL } from './capabilities';
import { quoteName, quoteText } from './quote';
import { MARIADB_CONVENTIONS, MYSQL_CONVENTIONS } from './schema/conventions';
import { MARIADB_TYPES, MYSQL_TYPES } from './schema/types';
import { valueRangeOf } from './schema/value-ranges';

export const mysql: Dialect = {
  name: 'mysql',
  family: 'mysql',
  schemes: ['mysql', 'mariadb', 'mysql2'],
  sampleUrl: 'mysql://user:password@localhost:3306/database',
  capabilities: MYSQL,
  types: MYSQL_TYPES,
  conventions: MYSQL_CONVENTIONS,
  quoteName,
  quoteText,
  quoteDate: (date) => quoteText(date.toISOString().replace('T', ' ').replace('Z', '')),
  valueRangeOf: (column) => valueRangeOf(column, 'mysql'),
  ddl: async () => (await import('./ddl/changes')).DDL,
  driver: () => import('./connection/connect'),
  runtime: async () => (await import('./running/runtime')).mysqlRuntime,
  inspector: async () => (await import('./catalog/inspector')).INSPECTOR,
  scripts: async () => (await import('./scripts/scripts')).SCRIPTS,
  lifters: async () => (await import('./objects/lifters')).LIFTERS,
};

export const mariadb: Dialect = {
  ...mysql,
  name: 'mariadb',
  capabilities: MARIADB,
  types: MARIADB_TYPES,
  conventions: MARIADB_CONVENTIONS,
  valueRangeOf: (column) => valueRangeOf(column, 'mariadb'),
};
