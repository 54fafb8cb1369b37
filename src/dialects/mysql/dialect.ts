import type { Dialect } from '../dialect';
import { MARIADB, MYSQL } from './capabilities';
import { quoteName, quoteText } from './quote';
import { MARIADB_RULES, MYSQL_RULES } from './rules';
import { MARIADB_TYPES, MYSQL_TYPES } from './types';
import { domainOf } from './value-domains';

export const mysql: Dialect = {
  name: 'mysql',
  family: 'mysql',
  schemes: ['mysql', 'mariadb', 'mysql2'],
  sampleUrl: 'mysql://user:password@localhost:3306/database',
  capabilities: MYSQL,
  types: MYSQL_TYPES,
  conventions: MYSQL_RULES,
  quoteName,
  quoteText,
  quoteDate: (date) => quoteText(date.toISOString().replace('T', ' ').replace('Z', '')),
  valueRangeOf: (column) => domainOf(column, 'mysql'),
  ddl: () => import('./ddl/changes'),
  driver: () => import('./connect'),
  runtime: async () => (await import('./executor')).mysqlExecutor,
  inspector: async () => (await import('./catalog/inspector')).INSPECTOR,
  scripts: () => import('./script'),
};

export const mariadb: Dialect = {
  ...mysql,
  name: 'mariadb',
  capabilities: MARIADB,
  types: MARIADB_TYPES,
  conventions: MARIADB_RULES,
  valueRangeOf: (column) => domainOf(column, 'mariadb'),
};
